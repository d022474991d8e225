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
    bool done;           /* the bound has met the optimum, or the floor */
    bool found;          /* whether the set's probabilities are an optimum above the floor */
} generation;

saddle_status generation_new(task *job, const incentive_lp *lp, generation *g);

/* Starts on the cells now in play, with a floor below all of them. */
void generation_restart(generation *g);

/* Takes the bound that these prices prove, if it is the least so far. Fills in `limits`. */
saddle_status generation_offer_prices(task *job, generation *g, const deviation *rows,
                                      size_t count);

static inline saddle_status generation_heed_work_limit(const task *job, const generation *g) {
    return job->work > g->work_limit ? OUTCOME_CAP_REACHED : SADDLE_OK;
}

typedef enum {
    GENERATION_FRESH,  /* the set has no cells */
    GENERATION_GUIDED, /* it is near the optimum, and the cells that it plays are flagged as basic
                        */
    GENERATION_WIDE    /* its basis is to be held in wide numbers from the start */
} generation_mode;

/* Goes on until it is done, in wide numbers if doubles give up. OUTCOME_GAVE_UP if rounding leaves
 * the program unsettled. */
saddle_status generation_run(task *job, generation *g, generation_mode mode);

#endif
