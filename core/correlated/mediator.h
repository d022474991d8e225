/* The state of one search for a correlated equilibrium: the best one so far, and the bound. */
#ifndef CORE_CORRELATED_MEDIATOR_H
#define CORE_CORRELATED_MEDIATOR_H

#include "core/correlated/generation.h"

typedef struct {
    const saddle_game *game;
    incentive_lp lp;
    ceiling proof;
    generation search;       /* its floor is the value of `best`, once there is one */
    saddle_correlation best; /* measured, and in the output arena; it has no cells until then */
    /* A distribution to offer only if the optimum is not reached, since it has needless cells. */
    saddle_cell *reserve;
    size_t reserve_count;
} mediator;

/* Also tries the pure equilibria, and takes the best cell as the bound. `m` must not move. */
saddle_status mediator_begin(task *job, const resolved_game *game, bool coarse,
                             const double weights[2], mediator *m);

/* Keeps the distribution if it passes the judge and beats the best. */
saddle_status mediator_offer(task *job, mediator *m, const saddle_cell *cells, size_t count);

/* The same for the distribution in which the players choose independently. */
saddle_status mediator_offer_product(task *job, mediator *m, const double *p, const double *q);

/* Whether the best is known to be optimal. */
bool mediator_is_done(const mediator *m);

#endif
