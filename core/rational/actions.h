#ifndef CORE_RATIONAL_ACTIONS_H
#define CORE_RATIONAL_ACTIONS_H

#include "core/rational/integers.h"

/* Reads exact_p and exact_q, and fills in each action's payoff and shortfall, in both forms, in the
 * output arena. */
saddle_status actions_report(task *job, const integer_game *game, saddle_profile *profile);

#endif
