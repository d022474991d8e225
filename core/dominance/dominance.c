#include "core/dominance/dominance.h"

#include "core/dominance/candidates.h"
#include "core/dominance/mixed.h"
#include "core/linalg/vector.h"
#include "core/operation/operation.h"

#include <math.h>
#include <string.h>

enum {
    MOST_WITNESSES = 15,
    /* Up to here, integers decide a game of exact payoffs in a fraction of a second. */
    MOST_INTEGER_CELLS = 10000
};

/* Replies that prove an action undominated for as long as all of them are kept. */
typedef struct {
    uint32_t count;
    uint32_t replies[MOST_WITNESSES];
} witness;

typedef struct {
    dominance_rule rule;
    subgame game;
    bool in_integers;
    integer_game integers;
    candidate_filter filters[2];
    mixed_search searches[2];
    witness *witnesses[2];
    size_t *dominators[2]; /* of each action that a single one dominates */
    size_t round;
    bool is_unsettled;
    saddle_reduction *out;
} elimination;

static void keep_witness(witness *proof, saddle_index_list replies) {
    proof->count = replies.count <= MOST_WITNESSES ? (uint32_t)replies.count : 0;
    for (size_t k = 0; k < proof->count; k++) {
        proof->replies[k] = (uint32_t)replies.indices[k];
    }
}

static bool is_witnessed(const elimination *e, size_t player, size_t action) {
    const witness *proof = &e->witnesses[player][action];
    bool holds = proof->count > 0;
    for (size_t k = 0; k < proof->count; k++) {
        holds = holds && !e->game.removed[1 - player][proof->replies[k]];
    }
    return holds;
}

static saddle_elimination *remove_action(elimination *e, size_t player, size_t action) {
    e->game.removed[player][action] = true;
    saddle_elimination *step = &e->out->steps[e->out->step_count++];
    *step = (saddle_elimination){.round = e->round, .player = player + 1, .action = action};
    return step;
}

/* Takes `exact` if it has weights, and otherwise `weights`. */
static saddle_status give_proof(task *job, saddle_elimination *step, saddle_index_list by,
                                const double *weights, mixture exact) {
    step->by = (saddle_index_list){by.count, arena_indices(&job->output, by.count)};
    TRY(task_allocated(job));
    memcpy(step->by.indices, by.indices, by.count * sizeof(size_t));
    if (exact.weights) {
        mpq_ptr unasked = NULL;
        return mixture_publish(job, exact, &step->weights,
                               job->settings.exact ? &step->exact_weights : &unasked);
    }
    step->weights = arena_doubles(&job->output, by.count);
    TRY(task_allocated(job));
    memcpy(step->weights, weights, by.count * sizeof(double));
    return SADDLE_OK;
}

static saddle_status remove_by_actions(task *job, elimination *e, size_t player) {
    dominance_kind kind = e->rule.weak ? DOMINANCE_WEAK : DOMINANCE_STRICT;
    saddle_index_list own = e->game.kept[player];
    size_t *dominators = e->dominators[player];
    bool *removed = e->game.removed[player];
    /* Backwards, since the search for a dominator starts at the front. */
    for (size_t k = own.count; k > 0; k--) {
        size_t action = own.indices[k - 1];
        if (!is_witnessed(e, player, action)) {
            TRY(pure_dominator(job, &e->game, player, action, kind, dominators + action));
            removed[action] = dominators[action] != NO_ACTION;
        }
    }
    integer_view view;
    mixture one = {1, job->settings.exact ? (mpz_ptr)integer_from_machine(&view, 1) : NULL};
    for (size_t k = 0; k < own.count; k++) {
        size_t *by = dominators + own.indices[k];
        if (removed[own.indices[k]]) {
            /* Dominance is transitive, so a dominator that went later is replaced by its own. */
            *by = removed[*by] ? dominators[*by] : *by;
            TRY(give_proof(job, remove_action(e, player, own.indices[k]),
                           (saddle_index_list){1, by}, (double[]){1}, one));
        }
    }
    return SADDLE_OK;
}

static saddle_status try_mixtures(task *job, elimination *e, size_t player, size_t action) {
    mixed_search *search = &e->searches[player];
    search->action = action;
    TRY(candidates_list(job, &e->filters[player], action, search->weak, &search->candidates,
                        &search->belief));
    if (search->candidates.count == 0) {
        keep_witness(&e->witnesses[player][action], search->belief);
    }
    if (search->candidates.count < 2 || e->rule.pure_dominators) {
        return SADDLE_OK;
    }
    arena_block *mark = job->scratch.top;
    bool dominated = false;
    mixture exact = {0};
    saddle_status status = mixed_dominator(job, search, &dominated);
    TRY(ignoring_failure(status));
    job->fallbacks += status != SADDLE_OK && !search->exact;
    TRY(search->exact ? mixed_dominator_exact(job, search, &dominated, &exact) : SADDLE_OK);
    e->is_unsettled |= !dominated && !search->exact && search->careful;
    if (dominated) {
        saddle_elimination *step = remove_action(e, player, action);
        TRY(give_proof(job, step, search->by, search->weights, exact));
    } else if (!search->weak && (search->exact || status == SADDLE_OK)) {
        keep_witness(&e->witnesses[player][action], search->belief);
    }
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

/* Removing a dominated action leaves the player's others as dominated as they were, so the order
 * within a turn does not matter. */
static saddle_status take_turn(task *job, elimination *e, size_t player) {
    TRY(remove_by_actions(job, e, player));
    saddle_index_list own = e->game.kept[player];
    for (size_t k = 0; k < own.count; k++) {
        size_t action = own.indices[k];
        if (!e->game.removed[player][action] && !is_witnessed(e, player, action)) {
            TRY(try_mixtures(job, e, player, action));
        }
    }
    return task_spend(job, own.count);
}

/* A strict round is both players' at once. A weak step can be undone by the other's in the same
 * round, so there the players alternate, and each step holds in what the earlier ones leave. */
static saddle_status eliminate(task *job, elimination *e) {
    bool due[2] = {true, true};
    for (e->round = 1; due[0] || due[1];) {
        size_t first = e->out->step_count;
        bool moves[2] = {due[0], due[1] && !(e->rule.weak && due[0])};
        for (size_t player = 0; player < 2; player++) {
            TRY(moves[player] ? take_turn(job, e, player) : SADDLE_OK);
            due[player] = due[player] && !moves[player];
        }
        for (size_t k = first; k < e->out->step_count; k++) {
            due[e->out->steps[k].player == 1] = true;
        }
        subgame_update(&e->game, 0);
        subgame_update(&e->game, 1);
        e->round += e->out->step_count > first;
    }
    return SADDLE_OK;
}

static saddle_status read_game(task *job, const resolved_game *game, elimination *e) {
    const saddle_game *meant = &game->meant;
    e->in_integers = job->settings.exact || (!e->rule.quick && resolved_game_is_exact(game) &&
                                             meant->rows * meant->columns <= MOST_INTEGER_CELLS);
    if (e->in_integers) {
        integer_game reduced;
        TRY(integer_game_read(job, meant, &e->integers));
        TRY(integer_game_reduce(job, &e->integers, &reduced));
        return subgame_read_integers(job, &reduced, &e->game);
    }
    TRY(subgame_read(job, meant, &e->game));
    memcpy(e->game.doubt, game->of_meant, sizeof e->game.doubt);
    return SADDLE_OK;
}

saddle_status dominance_reduce(task *job, const resolved_game *resolved, dominance_rule rule,
                               saddle_reduction *out, bool *is_all) {
    const saddle_game *game = resolved->given;
    elimination e = {.rule = rule, .out = out};
    arena_block *mark = job->scratch.top;
    *out = (saddle_reduction){0};
    TRY(read_game(job, resolved, &e));
    e.out->steps = arena_alloc(&job->output, game->rows + game->columns, sizeof *e.out->steps);
    for (size_t player = 0; player < 2; player++) {
        size_t actions = e.game.kept[player].count;
        e.out->surviving[player].indices = arena_indices(&job->output, actions);
        e.witnesses[player] = arena_alloc(&job->scratch, actions, sizeof(witness));
        e.dominators[player] = arena_indices(&job->scratch, actions);
        e.searches[player] =
            (mixed_search){.game = &e.game,
                           .player = player,
                           .weak = rule.weak,
                           .exact = e.in_integers ? &e.integers.payoffs[player] : NULL};
        TRY(candidates_init(job, &e.game, player, &e.filters[player]));
        TRY(mixed_init(job, &e.searches[player]));
    }
    saddle_status status = eliminate(job, &e);
    e.out->step_count = status == SADDLE_OK ? e.out->step_count : 0;
    TRY(status);
    for (size_t player = 0; player < 2; player++) {
        saddle_index_list kept = e.game.kept[player];
        e.out->surviving[player].count = kept.count;
        memcpy(e.out->surviving[player].indices, kept.indices, kept.count * sizeof(size_t));
    }
    if (is_all) {
        *is_all = !e.is_unsettled;
    }
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

static saddle_status reduce(task *job, const saddle_game *game, saddle_result *result) {
    for (size_t i = 0; i < game->rows && !job->settings.exact; i++) {
        if (isnan(vector_magnitude(matrix_row(game_a(game), i), game->columns)) ||
            isnan(vector_magnitude(matrix_row(game_b(game), i), game->columns))) {
            return task_refuse(job, SADDLE_INVALID, NOT_FINITE_REASON);
        }
        TRY(task_spend(job, 2 * game->columns));
    }
    resolved_game resolved;
    TRY(resolve_game(job, game, &resolved));
    dominance_rule rule = {job->settings.weak, job->settings.pure_dominators, false};
    return dominance_reduce(job, &resolved, rule, &result->reduction, NULL);
}

saddle_status saddle_dominance(const saddle_game *game, const saddle_settings *settings,
                               saddle_result *result) {
    return operation_run(game, settings, result, reduce, reduce);
}
