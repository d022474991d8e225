#include "server/http/record.h"

#include "server/http/response.h"

#include <inttypes.h>
#include <string.h>

/* The customary status for a request whose client did not stay for the reply. */
enum {
    STATUS_CLIENT_LEFT = 499
};

static bool is_harmless(const char *id) {
    size_t length =
        strspn(id, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.:");
    return length > 0 && length <= LOG_TEXT_LENGTH && id[length] == '\0';
}

void record_assign_id(exchange *request) {
    service *app = request->peer->app;
    const char *offered = exchange_header(request, "X-Request-Id");
    if (offered && is_harmless(offered)) {
        snprintf(request->id, sizeof request->id, "%s", offered);
    } else {
        snprintf(request->id, sizeof request->id, "%016" PRIx64 "-%" PRIx64, app->instance,
                 ++app->requests_begun);
    }
}

static void log_job(log_line *line, const job *work) {
    if (work->reply.rows > 0) {
        log_count(line, "rows", work->reply.rows);
        log_count(line, "columns", work->reply.columns);
    }
    log_milliseconds(line, "queue_ms", work->started - work->request.received);
    log_milliseconds(line, "decode_ms", work->reply.decode_seconds);
    log_milliseconds(line, "solve_ms", work->reply.solve_seconds);
    log_milliseconds(line, "encode_ms", work->reply.encode_seconds);
    log_count(line, "peak_bytes", work->peak);
    log_count(line, "fallbacks", work->reply.fallbacks);
}

static log_level level_of(const exchange *request, unsigned status) {
    if (request->is_probe) {
        return LEVEL_DEBUG;
    }
    if (status == MHD_HTTP_INTERNAL_SERVER_ERROR) {
        return LEVEL_ERROR;
    }
    return status == MHD_HTTP_SERVICE_UNAVAILABLE ? LEVEL_WARN : LEVEL_INFO;
}

void record_outcome(const exchange *request, bool delivered) {
    service *app = request->peer->app;
    unsigned status = delivered ? request->outgoing.status : STATUS_CLIENT_LEFT;
    const char *code = delivered ? request->outgoing.code : "client_left";
    double seconds = saddle_now() - request->began;
    metrics_count_request(&app->counters, request->endpoint, status, code, seconds);
    app->counters.fallbacks += request->work.reply.fallbacks;

    log_level level = level_of(request, status);
    if (level < app->config.log_level) {
        return;
    }
    log_line line;
    log_begin(&line, level, "request");
    log_text(&line, "request_id", request->id);
    log_text(&line, "client", request->peer->client);
    log_text(&line, "method", request->method);
    log_text(&line, "path", request->path);
    log_count(&line, "status", status);
    log_text(&line, "code", code);
    log_count(&line, "bytes_in", request->incoming.received);
    log_count(&line, "bytes_out", response_sent_size(request));
    log_milliseconds(&line, "duration_ms", seconds);
    if (request->work.answered) {
        log_job(&line, &request->work);
    }
    log_write(app->log, &line);
}
