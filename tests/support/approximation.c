#include "tests/support/approximation.h"

#include "core/linalg/matrix.h"
#include "tests/support/check.h"
#include "tests/support/hard_games.h"

#include <float.h>
#include <stdlib.h>

/* All that a bound may add to t / min(d1·q̃, d2·p̃), as a share of the payoffs' size. */
static const double BOUND_SLACK = 1e-8;

/* A factor between 1 and 20 that depends on the line alone. */
static double line_factor(size_t line) {
    random_stream stream = {line};
    return exp(3 * random_uniform(&stream));
}

static void strain_cell(random_stream *stream, game_strain strain, test_game *game, size_t i,
                        size_t j) {
    double *a = game->a + i * game->view.columns + j;
    double *b = game->b + i * game->view.columns + j;
    if (strain == STRAIN_OPPOSED_TIES) {
        *a = (double)random_below(stream, 3);
        *b = (random_below(stream, 10) == 0) - *a;
    } else if (strain == STRAIN_UNITS) {
        *a = 1e9 * random_uniform(stream);
        *b = random_uniform(stream);
    } else if (strain == STRAIN_SCALABLE) {
        *b = (1 - *a) / line_factor(2 * i);
        *a = (*a + 2) / line_factor(2 * j + 1);
    } else if (strain == STRAIN_ALMOST) {
        *b = 1e-7 * random_uniform(stream) - *a;
    } else if (strain == STRAIN_CONSTANTS) {
        *a = j % 7 == 1 ? (double)j : *a;
        *b = i % 5 == 1 ? 0 : *b;
    }
}

test_game game_strained(random_stream *stream, game_strain strain, size_t rows, size_t columns) {
    test_game game = game_correlated(stream, rows, columns, -0.99);
    for (size_t k = 0; k < rows * columns; k++) {
        strain_cell(stream, strain, &game, k / columns, k % columns);
    }
    return game;
}

static long double payoff(const saddle_game *game, bool first, size_t own, size_t other) {
    return first ? game->a[own * game->columns + other]
                 : game_b_sign(game) * matrix_row(game_b(game), other)[own];
}

/* The player's well-supported and Nash shortfalls raise the two figures. */
static void add_shortfalls(const saddle_game *game, const saddle_profile *profile, bool first,
                           long double figures[2]) {
    const double *own = first ? profile->p : profile->q;
    const double *other = first ? profile->q : profile->p;
    size_t actions = first ? game->rows : game->columns;
    size_t replies = first ? game->columns : game->rows;
    size_t played = 0;
    while (!(own[played] > 0)) {
        played++;
        assert_true(played < actions);
    }
    long double best = 0;
    long double worst = 0;
    long double mean = 0;
    for (size_t k = 0; k < actions; k++) {
        long double lead = 0;
        for (size_t l = 0; l < replies; l++) {
            lead += other[l] * (payoff(game, first, k, l) - payoff(game, first, played, l));
        }
        best = fmaxl(best, lead);
        worst = own[k] > 0 ? fminl(worst, lead) : worst;
        mean += own[k] * lead;
    }
    figures[0] = fmaxl(figures[0], best - worst);
    figures[1] = fmaxl(figures[1], best - mean);
}

static void check_bound(const saddle_game *game, const saddle_result *result) {
    long double figures[2] = {0, 0};
    add_shortfalls(game, &result->profile, true, figures);
    add_shortfalls(game, &result->profile, false, figures);
    assert_true(isfinite(result->bound));
    assert_at_most((double)figures[0], result->bound);
    assert_at_most((double)(figures[1] * (1 - 1e-12)), (double)figures[0]);
    assert_at_most(result->profile.well_supported, result->bound);
    assert_at_most(result->profile.nash, result->profile.well_supported);
}

double recomputation_error(const saddle_game *game, const saddle_transform *transform) {
    long double most = 0;
    for (size_t k = 0; k < game->rows * game->columns; k++) {
        size_t i = k / game->columns;
        size_t j = k % game->columns;
        most = fmaxl(most, fabsl((long double)transform->d1[j] * game->a[k]) +
                               fabsl((long double)transform->d2[i] * game->b[k]) +
                               fabsl(transform->u[j]) + fabsl(transform->v[i]));
    }
    return (double)(8 * DBL_EPSILON * most) + 2 * DBL_TRUE_MIN;
}

static void check_transform(const saddle_game *game, const saddle_result *result, double error) {
    const saddle_transform *transform = &result->transform;
    long double distance = 0;
    for (size_t k = 0; k < game->rows * game->columns; k++) {
        size_t i = k / game->columns;
        size_t j = k % game->columns;
        assert_at_most(1, transform->d1[j]);
        assert_at_most(1, transform->d2[i]);
        long double r = (long double)transform->d1[j] * game->a[k] - transform->u[j];
        long double c = (long double)transform->d2[i] * game->b[k] - transform->v[i];
        assert_near(result->zero_sum_game[k], (double)((r - c) / 2), error);
        distance = fmaxl(distance, fabsl(r + c));
    }
    assert_near(transform->distance, (double)distance, error);
}

/* d·x̃, where x ∝ d·x̃ entry by entry. */
static long double mean_factor(const double *strategy, const double *factors, size_t count) {
    long double total = 0;
    for (size_t k = 0; k < count; k++) {
        total += (long double)strategy[k] / factors[k];
    }
    return 1 / total;
}

static void check_formula(const saddle_game *game, const saddle_result *result, double error) {
    const saddle_transform *transform = &result->transform;
    long double mean = fminl(mean_factor(result->profile.q, transform->d1, game->columns),
                             mean_factor(result->profile.p, transform->d2, game->rows));
    assert_near(result->bound, (double)(transform->distance / mean),
                BOUND_SLACK / DBL_EPSILON * error);
}

saddle_result checked_approximation(const saddle_game *game, saddle_engine engine) {
    saddle_settings settings = {.engine = engine, .include_game = true};
    saddle_result result;
    assert_status(saddle_approx(game, &settings, &result), SADDLE_OK);
    check_bound(game, &result);
    bool general = result.classification.kind == SADDLE_GENERAL;
    assert_int_equal(result.method == SADDLE_METHOD_AFFINE, general);
    assert_int_equal(result.zero_sum_game != NULL,
                     general || result.classification.zero_sum_equivalent);
    if (general) {
        double error = recomputation_error(game, &result.transform);
        check_transform(game, &result, error);
        check_formula(game, &result, error);
    }
    return result;
}
