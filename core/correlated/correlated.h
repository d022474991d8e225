#ifndef CORE_CORRELATED_CORRELATED_H
#define CORE_CORRELATED_CORRELATED_H

#include "core/resolution/resolution.h"

/* A number that no correlated equilibrium's sum of payoffs exceeds, and so no Nash equilibrium's.
 * It is the least such number, rounded upward, unless the deadline passes or about `most_work` is
 * spent first; both give SADDLE_OK. */
saddle_status correlated_welfare_bound(task *job, const resolved_game *game, uint64_t most_work,
                                       double *bound);

#endif
