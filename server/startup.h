/* Fitting the daemon to the machine, and starting its threads. */
#ifndef SERVER_STARTUP_H
#define SERVER_STARTUP_H

#include "server/settings.h"

/* Serves until a signal and the drain after it. False, after a line on standard error, if the
 * service could not start. */
bool startup_and_serve(const settings *config);

#endif
