/* Row and column generation in integers: for exact answers, and where floating point gives up. */
#ifndef CORE_CORRELATED_EXACT_GENERATION_H
#define CORE_CORRELATED_EXACT_GENERATION_H

#include "core/correlated/working_set.h"
#include "core/rational/mixture.h"

#include <float.h>

enum {
    /* Enough for either part of a double as a fraction. */
    DOUBLE_BITS = DBL_MANT_DIG - DBL_MIN_EXP + 1
};

/* The caller's objective in a cell is Σ weights[player] · payoff / denominator. */
typedef struct {
    const incentive_lp *lp; /* only its shape is read */
    const integer_matrix *payoffs[2];
    mpz_ptr weights, denominator;
    size_t bits; /* enough for the objective of any cell, and for any gain */
} exact_lp;

/* `row_player` is the player of `game` whom `lp` has first, and `weights` are in its order. */
saddle_status exact_lp_new(task *job, const incentive_lp *lp, const integer_game *game,
                           size_t row_player, const double weights[2], exact_lp *exact);

/* In the scratch arena. */
typedef struct {
    bool found;
    mixture weights; /* of the set's cells, whose probabilities are the nearest doubles */
    mpq_ptr value;   /* the caller's objective */
} exact_optimum;

/* Finds the optimum if it is above `floor`, or if that is NULL and the program is feasible. The
 * set's last solution is the first guess. */
saddle_status exact_generation_run(task *job, const exact_lp *exact, mpq_srcptr floor,
                                   working_set *set, exact_optimum *optimum);

#endif
