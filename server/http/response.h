/* Settling a response's status, headers and body, and the two ways to send it. */
#ifndef SERVER_HTTP_RESPONSE_H
#define SERVER_HTTP_RESPONSE_H

#include "server/http/exchange.h"

void response_add_header(exchange *request, const char *name, const char *value);
void respond(exchange *request, unsigned status, const char *content_type, const void *body,
             size_t size);
void respond_with_problem(exchange *request, const problem *error);

/* Responds with the job's reply and its Server-Timing. */
void respond_with_result(exchange *request);

/* The body's size, or 0 where HTTP only announces it. */
size_t response_sent_size(const exchange *request);

/* Gives the response to libmicrohttpd, once the request is complete. */
bool response_queue(exchange *request);

/* Writes a short response straight to the socket, while the request is still arriving. */
void response_send_early(exchange *request);

#endif
