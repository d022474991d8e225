/* No correlated equilibrium advises an action that iterated strict dominance removes. In a lopsided
 * game those are most of one player's, and generation would refute each of them in turn. Where they
 * unravel over many rounds, the prices that refute them all grow beyond what doubles resolve. */
#ifndef CORE_CORRELATED_PRESOLVE_H
#define CORE_CORRELATED_PRESOLVE_H

#include "core/correlated/mediator.h"

/* Offers such actions to the ceiling. Does nothing if the program is coarse, small or done, or if
 * it would take too much of the time. */
saddle_status presolve_dominated(task *job, mediator *m);

#endif
