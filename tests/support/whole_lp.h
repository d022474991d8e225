/* The programs of mediation and commitment written out in full and solved by GLPK, with games and
 * a judge for them. None of it shares code with the core. */
#ifndef TESTS_SUPPORT_WHOLE_LP_H
#define TESTS_SUPPORT_WHOLE_LP_H

#include "tests/support/games.h"

/* Whole payoffs, on which GLPK's rational simplex method is exact. */
typedef enum {
    WHOLE_SPREAD,
    WHOLE_TIED,
    WHOLE_OPPOSED_TIES,
    WHOLE_DUPLICATES,
    WHOLE_ZERO_SUM,
    WHOLE_DISGUISED,
    WHOLE_SCALED_LINES,
    WHOLE_FEW_PENALTIES,
    WHOLE_MANY_PENALTIES,
    WHOLE_KIND_COUNT
} whole_kind;

test_game game_whole(random_stream *stream, whole_kind kind, size_t rows, size_t columns);

/* Each player's payoffs become unit · payoff + offset. */
test_game game_rescaled(const saddle_game *game, const double units[2], const double offsets[2]);

/* Both are exact if payoffs and weights are whole. `leader` is 1 or 2. */
double whole_lp_correlated(const saddle_game *game, bool coarse, const double weights[2]);
double whole_lp_stackelberg(const saddle_game *game, unsigned leader);

typedef struct {
    double payoffs[2];
    double sizes[2]; /* the expected |payoff| */
    double epsilon;
    bool is_equilibrium;
} judged_cells;

/* Counts the deviations of both players, or if `only` is 1 or 2, of that one. */
judged_cells judge_cells(const saddle_game *game, const saddle_cell *cells, size_t count,
                         bool coarse, unsigned only);

#endif
