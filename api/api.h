/* What the server sees of the API: request bytes in, reply bytes out. */
#ifndef API_API_H
#define API_API_H

#include "api/buffer.h"
#include "api/problem.h"
#include "core/saddle.h"

typedef struct api_endpoint api_endpoint;

/* One decoded pair of the query string. `value` is NULL where there was no "=". */
typedef struct {
    const char *name, *value;
} api_parameter;

typedef struct {
    const api_endpoint *endpoint;
    const api_parameter *query;
    size_t query_count;
    const char *content_type, *content_encoding; /* NULL where the header is absent */
    /* Aligned as by malloc and followed by a NUL. Never changed, so a request can run again. */
    const char *body;
    size_t body_size;
    double received; /* saddle_now() at the end of the upload */
    size_t max_cells;
    size_t max_body; /* applies to a compressed body as it inflates; 0 means no limit */
    double max_time;
    saddle_limits limits; /* the callbacks; the API sets the deadline from `time_limit` */
    /* Idle threads, if any. The pieces of a body or a batch call `limits` from those threads. */
    saddle_parallel parallel;
    /* Whether the calling thread is a lent one that is wanted back. It gets parallel.context, and
     * may be NULL. */
    bool (*recalled)(void *context);
} api_request;

typedef struct {
    /* SADDLE_CANCELLED and SADDLE_NO_MEMORY come with no reply, because only the owner of the
     * limits knows their cause. Otherwise SADDLE_OK, whatever the HTTP status. */
    saddle_status interrupted;
    unsigned status;
    const char *content_type;
    const char *code; /* the problem's code, or NULL on success */
    buffer body;      /* charged to the request's limits until api_reply_clear */
    double decode_seconds, solve_seconds, encode_seconds;
    size_t rows, columns; /* 0 if no game was read */
    unsigned fallbacks;
} api_reply;

/* Call once before any thread starts. False on a build of OpenBLAS that threads cannot share. */
bool api_setup(void);

/* The POST endpoints. The first two return NULL for an unknown path or an index past the end. */
const api_endpoint *api_find_endpoint(const char *path);
const api_endpoint *api_endpoint_at(size_t index);
const char *api_endpoint_path(const api_endpoint *endpoint);
const char *api_endpoint_summary(const api_endpoint *endpoint);

/* The request's time limit in seconds, without decoding the game: a scan at the speed of memory.
 * The endpoint's default where it is absent or invalid. The cancel callback may call it. */
double api_time_limit(const api_request *request);

/* Decodes, solves and encodes on the calling thread. */
void api_handle(const api_request *request, api_reply *reply);

/* The reply to one of the server's own errors. Its few bytes are not charged to any limits. */
void api_reply_problem(const problem *error, api_reply *reply);

void api_reply_clear(api_reply *reply);

#endif
