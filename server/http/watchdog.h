/* Ending requests from outside: at a deadline, when the client has left, or for shutdown. */
#ifndef SERVER_HTTP_WATCHDOG_H
#define SERVER_HTTP_WATCHDOG_H

#include "server/service.h"

/* Enforces deadlines, and notices clients that left. */
void watchdog_check(service *app, double now);

/* Ends each request with 503 `draining`. False if every reply was settled already. */
bool watchdog_stop_requests(service *app);

/* Cuts off every client, whatever is still to be sent. */
void watchdog_close_all(service *app);

#endif
