#ifndef CORE_ZEROSUM_ENGINES_H
#define CORE_ZEROSUM_ENGINES_H

#include "core/base/task.h"
#include "core/linalg/matrix.h"

/* zerosum_saddle_point for the p and q of `profile`, whose figures become theirs in this zero-sum
 * game, even if they are no equilibrium. `method` names the last engine that ran. On
 * SADDLE_TIME_LIMIT, p and q are the best so far, unmeasured, or else unchanged. */
saddle_status engines_solve(task *job, matrix payoffs, saddle_profile *profile,
                            saddle_method *method);

#endif
