/* The linear system of an interior-point step on the relaxation.
 *
 * The constraints are the bounds of the factors, one for each line, and then the cuts. With J the
 * derivative of their slacks and W their weights, the system is JᵀWJ·Δx = b. */
#ifndef CORE_APPROX_NORMAL_EQUATIONS_H
#define CORE_APPROX_NORMAL_EQUATIONS_H

#include "core/approx/preconditioner.h"

typedef struct {
    const relaxation *lp;
    preconditioner inverse;
    double *residual, *preconditioned, *search, *product;
} normal_system;

/* slacks = J·x, and x = Jᵀ·multipliers. */
void normal_apply(const relaxation *lp, const double *x, double *slacks);
void normal_apply_transposed(const relaxation *lp, const double *multipliers, double *x);

saddle_status normal_init(task *job, const relaxation *lp, normal_system *system);

/* Takes a weight for each constraint, which must stay in place until the last solve. */
saddle_status normal_prepare(task *job, normal_system *system, const double *weights);

/* Overwrites b with Δx, aiming at a residual whose entries sum to at most `tolerance` in size. */
saddle_status normal_solve(task *job, normal_system *system, double tolerance, double *b);

#endif
