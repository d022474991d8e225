/* Solves a smaller game of the likeliest actions, and adds those that its answer overlooks. */
#ifndef CORE_ZEROSUM_DOUBLE_ORACLE_H
#define CORE_ZEROSUM_DOUBLE_ORACLE_H

#include "core/zerosum/scaled_lp.h"

/* For a game whose supports are small: one with few actions on one side, or of low rank. Starts
 * from good replies to uniform play, and gives up as soon as more than `most_played` are in play.
 * Overwrites `guess`. */
saddle_status double_oracle_from_uniform(task *job, const scaled_lp *c, size_t most_played,
                                         strategy_pair guess, incumbent *best);

/* Starts from the actions that `guess` puts in play or, by a small negative number, near it. Offers
 * the answer for the whole game. If that is not enough, `guess` is left as a start for a repair. */
saddle_status double_oracle_from_guess(task *job, const scaled_lp *c, strategy_pair guess,
                                       incumbent *best);

#endif
