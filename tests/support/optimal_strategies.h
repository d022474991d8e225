/* The optimal strategies of a zero-sum game as a textbook linear program in GLPK, which shares no
 * code with the core, and games that have many. */
#ifndef TESTS_SUPPORT_OPTIMAL_STRATEGIES_H
#define TESTS_SUPPORT_OPTIMAL_STRATEGIES_H

#include "tests/support/games.h"

#include <glpk.h>

/* One player's, in the game in which player 1 receives A. Free it with glp_delete_prob. */
glp_prob *strategies_program(const saddle_game *game, size_t player);

/* The greatest objective · x over them, or NaN if GLPK fails. */
double strategies_maximum(glp_prob *program, const double *objective);

/* The larger of two figures that are 0 only at the optimal strategy of greatest entropy: the weight
 * that one can put outside the support, and the most that the entropy's tangent rises. */
double strategies_entropy_gap(const saddle_game *game, size_t player, const double *strategy);

/* Colonel Blotto. The payoff is the lead in fields won, or with `majority` only its sign. */
test_game game_colonel(size_t fields, size_t troops, bool majority);

/* A = −Aᵀ with entries 1, −1 and, with the given probability, 0. */
test_game game_with_draws(random_stream *stream, size_t players, double draws);

/* The margins of pairwise votes, where each voter has an opinion of only a few candidates. */
test_game game_vote_margins(random_stream *stream, size_t candidates, size_t voters);

#endif
