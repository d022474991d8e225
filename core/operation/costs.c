#include "core/operation/costs.h"

#include <string.h>

/* Subtracting from 0 makes no negative zero. */
static void negate(double *x, size_t count) {
    for (size_t k = 0; x && k < count; k++) {
        x[k] = 0 - x[k];
    }
}

/* In place, GMP changes only the sign, so fractions that share digits stay intact. */
static void negate_fractions(mpq_ptr x, size_t count) {
    for (size_t k = 0; x && k < count; k++) {
        mpq_neg(x + k, x + k);
    }
}

static saddle_status negate_matrix(task *job, size_t rows, size_t columns, const double **doubles,
                                   mpq_srcptr *exact) {
    double *cells = arena_doubles(&job->scratch, rows * columns);
    mpq_ptr fractions = *exact ? arena_alloc(&job->scratch, rows * columns, sizeof(mpq_t)) : NULL;
    TRY(task_allocated(job));
    for (size_t first = 0; first < rows * columns; first += columns) {
        memcpy(cells + first, *doubles + first, columns * sizeof(double));
        negate(cells + first, columns);
        if (fractions) {
            memcpy(fractions + first, *exact + first, columns * sizeof(mpq_t));
            negate_fractions(fractions + first, columns);
        }
        TRY(task_spend(job, columns));
    }
    *doubles = cells;
    *exact = fractions;
    return SADDLE_OK;
}

saddle_status costs_to_payoffs(task *job, const saddle_game *costs, saddle_game *payoffs) {
    *payoffs = *costs;
    TRY(negate_matrix(job, costs->rows, costs->columns, &payoffs->a, &payoffs->exact_a));
    return costs->b
               ? negate_matrix(job, costs->rows, costs->columns, &payoffs->b, &payoffs->exact_b)
               : SADDLE_OK;
}

static void restate_profile(const saddle_game *game, saddle_profile *profile) {
    negate(profile->payoffs, 2);
    negate_fractions(profile->exact_payoffs, 2);
    for (size_t player = 0; player < 2; player++) {
        size_t actions = player == 0 ? game->rows : game->columns;
        negate(profile->action_payoffs[player], actions);
        negate_fractions(profile->exact_action_payoffs[player], actions);
    }
}

static void restate_classification(const saddle_game *game, saddle_classification *found) {
    negate(found->u, game->columns);
    negate(found->v, game->rows);
    negate_fractions(found->exact_u, game->columns);
    negate_fractions(found->exact_v, game->rows);
    for (size_t k = 0; k < found->witness_count; k++) {
        negate(&found->witness[k].a, 1);
        negate(&found->witness[k].b, 1);
    }
}

void costs_restate(const saddle_game *game, saddle_result *result) {
    restate_classification(game, &result->classification);
    restate_profile(game, &result->profile);
    for (size_t k = 0; k < result->enumeration.count; k++) {
        restate_profile(game, result->enumeration.equilibria + k);
    }
    negate(result->transform.u, game->columns);
    negate(result->transform.v, game->rows);
    negate(result->zero_sum_game, game->rows * game->columns);
    negate(&result->selection.bound, 1);
    negate(result->correlation.payoffs, 2);
    negate(&result->correlation.bound, 1);
}
