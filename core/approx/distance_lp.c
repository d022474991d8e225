/* The cheapest step comes first: with every factor at 1 the problem is one of cycles, and for most
 * large games the worst cycle proves that no other factors do better. */
#include "core/approx/distance_lp.h"

#include "core/approx/cycle_mean.h"
#include "core/approx/engines.h"
#include "core/linalg/vector.h"

#include <math.h>

enum {
    /* Up to here GLPK keeps pace with the interior-point method, and ends on a vertex. */
    SIMPLEX_CELLS = 64,
    /* Each pass starts from the last one's answer, and can add a dozen digits to it. */
    MOST_PASSES = 3
};

/* A factor whose excess over 1 moves E by less than this share of t is on its way to 1. */
static const double IDLE_EXCESS = 1e-7;

typedef struct {
    const centred_game *game;
    transform *best;
    transform spare;
    double lower_bound;
} search;

static bool is_certified(const search *state) {
    return state->best->distance - state->lower_bound <=
           allowed_gap(state->game, state->best, CERTIFIED_GAP);
}

/* E shrinks with the whole transform, so the smallest factor that matters may as well be 1. */
static void tidy_factors(const centred_game *game, transform *map) {
    double least = INFINITY;
    for (size_t k = 0; k < game->lines; k++) {
        least = game->size[k] > 0 ? smaller(least, map->factor[k]) : least;
    }
    for (size_t k = 0; k < game->lines; k++) {
        double factor = map->factor[k] / least;
        bool idle = (factor - 1) * game->size[k] * game->scale <= IDLE_EXCESS * map->distance;
        map->factor[k] = idle ? 1 : round_if_simple(factor, factor);
        map->shift[k] /= least;
    }
}

/* Takes out the last digits that an engine left, unless they turn out to matter. */
static saddle_status polish(task *job, search *state) {
    const centred_game *game = state->game;
    transform *map = &state->spare;
    transform_copy(game, map, state->best);
    tidy_factors(game, map);
    TRY(cycle_mean_fit_shifts(job, game, map, &state->lower_bound));
    if (map->distance <= state->best->distance + transform_rounding(game, map)) {
        transform_copy(game, state->best, map);
    }
    return SADDLE_OK;
}

static saddle_status run_engine(task *job, search *state, relaxation_engine engine) {
    bool progress = true;
    for (int pass = 0; pass < MOST_PASSES && progress && !is_certified(state); pass++) {
        double before = state->best->distance;
        arena_block *mark = job->scratch.top;
        relaxation lp;
        TRY(relaxation_init(job, state->game, state->best, &state->lower_bound, &lp));
        saddle_status status = engine(job, &lp);
        TRY(ignoring_failure(status));
        arena_rewind(&job->scratch, mark);
        TRY(polish(job, state));
        progress = state->best->distance < before * (1 - CERTIFIED_GAP);
    }
    job->fallbacks += !is_certified(state);
    return SADDLE_OK;
}

static saddle_status run_engines(task *job, search *state) {
    saddle_engine forced = job->settings.engine;
    if (forced != SADDLE_ENGINE_AUTO) {
        state->lower_bound = 0;
        return run_engine(job, state,
                          forced == SADDLE_ENGINE_SIMPLEX ? relaxation_solve_simplex
                                                          : relaxation_solve_interior);
    }
    bool small = state->game->rows * state->game->columns <= SIMPLEX_CELLS;
    TRY(run_engine(job, state, small ? relaxation_solve_simplex : relaxation_solve_interior));
    return run_engine(job, state, small ? relaxation_solve_interior : relaxation_solve_simplex);
}

static saddle_status fit_with_unit_factors(task *job, search *state) {
    transform_reset(state->game, state->best);
    return cycle_mean_fit_shifts(job, state->game, state->best, &state->lower_bound);
}

saddle_status distance_lp_solve(task *job, const centred_game *game, transform *map) {
    search state = {game, map, transform_new(job, game), 0};
    TRY(task_allocated(job));
    TRY(fit_with_unit_factors(job, &state));
    TRY(run_engines(job, &state));
    if (transform_is_representable(game, map)) {
        return SADDLE_OK;
    }
    /* Payoffs near 1e308 leave no room for factors above 1. */
    job->fallbacks++;
    return fit_with_unit_factors(job, &state);
}
