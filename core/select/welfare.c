/* The search for the equilibrium of greatest welfare, which is NP-hard. The tree of supports proves
 * it. Where that takes long, the best correlated equilibrium gives a bound, and paths from random
 * starts give equilibria with the large supports that the tree would reach last. */
#include "core/select/welfare.h"

#include "core/correlated/correlated.h"
#include "core/linalg/vector.h"
#include "core/measure/measure.h"
#include "core/proof/claims.h"
#include "core/select/optimal_sets.h"
#include "core/select/welfare_record.h"
#include "core/solve/refinement.h"

#include <math.h>

/* In units of work, of which a second holds about 1e9. */
static const uint64_t TREE_TURN = 60000000;
static const uint64_t PATHS_TURN = 20000000;
static const uint64_t PROBING_WORK = 300000000;
static const uint64_t CORRELATED_WORK = 500000000;
static const uint64_t WORK_WITHOUT_TREE = 2000000000;
/* Of the time left, the most that the correlated bound may take. */
static const double CORRELATED_SHARE = 0.3;
/* The bound of the best equilibrium's own leaf passes it by the rounding of each multiplier. */
static const double LEAF_ROUNDINGS = 256;

typedef struct {
    search_state search;
    regret_game reduced;
    lemke_howson path;
} sampler;

static saddle_status offer_from_tree(task *job, support_tree *tree, const double *p,
                                     const double *q) {
    return welfare_record_offer(job, tree->context, p, q, SADDLE_METHOD_SIMPLEX);
}

static saddle_status settle_exactly(task *job, support_tree *tree, const tree_node *leaf) {
    welfare_record *record = tree->context;
    TRY(exact_welfare_settle(job, record->exact, leaf));
    welfare_record_update(record);
    return SADDLE_OK;
}

static welfare_ceiling ceiling_of(const welfare_record *record) {
    const support_tree *tree = &record->tree;
    bool is_sharp = tree->game && !support_tree_is_blunt(tree, record->exact);
    return (welfare_ceiling){tree->bound, tree->cutoff, tree->leeway,
                             2 * tree->scale.doubt +
                                 (is_sharp ? LEAF_ROUNDINGS * tree->rounding : 0)};
}

static bool is_proven(const welfare_record *record) {
    return welfare_ceiling_is_met(ceiling_of(record), &record->result->profile);
}

/* In a zero-sum game, a playable action is a best response in every equilibrium, and no other is
 * ever played. */
static saddle_status confine_to_faces(task *job, const optimal_sets *sets, void *context) {
    welfare_record *record = context;
    support_tree *tree = &record->tree;
    bool *playable = arena_alloc(&job->scratch, record->game->rows + record->game->columns, 1);
    TRY(task_allocated(job));
    for (size_t player = 0, first = 0; player < 2; player++, first += record->game->rows) {
        const optimal_face *face = &sets->faces.of[player];
        for (size_t k = 0; k < face->playable.count; k++) {
            playable[first + face->playable.indices[k]] = true;
        }
        for (size_t k = 0; k < face->actions; k++) {
            support_tree_fix(tree, &tree->root, first + k, playable[first + face->original[k]]);
        }
    }
    return SADDLE_OK;
}

/* In fractions the face is certain, and its vertices are listed. */
static saddle_status settle_face(task *job, welfare_record *record) {
    const saddle_profile *known = &record->result->profile;
    saddle_strategies given = {known->p, known->q, known->exact_p, known->exact_q};
    saddle_result verdict = {0};
    support_tree *tree = &record->tree;
    TRY(mixtures_verify(job, record->game, &given, &verdict));
    for (size_t player = 0; player < 2; player++) {
        size_t first = player == 0 ? 0 : record->game->rows;
        size_t count = player == 0 ? record->game->rows : record->game->columns;
        const double *strategy = player == 0 ? known->p : known->q;
        saddle_index_list best = verdict.best_responses[player];
        for (size_t k = 0, next = 0; k < count; k++) {
            bool responds = next < best.count && best.indices[next] == k;
            next += responds;
            if (!responds || strategy[k] > 0) {
                support_tree_fix(tree, &tree->root, first + k, responds);
            }
        }
    }
    TRY(exact_welfare_settle(job, record->exact, &tree->root));
    tree->bound = -HUGE_VAL;
    return SADDLE_OK;
}

static saddle_status sample_paths(task *job, welfare_record *record, sampler *s) {
    if (!s->search.job) {
        TRY(search_begin(&s->search, job, record->game));
        TRY(regrets_build(job, record->game, false, &s->reduced));
        TRY(lemke_howson_allocate(job, &s->reduced, &s->path));
    }
    for (uint64_t end = job->work + PATHS_TURN; job->work < end && !is_proven(record);) {
        lemke_howson_outcome outcome = PATH_CAPPED;
        s->search.done = false;
        lemke_howson_start_at_random(&s->path);
        TRY(lemke_howson_follow(&s->path, PATHS_TURN, &outcome));
        TRY(outcome == PATH_ARRIVED ? ignoring_failure(refinement_offer(&s->search, &s->path))
                                    : task_spend(job, record->game->rows));
        if (s->search.done) {
            TRY(welfare_record_offer(job, record, s->search.trial.p, s->search.trial.q,
                                     SADDLE_METHOD_LEMKE_HOWSON));
        }
    }
    return SADDLE_OK;
}

static saddle_status bound_by_correlation(task *job, welfare_record *record) {
    double bound = HUGE_VAL;
    TRY(WITH_DEADLINE(job, task_share_of_time(job, CORRELATED_SHARE),
                      correlated_welfare_bound(job, &record->resolved, CORRELATED_WORK, &bound)));
    record->tree.bound = smaller(bound / WELFARE_UNIT, record->tree.bound);
    return SADDLE_OK;
}

static saddle_status search_without_tree(task *job, welfare_record *record) {
    sampler paths = {0};
    TRY(bound_by_correlation(job, record));
    for (uint64_t end = job->work + WORK_WITHOUT_TREE; job->work < end && !is_proven(record);) {
        TRY(sample_paths(job, record, &paths));
    }
    return SADDLE_OK;
}

static saddle_status search_tree(task *job, welfare_record *record) {
    support_tree *tree = &record->tree;
    sampler paths = {0};
    TRY(support_tree_probe(job, tree, PROBING_WORK));
    TRY(support_tree_search(job, tree, TREE_TURN));
    TRY(support_tree_is_over(tree) ? SADDLE_OK : bound_by_correlation(job, record));
    while (!support_tree_is_over(tree)) {
        TRY(sample_paths(job, record, &paths));
        TRY(support_tree_search(job, tree, TREE_TURN));
    }
    return SADDLE_OK;
}

static saddle_status search(task *job, welfare_record *record) {
    support_tree *tree = &record->tree;
    if (!support_tree_fits(record->game)) {
        return search_without_tree(job, record);
    }
    TRY(support_tree_init(job, &record->resolved, tree));
    tree->offer = offer_from_tree;
    tree->settle = record->exact ? settle_exactly : NULL;
    tree->context = record;
    welfare_record_update(record);
    if (record->result->classification.kind == SADDLE_STRATEGICALLY_ZERO_SUM &&
        record->result->profile.is_equilibrium) {
        TRY(record->exact ? settle_face(job, record)
                          : ignoring_failure(optimal_sets_visit(job, record->game, record->result,
                                                                false, confine_to_faces, record)));
    }
    /* Among payoffs of very different sizes, only integers can tell the small ones apart. */
    if (support_tree_is_blunt(tree, record->exact) && !is_proven(record)) {
        saddle_status status = welfare_record_all(job, record);
        if (status != SADDLE_TOO_LARGE) {
            return status;
        }
    }
    TRY(search_tree(job, record));
    return is_proven(record) ? SADDLE_OK : welfare_record_all(job, record);
}

static saddle_status improve(task *job, welfare_record *record, exact_welfare *exact) {
    if (job->settings.exact) {
        TRY(exact_welfare_init(job, record->game, record->result, exact));
        record->exact = exact;
    }
    welfare_record_update(record);
    TRY(welfare_record_offer(job, record, record->trial.p, record->trial.q, SADDLE_METHOD_PURE));
    return is_proven(record) ? SADDLE_OK : search(job, record);
}

saddle_status welfare_select(task *job, const saddle_game *game, saddle_result *result) {
    welfare_record record = {
        .game = game, .result = result, .tree = {.cutoff = -HUGE_VAL, .rounding = HUGE_VAL}};
    exact_welfare exact;
    saddle_class kind = result->classification.kind;
    if ((kind == SADDLE_ZERO_SUM || kind == SADDLE_CONSTANT_SUM) &&
        result->profile.is_equilibrium) {
        record.tree.bound = -HUGE_VAL; /* every equilibrium has the same welfare */
    } else {
        TRY(measure_new_profile(&job->scratch, game, &record.trial));
        TRY(WITH_DEADLINE(job, 0, resolve_game(job, game, &record.resolved)));
        saddle_status status = welfare_record_confirm(job, &record);
        TRY(WITH_DEADLINE(job, 0, welfare_record_scan(job, &record)));
        status = status == SADDLE_OK ? improve(job, &record, &exact) : status;
        TRY(status == SADDLE_TIME_LIMIT ? SADDLE_OK : forgiving(status));
        job->reason = NULL;
    }
    claim_welfare(ceiling_of(&record), &result->profile, &result->selection);
    return SADDLE_OK;
}
