/* One POST request on its way through the API, within its limits of time and memory. */
#ifndef SERVER_JOBS_JOB_H
#define SERVER_JOBS_JOB_H

#include "api/api.h"
#include "server/jobs/charge_cache.h"
#include "server/jobs/team.h"

/* A body up to this size tries the quick lane first. It decodes in a millisecond or two. */
enum {
    SMALL_BODY_SIZE = 64 << 10
};

/* Why the server itself refuses a request or ends it early. */
typedef enum {
    STOP_NONE,
    STOP_CLIENT_LEFT,
    STOP_DRAINING,
    STOP_QUEUE_FULL,
    STOP_QUEUE_TIMEOUT,
    STOP_MEMORY_BUSY,
    STOP_MEMORY_EXCEEDED,
    STOP_BODY_TOO_LARGE,
    STOP_UPLOAD_TOO_SLOW,
    STOP_TOO_MANY_CONNECTIONS
} stop_reason;

/* Belongs to the pool from pool_submit until pool_collect. Meanwhile others may use `stop`. */
typedef struct job {
    api_request request;
    account memory;
    buffer body;
    size_t body_charge;
    api_reply reply;
    bool answered; /* if not, `stop` says why */
    _Atomic stop_reason stop;
    double deadline; /* 0 until job_find_deadline */
    double started;  /* when the last run began, or 0 */
    double cpu_at_start;
    size_t peak;              /* the most that `memory` held during a run */
    charge_cache *cache;      /* only during job_run */
    pthread_mutex_t charging; /* likewise: held for each charge that the cache cannot meet */
    void *owner;

    /* For the pool, under its lock. */
    struct lane *waiting_in;
    double turn;
    TAILQ_ENTRY(job) link;
} job;

/* The first reason stands. */
void job_stop(job *work, stop_reason reason);

/* Scans the whole body, which is too slow for the event loop's thread. */
void job_find_deadline(job *work);

/* Runs a small job for a slice of CPU time. False if it needs a worker instead. */
bool job_try_quickly(job *work);

/* Runs a job on a worker, until it is answered or stopped. The team shares its loops. */
void job_run(job *work, team *spare);

void job_free_body(job *work);

#endif
