/* A vertex of a reduced LP: which actions are in play, and the weights and slacks that follow.
 *
 * Each label of the tableau names one variable on each side. On side ROWS, a row's label is its
 * slack and a column's label is its weight in q. On side COLUMNS they are p and the columns'
 * slacks. The two border labels hold the value and the sum of the weights, and never move once
 * placed. */
#ifndef CORE_ZEROSUM_LP_BASIS_H
#define CORE_ZEROSUM_LP_BASIS_H

#include "core/zerosum/reduced_lp.h"

typedef struct {
    reduced_lp reduced;
    tableau table;
    double *values[2];     /* of the basic variables, by position, in the units of the scale */
    double *eliminated[2]; /* likewise the weights that the tableau does not hold */
    size_t border[2];      /* the positions of the border labels */
    double *work[3];       /* each as long as both sides together */
} lp_basis;

/* What a basic variable stands for. */
typedef struct {
    int side; /* of the action */
    size_t action;
    bool is_weight; /* or else the action's slack */
    double scale;   /* the weight or slack is this times the variable */
} lp_variable;

saddle_status lp_basis_new(task *job, const scaled_lp *c, const warm_start *start, lp_basis *b);

typedef struct {
    size_t most_pairs;
    double least_pivot; /* a column with no larger one is left out */
    double threshold;   /* a pivot gives way to an entry in its line that is this much larger */
} crash_rule;

/* A crash basis: brings in the actions of positive estimate, the heaviest first. OUTCOME_GAVE_UP if
 * a side has no such action. */
saddle_status lp_basis_crash(task *job, lp_basis *b, const warm_start *start, crash_rule rule);

/* Takes values[side] from the tableau, with its rounding. */
void lp_basis_read(lp_basis *b, int side);

/* Sets eliminated[side] to match values[side]. */
saddle_status lp_basis_complete(task *job, lp_basis *b, int side);

/* Corrects both against the scaled LP itself, by iterative refinement. */
saddle_status lp_basis_refine(task *job, lp_basis *b, int side);

/* For any position but the border's. */
lp_variable lp_basis_variable(const lp_basis *b, int side, size_t position);

#endif
