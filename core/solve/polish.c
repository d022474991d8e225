#include "core/solve/polish.h"

#include "core/linalg/vector.h"
#include "core/zerosum/zerosum.h"

#include <string.h>

enum {
    /* Later ones gain little. */
    MOST_LPS = 6
};

typedef struct {
    size_t *actions;
    size_t size;
} support_list;

/* The LP asks for a level u that no action's expected regret is far below, and no played action's
 * far above. As a zero-sum game, the row player mixes the opponent's support with one more row,
 * whose weight is u, and the column player picks the condition that is worst violated. */
static saddle_status pose_lp(task *job, const player_regrets *player, support_list own,
                             support_list other, matrix *lp) {
    size_t actions = player->regrets.columns;
    *lp = matrix_new(&job->scratch, other.size + 1, actions + own.size);
    TRY(task_allocated(job));
    long double mean_unit = 0;
    for (size_t v = 0; v < other.size; v++) {
        mean_unit += player->units[other.actions[v]] / other.size;
    }
    for (size_t i = 0; i < actions; i++) {
        matrix_row(*lp, other.size)[i] = -1;
    }
    for (size_t v = 0; v <= other.size; v++) {
        double *row = matrix_row(*lp, v);
        if (v < other.size) {
            size_t action = other.actions[v];
            vector_add_scaled(row, (double)(player->units[action] / mean_unit),
                              matrix_row(player->regrets, action), actions);
        }
        for (size_t e = 0; e < own.size; e++) {
            row[actions + e] = -row[own.actions[e]];
        }
        TRY(task_spend(job, lp->columns));
    }
    return SADDLE_OK;
}

/* Replaces the opponent's weights with those that leave `player` the least shortfall. */
static saddle_status optimise_weights(task *job, const player_regrets *player,
                                      const double *own_weights, double *other_weights,
                                      bool *shrank) {
    matrix regrets = player->regrets;
    support_list own = {arena_indices(&job->scratch, regrets.columns), 0};
    support_list other = {arena_indices(&job->scratch, regrets.rows), 0};
    double *mix = arena_doubles(&job->scratch, regrets.rows + 1);
    double *worst = arena_doubles(&job->scratch, 2 * regrets.columns);
    TRY(task_allocated(job));
    own.size = vector_support(own_weights, regrets.columns, own.actions);
    other.size = vector_support(other_weights, regrets.rows, other.actions);
    if (own.size == 0 || other.size == 0) {
        return OUTCOME_GAVE_UP;
    }
    matrix lp;
    TRY(pose_lp(job, player, own, other, &lp));
    TRY(forgiving(zerosum_saddle_point(job, lp, mix, worst)));
    long double sum = 0;
    for (size_t v = 0; v < other.size; v++) {
        sum += mix[v] * player->units[other.actions[v]];
    }
    if (!(sum > 0)) {
        return OUTCOME_GAVE_UP;
    }
    *shrank = false;
    for (size_t v = 0; v < other.size; v++) {
        size_t action = other.actions[v];
        other_weights[action] = (double)(mix[v] * player->units[action] / sum);
        *shrank = *shrank || mix[v] == 0;
    }
    return SADDLE_OK;
}

saddle_status polish_weights(search_state *search, const regret_game *reduced,
                             double *const weights[2]) {
    task *job = search->job;
    bool shrank = true;
    for (size_t lp = 0; lp < MOST_LPS && (shrank || lp == 1) && !search->done; lp++) {
        size_t player = lp % regrets_sides(reduced);
        arena_block *mark = job->scratch.top;
        saddle_status status = optimise_weights(job, &reduced->players[player], weights[player],
                                                weights[1 - player], &shrank);
        arena_rewind(&job->scratch, mark);
        TRY(status);
        if (reduced->symmetric) {
            memcpy(weights[0], weights[1], regrets_actions(reduced, 0) * sizeof(double));
        }
        TRY(search_offer_weights(search, reduced, weights, SADDLE_METHOD_POLISH));
    }
    return SADDLE_OK;
}
