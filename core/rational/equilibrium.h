/* One exact equilibrium of a reduced game. */
#ifndef CORE_RATIONAL_EQUILIBRIUM_H
#define CORE_RATIONAL_EQUILIBRIUM_H

#include "core/rational/conditions.h"

typedef struct {
    conditions equations;
    random_stream stream;
    mixture found[2]; /* after each success, an extreme equilibrium in lowest terms */
    bool pivoted;     /* the hint's own supports did not give it */
} equilibrium_search;

/* `search` must not move afterwards. Once it has done `most_work`, it gives OUTCOME_GAVE_UP. */
saddle_status equilibrium_search_init(task *job, const integer_game *reduced, uint64_t most_work,
                                      equilibrium_search *search);

/* From now on finds only equilibria with p = q. Both players must have the same reduced payoffs. */
void equilibrium_search_symmetric(equilibrium_search *search);

/* Solves on the supports of p and q, which may hold anything, and pivots if that is not enough. */
saddle_status equilibrium_near(task *job, equilibrium_search *search, const double *p,
                               const double *q);

/* Pivots from random pure profiles, so that another call may find another equilibrium. */
saddle_status equilibrium_anywhere(task *job, equilibrium_search *search);

#endif
