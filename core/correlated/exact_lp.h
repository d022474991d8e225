/* The entries of a mediator's program as integers. */
#ifndef CORE_CORRELATED_EXACT_LP_H
#define CORE_CORRELATED_EXACT_LP_H

#include "core/proof/incentive_lp.h"
#include "core/rational/integers.h"

typedef struct {
    const incentive_lp *lp;
    /* The leader's and the follower's, or NULL if the program is that of `lp`'s own doubles. */
    const integer_matrix *payoffs[2];
    int objective_shift, gain_shifts[2]; /* the powers of two that make those doubles whole */
    size_t bits; /* enough for the objective of any cell, and for any gain */
} exact_lp;

/* A leader's program in `game`, with the numerators of the leader's payoffs as its objective. Only
 * the shape of `lp` is read. */
exact_lp exact_lp_of_leader(const incentive_lp *lp, const integer_game *game, size_t leader);

saddle_status exact_lp_of_doubles(task *job, const incentive_lp *lp, exact_lp *exact);

void exact_lp_objective(const exact_lp *exact, saddle_cell cell, mpz_ptr objective);

/* For a cell to which the deviation applies. */
void exact_lp_gain(const exact_lp *exact, const deviation *row, saddle_cell cell, mpz_ptr gain);

#endif
