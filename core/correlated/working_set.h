/* The cells and deviations that are in a restricted program, with its last solution and basis. */
#ifndef CORE_CORRELATED_WORKING_SET_H
#define CORE_CORRELATED_WORKING_SET_H

#include "core/proof/incentives.h"

/* Beside its cells, a restricted program has a fallback: a column that tempts nobody and is worth
 * less than any answer of interest. So it is always feasible. */
typedef struct {
    size_t cell_count, row_count, most_cells, most_rows;
    saddle_cell *cells;
    deviation *rows;
    bool *basic_cells, *basic_rows, basic_fallback;
    double level;         /* the price of Σx = 1, which at the optimum is cᵀx */
    bool padded, relaxed; /* see restricted_lp_build */
    bool *listed;         /* by cell in play */
} working_set;

saddle_status working_set_new(task *job, const incentive_lp *lp, working_set *set);

/* Leaves no cell, and of the deviations those that have a price, to be tried on other cells. */
void working_set_restart(const incentive_lp *lp, working_set *set);

void working_set_clear(const incentive_lp *lp, working_set *set);

/* Drops the cells and deviations that are not basic. */
void working_set_keep_basis(const incentive_lp *lp, working_set *set);

/* The number of basic cells. */
size_t working_set_support(const working_set *set);

/* Each returns OUTCOME_GAVE_UP if there is no room. */
saddle_status working_set_add_cell(working_set *set, const incentive_lp *lp, saddle_cell cell);
saddle_status working_set_add_row(working_set *set, deviation row);

/* How many cells to add in one round of generation. */
size_t working_set_batch(const working_set *set);

/* Adds up to `batch` unlisted cells: those whose scores are highest, and above `threshold`. */
saddle_status working_set_add_cells(task *job, const incentive_lp *lp, const double *scores,
                                    double threshold, size_t batch, working_set *set);

/* Adds a batch of the group's unlisted deviations: those whose scores, by action, are highest and
 * above 0. Overwrites the scores. Sets `stuck`, unless NULL, if a listed one is above 0. */
saddle_status working_set_add_rows(task *job, const incentive_lp *lp, const advice_group *group,
                                   double *scores, working_set *set, bool *stuck);

#endif
