/* From method, path and headers to a page, a refusal, or a request for the API. */
#ifndef SERVER_HTTP_ROUTES_H
#define SERVER_HTTP_ROUTES_H

#include "server/http/exchange.h"

/* The path of a request target, which may be a whole URL (RFC 9112, section 3.2.2). */
const char *route_path_of(const char *target);

/* From the headers alone, either settles the response or prepares the job's request. */
void route(exchange *request);

#endif
