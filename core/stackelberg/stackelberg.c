/* saddle_stackelberg. Where the payoffs have a constant sum, the best commitment is a minimax
 * strategy; any other game is searched reply by reply. */
#include "core/classify/classify.h"
#include "core/exact/exact.h"
#include "core/linalg/vector.h"
#include "core/measure/measure.h"
#include "core/operation/operation.h"
#include "core/proof/ceiling.h"
#include "core/rational/equivalence.h"
#include "core/stackelberg/replies.h"
#include "core/zerosum/zerosum.h"

#include <math.h>

enum {
    MOST_CELLS = 25000000
};

static saddle_status begin(task *job, const saddle_game *game, commitment *c) {
    if (job->settings.leader > 2) {
        return task_refuse(job, SADDLE_INVALID, "leader must be 1 or 2.");
    }
    if (game->rows * game->columns > MOST_CELLS) {
        return task_refuse(job, SADDLE_TOO_LARGE,
                           "A commitment takes a game of at most 25000000 cells.");
    }
    job->settings.tolerance = 0; /* a setting of other operations, whose steps this one uses */
    *c = (commitment){game, .leader = job->settings.leader == 2};
    return resolve_game(job, game, &c->resolved);
}

static bool has_constant_sum(const saddle_classification *found) {
    return found->kind == SADDLE_ZERO_SUM || found->kind == SADDLE_CONSTANT_SUM;
}

static double *strategy_of(const saddle_profile *profile, size_t player) {
    return player == 0 ? profile->p : profile->q;
}

/* Any action that the follower plays in an equilibrium is a best response. */
static size_t likeliest_reply(const saddle_game *game, size_t leader,
                              const saddle_profile *saddle) {
    return vector_argmax(strategy_of(saddle, 1 - leader), leader == 0 ? game->columns : game->rows);
}

/* ---- In floating point ---- */

static saddle_status try_minimax(task *job, commitment *c) {
    saddle_result solved = {0};
    TRY(classify_game(job, c->game, &solved));
    if (!has_constant_sum(&solved.classification)) {
        return SADDLE_OK;
    }
    TRY(zerosum_solve_classified(job, c->game, &solved));
    size_t actions = c->lp.players[0].actions;
    c->best.cells = arena_alloc(&job->scratch, actions, sizeof(saddle_cell));
    TRY(task_allocated(job));
    c->lp.first_column = likeliest_reply(c->game, c->leader, &solved.profile);
    const double *strategy = strategy_of(&solved.profile, c->leader);
    for (size_t i = 0; i < actions; i++) {
        if (strategy[i] > 0) {
            c->best.cells[c->best.count++] = (saddle_cell){i, c->lp.first_column, strategy[i]};
        }
    }
    /* A sum can look constant just because the follower's payoffs dwarf the leader's. */
    double defect = 0;
    TRY(constant_sum_defect(job, c->game, &defect));
    TRY(incentive_lp_focus(job, &c->lp, c->lp.first_column));
    double tolerance = incentive_lp_value(&c->lp, c->best.cells, c->best.count).tolerance;
    return fabs(c->lp.given[0].scale) * defect <= tolerance
               ? incentives_measure(job, &c->lp, &c->best)
               : SADDLE_OK;
}

/* The follower's shortfall as a share of their widest range against one action of the leader. */
static saddle_status find_relative(task *job, const payoff_view *follower, size_t leader_actions,
                                   saddle_profile *profile) {
    double spread = 0;
    for (size_t i = 0; i < leader_actions && profile->well_supported > 0; i++) {
        double least = INFINITY;
        double most = -INFINITY;
        for (size_t j = 0; j < follower->actions; j++) {
            least = smaller(least, scaled_payoff(follower, j, i));
            most = larger(most, scaled_payoff(follower, j, i));
        }
        spread = larger(spread, most - least);
        TRY(task_spend(job, follower->actions));
    }
    profile->relative = spread > 0 ? profile->well_supported * fabs(follower->scale) / spread : 0;
    return SADDLE_OK;
}

static saddle_status commit(task *job, const saddle_game *game, saddle_result *result) {
    commitment c;
    TRY(begin(job, game, &c));
    TRY(incentive_lp_of_leader(job, &c.resolved, c.leader, &c.lp));
    c.has_doubles = true;
    TRY(ignoring_failure(try_minimax(job, &c)));
    TRY(c.best.is_equilibrium ? SADDLE_OK : replies_search(job, &c));
    saddle_profile *profile = &result->profile;
    TRY(measure_new_profile(&job->output, game, profile));
    for (size_t k = 0; k < c.best.count; k++) {
        strategy_of(profile, c.leader)[c.best.cells[k].row] = c.best.cells[k].probability;
    }
    strategy_of(profile, 1 - c.leader)[c.best.cells[0].column] = 1;
    profile->payoffs[c.leader] = c.best.payoffs[0];
    profile->payoffs[1 - c.leader] = c.best.payoffs[1];
    profile->well_supported = profile->nash = c.best.epsilon;
    profile->is_equilibrium = c.best.is_equilibrium;
    return find_relative(job, &c.lp.given[1], c.lp.players[0].actions, profile);
}

/* ---- Exactly ---- */

static saddle_status pure_mixture(task *job, size_t count, size_t action, mixture *mix) {
    *mix = (mixture){count, integers_new(&job->scratch, count, 1)};
    TRY(task_allocated(job));
    mpz_set_ui(mix->weights + action, 1);
    return SADDLE_OK;
}

/* The equilibrium's figures hold for each reply that it plays. */
static saddle_status report_exact_minimax(task *job, const commitment *c, saddle_profile *profile) {
    saddle_result solved = {0};
    mixture reply;
    TRY(exact_zerosum(job, c->game, &solved));
    *profile = solved.profile;
    TRY(pure_mixture(job, c->integers.payoffs[1 - c->leader].rows,
                     likeliest_reply(c->game, c->leader, profile), &reply));
    return c->leader == 0 ? mixture_publish(job, reply, &profile->q, &profile->exact_q)
                          : mixture_publish(job, reply, &profile->p, &profile->exact_p);
}

/* The judge finds both players' shortfalls, of which only the follower's counts. */
static saddle_status report_exact_best(task *job, const commitment *c, saddle_profile *profile) {
    size_t follower = 1 - c->leader;
    size_t reply = c->best.cells[0].column;
    mixture strategies[2];
    saddle_index_list responses[2];
    strategies[c->leader] = c->exact_strategy;
    TRY(pure_mixture(job, c->integers.payoffs[follower].rows, reply, &strategies[follower]));
    TRY(mixtures_report(job, &c->integers, strategies, profile, responses));
    profile->is_equilibrium = false;
    for (size_t k = 0; k < responses[follower].count; k++) {
        profile->is_equilibrium |= responses[follower].indices[k] == reply;
    }
    profile->well_supported = profile->nash = profile->relative = 0;
    mpq_set_ui(profile->exact_epsilon, 0, 1);
    return profile->is_equilibrium ? SADDLE_OK : SADDLE_FAILED;
}

static saddle_status commit_exactly(task *job, const saddle_game *game, saddle_result *result) {
    commitment c;
    blend sum;
    saddle_classification found = {0};
    TRY(begin(job, game, &c));
    TRY(equivalence_classify(job, game, &c.integers, &sum, &found));
    if (has_constant_sum(&found)) {
        return report_exact_minimax(job, &c, &result->profile);
    }
    saddle_status status = incentive_lp_of_leader(job, &c.resolved, c.leader, &c.lp);
    TRY(status == SADDLE_INVALID ? task_refuse(job, SADDLE_OK, NULL) : status);
    c.has_doubles = status == SADDLE_OK;
    TRY(replies_search(job, &c));
    return report_exact_best(job, &c, &result->profile);
}

saddle_status saddle_stackelberg(const saddle_game *game, const saddle_settings *settings,
                                 saddle_result *result) {
    return operation_run(game, settings, result, commit, commit_exactly);
}
