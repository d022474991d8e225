#ifndef CORE_ZEROSUM_PDHG_H
#define CORE_ZEROSUM_PDHG_H

#include "core/zerosum/scaled_lp.h"

/* Guesses the supports by cheap first-order steps in single precision. An action in play gets its
 * weight; any other gets a negative number that tells, on the same scale, how far out it is.
 * `guessed` is false if the steps end with no action in play for one side, or diverge. */
saddle_status pdhg_guess(task *job, const scaled_lp *c, strategy_pair guess, bool *guessed);

#endif
