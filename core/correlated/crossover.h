/* From a point near the optimum to a basis near it. */
#ifndef CORE_CORRELATED_CROSSOVER_H
#define CORE_CORRELATED_CROSSOVER_H

#include "core/correlated/sparse_lp.h"

/* `values` come in as the unknown of each line. Makes basic a nonsingular block of the lines with
 * the largest ones, and gives the other lines their slacks. OUTCOME_GAVE_UP if there is none. */
saddle_status crossover_choose_basis(task *job, sparse_lp *lp, double *values);

#endif
