/* Games that are zero-sum, openly or in disguise. Their program is as degenerate as can be, but
 * the marginals of any coarse correlated equilibrium are a Nash equilibrium with the same payoffs
 * (Moulin and Vial, 1978). */
#ifndef CORE_CORRELATED_COMPETITIVE_H
#define CORE_CORRELATED_COMPETITIVE_H

#include "core/correlated/mediator.h"

/* Offers the best Nash equilibrium and its bound, if the game is of that kind. */
saddle_status competitive_settle(task *job, mediator *m);

#endif
