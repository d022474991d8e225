#include "server/http/stages.h"

#include "server/http/framing.h"
#include "server/http/record.h"
#include "server/http/refusals.h"
#include "server/http/response.h"
#include "server/http/routes.h"
#include "server/http/upload.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Even a fast client gets no longer than this to finish a body that nobody wants. */
static const double LONGEST_LINGER_SECONDS = 30;

/* The library would answer `Expect` on the socket that an early reply has shut, fail, and close it
 * under a client that did not wait for leave to send. It has no call to drop a header, but reads
 * the value from its own writable buffer. */
static void forget_expectation(const exchange *request) {
    char *value = (char *)exchange_header(request, MHD_HTTP_HEADER_EXPECT);
    if (value && *value) {
        *value = '\0';
    }
}

/* Closing on unread bytes would reset the connection, and a client that is still sending would
 * never see its reply. So the reply goes out now, and the rest is read and dropped. */
static void answer_early(exchange *request) {
    job_free_body(&request->work);
    response_send_early(request);
    forget_expectation(request);
    record_outcome(request, true);
    double now = saddle_now();
    request->stage = STAGE_LINGERING;
    request->peer->deadline = now + LINGER_SECONDS;
    request->incoming.linger_until = now + LONGEST_LINGER_SECONDS;
}

static bool answer(exchange *request) {
    const settings *config = &request->peer->app->config;
    job_free_body(&request->work);
    request->stage = STAGE_SENDING;
    /* The reply holds memory until it is sent, so it must leave as fast as a body must arrive. */
    request->peer->deadline = INFINITY;
    if (config->min_upload_rate > 0) {
        request->peer->deadline = saddle_now() + config->idle_timeout +
                                  (double)request->outgoing.size / (double)config->min_upload_rate;
    }
    return response_queue(request);
}

static exchange *create(connection *peer, const char *path, const char *method,
                        const char *version) {
    exchange *request = calloc(1, sizeof *request);
    if (!request) {
        return NULL;
    }
    request->peer = peer;
    request->began = saddle_now();
    request->is_http_1_0 = strcmp(version, MHD_HTTP_VERSION_1_0) == 0;
    request->endpoint = METRICS_OTHER_ENDPOINT;
    request->work.owner = request;
    request->work.memory.owner = &peer->app->memory;
    strncat(request->method, method, sizeof request->method - 1);
    strncat(request->path, route_path_of(path), sizeof request->path - 1);
    record_assign_id(request);
    peer->current = request;
    peer->app->exchange_count++;
    return request;
}

/* Waiting for a small body keeps the connection alive, but a client that asks first is told. Only
 * a problem is sure to be short enough to go out early. */
static bool is_worth_skipping(const exchange *request) {
    const upload *incoming = &request->incoming;
    if (request->outgoing.status < MHD_HTTP_BAD_REQUEST) {
        return incoming->announced <= SMALL_BODY_SIZE;
    }
    size_t most = exchange_header(request, MHD_HTTP_HEADER_EXPECT) ? 0 : SMALL_BODY_SIZE;
    return !incoming->is_chunked && incoming->announced <= most;
}

static void take_headers(exchange *request) {
    connection_take_place(request->peer);
    connection_await_request(request->peer);
    if (!framing_read(request)) {
        answer_early(request);
        return;
    }
    route(request);
    stop_reason reason = exchange_is_settled(request) ? STOP_NONE : upload_admit(request);
    if (reason != STOP_NONE) {
        refuse(request, reason);
    }
    if (!exchange_is_settled(request)) {
        request->stage = STAGE_RECEIVING;
    } else if (is_worth_skipping(request)) {
        request->stage = STAGE_SKIPPING;
    } else {
        answer_early(request);
    }
}

static void take_bytes(exchange *request, const char *bytes, size_t size) {
    upload_count(request, size);
    stop_reason reason =
        request->stage == STAGE_RECEIVING ? upload_keep(request, bytes, size) : STOP_NONE;
    if (reason != STOP_NONE) {
        stages_stop(request, reason);
    } else if (request->stage == STAGE_SKIPPING && request->incoming.received > SMALL_BODY_SIZE) {
        answer_early(request);
    }
}

static bool take_result(exchange *request) {
    job *work = &request->work;
    if (work->stop == STOP_CLIENT_LEFT) {
        return false;
    }
    if (work->answered) {
        respond_with_result(request);
    } else {
        refuse(request, work->stop);
    }
    return answer(request);
}

/* The library calls again and again after the last byte, until there is a reply. False closes the
 * connection. */
static bool take_next_step(exchange *request) {
    switch (request->stage) {
    case STAGE_RECEIVING:
        /* Suspended in this first call, the connection would be read when it resumes, and closed
         * without a reply if the client had half-closed it. By the next call it waits on us. */
        request->stage = STAGE_RECEIVED;
        request->peer->deadline = INFINITY;
        job_stop(&request->work, upload_finish(request));
        return request->work.stop == STOP_NONE || take_result(request);
    case STAGE_RECEIVED:
        request->stage = STAGE_WORKING;
        MHD_suspend_connection(request->peer->http);
        pool_submit(request->peer->app->jobs, &request->work);
        return true;
    case STAGE_RESUMED:
        return take_result(request);
    case STAGE_SKIPPING:
        return answer(request);
    default:
        return false;
    }
}

enum MHD_Result stages_step(void *unused, struct MHD_Connection *http, const char *path,
                            const char *method, const char *version, const char *bytes,
                            size_t *size, void **request_context) {
    (void)unused;
    exchange *request = *request_context;
    if (!request) {
        connection *peer =
            MHD_get_connection_info(http, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
        request = *request_context = peer ? create(peer, path, method, version) : NULL;
        if (!request) {
            return MHD_NO;
        }
        take_headers(request);
    } else if (*size > 0) {
        take_bytes(request, bytes, *size);
        *size = 0;
    } else if (!take_next_step(request)) {
        return MHD_NO;
    }
    return MHD_YES;
}

void stages_resume(exchange *request) {
    request->stage = STAGE_RESUMED;
    MHD_resume_connection(request->peer->http);
}

void stages_stop(exchange *request, stop_reason reason) {
    if (request->stage == STAGE_WORKING) {
        pool_cancel(request->peer->app->jobs, &request->work, reason);
    } else if (exchange_is_uploading(request)) {
        if (request->stage == STAGE_RECEIVING) {
            refuse(request, reason);
        }
        answer_early(request);
    }
}

void stages_end(void *unused, struct MHD_Connection *http, void **request_context,
                enum MHD_RequestTerminationCode cause) {
    (void)unused;
    (void)http;
    exchange *request = *request_context;
    if (!request) {
        return;
    }
    if (request->stage != STAGE_LINGERING) {
        record_outcome(request, request->stage == STAGE_SENDING &&
                                    cause == MHD_REQUEST_TERMINATED_COMPLETED_OK);
    }
    job_free_body(&request->work);
    api_reply_clear(&request->work.reply);
    request->peer->current = NULL;
    request->peer->app->exchange_count--;
    connection_await_request(request->peer);
    free(request);
    *request_context = NULL;
}
