/* A copy of the plain program for the interior-point method: centred, scaled to a unit of about 1,
 * and with its outliers clipped, so that its optimum is only near the true one. Every deviation
 * has a row: first player 1's and then player 2's, each by advice and then by action. */
#ifndef CORE_CORRELATED_DENSE_MODEL_H
#define CORE_CORRELATED_DENSE_MODEL_H

#include "core/proof/incentives.h"

typedef struct {
    const incentive_lp *lp;
    matrix payoffs[2]; /* by reply, then action */
    matrix objective;
    double payoff_units[2], objective_unit; /* by which those of `lp` were divided */
    size_t first_row[3];                    /* of each player, and then their end */
} dense_model;

saddle_status dense_model_new(task *job, const incentive_lp *lp, dense_model *model);

static inline size_t dense_model_first_row(const dense_model *model, size_t player, size_t advice) {
    return model->first_row[player] + advice * model->payoffs[player].columns;
}

/* The row's deviation, with its price in the units of `lp`. */
deviation dense_model_deviation(const dense_model *model, size_t row, double price);

/* The most that the row's deviation loses in any cell. */
double dense_model_deterrent(const dense_model *model, size_t row);

/* gains = Gx, for an x on the listed cells. */
saddle_status dense_model_gains(task *job, const dense_model *model, const saddle_cell *cells,
                                size_t count, const double *x, double *gains);

/* costs = Gᵀy on the listed cells. */
saddle_status dense_model_costs(task *job, const dense_model *model, const saddle_cell *cells,
                                size_t count, const double *y, double *costs);

/* limits = c − Gᵀy on all cells. */
saddle_status dense_model_limits(task *job, const dense_model *model, const double *y,
                                 double *limits);

/* Adds Gᵀ·diag(weights)·G on the listed cells to the upper triangle of `normal`. */
saddle_status dense_model_add_normal(task *job, const dense_model *model, const saddle_cell *cells,
                                     const double *weights, matrix normal);

#endif
