/* saddle_correlated: the steps of the search, each tried only if those before it leave a gap. */
#include "core/correlated/correlated.h"

#include "core/correlated/central_path.h"
#include "core/correlated/competitive.h"
#include "core/correlated/exact_generation.h"
#include "core/correlated/presolve.h"
#include "core/linalg/vector.h"
#include "core/operation/operation.h"
#include "core/proof/claims.h"
#include "core/solve/solve.h"

#include <math.h>

enum {
    MOST_CELLS = 1000000,
    MOST_COARSE_CELLS = 4000000
};

static const double WELFARE[2] = {1, 1};

/* With no equilibrium in hand, the program gets this share of the time, and a search for a Nash
 * equilibrium the same share of what is then left. */
static const double SHARE_OF_TIME = 0.85;

static saddle_status offer_optimum(task *job, mediator *m) {
    return mediator_offer(job, m, m->search.set.cells, m->search.set.cell_count);
}

static saddle_status generate(task *job, mediator *m, generation_mode mode) {
    TRY(generation_run(job, &m->search, mode));
    TRY(m->search.found ? offer_optimum(job, m) : SADDLE_OK);
    return mediator_is_done(m) ? SADDLE_OK : OUTCOME_GAVE_UP;
}

/* Pivots are quickest to a small support, so they go first, for as long as the path would take. */
static saddle_status search_in_doubles(task *job, mediator *m) {
    if (mediator_is_done(m)) {
        return SADDLE_OK;
    }
    generation *search = &m->search;
    uint64_t work_limit = search->work_limit;
    uint64_t patience = central_path_cost(&m->lp);
    bool has_path = patience > 0 && job->work + patience < work_limit;
    search->work_limit = has_path ? job->work + patience : work_limit;
    saddle_status status = generate(job, m, GENERATION_FRESH);
    search->work_limit = work_limit;
    if (!has_path || status != OUTCOME_CAP_REACHED) {
        return status;
    }
    status = central_path_follow(job, m);
    TRY(ignoring_failure(status));
    if (status != SADDLE_OK) {
        job->fallbacks++;
        working_set_clear(&m->lp, &search->set);
    }
    return generate(job, m, status == SADDLE_OK ? GENERATION_GUIDED : GENERATION_FRESH);
}

static saddle_status search_in_integers(task *job, mediator *m) {
    const working_set *set = &m->search.set;
    exact_lp exact;
    exact_optimum optimum;
    job->fallbacks++;
    TRY(exact_lp_of_doubles(job, &m->lp, &exact));
    TRY(exact_generation_run(job, &exact, NULL, &m->search.set, &optimum));
    double reached = incentive_lp_value(&m->lp, set->cells, set->cell_count).value;
    TRY(offer_optimum(job, m));
    TRY(ceiling_offer_fractions(job, &m->proof, set->rows, optimum.prices, set->row_count,
                                reached));
    return mediator_is_done(m) ? SADDLE_OK : OUTCOME_UNDERFLOW;
}

static saddle_status optimise(task *job, mediator *m) {
    arena_block *mark = job->scratch.top;
    TRY(competitive_settle(job, m));
    TRY(presolve_dominated(job, m));
    saddle_status status = search_in_doubles(job, m);
    if (status == OUTCOME_GAVE_UP) {
        status = generate(job, m, GENERATION_WIDE); /* the judge may have refused a tie */
    }
    if (status == OUTCOME_GAVE_UP) {
        arena_rewind(&job->scratch, mark);
        status = search_in_integers(job, m);
    }
    arena_rewind(&job->scratch, mark);
    return status;
}

static saddle_status offer_nash_equilibrium(task *job, mediator *m) {
    saddle_result solved = {0};
    double until = task_share_of_time(job, SHARE_OF_TIME);
    TRY(ignoring_failure(WITH_DEADLINE(job, until, solve_game(job, m->game, &solved))));
    return solved.profile.is_equilibrium
               ? mediator_offer_product(job, m, solved.profile.p, solved.profile.q)
               : SADDLE_OK;
}

static bool is_fatal(saddle_status status) {
    return status == SADDLE_NO_MEMORY || status == SADDLE_CANCELLED || status == SADDLE_FAILED;
}

static saddle_status check_request(task *job, const saddle_game *game, const double weights[2]) {
    if (!isfinite(weights[0]) || !isfinite(weights[1])) {
        return task_refuse(job, SADDLE_INVALID, "Both weights must be finite.");
    }
    if (game->rows * game->columns > (job->settings.coarse ? MOST_COARSE_CELLS : MOST_CELLS)) {
        return task_refuse(job, SADDLE_TOO_LARGE,
                           "A correlated equilibrium takes a game of at most 1000000 cells, and a "
                           "coarse one at most 4000000.");
    }
    return SADDLE_OK;
}

static saddle_status correlate(task *job, const saddle_game *game, saddle_result *result) {
    const double *weights = job->settings.weights ? job->settings.weights : WELFARE;
    TRY(check_request(job, game, weights));
    /* Settings of other operations, whose steps this one uses. */
    job->settings.exact = false;
    job->settings.tolerance = job->settings.max_epsilon = 0;
    resolved_game resolved;
    mediator m;
    TRY(WITH_DEADLINE(job, 0, resolve_game(job, game, &resolved)));
    TRY(WITH_DEADLINE(job, 0, mediator_begin(job, &resolved, job->settings.coarse, weights, &m)));
    double until = task_share_of_time(job, m.best.count > 0 ? 1 : SHARE_OF_TIME);
    saddle_status status = WITH_DEADLINE(job, until, optimise(job, &m));
    TRY(is_fatal(status) ? status : SADDLE_OK);
    if (status != SADDLE_OK && m.reserve_count > 0) {
        TRY(WITH_DEADLINE(job, 0, mediator_offer(job, &m, m.reserve, m.reserve_count)));
    }
    TRY(m.best.count == 0 ? offer_nash_equilibrium(job, &m) : SADDLE_OK);
    if (m.best.count == 0) {
        return status;
    }
    job->reason = NULL;
    result->correlation = m.best;
    claim_correlation(&m.proof, weights, &result->correlation);
    return SADDLE_OK;
}

saddle_status saddle_correlated(const saddle_game *game, const saddle_settings *settings,
                                saddle_result *result) {
    return operation_run(game, settings, result, correlate, correlate);
}

saddle_status correlated_welfare_bound(task *job, const resolved_game *game, uint64_t most_work,
                                       double *bound) {
    arena_block *scratch = job->scratch.top;
    arena_block *output = job->output.top;
    mediator m;
    TRY(WITH_DEADLINE(job, 0, mediator_begin(job, game, false, WELFARE, &m)));
    m.search.work_limit = most_work > UINT64_MAX - job->work ? UINT64_MAX : job->work + most_work;
    saddle_status status = competitive_settle(job, &m);
    status = status == SADDLE_OK ? search_in_doubles(job, &m) : status;
    *bound = incentive_lp_upper_figure(&m.lp, m.proof.bound);
    arena_rewind(&job->scratch, scratch);
    arena_rewind(&job->output, output);
    return is_fatal(status) ? status : SADDLE_OK;
}
