#include "core/select/optimal_sets.h"

#include "core/classify/classify.h"
#include "core/linalg/vector.h"
#include "core/measure/measure.h"
#include "core/select/disguise.h"
#include "core/select/entropy.h"
#include "core/select/exact_vertex.h"
#include "core/zerosum/zerosum.h"

#include <string.h>

/* Payoffs this near each other, in proportion, are tied. The first is what the measure forgives,
 * and the second allows for such differences having grown in the exchanges. If the measure rejects
 * what comes of those, or near ties contradict each other, then only closer ones count. */
static const double TIES[] = {1e-9, 1e-7, 1e-11, 1e-13, 1e-15};
static const size_t TIE_COUNT = sizeof TIES / sizeof *TIES;
/* A probability that a solver may have left in place of 0. */
static const double ROUNDED_ZERO = 1e-14;

/* Copies a strategy without its weights that may be rounded zeros, and counts those. */
static size_t copy_clear_weights(const double *from, size_t count, double *to) {
    size_t dropped = 0;
    for (size_t k = 0; k < count; k++) {
        to[k] = from[k] > ROUNDED_ZERO ? from[k] : 0;
        dropped += to[k] != from[k];
    }
    return dropped;
}

/* Where all the played cells are equal, a rounded zero would move the value off them, and so break
 * their ties. A tiny weight that the equilibrium needs stays. */
static saddle_status drop_rounded_zeros(task *job, optimal_sets *sets) {
    const saddle_game *game = sets->game;
    saddle_profile clean;
    TRY(measure_new_profile(&job->scratch, game, &clean));
    size_t dropped = copy_clear_weights(sets->equilibrium.p, game->rows, clean.p) +
                     copy_clear_weights(sets->equilibrium.q, game->columns, clean.q);
    if (dropped > 0 && sets->equilibrium.is_equilibrium) {
        TRY(ignoring_failure(measure_profile(job, game, &clean)));
        sets->equilibrium = clean.is_equilibrium ? clean : sets->equilibrium;
    }
    return SADDLE_OK;
}

/* Whether the game has its class only because the caller allows a tolerance. */
static saddle_status test_fitted(task *job, saddle_class kind, optimal_sets *sets) {
    double tolerance = job->settings.tolerance;
    if (!sets->game->b || tolerance == 0) {
        return SADDLE_OK;
    }
    arena_block *mark = job->output.top;
    saddle_result strict = {0};
    job->settings.tolerance = 0;
    saddle_status status = classify_game(job, sets->game, &strict);
    job->settings.tolerance = tolerance;
    sets->fitted = strict.classification.kind != kind;
    arena_rewind(&job->output, mark);
    return status;
}

static saddle_status prepare(task *job, const saddle_classification *found, optimal_sets *sets) {
    TRY(test_fitted(job, found->kind, sets));
    if (sets->game->b && found->kind == SADDLE_STRATEGICALLY_ZERO_SUM) {
        size_t likeliest = vector_argmax(sets->equilibrium.q, sets->game->columns);
        TRY(disguise_remove(job, sets->game, found, sets->fitted, likeliest, &sets->equivalent.a,
                            &sets->hidden_size));
    }
    if (!sets->fitted) {
        return drop_rounded_zeros(job, sets);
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
    if (!judged.is_equilibrium && sets->fitted) {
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
