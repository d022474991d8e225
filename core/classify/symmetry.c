/* Against one action of the opponent, the difference between two of a player's own actions is free
 * of u. Each such pair of differences confines α to an interval, and the intervals must meet. Long
 * doubles hold any difference or ratio of payoffs. */
#include "core/classify/symmetry.h"

#include "core/classify/cross.h"

#include <float.h>
#include <math.h>

/* The rounding of the two ratios that bound α. */
static const long double RATIO_ROUNDING = 8 * LDBL_EPSILON;

enum {
    /* Reading down a column, and two products in extended precision. */
    CELL_WORK = 8,
    /* Rows of B compared together, so that each cache line of A is read once. */
    TILE_ROWS = 16
};

typedef struct {
    long double least, most; /* of α */
    long double noise[2];    /* each player's, summed over the cells */
    bool prefers[2];         /* some difference is not 0 */
} scale_range;

/* Requires α · factor ≥ bound. */
static void require(scale_range *range, long double factor, long double bound) {
    if (factor > 0 && range->least * factor < bound) {
        range->least = bound / factor;
    } else if (factor < 0 && range->most * factor < bound) {
        range->most = bound / factor;
    } else if (factor == 0 && bound > 0) {
        range->most = 0;
    }
}

/* The smallest payoff lends the least rounding to the differences. */
static size_t smallest_in(const double *payoffs, size_t count) {
    size_t smallest = 0;
    for (size_t k = 1; k < count; k++) {
        smallest = fabs(payoffs[k]) < fabs(payoffs[smallest]) ? k : smallest;
    }
    return smallest;
}

static void compare_against(const saddle_game *game, size_t reply, long double rounding,
                            scale_range *range) {
    const double *b = matrix_row(game_b(game), reply);
    size_t reference = smallest_in(b, game->columns);
    long double a_base = matrix_row(game_a(game), reference)[reply];
    long double b_base = b[reference];
    for (size_t k = 0; k < game->rows; k++) {
        long double a = matrix_row(game_a(game), k)[reply];
        long double a_lead = a - a_base;
        long double b_lead = game_b_sign(game) * (b[k] - b_base);
        long double a_noise = rounding * (fabsl(a) + fabsl(a_base));
        long double b_noise = rounding * (fabs(b[k]) + fabsl(b_base));
        /* |b_lead − α · a_lead| ≤ b_noise + α · a_noise */
        require(range, a_noise + a_lead, b_lead - b_noise);
        require(range, a_noise - a_lead, -b_lead - b_noise);
        range->noise[0] += a_noise;
        range->noise[1] += b_noise;
        range->prefers[0] |= a_lead != 0;
        range->prefers[1] |= b_lead != 0;
    }
}

/* The usual case, Bᵀ = A + c, needs no extended precision. An overflow only fails this test. */
static saddle_status test_shifted(task *job, const saddle_game *game, double rounding,
                                  symmetry *found) {
    size_t n = game->rows;
    const double *b = game_b(game).cells;
    double sign = game_b_sign(game);
    size_t corner = 0;
    for (size_t k = 0; k < n * n; k += n + 1) {
        corner = fabs(b[k]) < fabs(b[corner]) ? k : corner;
    }
    double shift = sign * b[corner] - game->a[corner];
    bool holds = true;
    for (size_t top = 0; top < n && holds; top += TILE_ROWS) {
        size_t bottom = size_min(top + TILE_ROWS, n);
        for (size_t i = 0; i < n; i++) {
            for (size_t j = top; j < bottom; j++) {
                double own = game->a[i * n + j];
                double mirrored = sign * b[j * n + i];
                holds &= fabs(mirrored - own - shift) <=
                         rounding * fabs(own) + rounding * fabs(mirrored);
            }
        }
        TRY(task_spend(job, 2 * (bottom - top) * n));
    }
    *found = (symmetry){holds, fabs(b[corner]) < fabs(game->a[corner])};
    return SADDLE_OK;
}

saddle_status symmetry_test(task *job, const saddle_game *game, symmetry *found) {
    *found = (symmetry){.holds = game->rows == game->columns};
    if (!found->holds) {
        return SADDLE_OK;
    }
    arena_block *mark = job->scratch.top;
    cross_frame frame;
    TRY(cross_frame_init(job, game, 1, &frame));
    arena_rewind(&job->scratch, mark);
    TRY(test_shifted(job, game, frame.rounding, found));
    if (found->holds) {
        return SADDLE_OK;
    }
    found->holds = true;
    /* No two payoffs have a ratio outside these. */
    scale_range range = {.least = 0x1p-4096L, .most = 0x1p4096L};
    for (size_t reply = 0; reply < game->rows && found->holds; reply++) {
        compare_against(game, reply, frame.rounding, &range);
        found->holds = range.least <= range.most * (1 + RATIO_ROUNDING);
        TRY(task_spend(job, CELL_WORK * game->rows));
    }
    /* A vanishing α must not pass off one player's indifference as the other's preferences. */
    found->holds = found->holds && range.prefers[0] == range.prefers[1];
    found->finer = range.noise[1] < range.least * range.noise[0];
    return SADDLE_OK;
}
