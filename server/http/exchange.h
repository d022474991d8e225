/* One request and its reply. The files of this folder act on it, and each calls only those below:
 *
 *     watchdog, shedding           end requests from outside, at each tick
 *     stages                       takes a request through its stages
 *     framing, routes, upload      read its headers and its body
 *     refusals, record             word a refusal; log and count the outcome
 *     response                     settles and sends the reply
 *     connection                   holds a place and a deadline */
#ifndef SERVER_HTTP_EXCHANGE_H
#define SERVER_HTTP_EXCHANGE_H

#include "server/http/connection.h"

enum {
    MOST_PARAMETERS = 32,
    MOST_HEADERS = 20,
    /* How long a client that was answered early may pause before its connection is closed. */
    LINGER_SECONDS = 2
};

typedef enum {
    STAGE_RECEIVING, /* the body is arriving, and is kept */
    STAGE_SKIPPING,  /* the reply is settled, and waits for the end of a small body */
    STAGE_LINGERING, /* the reply went out early; the rest of the body is dropped */
    STAGE_RECEIVED,  /* the body is complete */
    STAGE_WORKING,   /* the pool has the job, and the connection is suspended */
    STAGE_RESUMED,   /* the job is back */
    STAGE_SENDING
} exchange_stage;

typedef struct {
    const char *name, *value;
} header;

/* Everything that it points to lasts as long as the exchange. */
typedef struct {
    unsigned status; /* 0 until settled */
    const char *code;
    const void *body;
    size_t size;
    header headers[MOST_HEADERS];
    size_t header_count;
    char timing[128];
} response;

typedef struct {
    bool is_chunked;
    bool ends_connection; /* a proxy may disagree on where the body ends */
    uint64_t announced;   /* Content-Length, or 0 */
    uint64_t received;
    double linger_until;
} upload;

typedef struct exchange {
    connection *peer;
    exchange_stage stage;
    char id[LOG_TEXT_LENGTH + 1], method[16], path[LOG_TEXT_LENGTH + 1];
    bool is_http_1_0;
    const char *endpoint; /* its label in the metrics */
    bool is_probe;
    double began, next_probe_age;
    api_parameter query[MOST_PARAMETERS];
    upload incoming;
    job work;
    response outgoing;
} exchange;

static inline bool exchange_is_settled(const exchange *request) {
    return request->outgoing.status != 0;
}

static inline bool exchange_is_uploading(const exchange *request) {
    return request->stage == STAGE_RECEIVING || request->stage == STAGE_SKIPPING;
}

/* NULL if the client did not send it. */
static inline const char *exchange_header(const exchange *request, const char *name) {
    return MHD_lookup_connection_value(request->peer->http, MHD_HEADER_KIND, name);
}

#endif
