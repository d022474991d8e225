/* A linear program held in full, with a basis and the means to solve its equations.
 *
 *     primal (side 0):  maximise cᵀx  with slacks b − Ax ≥ 0,   x ≥ 0
 *     dual (side 1):    minimise bᵀy  with slacks Aᵀy − c ≥ 0,  y ≥ 0
 *
 * The first row is an equation, so its y has no sign. Columns and rows are both called lines, and
 * numbered together, columns first. Each line has an unknown on its own side and a slack on the
 * other: in a basis only the unknown of a basic line, or else the slack, may differ from 0. */
#ifndef CORE_CORRELATED_SPARSE_LP_H
#define CORE_CORRELATED_SPARSE_LP_H

#include "core/correlated/basis_inverse.h"

/* Asks for the basic solution, where a line would ask for an edge. */
#define NO_LINE SIZE_MAX

/* A sum this small beside the sizes of its terms is a 0 that the arithmetic has missed. */
#define TIE_SHARE 0x1p-45

typedef struct {
    size_t columns, lines;
    size_t *start;     /* of each line's entries, and then their end */
    uint32_t *crossed; /* by entry: the other line on which it lies, ascending within a line */
    double *entries;
    double *limit; /* by line: c, then b */
    double *scale; /* by line: the factor by which its entries and limit were multiplied */
    bool *basic;
    /* Filled in by sparse_lp_begin: */
    bool updated; /* whether the inverse has changed since it was computed */
    basis_inverse inverse;
    size_t *slot, *line_in[2];
    double *low, *size, *input, *output;
} sparse_lp;

static inline size_t sparse_lp_side(const sparse_lp *lp, size_t line) {
    return line >= lp->columns;
}

/* The side whose variable on this line may differ from 0. */
static inline size_t sparse_lp_owner(const sparse_lp *lp, size_t line) {
    return sparse_lp_side(lp, line) ^ !lp->basic[line];
}

/* The slack on a line, given the unknowns of the other lines' side. */
static inline double sparse_lp_slack(const sparse_lp *lp, size_t line, const double *unknowns) {
    double slack = lp->limit[line];
    for (size_t k = lp->start[line]; k < lp->start[line + 1]; k++) {
        slack -= lp->entries[k] * unknowns[lp->crossed[k]];
    }
    return line < lp->columns ? -slack : slack;
}

/* A basis's inverse without its scaling, and in the order of its lines. */
typedef struct {
    size_t order, room; /* the order is 0 if there is none */
    double *cells;
} saved_inverse;

/* Makes room for a basis of order `room`, and inverts this one, unless `saved` has its inverse from
 * a program with fewer lines. OUTCOME_GAVE_UP if it is singular. */
saddle_status sparse_lp_begin(task *job, sparse_lp *lp, size_t room, const saved_inverse *saved);

saddle_status sparse_lp_save(task *job, sparse_lp *lp, saved_inverse *saved);

/* Inverts the basis afresh. */
saddle_status sparse_lp_refactor(task *job, sparse_lp *lp);

/* Fills `values` with one side's variable on every line: in the basic solution, or else as the
 * variable on the line `driver` rises from 0 to 1. Returns in `drift` how far the equations are
 * missed, as a share of the largest value. */
saddle_status sparse_lp_solve(task *job, sparse_lp *lp, size_t side, size_t driver, double *values,
                              double *drift);

/* Brings such values to full precision by iterative refinement, and makes ties exactly 0. */
saddle_status sparse_lp_refine(task *job, sparse_lp *lp, size_t side, size_t driver,
                               double *values);

/* Changes the owner of two lines, given each side's edge from the one that it does not own. */
saddle_status sparse_lp_pivot(task *job, sparse_lp *lp, const size_t drivers[2],
                              double *const edges[2]);

#endif
