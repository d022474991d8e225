/* Classification in integers. */
#ifndef CORE_RATIONAL_EQUIVALENCE_H
#define CORE_RATIONAL_EQUIVALENCE_H

#include "core/rational/integers.h"

/* With a and b the integer payoffs, A + γB = (weights[0] · a + weights[1] · b) / denominator. */
typedef struct {
    const integer_game *game;
    mpz_ptr weights, denominator;
    size_t bits; /* enough for any blend of a few payoffs, and for the denominator */
} blend;

/* Reads the game and fills in `found`. If it is equivalent to a zero-sum game, `sum` says how. */
saddle_status equivalence_classify(task *job, const saddle_game *game, integer_game *integers,
                                   blend *sum, saddle_classification *found);

/* One payoff of the zero-sum game A − 1uᵀ, times the denominator. */
void equivalence_payoff(const blend *sum, size_t row, size_t column, mpz_ptr payoff);

/* saddle_classify in rational arithmetic. */
saddle_status equivalence_report(task *job, const saddle_game *game, saddle_result *result);

#endif
