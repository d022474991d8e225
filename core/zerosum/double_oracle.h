/* The double oracle method (McMahan, Gordon and Blum, 2003): solves the game of a working set of
 * actions, adds those that do better against its answer, and repeats until there are none. */
#ifndef CORE_ZEROSUM_DOUBLE_ORACLE_H
#define CORE_ZEROSUM_DOUBLE_ORACLE_H

#include "core/zerosum/warm_start.h"

/* For a game whose supports are small: one with few actions on one side, or of low rank. Starts
 * from good replies to uniform play, and gives up as soon as more than `most_played` are in play.
 * Overwrites `start`. */
saddle_status double_oracle_from_uniform(task *job, const scaled_lp *c, size_t most_played,
                                         warm_start *start, incumbent *best);

/* Starts from the actions that `start` lists, and takes in all others if those are not enough.
 * Offers its answers to `best`, and leaves its last vertex in `start`. */
saddle_status double_oracle_solve(task *job, const scaled_lp *c, warm_start *start,
                                  incumbent *best);

#endif
