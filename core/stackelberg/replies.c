#include "core/stackelberg/replies.h"

#include "core/linalg/vector.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* For an exact answer, a floating-point program is cut off this many tolerances below the best, so
 * that its rounded bound still proves the reply worse. */
static const double EXACT_MARGIN = 1000;

typedef struct {
    size_t reply;
    double bound;
} ranked_reply;

static int compare_replies(const void *left, const void *right) {
    const ranked_reply *x = left;
    const ranked_reply *y = right;
    if (x->bound != y->bound) {
        return x->bound > y->bound ? -1 : 1;
    }
    return (x->reply > y->reply) - (x->reply < y->reply);
}

/* By the most that each could give the leader. */
static saddle_status rank_replies(task *job, const commitment *c, ranked_reply *ranking) {
    const size_t work_per_reply = 64;
    const payoff_view *leader = &c->lp.given[0];
    size_t replies = c->lp.players[1].actions;
    for (size_t j = 0; j < replies; j++) {
        ranking[j] = (ranked_reply){j, c->has_doubles ? -INFINITY : INFINITY};
    }
    for (size_t i = 0; i < leader->actions && c->has_doubles; i++) {
        for (size_t j = 0; j < replies; j++) {
            double payoff = scaled_payoff(leader, i, j);
            double most = payoff - c->lp.centre.high + payoff_doubt(leader->doubt, payoff);
            ranking[j].bound = larger(ranking[j].bound, most);
        }
        TRY(task_spend(job, replies));
    }
    qsort(ranking, replies, sizeof(ranked_reply), compare_replies);
    return task_spend(job, work_per_reply * replies);
}

/* A reply whose bound is at most this cannot improve on the best. */
static double cutoff(const task *job, const commitment *c) {
    if (c->best.count == 0 || !c->has_doubles) {
        return -INFINITY;
    }
    return c->value.value + (job->settings.exact ? -1 : 1) * c->value.tolerance;
}

/* Takes the set's probabilities as the best, and returns them without their zeros. */
static saddle_correlation list_support(const working_set *set, saddle_cell *cells) {
    saddle_correlation support = {.cells = cells};
    for (size_t k = 0; k < set->cell_count; k++) {
        if (set->cells[k].probability > 0) {
            cells[support.count++] = set->cells[k];
        }
    }
    return support;
}

/* OUTCOME_GAVE_UP if the set's strategy would be the best, but fails the judge. */
static saddle_status offer(task *job, commitment *c, const working_set *set) {
    objective_value reached = incentive_lp_value(&c->lp, set->cells, set->cell_count);
    if (!(reached.value > cutoff(job, c))) {
        return SADDLE_OK;
    }
    saddle_cell *cells = arena_alloc(&job->scratch, set->cell_count, sizeof(saddle_cell));
    TRY(task_allocated(job));
    saddle_correlation found = list_support(set, cells);
    TRY(incentives_measure(job, &c->lp, &found));
    if (!found.is_equilibrium) {
        return OUTCOME_GAVE_UP;
    }
    found.cells = memcpy(c->best.cells, cells, found.count * sizeof(saddle_cell));
    c->best = found;
    c->value = reached;
    return SADDLE_OK;
}

static saddle_status solve_in_doubles(task *job, commitment *c, generation *search) {
    TRY(incentive_lp_focus(job, &c->lp, c->lp.first_column));
    generation_restart(search);
    ceiling_forget(search->proof);
    double floor = c->value.value;
    floor -= job->settings.exact ? EXACT_MARGIN * c->value.tolerance : 0;
    if (c->best.count > 0 && floor > search->floor.value) {
        search->floor = (objective_value){floor, c->value.tolerance, c->value.leeway};
    }
    TRY(generation_run(job, search, GENERATION_FRESH));
    return search->found && !job->settings.exact ? offer(job, c, &search->set) : SADDLE_OK;
}

/* ---- In integers ---- */

static saddle_status solve_in_integers(task *job, commitment *c, working_set *set) {
    exact_lp exact;
    exact_optimum optimum;
    bool has_floor = job->settings.exact && c->best.count > 0;
    if (job->settings.exact) {
        exact = exact_lp_of_leader(&c->lp, &c->integers, c->leader);
    } else {
        job->fallbacks++;
        TRY(exact_lp_of_doubles(job, &c->lp, &exact));
    }
    TRY(exact_generation_run(job, &exact, has_floor ? c->exact_value : NULL, set, &optimum));
    if (!optimum.found) {
        return SADDLE_OK;
    }
    if (!job->settings.exact) {
        saddle_status status = offer(job, c, set);
        return status == OUTCOME_GAVE_UP ? OUTCOME_UNDERFLOW : status;
    }
    for (size_t i = 0; i < c->exact_strategy.count; i++) {
        mpz_set_ui(c->exact_strategy.weights + i, 0);
    }
    for (size_t k = 0; k < set->cell_count; k++) {
        mpz_set(c->exact_strategy.weights + set->cells[k].row, optimum.weights.weights + k);
    }
    mpq_set(c->exact_value, optimum.value);
    c->best = list_support(set, c->best.cells);
    c->value = incentive_lp_value(&c->lp, set->cells, set->cell_count);
    return SADDLE_OK;
}

static saddle_status allocate_exact_best(task *job, commitment *c) {
    const integer_matrix *follower = &c->integers.payoffs[1 - c->leader];
    size_t bits = 2 * integer_minor_bits(follower) + c->integers.payoffs[c->leader].bits;
    c->exact_strategy =
        (mixture){follower->columns, integers_new(&job->scratch, follower->columns, 0)};
    c->exact_value = rationals_new(&job->scratch, 1, bits);
    arena_charge(&job->scratch, size_min(follower->rows, follower->columns) * bits / 8);
    return task_allocated(job);
}

/* ---- The search ---- */

/* Whether floating point has proved the reply infeasible, or worse than the best. */
static bool is_ruled_out(const task *job, const commitment *c, const generation *search) {
    double least = 0;
    double most = 0;
    vector_range(c->lp.objective.cells, incentive_lp_cells(&c->lp), &least, &most);
    double below_all = least - 2 * DBL_EPSILON * fabs(least);
    return search->proof->bound < larger(cutoff(job, c), below_all);
}

static saddle_status try_reply(task *job, commitment *c, generation *search) {
    arena_block *mark = job->scratch.top;
    if (c->has_doubles) {
        saddle_status status = solve_in_doubles(job, c, search);
        arena_rewind(&job->scratch, mark);
        TRY(ignoring_failure(status));
        if ((status == SADDLE_OK && !job->settings.exact) || is_ruled_out(job, c, search)) {
            return SADDLE_OK;
        }
    } else {
        working_set_restart(&c->lp, &search->set);
    }
    TRY(solve_in_integers(job, c, &search->set));
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

saddle_status replies_search(task *job, commitment *c) {
    size_t replies = c->lp.players[1].actions;
    ceiling proof;
    generation search;
    TRY(ceiling_new(job, &c->lp, &proof));
    TRY(generation_new(job, &c->lp, &proof, &search));
    TRY(job->settings.exact ? allocate_exact_best(job, c) : SADDLE_OK);
    c->best = (saddle_correlation){
        .cells = arena_alloc(&job->scratch, search.set.most_cells, sizeof(saddle_cell))};
    ranked_reply *ranking = arena_alloc(&job->scratch, replies, sizeof(ranked_reply));
    TRY(task_allocated(job));
    TRY(rank_replies(job, c, ranking));
    for (size_t k = 0; k < replies && ranking[k].bound >= cutoff(job, c); k++) {
        c->lp.first_column = ranking[k].reply;
        TRY(try_reply(job, c, &search));
    }
    return c->best.count > 0 ? SADDLE_OK : SADDLE_FAILED;
}
