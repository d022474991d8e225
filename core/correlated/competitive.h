/* Games that are zero-sum, openly or in disguise. Their program is as degenerate as can be, but
 * the marginals of any coarse correlated equilibrium are a Nash equilibrium with the same payoffs
 * (Moulin and Vial, 1978). */
#ifndef CORE_CORRELATED_COMPETITIVE_H
#define CORE_CORRELATED_COMPETITIVE_H

#include "core/correlated/mediator.h"

/* How far A + B is from its first entry at most, without the rounding of either sum. */
saddle_status competitive_sum_defect(task *job, const saddle_game *game, double *defect);

/* Offers the best Nash equilibrium and its bound, if the game is of that kind. */
saddle_status competitive_settle(task *job, mediator *m);

#endif
