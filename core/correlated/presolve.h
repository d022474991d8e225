/* No correlated equilibrium advises an action that iterated strict dominance removes. In a lopsided
 * game those are most of one player's, and generation would refute each of them in turn. */
#ifndef CORE_CORRELATED_PRESOLVE_H
#define CORE_CORRELATED_PRESOLVE_H

#include "core/correlated/incentive_lp.h"

/* Gives the cells of such actions the least objective, which changes no feasible value. Does
 * nothing unless the program is plain and lopsided, or if it would take too much of the time. */
saddle_status presolve_dominated(task *job, const saddle_game *game, incentive_lp *lp);

#endif
