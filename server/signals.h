/* SIGTERM, SIGINT and SIGHUP as events on a descriptor. */
#ifndef SERVER_SIGNALS_H
#define SERVER_SIGNALS_H

/* The descriptor, or -1. Also ignores the signals that a failed write raises. */
int signals_catch(void);

/* The next signal that has arrived, or 0. */
int signals_next(int descriptor);

#endif
