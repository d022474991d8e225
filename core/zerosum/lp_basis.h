/* A vertex of a scaled LP: which actions are in play, and the weights and slacks that follow.
 *
 * Each label of the tableau names one variable on each side. On side ROWS, a row's label is its
 * slack and a column's label is its weight in q. On side COLUMNS they are p and the columns'
 * slacks. The two border labels hold the value and the sum of the weights, and never move once
 * placed. */
#ifndef CORE_ZEROSUM_LP_BASIS_H
#define CORE_ZEROSUM_LP_BASIS_H

#include "core/zerosum/scaled_lp.h"

typedef struct {
    const scaled_lp *problem;
    tableau table;
    double *values[2]; /* of the basic variables, by position */
    size_t border[2];  /* the positions of the border labels */
    double *work[3];   /* each as long as both sides together */
} lp_basis;

saddle_status lp_basis_new(task *job, const scaled_lp *c, lp_basis *b);

/* Brings in the actions of positive weight, the heaviest first, as far as they are independent:
 * a column is left out if its best pivot is not above `least_pivot`. OUTCOME_GAVE_UP if a side has
 * no such action. */
saddle_status lp_basis_start(task *job, lp_basis *b, strategy_pair weights, double least_pivot);

/* Takes values[side] from the tableau, with its rounding. */
void lp_basis_read(lp_basis *b, int side);

/* Corrects values[side] against the scaled LP itself, by iterative refinement. */
saddle_status lp_basis_refine(task *job, lp_basis *b, int side);

/* Whether the variable at this position is a weight, and if so, of which action of side `!side`. */
bool lp_basis_holds_weight(const lp_basis *b, int side, size_t position, size_t *action);

#endif
