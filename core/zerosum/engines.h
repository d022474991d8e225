#ifndef CORE_ZEROSUM_ENGINES_H
#define CORE_ZEROSUM_ENGINES_H

#include "core/base/task.h"
#include "core/linalg/matrix.h"

/* The one way in which a true equilibrium, once rounded, can fail the measure. */
#define UNDERFLOW_REASON                                                                           \
    "The equilibrium needs a probability too small for a double. Ask for `exact`, or narrow the "  \
    "range of the payoffs."

/* zerosum_saddle_point for the p and q of `profile`, whose figures become theirs in this zero-sum
 * game, on SADDLE_FAILED too. `method` names the last engine that ran. */
saddle_status engines_solve(task *job, matrix payoffs, saddle_profile *profile,
                            saddle_method *method);

#endif
