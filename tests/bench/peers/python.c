/* The peers that Debian ships for Python alone: solvers.py describes the exchange. */
#include "tests/bench/peers/peers.h"

#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* Debian's own, which sees python3-scipy whatever else is first on the PATH. */
#define PYTHON "/usr/bin/python3"

static FILE *requests, *replies;

static void start_python(void) {
    int down[2];
    int up[2];
    bench_require(pipe2(down, O_CLOEXEC) == 0 && pipe2(up, O_CLOEXEC) == 0, "pipe2");
    pid_t child = fork();
    bench_require(child >= 0, "fork");
    if (child == 0) {
        dup2(down[0], STDIN_FILENO);
        dup2(up[1], STDOUT_FILENO);
        setenv("OPENBLAS_NUM_THREADS", "1", 1);
        execl(PYTHON, PYTHON, "tests/bench/peers/solvers.py", (char *)NULL);
        bench_require(false, PYTHON);
    }
    close(down[0]);
    close(up[1]);
    requests = fdopen(down[1], "w");
    replies = fdopen(up[0], "r");
    bench_require(requests && replies, "fdopen");
}

peer_run python_run(peer solver, const program *lp, bool variant, double cap) {
    static const char *const names[PEER_COUNT] = {
        [PEER_CVXOPT] = "cvxopt", [PEER_HIGHS_INTERIOR] = "ipm", [PEER_HIGHS_SIMPLEX] = "simplex"};
    if (!requests) {
        start_python();
    }
    fprintf(requests,
            "{\"columns\": %zu, \"rows\": %zu, \"entries\": %zu, \"solver\": \"%s\", "
            "\"variant\": %s, \"cap\": %g, \"repeat\": %g, \"runs\": %d}\n",
            lp->column_count, lp->row_count, lp->entry_count, names[solver],
            variant ? "true" : "false", cap, RACE_REPEAT_SECONDS, BENCH_MOST_RUNS);
    fwrite(lp->columns, sizeof *lp->columns, lp->column_count, requests);
    fwrite(lp->rows, sizeof *lp->rows, lp->row_count, requests);
    fwrite(lp->entries, sizeof *lp->entries, lp->entry_count, requests);
    double reply[2] = {NAN, NAN};
    bench_require(fflush(requests) == 0 && fread(reply, sizeof reply, 1, replies) == 1,
                  "solvers.py");
    return (peer_run){.solved = !isnan(reply[1]), .seconds = reply[0], .optimum = reply[1]};
}
