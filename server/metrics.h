/* Counters, and their text for Prometheus. Only the event loop's thread touches them. */
#ifndef SERVER_METRICS_H
#define SERVER_METRICS_H

#include "api/buffer.h"
#include "api/problem.h"

#include <stdint.h>

/* The label of every path that is not known. */
#define METRICS_OTHER_ENDPOINT "other"

enum {
    METRICS_ENDPOINTS = 32,
    METRICS_OUTCOMES = PROBLEM_NO_MEMORY + 4, /* each problem, and 200, 204, 304 and 499 */
    METRICS_BUCKETS = 15
};

typedef struct {
    unsigned status;
    const char *code;
    uint64_t count;
} outcome_count;

typedef struct {
    const char *name;
    outcome_count outcomes[METRICS_OUTCOMES];
    uint64_t buckets[METRICS_BUCKETS];
    uint64_t count;
    double seconds;
} endpoint_metrics;

/* Start from zero. */
typedef struct {
    endpoint_metrics endpoints[METRICS_ENDPOINTS];
    uint64_t fallbacks;
    uint64_t start_time; /* in seconds since 1970 */
} metrics;

/* What is read afresh for each scrape. */
typedef struct {
    size_t workers, workers_busy, queue_limit, queued;
    size_t memory_limit, memory_used;
    size_t connection_limit, connections;
    uint64_t log_lines_dropped;
    bool draining;
} readings;

/* `endpoint` and `code` (NULL on success) become labels: static strings, never a client's text. */
void metrics_count_request(metrics *counters, const char *endpoint, unsigned status,
                           const char *code, double seconds);

void metrics_render(const metrics *counters, const readings *now, buffer *text);

#endif
