#include "core/correlated/generation.h"

#include "core/correlated/restricted_lp.h"
#include "core/correlated/sparse_lp.h"
#include "core/linalg/vector.h"

#include <math.h>

/* A cell joins if it promises this share of the tolerance, so that answers are well within it. */
static const double PRICING_SHARE = 1e-3;

saddle_status generation_new(task *job, const incentive_lp *lp, generation *g) {
    *g = (generation){lp, .limits = arena_doubles(&job->scratch, incentive_lp_cells(lp)),
                      .work_limit = UINT64_MAX};
    return working_set_new(job, lp, &g->set);
}

void generation_restart(generation *g) {
    double least = 0;
    double most = 0;
    vector_range(g->lp->objective.cells, incentive_lp_cells(g->lp), &least, &most);
    working_set_restart(g->lp, &g->set);
    double margin = larger(most - least, fabs(least));
    g->floor = (objective_value){least - (margin > 0 ? margin : 1), 0};
    g->floor.tolerance = (least - g->floor.value) / 2;
    g->bound = INFINITY;
    g->found = false;
}

saddle_status generation_offer_prices(task *job, generation *g, const deviation *rows,
                                      size_t count) {
    double bound = INFINITY;
    TRY(incentives_bound(job, g->lp, rows, count, g->limits, &bound));
    g->bound = smaller(bound, g->bound);
    return SADDLE_OK;
}

static saddle_status add_invited_deviations(task *job, const advice_group *group, void *context) {
    generation *g = context;
    const payoff_view *who = &g->lp->players[group->player];
    double *gains = arena_doubles(&job->scratch, who->actions);
    TRY(task_allocated(job));
    double noise = 0;
    for (size_t k = 0; k < group->count; k++) {
        noise += who->offset_noise * group->cells[k].probability;
    }
    for (size_t action = 0; action < who->actions; action++) {
        incentive found = incentive_to_deviate(g->lp, group, action, who->scale);
        gains[action] = found.gain > TIE_SHARE * found.gap + noise ? found.gain : 0;
    }
    TRY(task_spend(job, 2 * who->actions * (group->count + 1)));
    bool stuck = false; /* the judge has the last word on those */
    return working_set_add_rows(job, g->lp, group, gains, &g->set, &stuck);
}

/* Ties that rounding broke are taken as ties, which moves the optimum by up to this. */
static double price_of_noise(const generation *g) {
    double total = 0;
    for (size_t r = 0; r < g->set.row_count; r++) {
        total += g->set.rows[r].price * g->lp->players[g->set.rows[r].player].offset_noise;
    }
    return total;
}

static bool is_on_floor(const working_set *set) {
    double total = 0;
    for (size_t k = 0; k < set->cell_count; k++) {
        total += set->cells[k].probability;
    }
    /* The constraints are homogeneous, so a vertex is all fallback or has none. */
    return total < 0.5;
}

/* Given the optimum of the restricted program, grows the set or else decides. */
static saddle_status extend(task *job, generation *g, bool *done) {
    working_set *set = &g->set;
    size_t lines = set->cell_count + set->row_count;
    bool on_floor = is_on_floor(set);
    objective_value reached =
        on_floor ? g->floor : incentive_lp_value(g->lp, set->cells, set->cell_count);
    TRY(generation_offer_prices(job, g, set->rows, set->row_count));
    *done = g->bound <= g->floor.value + g->floor.tolerance;
    if (*done) {
        return SADDLE_OK;
    }
    if (!on_floor) {
        TRY(incentives_visit(job, g->lp, set->cells, set->cell_count, add_invited_deviations, g));
    }
    double threshold = reached.value + PRICING_SHARE * reached.tolerance;
    TRY(g->bound > threshold ? working_set_add_cells(job, g->lp, g->limits, threshold, set)
                             : SADDLE_OK);
    if (set->cell_count + set->row_count > lines) {
        return SADDLE_OK;
    }
    *done = g->bound <= reached.value + reached.tolerance + price_of_noise(g);
    g->found = *done && !on_floor;
    if (!*done && set->padded) {
        return OUTCOME_GAVE_UP;
    }
    set->padded = true;
    return SADDLE_OK;
}

saddle_status generation_run(task *job, generation *g) {
    bool done = false;
    while (!done) {
        if (g->set.cell_count > 0) {
            TRY(restricted_lp_solve(job, g->lp, g->floor.value, g->work_limit, &g->set));
        }
        TRY(extend(job, g, &done));
        if (!done && job->work > g->work_limit) {
            return OUTCOME_CAP_REACHED;
        }
    }
    return SADDLE_OK;
}
