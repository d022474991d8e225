/* An extreme equilibrium is a pair of vertices, one of each player's best-response polytope, in
 * which each plays only best responses to the other. The leader, who has fewer actions and so
 * fewer vertices, visits all of them; each leaves the follower one face, which is mostly empty. */
#include "core/enumerate/enumerate.h"

#include "core/dominance/pure.h"
#include "core/enumerate/catalogue.h"
#include "core/enumerate/leader.h"
#include "core/exact/hint.h"
#include "core/operation/operation.h"
#include "core/rational/equilibrium.h"
#include "core/solve/solve.h"

enum {
    MOST_LEADER_ACTIONS = 100,
    MOST_FOLLOWER_ACTIONS = 1000,
    /* From here on one equilibrium costs little beside the walk, which may be cut short. */
    ACTIONS_WORTH_ONE_FIRST = 10,
    /* From here on the walk may go a long way between equilibria, so several are sought first. */
    ACTIONS_WORTH_SAMPLING = 18,
    SAMPLES = 32
};
/* About half a second. */
static const uint64_t SAMPLING_WORK = 500000000;

typedef struct {
    integer_game game, reduced;
    blend sum;
    equilibrium_search search;
    catalogue list;
    saddle_index_list kept[2]; /* the undominated actions */
    size_t leader;
    polytope polytopes[2];
    mixture profile[2];
} enumeration;

static saddle_status prepare(task *job, enumeration *e) {
    TRY(equilibrium_search_init(job, &e->reduced, UINT64_MAX, &e->search));
    subgame undominated;
    TRY(subgame_read_integers(job, &e->reduced, &undominated));
    TRY(pure_eliminate(job, &undominated, (pure_elimination){.kind = DOMINANCE_STRICT}));
    e->kept[0] = undominated.kept[0];
    e->kept[1] = undominated.kept[1];
    TRY(mixtures_new(job, &e->reduced, e->profile));
    e->leader = e->kept[1].count < e->kept[0].count;
    for (size_t player = 0; player < 2; player++) {
        TRY(polytope_init(job, &e->reduced, e->kept, player, player == e->leader,
                          &e->polytopes[player]));
    }
    return SADDLE_OK;
}

static saddle_status answer_vertex(task *job, enumeration *e, const leader_vertex *vertex) {
    polytope *follower = &e->polytopes[1 - e->leader];
    mixture profile[2] = {e->profile[0], e->profile[1]};
    profile[e->leader] = vertex->weights;
    TRY(polytope_start_answering(job, follower, vertex->positive));
    for (;;) {
        TRY(reverse_search_next(job, &follower->walk));
        if (follower->walk.finished) {
            return SADDLE_OK;
        }
        reverse_search_weights(&follower->walk, profile[1 - e->leader]);
        TRY(catalogue_add(job, &e->list, profile));
    }
}

/* For a leader whose walk has been started. */
static saddle_status answer_all(task *job, enumeration *e) {
    leader_walk *walk = NULL;
    TRY(leader_walk_new(job, &e->reduced, &e->polytopes[e->leader], &walk));
    for (;;) {
        const leader_vertex *vertex = NULL;
        TRY(leader_walk_next(job, walk, &vertex));
        if (!vertex) {
            return SADDLE_OK;
        }
        TRY(answer_vertex(job, e, vertex));
    }
}

/* Floating point is by far the quickest way to a first equilibrium. */
static saddle_status list_first(task *job, enumeration *e, bool zero_sum) {
    floating_hint hint;
    TRY(hint_find(job, &e->sum, zero_sum, solve_classified, &hint));
    TRY(equilibrium_near(job, &e->search, hint.p, hint.q));
    return catalogue_add(job, &e->list, e->search.found);
}

/* ---- Zero-sum games ---- */

/* Sets `positive` from the follower's strategy in an equilibrium. */
static saddle_status mark_follower(task *job, enumeration *e, const mixture profile[2],
                                   bool *positive) {
    mixture follower = profile[1 - e->leader];
    arena_block *mark = job->output.top;
    saddle_profile figures;
    saddle_index_list responses[2];
    TRY(mixtures_measure(job, &e->game, profile, &figures, responses));
    for (size_t k = 0; k < follower.count + profile[e->leader].count; k++) {
        positive[k] = k >= follower.count || mpz_sgn(follower.weights + k) > 0;
    }
    for (size_t k = 0; k < responses[e->leader].count; k++) {
        positive[follower.count + responses[e->leader].indices[k]] = false;
    }
    arena_rewind(&job->output, mark);
    return SADDLE_OK;
}

/* Any optimal strategy goes with any of the opponent's, so one of the follower's shows the face
 * that holds all of the leader's. */
static saddle_status list_zero_sum(task *job, enumeration *e) {
    TRY(list_first(job, e, true));
    bool *positive =
        arena_alloc(&job->scratch, e->profile[0].count + e->profile[1].count, sizeof(bool));
    TRY(task_allocated(job));
    TRY(mark_follower(job, e, e->search.found, positive));
    TRY(polytope_start_answering(job, &e->polytopes[e->leader], positive));
    return answer_all(job, e);
}

/* ---- General games ---- */

static bool is_best_response(const integer_matrix *payoffs, size_t action, size_t against) {
    for (size_t i = 0; i < payoffs->rows; i++) {
        if (mpz_cmp(integer_cell(payoffs, i, against), integer_cell(payoffs, action, against)) >
            0) {
            return false;
        }
    }
    return true;
}

static saddle_status list_pure(task *job, enumeration *e) {
    const integer_matrix *payoffs = e->reduced.payoffs;
    for (size_t k = 0; k < payoffs->rows * payoffs->columns; k++) {
        size_t i = k / payoffs->columns;
        size_t j = k % payoffs->columns;
        TRY(task_spend(job, payoffs->rows + payoffs->columns));
        if (is_best_response(&payoffs[0], i, j) && is_best_response(&payoffs[1], j, i)) {
            mpz_set_ui(e->profile[0].weights + i, 1);
            mpz_set_ui(e->profile[1].weights + j, 1);
            TRY(catalogue_add(job, &e->list, e->profile));
            mpz_set_ui(e->profile[0].weights + i, 0);
            mpz_set_ui(e->profile[1].weights + j, 0);
        }
    }
    return SADDLE_OK;
}

static saddle_status list_samples(task *job, enumeration *e) {
    e->search.equations.system.work_limit = job->work + SAMPLING_WORK;
    for (size_t k = 0; k < SAMPLES; k++) {
        saddle_status status = equilibrium_anywhere(job, &e->search);
        if (status != SADDLE_OK) {
            return ignoring_failure(status);
        }
        TRY(catalogue_add(job, &e->list, e->search.found));
    }
    return SADDLE_OK;
}

static saddle_status list_general(task *job, enumeration *e) {
    TRY(list_pure(job, e));
    size_t actions = e->kept[e->leader].count;
    if (actions >= ACTIONS_WORTH_ONE_FIRST && e->list.equilibria.count == 0) {
        TRY(list_first(job, e, false));
    }
    if (actions >= ACTIONS_WORTH_SAMPLING) {
        TRY(list_samples(job, e));
    }
    labelled_face whole = {.rows = e->kept[1 - e->leader], .columns = e->kept[e->leader]};
    TRY(reverse_search_start(job, &e->polytopes[e->leader].walk, &whole));
    return answer_all(job, e);
}

static saddle_status list_all(task *job, const saddle_game *game, enumeration *e) {
    saddle_classification found;
    arena_block *mark = job->output.top;
    TRY(equivalence_classify(job, game, &e->game, &e->sum, &found));
    arena_rewind(&job->output, mark);
    TRY(integer_game_reduce(job, &e->game, &e->reduced));
    TRY(prepare(job, e));
    return found.zero_sum_equivalent ? list_zero_sum(job, e) : list_general(job, e);
}

saddle_status enumerate_equilibria(task *job, const saddle_game *game, saddle_result *result) {
    if (size_min(game->rows, game->columns) > MOST_LEADER_ACTIONS ||
        size_max(game->rows, game->columns) > MOST_FOLLOWER_ACTIONS) {
        return task_refuse(job, SADDLE_TOO_LARGE,
                           "All equilibria can be listed with at most 100 actions for one player "
                           "and 1000 for the other. Solve this game for one equilibrium instead.");
    }
    enumeration e = {.list = catalogue_new(&e.game)};
    saddle_status status = list_all(job, game, &e);
    TRY(status == SADDLE_TIME_LIMIT || status == OUTCOME_CAP_REACHED ? SADDLE_OK : status);
    TRY(catalogue_finish(job, &e.list, &result->enumeration));
    result->enumeration.complete = status == SADDLE_OK;
    return SADDLE_OK;
}

saddle_status saddle_enumerate(const saddle_game *game, const saddle_settings *settings,
                               saddle_result *result) {
    return operation_run(game, settings, result, enumerate_equilibria, enumerate_equilibria);
}
