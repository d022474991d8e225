#include "server/http/refusals.h"

#include "server/http/response.h"

enum {
    KILOBYTE = 1 << 10,
    MEGABYTE = 1 << 20
};

/* `needed` is in bytes, and is said in the units that the flag takes, rounded up. */
static void describe_excess(problem *error, const char *what, const char *flag, size_t limit,
                            size_t needed) {
    bool is_small = needed < MEGABYTE;
    size_t units = (needed - 1) / (is_small ? KILOBYTE : MEGABYTE) + 1;
    problem_set(error, PROBLEM_TOO_LARGE,
                "%s Send a smaller game, or a .npy file, which is the most compact; or restart the "
                "service with %s %zu%c or more.",
                what, flag, units, is_small ? 'K' : 'M');
    error->flag = flag;
    error->limit = (double)limit;
}

/* Only what has been asked for is known, so the figure is a lower bound, and says so. */
static void describe_memory_excess(const exchange *request, problem *error) {
    char what[sizeof error->detail];
    size_t refused = request->work.memory.refused;
    snprintf(what, sizeof what,
             "This request alone needs more memory than the budget allows: %zu bytes %s more.",
             refused,
             request->work.started > 0 ? "at the step where it stopped, and later steps may take"
                                       : "for its body, and solving takes");
    describe_excess(error, what, "--memory", request->peer->app->config.memory,
                    budget_needed_for(refused));
}

static void describe(const exchange *request, stop_reason reason, problem *error) {
    const settings *config = &request->peer->app->config;
    const upload *incoming = &request->incoming;
    switch (reason) {
    case STOP_DRAINING:
        problem_set(error, PROBLEM_DRAINING,
                    "This instance is shutting down. Send the request again, to another replica "
                    "if there is one.");
        break;
    case STOP_QUEUE_FULL:
        problem_set(error, PROBLEM_BUSY,
                    "Every worker is busy and the queue is full (--workers %zu, --queue %zu). Try "
                    "again shortly.",
                    config->workers, config->queue);
        break;
    case STOP_QUEUE_TIMEOUT:
        problem_set(error, PROBLEM_TIME_LIMIT,
                    "The time limit passed while the request waited for a worker. Raise "
                    "time_limit, or try again when the service is less busy.");
        break;
    case STOP_MEMORY_EXCEEDED:
        describe_memory_excess(request, error);
        break;
    case STOP_BODY_TOO_LARGE:
        describe_excess(error, "The body is over the limit.", "--max-body", config->max_body,
                        incoming->is_chunked ? incoming->received : incoming->announced);
        break;
    case STOP_UPLOAD_TOO_SLOW:
        problem_set(error, PROBLEM_REQUEST_TIMEOUT,
                    "The body stopped for %g s (--idle-timeout), or came at under %zu bytes a "
                    "second (--min-upload-rate). Check Content-Length, and send it again.",
                    config->idle_timeout, config->min_upload_rate);
        break;
    case STOP_TOO_MANY_CONNECTIONS:
        problem_set(error, PROBLEM_BUSY,
                    "Too many connections are open (--max-connections %zu). Try again shortly.",
                    config->max_connections);
        break;
    case STOP_MEMORY_BUSY:
        problem_set(error, PROBLEM_BUSY,
                    "Other requests hold the memory that this one needs (--memory %zu). Try again "
                    "shortly.",
                    config->memory);
        break;
    case STOP_NONE:
    case STOP_CLIENT_LEFT:
        problem_unless_ok(error, SADDLE_FAILED);
        break;
    }
}

void refuse(exchange *request, stop_reason reason) {
    problem error;
    describe(request, reason, &error);
    respond_with_problem(request, &error);
}
