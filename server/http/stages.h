/* The order of a request's stages, from its headers to its log line. */
#ifndef SERVER_HTTP_STAGES_H
#define SERVER_HTTP_STAGES_H

#include "server/http/exchange.h"

/* libmicrohttpd's callbacks for each step of a request, and for its end. */
enum MHD_Result stages_step(void *unused, struct MHD_Connection *http, const char *path,
                            const char *method, const char *version, const char *bytes,
                            size_t *size, void **request_context);
void stages_end(void *unused, struct MHD_Connection *http, void **request_context,
                enum MHD_RequestTerminationCode cause);

/* Takes the job back from the pool. */
void stages_resume(exchange *request);

/* Ends a request early, unless its reply is on the way. */
void stages_stop(exchange *request, stop_reason reason);

#endif
