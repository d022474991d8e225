/* Judges of what the library claims about a trial, by exact answers for the game in whole numbers.
 * Each notes in the trial what is wrong or unproven. */
#ifndef TESTS_SUPPORT_CLAIMS_H
#define TESTS_SUPPORT_CLAIMS_H

#include "tests/support/trials.h"

/* Every extreme equilibrium of the whole game. Clear the result. */
saddle_result true_equilibria(const trial *t);

/* These return the sum of payoffs if it was proven, and otherwise NaN. */
double judge_welfare(trial *t, const saddle_enumeration *truth);
double judge_correlated(trial *t, bool coarse);

/* Both of those, and that the sums rise from pure to Nash, correlated and coarse equilibria. */
void judge_all_welfare(trial *t, const saddle_enumeration *truth);

void judge_commitment(trial *t, const saddle_enumeration *truth, unsigned leader);

/* Returns the number of rows that survive. */
size_t judge_dominance(trial *t, const saddle_enumeration *truth, bool weak);

/* `unique`, the ranges and, if the rule asks for it, the greatest entropy. The players' optimal
 * strategies must pair freely, as in a zero-sum game. Clear the result. */
saddle_result judge_optima(trial *t, const saddle_enumeration *truth, saddle_rule rule);

static inline size_t action_count(const saddle_game *game, size_t player) {
    return player == 0 ? game->rows : game->columns;
}

/* Under `exact` too, a probability shows as 0 only if it is. */
static inline const double *strategy_in(const saddle_profile *profile, size_t player) {
    return player == 0 ? profile->p : profile->q;
}

#endif
