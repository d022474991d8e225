#ifndef CORE_SOLVE_PRESOLVE_H
#define CORE_SOLVE_PRESOLVE_H

#include "core/solve/regrets.h"

/* Takes a game whose matrices still hold payoffs, and removes, over and over, actions that never
 * pay more than some other. Duplicates go too. An equilibrium of what remains is one of the whole
 * game. It stops early rather than cost more than a few passes over the payoffs. */
saddle_status presolve_dominated(task *job, regret_game *reduced);

#endif
