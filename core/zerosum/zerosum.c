/* From a classified game to the zero-sum game behind it, and back to a measured equilibrium. */
#include "core/zerosum/zerosum.h"

#include "core/linalg/vector.h"
#include "core/measure/measure.h"
#include "core/rational/rescue.h"
#include "core/zerosum/engines.h"

#include <math.h>
#include <string.h>

/* A shortfall above this share of the spread shows that rounding in u or v reached the answer. */
static const double CLEAN_SHORTFALL = 1e-12;

static double median_of_three(double x, double y, double z) {
    return larger(smaller(x, y), smaller(larger(x, y), z));
}

/* Writes A − 1uᵀ for player 1, or v1ᵀ/γ − B for player 2, plus a constant that brings it near
 * zero. Each keeps its own player's preferences exactly, and the other's up to rounding. Halving
 * prevents overflow. OUTCOME_GAVE_UP if u, v or γ is beyond the doubles. */
static saddle_status write_equivalent(task *job, const saddle_game *game,
                                      const saddle_classification *found, int player, matrix out) {
    matrix own = player == 0 ? game_a(game) : game_b(game);
    size_t count = player == 0 ? own.columns : own.rows;
    const double *given = player == 0 ? found->u : found->v;
    double *terms = arena_doubles(&job->scratch, count);
    TRY(task_allocated(job));
    for (size_t k = 0; k < count; k++) {
        terms[k] = (given[k] / 2 - given[0] / 2) / (player == 0 ? 1 : found->gamma);
    }
    size_t cells = own.rows * own.columns;
    double level =
        median_of_three(own.cells[0] / 2, own.cells[cells - 1] / 2 - terms[count - 1],
                        matrix_row(own, own.rows / 2)[own.columns / 2] / 2 - terms[count / 2]);
    for (size_t k = 0; k < count; k++) {
        terms[k] += level;
    }
    for (size_t i = 0; i < own.rows; i++) {
        const double *row = matrix_row(own, i);
        double *written = matrix_row(out, i);
        for (size_t j = 0; j < own.columns; j++) {
            written[j] = player == 0 ? row[j] / 2 - terms[j] : terms[i] - row[j] / 2;
        }
        if (isnan(vector_magnitude(written, own.columns))) {
            return OUTCOME_GAVE_UP;
        }
        TRY(task_spend(job, own.columns));
    }
    return SADDLE_OK;
}

static saddle_status keep_if_better(task *job, const saddle_game *game, saddle_profile candidate,
                                    saddle_profile *best) {
    TRY(measure_profile(job, game, &candidate));
    if (candidate.is_equilibrium > best->is_equilibrium ||
        (candidate.is_equilibrium == best->is_equilibrium && candidate.relative < best->relative)) {
        measure_copy_profile(game, best, &candidate);
    }
    return SADDLE_OK;
}

/* Player 1's payoffs fix q, and player 2's fix p. Where the two disagree by rounding, or by the
 * tolerance, p is taken from a second solve on player 2's. */
static saddle_status solve_disguised(task *job, const saddle_game *game, saddle_result *result) {
    saddle_profile *best = &result->profile;
    saddle_profile second;
    matrix equivalent = matrix_new(&job->scratch, game->rows, game->columns);
    TRY(measure_new_profile(&job->scratch, game, &second));
    TRY(write_equivalent(job, game, &result->classification, 0, equivalent));
    /* Engines that fail still leave their best strategies, for the measure to judge. */
    saddle_status first = engines_solve(job, equivalent, best, &result->method);
    TRY(ignoring_failure(first));
    TRY(measure_profile(job, game, best));
    if (best->is_equilibrium && best->relative <= CLEAN_SHORTFALL) {
        return SADDLE_OK;
    }
    saddle_method method = SADDLE_METHOD_NONE;
    TRY(write_equivalent(job, game, &result->classification, 1, equivalent));
    TRY(ignoring_failure(engines_solve(job, equivalent, &second, &method)));
    TRY(keep_if_better(job, game, (saddle_profile){.p = second.p, .q = best->q}, best));
    TRY(keep_if_better(job, game, second, best));
    return first == OUTCOME_UNDERFLOW ? first : SADDLE_OK;
}

/* Whether B is exactly −A, so that the figures of A's zero-sum game are the caller's own. */
static bool is_negated(const saddle_game *game, const saddle_classification *found) {
    return !game->b || (found->kind == SADDLE_ZERO_SUM && found->residual == 0);
}

static saddle_status solve_by_class(task *job, const saddle_game *game, saddle_result *result) {
    const saddle_classification *found = &result->classification;
    saddle_profile *profile = &result->profile;
    if (found->kind == SADDLE_SEPARABLE) {
        profile->p[found->pure_equilibrium[0]] = profile->q[found->pure_equilibrium[1]] = 1;
        result->method = SADDLE_METHOD_PURE;
        return measure_profile(job, game, profile);
    }
    return is_negated(game, found) ? engines_solve(job, game_a(game), profile, &result->method)
                                   : solve_disguised(job, game, result);
}

static saddle_status solve_and_check(task *job, const saddle_game *game, saddle_result *result) {
    saddle_profile *profile = &result->profile;
    arena_block *mark = job->scratch.top;
    saddle_status status = solve_by_class(job, game, result);
    arena_rewind(&job->scratch, mark);
    TRY(ignoring_failure(status));
    bool negated = is_negated(game, &result->classification);
    bool as_near_as_asked =
        (negated || status != OUTCOME_GAVE_UP) && game->b && job->settings.tolerance > 0;
    if (profile->is_equilibrium || as_near_as_asked) {
        return SADDLE_OK;
    }
    if (negated) {
        return status; /* the engines have already tried exact pivots on this very game */
    }
    job->fallbacks++;
    result->method = SADDLE_METHOD_EXACT_PIVOTING;
    saddle_status rescued = rational_rescue(job, game, profile->p, profile->q);
    TRY(rescued == OUTCOME_GAVE_UP && status == OUTCOME_UNDERFLOW ? status : rescued);
    TRY(measure_profile(job, game, profile));
    return profile->is_equilibrium ? SADDLE_OK : OUTCOME_UNDERFLOW;
}

saddle_status zerosum_solve_classified(task *job, const saddle_game *game, saddle_result *result) {
    if (result->classification.kind == SADDLE_GENERAL) {
        return SADDLE_NOT_ZERO_SUM;
    }
    TRY(measure_new_profile(&job->output, game, &result->profile));
    saddle_status status = solve_and_check(job, game, result);
    if (status != SADDLE_TIME_LIMIT) {
        return status;
    }
    saddle_status measured = WITH_DEADLINE(job, 0, measure_profile(job, game, &result->profile));
    result->timed_out = measured == SADDLE_OK;
    if (!result->timed_out) {
        result->profile = (saddle_profile){0};
    }
    TRY(ignoring_failure(measured));
    return SADDLE_TIME_LIMIT;
}
