/* Taking in a body: within --max-body, the memory budget and the least rate. */
#ifndef SERVER_HTTP_UPLOAD_H
#define SERVER_HTTP_UPLOAD_H

#include "server/http/exchange.h"

/* Decides whether to take the body, and charges what it announces. */
stop_reason upload_admit(exchange *request);

/* Counts arriving bytes, and gives the client time for them. */
void upload_count(exchange *request, size_t size);

stop_reason upload_keep(exchange *request, const char *bytes, size_t size);

/* Hands the complete body to the job's request. */
stop_reason upload_finish(exchange *request);

/* Charges a slow upload only for what it has sent. */
void upload_review_promise(exchange *request, double now);

#endif
