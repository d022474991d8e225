#include "core/solve/refinement.h"

#include "core/linalg/dense.h"

enum {
    /* The first solve, and two refinements with residuals in extended precision. */
    SOLVES = 3
};

/* A degenerate basis holds weights that are zero but for rounding. A huge penalty calls for true
 * weights as small, so the profile is tried without them and then with them. */
static const double SMALLEST_WEIGHTS[] = {1e-10, 1e-15, 0};

/* Equation 0 is Σ y = 1, and unknown 0 is the level, as in the basis. */
static double coefficient(matrix regrets, const lcp_basis *side, size_t equation, size_t unknown) {
    if (unknown == 0) {
        return equation == 0 ? 0 : -1;
    }
    return equation == 0 ? 1 : matrix_row(regrets, side->support[unknown])[side->tight[equation]];
}

static void find_residual(matrix regrets, const lcp_basis *side, const double *solution,
                          double *residual) {
    for (size_t e = 0; e <= side->size; e++) {
        long double sum = e == 0;
        for (size_t v = 0; v <= side->size; v++) {
            sum -= (long double)coefficient(regrets, side, e, v) * solution[v];
        }
        residual[e] = (double)sum;
    }
}

static saddle_status solve_weights(task *job, matrix regrets, const lcp_basis *side,
                                   double *weights) {
    size_t order = side->size + 1;
    matrix system = matrix_new(&job->scratch, order, order);
    double *solution = arena_doubles(&job->scratch, order);
    double *correction = arena_doubles(&job->scratch, order);
    TRY(task_allocated(job));
    for (size_t v = 0; v < order; v++) {
        for (size_t e = 0; e < order; e++) {
            matrix_row(system, v)[e] = coefficient(regrets, side, e, v);
        }
    }
    dense_lu lu;
    TRY(dense_lu_factor(job, system, &lu));
    for (size_t round = 0; round < SOLVES; round++) {
        find_residual(regrets, side, solution, correction);
        TRY(dense_lu_solve_transposed(job, &lu, correction));
        for (size_t v = 0; v < order; v++) {
            solution[v] += correction[v];
        }
    }
    for (size_t v = 1; v < order; v++) {
        weights[side->support[v]] = solution[v];
    }
    return SADDLE_OK;
}

static saddle_status solve_and_offer(search_state *search, const lemke_howson *path) {
    const regret_game *reduced = path->reduced;
    task *job = search->job;
    double *weights[2];
    double *kept[2];
    for (size_t player = 0; player < 2; player++) {
        weights[player] = arena_doubles(&job->scratch, regrets_actions(reduced, player));
        kept[player] = arena_doubles(&job->scratch, regrets_actions(reduced, player));
        TRY(task_allocated(job));
        size_t opponent = regrets_opponent(reduced, player);
        TRY(solve_weights(job, reduced->players[opponent].regrets, &path->sides[opponent],
                          weights[player]));
    }
    for (size_t k = 0; k < sizeof SMALLEST_WEIGHTS / sizeof(double) && !search->done; k++) {
        bool changed = false;
        for (size_t player = 0; player < 2; player++) {
            for (size_t i = 0; i < regrets_actions(reduced, player); i++) {
                if (weights[player][i] > SMALLEST_WEIGHTS[k] && kept[player][i] == 0) {
                    kept[player][i] = weights[player][i];
                    changed = true;
                }
            }
        }
        if (changed) {
            TRY(search_offer_weights(search, reduced, kept, SADDLE_METHOD_LEMKE_HOWSON));
        }
    }
    return SADDLE_OK;
}

saddle_status refinement_offer(search_state *search, const lemke_howson *path) {
    arena_block *mark = search->job->scratch.top;
    saddle_status status = solve_and_offer(search, path);
    arena_rewind(&search->job->scratch, mark);
    return status;
}
