/* The multiple-programs method of Conitzer and Sandholm, "Computing the optimal strategy to commit
 * to" (2006): one linear program for each reply of the follower. Replies are taken in order of an
 * upper bound, and each program stops once it cannot beat the best so far. */
#ifndef CORE_STACKELBERG_REPLIES_H
#define CORE_STACKELBERG_REPLIES_H

#include "core/correlated/exact_generation.h"
#include "core/correlated/generation.h"

typedef struct {
    const saddle_game *game;
    size_t leader; /* 0 or 1 */
    resolved_game resolved;
    incentive_lp lp;
    bool has_doubles;      /* false if some exact payoff is beyond their range */
    integer_game integers; /* for an exact answer */

    /* The best commitment so far, in the terms of `lp`: */
    saddle_correlation best; /* measured, unless the answer is exact */
    objective_value value;
    mixture exact_strategy;
    mpq_ptr exact_value; /* times the denominator of the leader's payoffs */
} commitment;

/* Given all of `c` up to the best commitment, finds that. */
saddle_status replies_search(task *job, commitment *c);

#endif
