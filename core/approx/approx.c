/* Algorithm 3 of Pi, Heyman and Gupta: play the saddle point of the nearest zero-sum game. */
#include "core/approx/approx.h"

#include "core/approx/bound.h"
#include "core/approx/distance_lp.h"
#include "core/classify/classify.h"
#include "core/linalg/vector.h"
#include "core/measure/measure.h"
#include "core/zerosum/zerosum.h"

#include <math.h>

static saddle_status refuse_overflow(task *job) {
    return task_refuse(job, SADDLE_TOO_LARGE,
                       "The nearest zero-sum game has figures beyond 1.8e308, the largest double. "
                       "Divide all payoffs by a common factor.");
}

static saddle_status publish_transform(task *job, const centred_game *game, const transform *map,
                                       saddle_transform *out) {
    double *factors = arena_doubles(&job->output, game->lines);
    double *shifts = arena_doubles(&job->output, game->lines);
    TRY(task_allocated(job));
    for (size_t k = 0; k < game->lines; k++) {
        factors[k] = map->factor[k];
        shifts[k] = transform_original_shift(game, map, k);
    }
    *out = (saddle_transform){
        .distance = round_if_simple(map->distance, transform_rounding(game, map)) / game->scale,
        .d1 = factors + game->rows,
        .u = shifts + game->rows,
        .d2 = factors,
        .v = shifts,
    };
    return transform_is_representable(game, map) ? SADDLE_OK : refuse_overflow(job);
}

static saddle_status publish_game(task *job, double scale, matrix zero_sum, saddle_result *result) {
    for (size_t i = 0; i < zero_sum.rows; i++) {
        double *row = matrix_row(zero_sum, i);
        for (size_t j = 0; j < zero_sum.columns; j++) {
            row[j] /= scale;
        }
        TRY(task_spend(job, zero_sum.columns));
    }
    result->zero_sum_game = zero_sum.cells;
    return SADDLE_OK;
}

static saddle_status reweight(const double *mix, const double *factors, size_t count, double *out) {
    for (size_t k = 0; k < count; k++) {
        out[k] = mix[k] * factors[k];
    }
    return vector_to_distribution(out, count) ? SADDLE_OK : OUTCOME_GAVE_UP;
}

/* Fills in p ∝ D2·p̃, q ∝ D1·q̃ and their bound. */
static saddle_status play_saddle_point(task *job, const centred_game *game, const transform *map,
                                       matrix zero_sum, saddle_result *result) {
    saddle_game view = {.rows = game->rows, .columns = game->columns, .a = zero_sum.cells};
    saddle_profile saddle_point;
    TRY(measure_new_profile(&job->scratch, &view, &saddle_point));
    saddle_status status = zerosum_saddle_point(job, zero_sum, saddle_point.p, saddle_point.q);
    /* An inexact saddle point serves too: its shortfall goes into the bound. */
    TRY(ignoring_failure(status));
    saddle_profile *profile = &result->profile;
    TRY(reweight(saddle_point.p, map->factor, game->rows, profile->p));
    TRY(reweight(saddle_point.q, map->factor + game->rows, game->columns, profile->q));
    long double shortfalls[2];
    TRY(bound_shortfalls(job, &view, &saddle_point, shortfalls));
    bound_through_transform(game, map, &saddle_point, profile, shortfalls);
    result->bound = bound_as_double(shortfalls);
    return isfinite(result->bound) ? SADDLE_OK : refuse_overflow(job);
}

static saddle_status solve_general(task *job, const saddle_game *original, saddle_result *result) {
    bool include_game = job->settings.include_game;
    matrix zero_sum =
        matrix_new(include_game ? &job->output : &job->scratch, original->rows, original->columns);
    TRY(measure_new_profile(&job->output, original, &result->profile));
    centred_game game;
    TRY(centred_game_init(job, original, &game));
    transform map = transform_new(job, &game);
    TRY(distance_lp_solve(job, &game, &map));
    TRY(publish_transform(job, &game, &map, &result->transform));
    TRY(transform_zero_sum_game(job, &game, &map, zero_sum));
    TRY(play_saddle_point(job, &game, &map, zero_sum, result));
    result->method = SADDLE_METHOD_AFFINE;
    TRY(measure_profile(job, original, &result->profile));
    return include_game ? publish_game(job, game.scale, zero_sum, result) : SADDLE_OK;
}

/* No transform stands between this answer and the game, so its own shortfall is the bound, and
 * strategies that just miss an equilibrium still serve. */
static saddle_status solve_directly(task *job, const saddle_game *game, saddle_result *result) {
    TRY(classify_include_game(job, game, result));
    saddle_status status = zerosum_solve_classified(job, game, result);
    TRY(status == OUTCOME_GAVE_UP ? measure_profile(job, game, &result->profile) : status);
    long double shortfalls[2];
    TRY(bound_shortfalls(job, game, &result->profile, shortfalls));
    result->bound = bound_as_double(shortfalls);
    return SADDLE_OK;
}

saddle_status approx_solve_classified(task *job, const saddle_game *game, saddle_result *result) {
    arena_block *mark = job->scratch.top;
    bool general = result->classification.kind == SADDLE_GENERAL;
    TRY(general ? solve_general(job, game, result) : solve_directly(job, game, result));
    arena_rewind(&job->scratch, mark);
    return result->bound >= result->profile.well_supported ? SADDLE_OK : OUTCOME_GAVE_UP;
}
