/* Zero-sum games with a structure that strains floating point. */
#ifndef TESTS_SUPPORT_AWKWARD_GAMES_H
#define TESTS_SUPPORT_AWKWARD_GAMES_H

#include "tests/support/games.h"

size_t awkward_count(void);
const char *awkward_name(size_t kind);
test_game game_awkward(random_stream *stream, size_t kind, size_t rows, size_t columns);

/* Small whole payoffs, among which each row has a gain and a loss of these sizes on average. */
test_game game_of_outliers(random_stream *stream, size_t order, double gain, double loss);

#endif
