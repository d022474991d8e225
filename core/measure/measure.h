/* The one judge of a profile. Every answer passes through it, on the caller's own game. */
#ifndef CORE_MEASURE_MEASURE_H
#define CORE_MEASURE_MEASURE_H

#include "core/base/task.h"

/* Allocates p and q, zeroed. */
saddle_status measure_new_profile(arena *memory, const saddle_game *game, saddle_profile *profile);

/* Copies the figures and strategies into a profile that has its own p and q. The two may share
 * either array. */
void measure_copy_profile(const saddle_game *game, saddle_profile *to, const saddle_profile *from);

/* Reads profile->p and profile->q and fills in the floating-point figures, in O(rows · columns).
 * OUTCOME_GAVE_UP if either is not a distribution, SADDLE_INVALID if a payoff is not finite. */
saddle_status measure_profile(task *job, const saddle_game *game, saddle_profile *profile);

/* saddle_verify in floating point. */
saddle_status measure_verify(task *job, const saddle_game *game,
                             const saddle_strategies *strategies, saddle_result *result);

#endif
