/* The kinds of zero-sum game on which speed is measured: random ones, structured ones from the
 * literature, and ones that are hard for one method or another. */
#ifndef TESTS_SUPPORT_BENCHMARK_GAMES_H
#define TESTS_SUPPORT_BENCHMARK_GAMES_H

#include "tests/support/games.h"

/* Kind 0 is the uniform game. */
size_t benchmark_kind_count(void);
const char *benchmark_kind_name(size_t kind);
size_t benchmark_kind_named(const char *name); /* which must be one of them */

/* A square game. The seed also varies the parameters of a structured kind. */
test_game game_benchmark(size_t kind, size_t order, uint64_t seed);

#endif
