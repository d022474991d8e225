/* The explicit inverse of the square block that a simplex basis cuts from a matrix: its basic
 * columns and its binding rows. The block grows and shrinks with the support. */
#ifndef CORE_CORRELATED_BASIS_INVERSE_H
#define CORE_CORRELATED_BASIS_INVERSE_H

#include "core/base/task.h"
#include "core/linalg/matrix.h"

/* Side 0 is the block's columns and side 1 its rows, and each has its slots. The inverse, with a
 * row for each slot of side 0, is `cells` + Σ pending[0][t] · pending[1][t]ᵀ. Updates wait there so
 * that one matrix product applies many. */
typedef struct {
    size_t order[2];
    matrix cells, pending[2];
    size_t pending_count;
    size_t *nonzero;
} basis_inverse;

saddle_status basis_inverse_new(task *job, size_t most_order, basis_inverse *inverse);

/* Inverts `block`, which it overwrites. OUTCOME_GAVE_UP if that is singular. */
saddle_status basis_inverse_set(task *job, basis_inverse *inverse, matrix block);

/* Applies the pending updates, so that `cells` is the inverse. */
saddle_status basis_inverse_settle(task *job, basis_inverse *inverse);

/* Multiplies by the inverse (side 0) or its transpose (side 1): `x` is over the slots of the other
 * side, and `y` over those of this one. */
saddle_status basis_inverse_apply(task *job, basis_inverse *inverse, size_t side, const double *x,
                                  double *y);

/* The same with the absolute value of each entry. */
saddle_status basis_inverse_apply_absolute(task *job, basis_inverse *inverse, size_t side,
                                           const double *x, double *y);

/* Adds a last slot, all zero. */
void basis_inverse_append(basis_inverse *inverse, size_t side);

/* The last slot of the side takes this one's place. */
void basis_inverse_remove(basis_inverse *inverse, size_t side, size_t slot);

/* Adds u · vᵀ. */
saddle_status basis_inverse_update(task *job, basis_inverse *inverse, const double *u,
                                   const double *v);

#endif
