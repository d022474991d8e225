/* Seeded general-sum games that are hard to solve: those with correlated payoffs, and the five
 * families of Fearnley, Igwe and Savani, "An Empirical Study of Finding Approximate Equilibria in
 * Bimatrix Games" (2015). */
#ifndef TESTS_SUPPORT_HARD_GAMES_H
#define TESTS_SUPPORT_HARD_GAMES_H

#include "tests/support/games.h"

/* In each cell, two standard normal payoffs with the given correlation. */
test_game game_correlated(random_stream *stream, size_t rows, size_t columns, double correlation);

/* A square game of correlation −0.9, each payoff times a power of ten below 10^decades. */
test_game game_of_many_sizes(random_stream *stream, size_t order, size_t decades);

/* Whole payoffs below `choices`, nearly constant-sum: many ties, and seldom a pure equilibrium. */
test_game game_opposed_ties(random_stream *stream, size_t rows, size_t columns, size_t choices);

/* Each player spreads the troops over the hills, and earns their own worth of each hill won, or
 * half of it on a tie. The two worths of a hill are normal, with this mean and correlation. */
test_game game_blotto(random_stream *stream, size_t hills, size_t troops, double mean,
                      double correlation);

/* More effort scores higher and costs more, by random steps. The higher score wins a prize. */
test_game game_ranking(random_stream *stream, size_t efforts);

/* The game of Sandholm, Gilpin and Conitzer, for k ≥ 2. Of each player's 4k − 1 actions, its only
 * equilibrium plays the first 2k − 1, with equal probability. */
test_game game_sgc(size_t k);

/* Player 1 picks a node of a random tournament, and player 2 a set of `picked` nodes. The first
 * wins if the node beats all of the set, and the second if the set holds the node. */
test_game game_tournament(random_stream *stream, size_t nodes, size_t picked);

/* Each column of A is a unit vector, placed so that no equilibrium is pure, and B is uniform. */
test_game game_unit_vector(random_stream *stream, size_t actions);

#endif
