#include "core/approx/transform.h"

#include "core/linalg/vector.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* A payoff that scaling made subnormal is off by DBL_TRUE_MIN; this covers it without being one. */
static const double UNDERFLOW_SIZE = DBL_MIN;

/* Where u and v ought to cancel they leave this share of t, which would mislead a solver that
 * scales its coefficients. */
static const double RESIDUE_SHARE = 0x1p-44;

/* A figure is simple if it has 20 significant bits. Chance puts one in a million that near one. */
static const double SIMPLE_GRID = 0x1p-20;

/* Doubles within a factor of two of each other subtract exactly (Sterbenz). Any other line is
 * left alone, since its payoffs are no larger than twice their range. */
static double exact_centre(double low, double high) {
    if (low > 0 && high - low <= low) {
        return low;
    }
    return high < 0 && high - low <= -high ? high : 0;
}

saddle_status centred_game_init(task *job, const saddle_game *original, centred_game *game) {
    size_t rows = original->rows;
    size_t columns = original->columns;
    size_t lines = rows + columns;
    double *low = arena_doubles(&job->scratch, lines);
    double *high = arena_doubles(&job->scratch, lines);
    TRY(task_allocated(job));
    *game = (centred_game){game_a(original), game_b(original), rows, columns, lines, 1, low, high};
    memcpy(low + rows, original->a, columns * sizeof(double));
    memcpy(high + rows, original->a, columns * sizeof(double));
    for (size_t i = 0; i < rows; i++) {
        vector_range(matrix_row(game->b, i), columns, low + i, high + i);
        vector_widen_ranges(matrix_row(game->a, i), columns, low + rows, high + rows);
        TRY(task_spend(job, 2 * columns));
    }
    for (size_t k = 0; k < lines; k++) {
        double centre = exact_centre(low[k], high[k]);
        game->size[k] = larger(high[k] - centre, centre - low[k]);
        game->centre[k] = centre;
    }
    game->scale = unit_scale(vector_magnitude(game->size, lines));
    return SADDLE_OK;
}

transform transform_new(task *job, const centred_game *game) {
    return (transform){arena_doubles(&job->scratch, game->lines),
                       arena_doubles(&job->scratch, game->lines), INFINITY};
}

void transform_reset(const centred_game *game, transform *map) {
    for (size_t k = 0; k < game->lines; k++) {
        map->factor[k] = 1;
        map->shift[k] = 0;
    }
    map->distance = INFINITY;
}

void transform_copy(const centred_game *game, transform *to, const transform *from) {
    memcpy(to->factor, from->factor, game->lines * sizeof(double));
    memcpy(to->shift, from->shift, game->lines * sizeof(double));
    to->distance = from->distance;
}

/* Row i of R + sign · C, rounded exactly as by transform_term. */
VECTORISED static void build_row(const centred_game *game, const transform *map, size_t i,
                                 double sign, double *out) {
    const double *a = matrix_row(game->a, i);
    const double *b = matrix_row(game->b, i);
    const double *centre = game->centre + game->rows;
    const double *d1 = map->factor + game->rows;
    const double *u = map->shift + game->rows;
    double scale = game->scale;
    double row_centre = game->centre[i];
    double d2 = sign * map->factor[i];
    double v = sign * map->shift[i];
#pragma omp simd
    for (size_t j = 0; j < game->columns; j++) {
        out[j] =
            ((a[j] - centre[j]) * scale * d1[j] - u[j]) + ((b[j] - row_centre) * scale * d2 - v);
    }
}

void transform_row(const centred_game *game, const transform *map, size_t i, double *out) {
    build_row(game, map, i, 1, out);
}

/* An upper bound on the entries of R and C. */
static double largest_term(const centred_game *game, const transform *map) {
    double term = 0;
    for (size_t k = 0; k < game->lines; k++) {
        double payoff = game->size[k] * game->scale + UNDERFLOW_SIZE;
        term = larger(term, payoff * map->factor[k] + fabs(map->shift[k]));
    }
    return term;
}

/* Each of a cell's two terms passes through three roundings of ε/2, the sum included. A cell of the
 * zero-sum game has half that error, which leaves room for the residue that is cleared from it. */
double transform_rounding(const centred_game *game, const transform *map) {
    return 4 * DBL_EPSILON * largest_term(game, map);
}

double transform_original_shift(const centred_game *game, const transform *map, size_t line) {
    return (double)((long double)map->factor[line] * game->centre[line] +
                    (long double)map->shift[line] / game->scale);
}

bool transform_is_representable(const centred_game *game, const transform *map) {
    bool finite = isfinite(map->distance / game->scale);
    for (size_t k = 0; k < game->lines; k++) {
        finite = finite && isfinite(transform_original_shift(game, map, k));
    }
    bool zero_sum_may_overflow = !isfinite(largest_term(game, map) / game->scale);
    for (size_t i = 0; zero_sum_may_overflow && finite && i < game->rows; i++) {
        for (size_t k = game->rows; k < game->lines; k++) {
            double cell = (transform_term(game, map, k, i) - transform_term(game, map, i, k)) / 2;
            finite = finite && isfinite(cell / game->scale);
        }
    }
    return finite;
}

double round_if_simple(double value, double noise) {
    double grid = SIMPLE_GRID / unit_scale(value);
    double simple = nearbyint(value / grid) * grid;
    return fabs(simple - value) <= smaller(noise, SIMPLE_GRID * grid) ? simple : value;
}

saddle_status transform_zero_sum_game(task *job, const centred_game *game, const transform *map,
                                      matrix zero_sum) {
    double residue = smaller(transform_rounding(game, map), RESIDUE_SHARE * map->distance);
    for (size_t i = 0; i < game->rows; i++) {
        double *row = matrix_row(zero_sum, i);
        build_row(game, map, i, -1, row);
#pragma omp simd
        for (size_t j = 0; j < game->columns; j++) {
            row[j] = fabs(row[j]) <= residue ? 0 : row[j] / 2;
        }
        TRY(task_spend(job, 2 * game->columns));
    }
    return SADDLE_OK;
}
