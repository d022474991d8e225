/* The real binary, $SADDLE_BINARY, as a child process on loopback.
 *
 * Tests and benchmarks share this, so what cannot be set up ends the program with a message. */
#ifndef TESTS_SUPPORT_DAEMON_H
#define TESTS_SUPPORT_DAEMON_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/types.h>

/* A list that ends with NULL, such as STRINGS("--workers", "1"). */
#define STRINGS(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef struct {
    pid_t pid; /* 0 once it has ended */
    char url[128];
    unsigned port;
    int log; /* its standard output: a file in memory, or the pipe of daemon_start_piped */
} test_daemon;

/* Starts it on a free port, unless `flags` (which may be NULL) name one, and waits until it
 * listens. It is killed if this process dies. */
test_daemon daemon_start(const char *const flags[]);

/* The same with the log on a pipe, of which only the first line has been read. */
test_daemon daemon_start_piped(const char *const flags[]);

/* Sets a limit, such as RLIMIT_AS, for the next daemon or command only. */
void daemon_limit_next(int resource, size_t limit);

/* Waits for it to end, and returns its exit status, or 128 plus the signal that killed it. */
int daemon_wait(test_daemon *daemon);

/* Stops it with SIGINT, waits as above, and closes the log. */
int daemon_stop(test_daemon *daemon);

/* The log so far. Free it. */
char *daemon_log(const test_daemon *daemon);

/* Whether `text` appears in the log within a minute. */
bool daemon_await_log(const test_daemon *daemon, const char *text);

/* A line of /proc/PID/status in bytes: "VmRSS", or "VmHWM" for the peak. */
size_t daemon_memory(const test_daemon *daemon, const char *field);

/* Runs the binary to its end, and returns its exit status and both its streams. */
int daemon_run_command(const char *const flags[], char *output, size_t size);

/* Unless `holds`, prints `what` with errno's text and ends the program. */
static inline void test_require(bool holds, const char *what) {
    if (!holds) {
        perror(what);
        exit(EXIT_FAILURE);
    }
}

#endif
