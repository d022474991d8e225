#include "server/signals.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

/* A handler and a pipe, because signalfd needs the signals blocked in every thread, and a library
 * may start its own before main. */
static int signal_pipe[2];

static void pass_on(int number) {
    int saved = errno;
    unsigned char byte = (unsigned char)number;
    /* A pipe that is full has told the loop enough. */
    (void)!write(signal_pipe[1], &byte, 1);
    errno = saved;
}

int signals_catch(void) {
    if (pipe2(signal_pipe, O_CLOEXEC | O_NONBLOCK) != 0) {
        return -1;
    }
    const struct sigaction passed = {.sa_handler = pass_on, .sa_flags = SA_RESTART};
    sigaction(SIGTERM, &passed, NULL);
    sigaction(SIGINT, &passed, NULL);
    sigaction(SIGHUP, &passed, NULL);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    return signal_pipe[0];
}

int signals_next(int descriptor) {
    unsigned char byte = 0;
    return read(descriptor, &byte, 1) == 1 ? byte : 0;
}
