#ifndef CORE_ZEROSUM_SIMPLEX_H
#define CORE_ZEROSUM_SIMPLEX_H

#include "core/zerosum/warm_start.h"

#define SIMPLEX_USUAL_TOLERANCE 1e-12

typedef struct {
    strategy_pair weights; /* the caller's own */
    size_t misjudged;      /* actions that were certainly in play, and came out negative */
    size_t pivots;         /* after the crash */
    bool out_of_pivots;    /* after about the work of an interior-point solve */
} simplex_result;

/* Solves the game of the actions that `start` lists, until no variable is further below zero than
 * `tolerance`. The guessed supports need not be feasible or equal in size. Leaves its last vertex
 * in `start`. OUTCOME_GAVE_UP if there is none with the certain actions in play. */
saddle_status simplex_solve(task *job, const scaled_lp *c, double tolerance, warm_start *start,
                            simplex_result *result);

#endif
