/* The basis of a sparse_lp in 512-bit floating point, for programs that doubles cannot resolve:
 * penalties that make probabilities of 1e-12, 1e-24 and so on matter, or nearly dependent payoffs.
 * It is a hundred times slower, and needs neither refinement nor refactoring. */
#ifndef CORE_CORRELATED_WIDE_BASIS_H
#define CORE_CORRELATED_WIDE_BASIS_H

#include "core/correlated/sparse_lp.h"

typedef struct {
    sparse_lp *lp;
    size_t order[2], room;
    size_t *slot, *line_in[2];
    mpf_ptr inverse; /* a row for each basic column */
    mpf_ptr edges[2], spare;
} wide_basis;

/* Takes as much of the program's basis as is nonsingular, and fits an order of `room`. */
saddle_status wide_basis_begin(task *job, sparse_lp *lp, size_t room, wide_basis *basis);

/* As sparse_lp_solve, with each value right to its last digit. */
saddle_status wide_basis_solve(task *job, wide_basis *basis, size_t side, size_t driver,
                               double *values);

/* The dual's unknowns of the last solve in full, unscaled, for each row but the equation. */
void wide_basis_prices(const wide_basis *basis, mpq_ptr prices);

/* As sparse_lp_pivot, with the edges of the last solve on each side. */
saddle_status wide_basis_pivot(task *job, wide_basis *basis, const size_t drivers[2]);

#endif
