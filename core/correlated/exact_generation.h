/* Row and column generation in integers: for exact answers, and where floating point gives up. */
#ifndef CORE_CORRELATED_EXACT_GENERATION_H
#define CORE_CORRELATED_EXACT_GENERATION_H

#include "core/correlated/exact_lp.h"
#include "core/correlated/working_set.h"
#include "core/rational/mixture.h"

/* In the scratch arena. */
typedef struct {
    bool found;
    mixture weights; /* of the set's cells, whose probabilities are the nearest doubles */
    mpq_ptr value;   /* of the objective in integers */
    mpq_ptr prices;  /* of the set's deviations, in the units of the doubles */
} exact_optimum;

/* Finds the optimum if it is above `floor`, or if that is NULL and the program is feasible. The
 * set's last solution is the first guess. */
saddle_status exact_generation_run(task *job, const exact_lp *exact, mpq_srcptr floor,
                                   working_set *set, exact_optimum *optimum);

#endif
