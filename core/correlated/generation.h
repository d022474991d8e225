/* Row and column generation: solves the program on a working set, adds the deviations that its
 * solution invites and the cells that its prices favour, and repeats until there are none. */
#ifndef CORE_CORRELATED_GENERATION_H
#define CORE_CORRELATED_GENERATION_H

#include "core/correlated/working_set.h"
#include "core/proof/ceiling.h"

typedef struct {
    const incentive_lp *lp;
    working_set set;
    ceiling *proof; /* is offered the prices of each round */
    /* No x is sought unless cᵀx is above the floor by more than its tolerance. */
    objective_value floor;
    uint64_t work_limit; /* OUTCOME_CAP_REACHED once the task's work passes this */
    bool done;           /* the bound has met the optimum, or the floor */
    bool found;          /* whether the set's probabilities are an optimum above the floor */
    /* The set's prices in full after a wide solve, with room for `wide_room` of them. */
    mpq_ptr wide_prices;
    size_t wide_room;
} generation;

saddle_status generation_new(task *job, const incentive_lp *lp, ceiling *proof, generation *g);

/* Starts on the cells now in play, with a floor below all of them. */
void generation_restart(generation *g);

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
