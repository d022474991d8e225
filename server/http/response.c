#include "server/http/response.h"

#include "server/access/cors.h"
#include "server/text.h"

#include <string.h>
#include <sys/socket.h>
#include <time.h>

void response_add_header(exchange *request, const char *name, const char *value) {
    response *outgoing = &request->outgoing;
    if (value && outgoing->header_count < MOST_HEADERS) {
        outgoing->headers[outgoing->header_count++] = (header){name, value};
    }
}

static void add_cors_headers(exchange *request) {
    const char *list = request->peer->app->config.cors_origin;
    const char *allowed = cors_allowed_origin(list, exchange_header(request, "Origin"));
    response_add_header(request, "Vary", cors_varies(list) ? "Origin" : NULL);
    if (allowed) {
        response_add_header(request, "Access-Control-Allow-Origin", allowed);
        response_add_header(request, "Access-Control-Expose-Headers",
                            "Retry-After, Server-Timing, WWW-Authenticate, X-Request-Id");
    }
}

void respond(exchange *request, unsigned status, const char *content_type, const void *body,
             size_t size) {
    request->outgoing.status = status;
    request->outgoing.body = body;
    request->outgoing.size = size;
    response_add_header(request, "Content-Type", content_type);
    response_add_header(request, "X-Content-Type-Options", "nosniff");
    /* Embedded files may be kept, but must be checked against their ETag before each use. */
    response_add_header(request, "Cache-Control", "no-cache");
    response_add_header(request, "X-Request-Id", request->id);
    if (status == MHD_HTTP_SERVICE_UNAVAILABLE) {
        response_add_header(request, "Retry-After", "1");
    }
    add_cors_headers(request);
}

static void respond_with_reply(exchange *request) {
    const api_reply *reply = &request->work.reply;
    request->outgoing.code = reply->code;
    respond(request, reply->status, reply->content_type, reply->body.bytes, reply->body.size);
}

void respond_with_problem(exchange *request, const problem *error) {
    api_reply *reply = &request->work.reply;
    api_reply_problem(error, reply);
    if (reply->interrupted != SADDLE_OK) {
        /* No memory even for the problem's text. The request must not go on as if accepted. */
        reply->status = MHD_HTTP_SERVICE_UNAVAILABLE;
        reply->code = problem_kind_of(PROBLEM_BUSY)->name;
    }
    respond_with_reply(request);
}

void respond_with_result(exchange *request) {
    const job *work = &request->work;
    response *outgoing = &request->outgoing;
    snprintf(outgoing->timing, sizeof outgoing->timing,
             "decode;dur=%.3f, queue;dur=%.3f, solve;dur=%.3f, encode;dur=%.3f",
             1e3 * work->reply.decode_seconds, 1e3 * (work->started - work->request.received),
             1e3 * work->reply.solve_seconds, 1e3 * work->reply.encode_seconds);
    respond_with_reply(request);
    response_add_header(request, "Server-Timing", outgoing->timing);
}

size_t response_sent_size(const exchange *request) {
    bool is_left_out = strcmp(request->method, MHD_HTTP_METHOD_HEAD) == 0 ||
                       request->outgoing.status == MHD_HTTP_NOT_MODIFIED;
    return is_left_out ? 0 : request->outgoing.size;
}

bool response_queue(exchange *request) {
    const response *outgoing = &request->outgoing;
    if (request->peer->app->draining || request->peer->is_surplus ||
        request->incoming.ends_connection) {
        response_add_header(request, "Connection", "close");
    }
    struct MHD_Response *reply = MHD_create_response_from_buffer(
        outgoing->size, (void *)outgoing->body, MHD_RESPMEM_PERSISTENT);
    if (!reply) {
        return false;
    }
    for (size_t k = 0; k < outgoing->header_count; k++) {
        MHD_add_response_header(reply, outgoing->headers[k].name, outgoing->headers[k].value);
    }
    enum MHD_Result queued = MHD_queue_response(request->peer->http, outgoing->status, reply);
    MHD_destroy_response(reply);
    return queued == MHD_YES;
}

static void append_date(buffer *text) {
    char date[sizeof "Sun, 06 Nov 1994 08:49:37 GMT"];
    time_t now = time(NULL);
    struct tm calendar;
    strftime(date, sizeof date, "%a, %d %b %Y %T GMT", gmtime_r(&now, &calendar));
    text_append(text, "Date: %s\r\n", date);
}

/* libmicrohttpd cannot reply during an upload. A problem's few bytes fit any socket's buffer. */
void response_send_early(exchange *request) {
    const response *outgoing = &request->outgoing;
    buffer text = {0};
    text_append(&text, "HTTP/1.1 %u %s\r\nConnection: close\r\nContent-Length: %zu\r\n",
                outgoing->status, MHD_get_reason_phrase_for(outgoing->status), outgoing->size);
    append_date(&text);
    for (size_t k = 0; k < outgoing->header_count; k++) {
        text_append(&text, "%s: %s\r\n", outgoing->headers[k].name, outgoing->headers[k].value);
    }
    text_append(&text, "\r\n");
    buffer_append(&text, outgoing->body, response_sent_size(request));
    if (!text.failed) {
        send(request->peer->socket, text.bytes, text.size, MSG_NOSIGNAL);
    }
    shutdown(request->peer->socket, SHUT_WR);
    buffer_clear(&text);
}
