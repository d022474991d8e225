#include "server/metrics.h"

#include "server/machine.h"
#include "server/text.h"

#include <inttypes.h>
#include <string.h>
#include <time.h>

/* From a 3×3 game up to the default --max-time. */
static const double BUCKET_SECONDS[METRICS_BUCKETS] = {
    0.0005, 0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 300};

static endpoint_metrics *endpoint_named(metrics *counters, const char *name) {
    for (size_t k = 0; k < METRICS_ENDPOINTS; k++) {
        endpoint_metrics *endpoint = &counters->endpoints[k];
        if (!endpoint->name || strcmp(endpoint->name, name) == 0) {
            endpoint->name = name;
            return endpoint;
        }
    }
    return NULL;
}

static void count_outcome(endpoint_metrics *endpoint, unsigned status, const char *code) {
    for (size_t k = 0; k < METRICS_OUTCOMES; k++) {
        outcome_count *seen = &endpoint->outcomes[k];
        if (seen->count == 0 || (seen->status == status && strcmp(seen->code, code) == 0)) {
            *seen = (outcome_count){status, code, seen->count + 1};
            return;
        }
    }
}

void metrics_count_request(metrics *counters, const char *endpoint, unsigned status,
                           const char *code, double seconds) {
    endpoint_metrics *own = endpoint_named(counters, endpoint);
    if (!own) {
        return;
    }
    count_outcome(own, status, code ? code : "ok");
    own->count++;
    own->seconds += seconds;
    for (size_t k = 0; k < METRICS_BUCKETS; k++) {
        own->buckets[k] += seconds <= BUCKET_SECONDS[k];
    }
}

static void describe(buffer *text, const char *name, const char *type, const char *help) {
    text_append(text, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

static void render_requests(const metrics *counters, buffer *text) {
    const char *name = "saddle_requests_total";
    describe(text, name, "counter", "Finished requests. Status 499 means that the client left.");
    for (size_t e = 0; e < METRICS_ENDPOINTS; e++) {
        const endpoint_metrics *endpoint = &counters->endpoints[e];
        for (size_t k = 0; k < METRICS_OUTCOMES && endpoint->outcomes[k].count > 0; k++) {
            const outcome_count *seen = &endpoint->outcomes[k];
            text_append(text, "%s{endpoint=\"%s\",status=\"%u\",code=\"%s\"} %" PRIu64 "\n", name,
                        endpoint->name, seen->status, seen->code, seen->count);
        }
    }
}

static void render_durations(const metrics *counters, buffer *text) {
    const char *name = "saddle_request_duration_seconds";
    describe(text, name, "histogram", "Time from a request's headers to the end of its reply.");
    for (size_t e = 0; e < METRICS_ENDPOINTS && counters->endpoints[e].name; e++) {
        const endpoint_metrics *own = &counters->endpoints[e];
        for (size_t k = 0; k < METRICS_BUCKETS; k++) {
            text_append(text, "%s_bucket{endpoint=\"%s\",le=\"%g\"} %" PRIu64 "\n", name, own->name,
                        BUCKET_SECONDS[k], own->buckets[k]);
        }
        text_append(text, "%s_bucket{endpoint=\"%s\",le=\"+Inf\"} %" PRIu64 "\n", name, own->name,
                    own->count);
        text_append(text, "%s_sum{endpoint=\"%s\"} %.6f\n", name, own->name, own->seconds);
        text_append(text, "%s_count{endpoint=\"%s\"} %" PRIu64 "\n", name, own->name, own->count);
    }
}

static void render_value(buffer *text, const char *name, double value, const char *help) {
    describe(text, name, strstr(name, "_total") ? "counter" : "gauge", help);
    text_append(text, "%s %.15g\n", name, value);
}

static void render_process(buffer *text) {
    struct timespec used;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used);
    render_value(text, "process_cpu_seconds_total",
                 (double)used.tv_sec + 1e-9 * (double)used.tv_nsec, "CPU time of all threads.");
    render_value(text, "process_resident_memory_bytes", (double)machine_resident_bytes(),
                 "Resident memory.");
    describe(text, "saddle_build_info", "gauge", "Always 1, with the version as a label.");
    text_append(text, "saddle_build_info{version=\"%s\"} 1\n", SADDLE_VERSION);
}

void metrics_render(const metrics *counters, const readings *now, buffer *text) {
    const struct {
        const char *name;
        uint64_t value;
        const char *help;
    } values[] = {
        {"process_start_time_seconds", counters->start_time, "The start, in seconds since 1970."},
        {"saddle_workers", now->workers, "The value of --workers."},
        {"saddle_workers_busy", now->workers_busy, "Workers that are running a job."},
        {"saddle_queue_limit", now->queue_limit, "The value of --queue."},
        {"saddle_queue_length", now->queued, "Jobs that are waiting for a worker."},
        {"saddle_memory_limit_bytes", now->memory_limit, "The value of --memory."},
        {"saddle_memory_used_bytes", now->memory_used, "Memory charged to requests."},
        {"saddle_connections_limit", now->connection_limit, "The value of --max-connections."},
        {"saddle_connections", now->connections, "Open connections."},
        {"saddle_draining", now->draining, "1 once the service has been told to stop."},
        {"saddle_engine_fallbacks_total", counters->fallbacks,
         "Times that a solver handed over to a slower one."},
        {"saddle_log_lines_dropped_total", now->log_lines_dropped,
         "Log lines that could not be written."},
    };
    render_requests(counters, text);
    render_durations(counters, text);
    for (size_t k = 0; k < sizeof values / sizeof *values; k++) {
        render_value(text, values[k].name, (double)values[k].value, values[k].help);
    }
    render_process(text);
}
