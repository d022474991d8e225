/* The thread that does all network I/O, and heeds signals. */
#ifndef SERVER_EVENT_LOOP_H
#define SERVER_EVENT_LOOP_H

#include "server/service.h"

/* Listens, and serves until a signal on the descriptor `signals` and the drain after it. False,
 * after a line on standard error, if it could not listen. */
bool event_loop_run(service *app, int signals);

#endif
