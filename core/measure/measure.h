/* The one judge of a profile. Every answer passes through it, on the caller's own game. */
#ifndef CORE_MEASURE_MEASURE_H
#define CORE_MEASURE_MEASURE_H

#include "core/base/task.h"

/* A distribution may miss 1 by the rounding of a long sum, and no more. */
#define MEASURE_SUM_TOLERANCE 1e-10

/* The definition of `is_equilibrium`: an action may trail a best response by this share of the
 * expected gap between their payoffs, plus that share of the payoffs' expected size. */
#define MEASURE_SHARE_OF_GAP 1e-9
#define MEASURE_SHARE_OF_SIZE 1e-15

/* Whether a gain from deviating counts as none, by that definition. */
bool measure_is_negligible(double gain, double gap, double size);

/* Allocates p and q, zeroed. */
saddle_status measure_new_profile(arena *memory, const saddle_game *game, saddle_profile *profile);

/* Copies the figures and strategies into a profile that has its own p and q. The two may share
 * either array. */
void measure_copy_profile(const saddle_game *game, saddle_profile *to, const saddle_profile *from);

/* Reads profile->p and profile->q and fills in the floating-point figures, in O(rows · columns).
 * OUTCOME_GAVE_UP if either is not a distribution, SADDLE_INVALID if a payoff is not finite. */
saddle_status measure_profile(task *job, const saddle_game *game, saddle_profile *profile);

/* The same, and unless `responses` is NULL, lists the best responses in the output arena. */
saddle_status measure_with_responses(task *job, const saddle_game *game, saddle_profile *profile,
                                     saddle_index_list responses[2]);

/* Adds each action's payoff and shortfall to a measured profile, in the output arena. */
saddle_status measure_actions(task *job, const saddle_game *game, saddle_profile *profile);

/* saddle_verify in floating point. */
saddle_status measure_verify(task *job, const saddle_game *game,
                             const saddle_strategies *strategies, saddle_result *result);

#endif
