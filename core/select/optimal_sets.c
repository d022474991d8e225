#include "core/select/optimal_sets.h"

#include "core/linalg/vector.h"
#include "core/measure/measure.h"
#include "core/select/entropy.h"
#include "core/select/exact_vertex.h"
#include "core/zerosum/zerosum.h"

#include <string.h>

/* Payoffs this near each other, in proportion, are tied. The first is what the measure forgives,
 * and the second allows for such differences having grown in the exchanges. If the measure rejects
 * what comes of those, or near ties contradict each other, then only closer ones count. */
static const double TIES[] = {1e-9, 1e-7, 1e-11, 1e-13, 1e-15};
static const size_t TIE_COUNT = sizeof TIES / sizeof *TIES;

/* Whether the caller accepts a game that is only near a zero-sum one. */
static bool is_tolerant(const task *job, const saddle_game *game) {
    return game->b && job->settings.tolerance > 0;
}

/* Writes (A − 1uᵀ)/2, which cannot overflow. */
static saddle_status remove_disguise(task *job, const saddle_classification *found,
                                     optimal_sets *sets) {
    matrix a = game_a(sets->game);
    matrix equivalent = matrix_new(&job->scratch, a.rows, a.columns);
    TRY(task_allocated(job));
    sets->hidden_size =
        vector_magnitude(found->u, a.columns) / 2 + vector_magnitude(found->v, a.rows) / 2;
    for (size_t i = 0; i < a.rows; i++) {
        double *row = matrix_row(equivalent, i);
        for (size_t j = 0; j < a.columns; j++) {
            row[j] = matrix_row(a, i)[j] / 2 - found->u[j] / 2;
        }
        bool finite = isfinite(vector_magnitude(row, a.columns) + sets->hidden_size);
        TRY(finite ? task_spend(job, a.columns) : OUTCOME_GAVE_UP);
    }
    sets->equivalent.a = equivalent.cells;
    return SADDLE_OK;
}

static saddle_status prepare(task *job, const saddle_classification *found, optimal_sets *sets) {
    if (sets->game->b && found->kind == SADDLE_STRATEGICALLY_ZERO_SUM) {
        TRY(remove_disguise(job, found, sets));
    }
    if (!is_tolerant(job, sets->game)) {
        return SADDLE_OK;
    }
    saddle_profile *own = &sets->equilibrium;
    TRY(measure_new_profile(&job->scratch, sets->game, own));
    return zerosum_saddle_point(job, game_a(&sets->equivalent), own->p, own->q);
}

static bool is_same(const saddle_game *game, const saddle_profile *x, const saddle_profile *y) {
    return memcmp(x->p, y->p, game->rows * sizeof(double)) == 0 &&
           memcmp(x->q, y->q, game->columns * sizeof(double)) == 0;
}

/* Makes a measured profile from each player's probabilities of the playable actions. Gives up
 * unless it is an equilibrium. */
static saddle_status make_profile(task *job, const optimal_sets *sets, double *const weights[2],
                                  saddle_profile *profile) {
    TRY(measure_new_profile(&job->scratch, sets->game, profile));
    face_spread(&sets->fair, 0, &sets->faces[0], weights[0], profile->p);
    if (sets->symmetric) {
        memcpy(profile->q, profile->p, sets->game->rows * sizeof(double));
    } else {
        face_spread(&sets->fair, 1, &sets->faces[1], weights[1], profile->q);
    }
    if (sets->equilibrium.is_equilibrium && is_same(sets->game, profile, &sets->equilibrium)) {
        measure_copy_profile(sets->game, profile, &sets->equilibrium);
        return SADDLE_OK;
    }
    TRY(measure_profile(job, sets->game, profile));
    saddle_profile judged = *profile;
    if (!judged.is_equilibrium && is_tolerant(job, sets->game)) {
        TRY(measure_profile(job, &sets->equivalent, &judged));
    }
    return judged.is_equilibrium ? SADDLE_OK : OUTCOME_GAVE_UP;
}

saddle_status optimal_sets_interior(task *job, const optimal_sets *sets, saddle_profile *profile) {
    double *weights[2] = {sets->faces[0].interior, sets->faces[1].interior};
    return make_profile(job, sets, weights, profile);
}

saddle_status optimal_sets_max_entropy(task *job, const optimal_sets *sets,
                                       saddle_profile *profile) {
    double *weights[2] = {NULL, NULL};
    for (size_t player = 0; player < (sets->symmetric ? 1 : 2); player++) {
        weights[player] = arena_doubles(&job->scratch, sets->faces[player].playable.count);
        TRY(task_allocated(job));
        TRY(entropy_maximise(job, &sets->faces[player], weights[player]));
    }
    return make_profile(job, sets, weights, profile);
}

/* The attempt after the last tie is in integers. */
static saddle_status find_sets(task *job, size_t attempt, optimal_sets *sets) {
    matrix payoffs = game_a(&sets->equivalent);
    if (attempt < TIE_COUNT) {
        TRY(fair_game_init(job, payoffs, sets->hidden_size, TIES[attempt], &sets->equilibrium,
                           &sets->fair));
        return faces_find(job, &sets->fair, sets->symmetric, sets->faces);
    }
    TRY(exact_vertex_decide(job, payoffs, sets->hidden_size, &sets->equilibrium, &sets->fair));
    return faces_of_point(job, &sets->fair, sets->faces);
}

static saddle_status try_ties(task *job, optimal_sets *sets, sets_visitor visit, void *context) {
    arena_block *mark = job->scratch.top;
    for (size_t k = 0; k <= TIE_COUNT; k++) {
        saddle_status status = find_sets(job, k, sets);
        status = status == SADDLE_OK ? visit(job, sets, context) : status;
        if (status == ignoring_failure(status)) {
            return status;
        }
        arena_rewind(&job->scratch, mark);
    }
    return OUTCOME_GAVE_UP;
}

saddle_status optimal_sets_visit(task *job, const saddle_game *game, const saddle_result *solved,
                                 bool symmetric, sets_visitor visit, void *context) {
    optimal_sets sets = {.game = game,
                         .equivalent = {.rows = game->rows, .columns = game->columns, .a = game->a},
                         .symmetric = symmetric,
                         .equilibrium = solved->profile};
    arena_block *mark = job->scratch.top;
    saddle_status status = prepare(job, &solved->classification, &sets);
    status = status == SADDLE_OK ? try_ties(job, &sets, visit, context) : status;
    arena_rewind(&job->scratch, mark);
    return status;
}
