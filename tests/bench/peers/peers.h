/* General LP solvers, timed on one thread, without the time to build or load the program. */
#ifndef TESTS_BENCH_PEERS_PEERS_H
#define TESTS_BENCH_PEERS_PEERS_H

#include "tests/bench/harness.h"
#include "tests/bench/peers/program.h"

typedef enum {
    PEER_CVXOPT,
    PEER_HIGHS_INTERIOR,
    PEER_HIGHS_SIMPLEX,
    PEER_GLPK,
    PEER_COUNT
} peer;

typedef struct {
    bool solved;
    double seconds; /* CPU time, or the cap if it was not solved */
    double optimum;
} peer_run;

/* Each is timed as by bench_repeat with RACE_REPEAT_SECONDS, and stopped after `cap` seconds.
 * `variant` turns presolve on. cvxopt has none, and takes the other of dense and sparse matrices
 * than the program's density suggests. */
peer_run glpk_peer_run(const program *lp, bool variant, double cap);

/* cvxopt and HiGHS. Starts Python on first use, and keeps it until this process ends. */
peer_run python_run(peer solver, const program *lp, bool variant, double cap);

#endif
