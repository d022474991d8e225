/* Row and column generation: solves the program on a working set, adds the deviations that its
 * solution invites and the cells that its prices favour, and repeats until there are none. */
#ifndef CORE_CORRELATED_GENERATION_H
#define CORE_CORRELATED_GENERATION_H

#include "core/correlated/working_set.h"

typedef struct {
    const incentive_lp *lp;
    working_set set;
    double *limits; /* by cell in play: see incentives_bound */
    /* No x is sought unless cᵀx is above the floor by more than its tolerance. */
    objective_value floor;
    uint64_t work_limit; /* OUTCOME_CAP_REACHED once the task's work passes this */
    double bound;        /* the least so far; true whatever the status */
    bool found;          /* whether the set's probabilities are an optimum above the floor */
} generation;

saddle_status generation_new(task *job, const incentive_lp *lp, generation *g);

/* Starts on the cells now in play, with a floor below all of them. */
void generation_restart(generation *g);

/* Takes the bound that these prices prove, if it is the least so far. Fills in `limits`. */
saddle_status generation_offer_prices(task *job, generation *g, const deviation *rows,
                                      size_t count);

/* OUTCOME_GAVE_UP if floating point cannot settle the program. After OUTCOME_CAP_REACHED it can go
 * on. */
saddle_status generation_run(task *job, generation *g);

#endif
