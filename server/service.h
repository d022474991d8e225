/* The running daemon. One thread, the event loop, owns every socket and all of this state; it
 * shares only jobs and the budget with the pool. */
#ifndef SERVER_SERVICE_H
#define SERVER_SERVICE_H

#include "server/access/keys.h"
#include "server/jobs/pool.h"
#include "server/log.h"
#include "server/metrics.h"
#include "server/settings.h"

typedef struct service {
    settings config;
    key_ring keys;
    budget memory;
    pool *jobs;
    logger *log;
    metrics counters;
    struct MHD_Daemon *http;
    LIST_HEAD(, connection) connections; /* newest first */
    size_t connection_count, surplus_count, exchange_count;
    uint64_t instance, requests_begun; /* together they make request ids */
    double short_of_memory_since;      /* 0 unless a job is waiting for memory */
    bool draining;
} service;

#endif
