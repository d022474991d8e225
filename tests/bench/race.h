/* Racing the library against cvxopt, HiGHS and GLPK on the same games. */
#ifndef TESTS_BENCH_RACE_H
#define TESTS_BENCH_RACE_H

#include "tests/bench/peers/peers.h"
#include "tests/support/games.h"

/* ---- Our side ---- */

typedef saddle_status (*library_operation)(const saddle_game *game, const saddle_settings *settings,
                                           saddle_result *result);

/* The least CPU time of `operation` within `budget` seconds. `result` is that of the last call.
 * Unless that succeeded, a check fails under `name` and the time is NaN. */
double time_operation(const char *name, library_operation operation, const saddle_game *game,
                      const saddle_settings *settings, double budget, saddle_result *result);

/* ---- The peers' side ---- */

const char *peer_name(peer solver);

/* One way to run one peer. */
typedef struct {
    peer solver;
    size_t formulation; /* an index into the programs */
    bool variant;       /* as in peers.h */
} race_entrant;

/* CPU times over one or more LPs. */
typedef struct {
    double ours;
    double peers[PEER_COUNT];
    bool capped[PEER_COUNT];           /* then the peer took more than its time says */
    double best;                       /* with the quickest peer for each LP */
    race_entrant quickest[PEER_COUNT]; /* on the last LP */
} race_times;

/* Adds each peer's time on its best formulation and variant, for at most `most` seconds each. A run
 * that ends on another number than `expected` does not count. Returns whether any counted. */
bool race_heats(const formulations *all, double expected, double most, race_times *times);

/* The same with a generous cap. A check fails unless some peer confirms `expected`. Frees `all`. */
void race_peers(const char *name, formulations all, double expected, race_times *times);

/* Replaces `best`, whose time is the cap, if the entrant reaches `expected` sooner. */
void race_attempt(race_entrant entrant, const formulations *all, double expected, peer_run *best,
                  race_entrant *winner);

/* The quickest peer, tried in `count` ways in turn, each for no longer than `cap` or the best time
 * so far. If none reaches `expected`, the run is unsolved and its time is `cap`. */
peer_run race_final(const race_entrant *entrants, size_t count, const formulations *all,
                    double expected, double cap, race_entrant *winner);

/* ---- The tables ---- */

typedef struct {
    game_family family;
    size_t rows, columns;
} race_game;

typedef struct {
    const char *endpoint;
    race_times (*run)(const char *name, race_game game, double budget); /* to repeat ours */
    race_game headline;                                                 /* none if it has no rows */
    double headline_lead;      /* its target, over the best peer */
    const size_t (*shapes)[2]; /* of the sweep, each in every family */
    size_t shape_count;
} race_plan;

/* Rows are named like "headline uniform 1000x1000" and "sweep tied 10x1000" for bench_wants. */
void race_report(const race_plan *plan);

#endif
