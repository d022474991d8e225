/* In a separable game, what is best for one player, the leader here, does not depend on the other.
 * The equilibria are all mixtures of those dominant actions, each with any best response. So the
 * leader's entropy comes first, and then the follower's against that. */
#include "core/select/separable.h"

#include "core/linalg/matrix.h"
#include "core/measure/measure.h"
#include "core/rational/mixture.h"
#include "core/zerosum/zerosum.h"

#include <math.h>
#include <string.h>

typedef struct {
    const saddle_game *game;
    size_t leader, actions[2];
    double *weights[2];
    saddle_index_list best[2]; /* the dominant actions, and the best responses to all alike */
} separable_game;

static double follower_payoff(const separable_game *s, size_t lead, size_t reply) {
    return s->leader == 0 ? game_b_sign(s->game) * matrix_row(game_b(s->game), lead)[reply]
                          : matrix_row(game_a(s->game), reply)[lead];
}

static saddle_status judge(task *job, const separable_game *s, bool exact, saddle_result *verdict) {
    saddle_strategies strategies = {.p = s->weights[0], .q = s->weights[1]};
    return (exact ? mixtures_verify : measure_verify)(job, s->game, &strategies, verdict);
}

/* Lets the player mix all best responses alike. */
static saddle_status spread_evenly(task *job, separable_game *s, size_t player) {
    saddle_result verdict = {0};
    TRY(judge(job, s, job->settings.exact, &verdict));
    s->best[player] = verdict.best_responses[player];
    memset(s->weights[player], 0, s->actions[player] * sizeof(double));
    for (size_t k = 0; k < s->best[player].count; k++) {
        s->weights[player][s->best[player].indices[k]] = 1;
    }
    return SADDLE_OK;
}

static saddle_status test_single_reply(task *job, const separable_game *s, bool *single) {
    saddle_index_list dominant = s->best[s->leader];
    size_t reply = s->best[1 - s->leader].indices[0];
    *single = s->best[1 - s->leader].count == 1;
    for (size_t d = 0; d < dominant.count && dominant.count > 1; d++) {
        size_t lead = dominant.indices[d];
        for (size_t k = 0; k < s->actions[1 - s->leader]; k++) {
            *single &= k == reply || follower_payoff(s, lead, k) < follower_payoff(s, lead, reply);
        }
        TRY(task_spend(job, s->actions[1 - s->leader]));
    }
    return SADDLE_OK;
}

/* Whether `reply` is a best response to some mixture of dominant actions. The most favourable one
 * solves the game of its leads over the other replies. */
static saddle_status test_reply(task *job, separable_game *s, size_t reply, bool *playable) {
    size_t follower = 1 - s->leader;
    saddle_index_list dominant = s->best[s->leader];
    matrix leads = matrix_new(&job->scratch, dominant.count, s->actions[follower]);
    double *mix = arena_doubles(&job->scratch, dominant.count);
    TRY(task_allocated(job));
    for (size_t d = 0; d < leads.rows; d++) {
        for (size_t k = 0; k < leads.columns; k++) {
            matrix_row(leads, d)[k] = follower_payoff(s, dominant.indices[d], reply) / 2 -
                                      follower_payoff(s, dominant.indices[d], k) / 2;
        }
        TRY(task_spend(job, leads.columns));
    }
    TRY(zerosum_saddle_point(job, leads, mix, s->weights[follower]));
    for (size_t d = 0; d < leads.rows; d++) {
        s->weights[s->leader][dominant.indices[d]] = mix[d];
    }
    saddle_result verdict = {0};
    TRY(judge(job, s, false, &verdict));
    *playable = false;
    for (size_t k = 0; k < verdict.best_responses[follower].count; k++) {
        *playable |= verdict.best_responses[follower].indices[k] == reply;
    }
    return SADDLE_OK;
}

/* Whatever can be played can be played alone, so every bound is 0 or 1. */
static saddle_status find_ranges(task *job, separable_game *s, const bool unique[2],
                                 saddle_ranges *ranges) {
    size_t follower = 1 - s->leader;
    bool settled = unique[s->leader] || unique[follower];
    double *known = arena_doubles(&job->scratch, s->actions[follower]);
    TRY(task_allocated(job));
    memcpy(known, s->weights[follower], s->actions[follower] * sizeof(double));
    for (size_t player = 0; player < 2; player++) {
        for (size_t k = 0; k < s->actions[player] && (settled || player == s->leader); k++) {
            ranges->most[player][k] = s->weights[player][k];
            ranges->least[player][k] = unique[player] ? s->weights[player][k] : 0;
        }
    }
    arena_block *marks[2] = {job->scratch.top, job->output.top};
    for (size_t reply = 0; reply < s->actions[follower] && !settled; reply++) {
        bool playable = true;
        TRY(known[reply] > 0 ? SADDLE_OK : test_reply(job, s, reply, &playable));
        ranges->most[follower][reply] = playable;
        arena_rewind(&job->scratch, marks[0]);
        arena_rewind(&job->output, marks[1]);
    }
    ranges->complete = true;
    return SADDLE_OK;
}

saddle_status separable_select(task *job, const saddle_game *game, saddle_result *result) {
    const saddle_classification *found = &result->classification;
    /* A witness is a cross difference of the follower's payoffs, and the leader's vanishes. */
    separable_game s = {.game = game, .actions = {game->rows, game->columns}};
    s.leader = found->witness_count > 0 && fabs(found->witness[0].a) > fabs(found->witness[0].b);
    for (size_t player = 0; player < 2; player++) {
        s.weights[player] = arena_doubles(&job->scratch, s.actions[player]);
        TRY(task_allocated(job));
        s.weights[player][found->pure_equilibrium[player]] = 1;
    }
    TRY(spread_evenly(job, &s, s.leader));
    TRY(spread_evenly(job, &s, 1 - s.leader));
    saddle_result verdict = {0};
    TRY(judge(job, &s, job->settings.exact, &verdict));
    if (!verdict.profile.is_equilibrium) {
        return OUTCOME_GAVE_UP;
    }
    if (job->settings.select == SADDLE_SELECT_MAX_ENTROPY) {
        result->profile = verdict.profile;
        result->selection.optimal = true;
    }
    bool single = false;
    TRY(test_single_reply(job, &s, &single));
    result->selection.unique[s.leader] = s.best[s.leader].count == 1;
    result->selection.unique[1 - s.leader] = single;
    return job->settings.include_ranges
               ? find_ranges(job, &s, result->selection.unique, &result->ranges)
               : SADDLE_OK;
}
