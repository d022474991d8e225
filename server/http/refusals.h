/* What a client is told when the server itself refuses or ends a request. */
#ifndef SERVER_HTTP_REFUSALS_H
#define SERVER_HTTP_REFUSALS_H

#include "server/http/exchange.h"

/* Settles the response with the problem that explains `reason`. */
void refuse(exchange *request, stop_reason reason);

#endif
