/* The least and the most that each action is played by an optimal strategy. */
#ifndef CORE_SELECT_RANGES_H
#define CORE_SELECT_RANGES_H

#include "core/select/optimal_sets.h"

/* In the output arena, each [0, 1]: true of any game. */
saddle_status ranges_new(task *job, const saddle_game *game, saddle_ranges *ranges);

/* Narrows new ranges. They stay true if a limit stops it. */
saddle_status ranges_narrow(task *job, const optimal_sets *sets, saddle_ranges *ranges);

/* For a profile that is the only equilibrium. */
void ranges_of_point(const saddle_game *game, const saddle_profile *profile, saddle_ranges *ranges);

/* Widens them by the rounding that would leave the profile outside. */
void ranges_cover(const saddle_game *game, const saddle_profile *profile, saddle_ranges *ranges);

#endif
