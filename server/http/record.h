/* What is kept of a request: its id, its log line and its metrics. */
#ifndef SERVER_HTTP_RECORD_H
#define SERVER_HTTP_RECORD_H

#include "server/http/exchange.h"

/* Takes the client's X-Request-Id if it is harmless, and otherwise makes one. */
void record_assign_id(exchange *request);

/* The request's log line and its metrics. */
void record_outcome(const exchange *request, bool delivered);

#endif
