/* In a separable game, what is best for one player, the leader here, does not depend on the other.
 * The equilibria are all mixtures of those dominant actions, each with any best response. So the
 * leader's entropy comes first, and then the follower's against that. And an action is playable
 * just if it survives strict dominance (Pearce, 1984). */
#include "core/select/separable.h"

#include "core/dominance/dominance.h"
#include "core/linalg/matrix.h"
#include "core/measure/measure.h"
#include "core/proof/claims.h"
#include "core/proof/ranges.h"

/* Whether, against an even mixture of the leader's actions, `rival` clearly beats `reply`. */
static bool beats(const resolved_game *game, size_t leader, saddle_index_list dominant,
                  size_t rival, size_t reply) {
    const saddle_game *meant = &game->meant;
    const double *cells = leader == 0 ? game_b(meant).cells : meant->a;
    double sign = leader == 0 ? game_b_sign(meant) : 1;
    size_t steps[2] = {meant->columns, 1};
    long double lead = 0;
    for (size_t d = 0; d < dominant.count; d++) {
        const double *line = cells + dominant.indices[d] * steps[leader];
        double x = line[rival * steps[1 - leader]];
        double y = line[reply * steps[1 - leader]];
        lead += sign * ((long double)x - y) - difference_doubt(game->of_meant[1 - leader], x, y);
    }
    return lead > 0;
}

static saddle_status mark_best_replies(task *job, const resolved_game *game, size_t leader,
                                       const saddle_index_list left[2], double *weights[2]) {
    saddle_index_list replies = left[1 - leader];
    size_t best = replies.indices[0];
    if (job->settings.exact) {
        saddle_result verdict = {0};
        weights[1 - leader][best] = 1;
        TRY(mixtures_verify(job, game->given, &(saddle_strategies){weights[0], .q = weights[1]},
                            &verdict));
        weights[1 - leader][best] = 0;
        replies = verdict.best_responses[1 - leader];
    }
    for (size_t k = 0; k < replies.count; k++) {
        best =
            beats(game, leader, left[leader], replies.indices[k], best) ? replies.indices[k] : best;
        TRY(task_spend(job, 16 * left[leader].count));
    }
    for (size_t k = 0; k < replies.count; k++) {
        weights[1 - leader][replies.indices[k]] =
            job->settings.exact || !beats(game, leader, left[leader], best, replies.indices[k]);
    }
    return SADDLE_OK;
}

static saddle_status spread_evenly(task *job, const resolved_game *game,
                                   const saddle_index_list left[2], saddle_result *result) {
    const saddle_classification *found = &result->classification;
    /* A witness is a cross difference of the follower's payoffs, and the leader's vanishes. */
    size_t leader =
        found->witness_count > 0 && fabs(found->witness[0].a) > fabs(found->witness[0].b);
    double *weights[2] = {arena_doubles(&job->scratch, game->given->rows),
                          arena_doubles(&job->scratch, game->given->columns)};
    TRY(task_allocated(job));
    for (size_t k = 0; k < left[leader].count; k++) {
        weights[leader][left[leader].indices[k]] = 1;
    }
    TRY(mark_best_replies(job, game, leader, left, weights));
    saddle_result verdict = {0};
    TRY((job->settings.exact ? mixtures_verify : measure_verify)(
        job, game->given, &(saddle_strategies){weights[0], .q = weights[1]}, &verdict));
    TRY(verdict.profile.is_equilibrium ? SADDLE_OK : OUTCOME_GAVE_UP);
    if (job->settings.select == SADDLE_SELECT_MAX_ENTROPY) {
        result->profile = verdict.profile;
        claim_equilibrium(&result->profile, &result->selection);
    }
    return SADDLE_OK;
}

saddle_status separable_select(task *job, const saddle_game *game, saddle_result *result) {
    resolved_game resolved;
    saddle_reduction left;
    TRY(resolve_game(job, game, &resolved));
    TRY(dominance_reduce(job, &resolved, (dominance_rule){.pure_dominators = true}, &left, NULL));
    TRY(spread_evenly(job, &resolved, left.surviving, result));
    /* If a player has one action left, no mixture removes more. */
    bool is_all = left.surviving[0].count == 1 || left.surviving[1].count == 1;
    claim_survivors(game, &left, is_all, result);
    if (job->settings.include_ranges && !is_all) {
        TRY(dominance_reduce(job, &resolved, (dominance_rule){0}, &left, &is_all));
        claim_survivors(game, &left, is_all, result);
    }
    return SADDLE_OK;
}
