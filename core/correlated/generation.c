#include "core/correlated/generation.h"

#include "core/correlated/crossover.h"
#include "core/correlated/restricted_lp.h"
#include "core/correlated/self_dual.h"
#include "core/linalg/vector.h"
#include "core/rational/integers.h"

#include <math.h>

enum {
    /* A smaller restricted program is always solved to its end. */
    LEAST_ROUGH_SUPPORT = 16,
    /* A round may add half to the order of the basis, and this much. */
    EXTRA_ORDER = 64,
    /* A wide pivot then takes a tenth of a second. */
    MOST_WIDE_ORDER = 1200
};
/* Until the set has this many batches, cells join that only come near to being wanted, since
 * a program with too few is infeasible, and its prices say little. */
static const size_t BATCHES_AHEAD = 2;

/* A cell joins if it promises this share of the tolerance, so that answers are well within it. */
static const double PRICING_SHARE = 1e-3;
/* While the set grows quickly, the last part of each path would only be undone by the next. */
static const double ROUGH_SHARE = 0.03;

saddle_status generation_new(task *job, const incentive_lp *lp, ceiling *proof, generation *g) {
    *g = (generation){lp, .proof = proof, .work_limit = UINT64_MAX};
    return working_set_new(job, lp, &g->set);
}

void generation_restart(generation *g) {
    double least = 0;
    double most = 0;
    vector_range(g->lp->objective.cells, incentive_lp_cells(g->lp), &least, &most);
    working_set_restart(g->lp, &g->set);
    double margin = larger(most - least, fabs(least));
    g->floor = (objective_value){.value = least - (margin > 0 ? margin : 1)};
    g->floor.tolerance = (least - g->floor.value) / 2;
    g->done = g->found = false;
}

static saddle_status add_invited_deviations(task *job, const advice_group *group, void *context) {
    generation *g = context;
    const payoff_view *who = &g->lp->players[group->player];
    double *gains = arena_doubles(&job->scratch, who->actions);
    TRY(task_allocated(job));
    for (size_t k = 0; k < group->count; k++) {
        saddle_cell cell = group->cells[k];
        incentives_add_gains(gains, cell.probability, who->scale,
                             who->by_reply + cell_action(cell, 1 - group->player) * who->actions,
                             cell_action(cell, group->player), who->actions);
        TRY(task_spend(job, who->actions));
    }
    /* Only a gain near 0 may be a tie, and needs its gap. */
    double doubtful = TIE_SHARE * 2 * who->largest;
    for (size_t action = 0; action < who->actions; action++) {
        if (fabs(gains[action]) <= doubtful) {
            incentive found = incentive_to_deviate(who, group, action, who->scale);
            gains[action] = found.gain > TIE_SHARE * found.gap ? found.gain : 0;
            TRY(task_spend(job, group->count));
        }
    }
    return working_set_add_rows(job, g->lp, group, gains, &g->set, NULL);
}

static bool is_on_floor(const working_set *set) {
    double total = 0;
    for (size_t k = 0; k < set->cell_count; k++) {
        total += set->cells[k].probability;
    }
    /* The constraints are homogeneous, so a vertex is all fallback or has none. */
    return total < 0.5;
}

static size_t count_lines(const working_set *set) {
    return set->cell_count + set->row_count;
}

static saddle_status add_favoured_cells(task *job, generation *g, double threshold) {
    size_t batch = working_set_batch(&g->set);
    bool few = g->set.cell_count < BATCHES_AHEAD * batch;
    return working_set_add_cells(job, g->lp, g->proof->limits, few ? -INFINITY : threshold, batch,
                                 &g->set);
}

/* Grows the set, or else decides. With `rough`, the restricted program was left unfinished. */
static saddle_status extend(task *job, generation *g, bool rough, bool wide) {
    working_set *set = &g->set;
    size_t lines = count_lines(set);
    bool on_floor = is_on_floor(set);
    objective_value reached =
        on_floor ? g->floor : incentive_lp_value(g->lp, set->cells, set->cell_count);
    TRY(ceiling_offer_prices(job, g->proof, set->rows, set->row_count));
    g->done = g->proof->bound <= g->floor.value + g->floor.tolerance;
    if (g->done) {
        return SADDLE_OK;
    }
    if (!on_floor) {
        TRY(incentives_visit(job, g->lp, set->cells, set->cell_count, add_invited_deviations, g));
    }
    double threshold = rough ? set->level : reached.value + PRICING_SHARE * reached.tolerance;
    TRY(g->proof->bound > threshold ? add_favoured_cells(job, g, threshold) : SADDLE_OK);
    if (count_lines(set) > lines || rough) {
        return SADDLE_OK;
    }
    if (wide && !ceiling_is_met(g->proof, reached)) {
        TRY(ceiling_offer_fractions(job, g->proof, set->rows, g->wide_prices, set->row_count,
                                    threshold));
    }
    g->done = ceiling_is_met(g->proof, reached);
    g->found = g->done && !on_floor;
    if (!g->done && set->padded) {
        return OUTCOME_GAVE_UP;
    }
    set->padded = set->relaxed = true;
    return SADDLE_OK;
}

/* For the basis of the next round. */
static size_t room_for(const working_set *set) {
    size_t support = working_set_support(set);
    return size_min(support + support / 2 + EXTRA_ORDER,
                    size_min(set->cell_count, set->row_count) + 1);
}

/* `saved` carries the inverse of a basis in doubles from round to round, until it is outgrown. */
static saddle_status solve_restricted(task *job, generation *g, bool wide, self_dual_plan *plan,
                                      saved_inverse *saved) {
    size_t room = plan->room = room_for(&g->set);
    if (wide && room > MOST_WIDE_ORDER) {
        return OUTCOME_GAVE_UP;
    }
    if (!wide && room * room > saved->room) {
        *saved = (saved_inverse){.room = 2 * room * room,
                                 .cells = arena_doubles(&job->scratch, 2 * room * room)};
    }
    if (wide && g->set.row_count > g->wide_room) {
        g->wide_room = 2 * g->set.row_count;
        g->wide_prices = rationals_new(&job->scratch, g->wide_room, 2 * (size_t)DOUBLE_BITS);
    }
    arena_block *mark = job->scratch.top;
    sparse_lp sparse;
    wide_basis basis;
    TRY(restricted_lp_build(job, g->lp, g->floor.value, &g->set, &sparse));
    double *values = arena_doubles(&job->scratch, sparse.lines);
    TRY(task_allocated(job));
    if (plan->guided) {
        restricted_lp_load(&g->set, &sparse, values);
        TRY(crossover_choose_basis(job, &sparse, values));
    }
    TRY(wide ? wide_basis_begin(job, &sparse, room, &basis)
             : sparse_lp_begin(job, &sparse, room, saved));
    self_dual_plan run = *plan;
    run.wide = wide ? &basis : NULL;
    TRY(self_dual_solve(job, &sparse, &run, values));
    plan->stopped_early = run.stopped_early;
    restricted_lp_store(&sparse, values, &g->set);
    if (wide) {
        wide_basis_prices(&basis, g->wide_prices);
    } else {
        TRY(sparse_lp_save(job, &sparse, saved));
    }
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

static saddle_status take_rounds(task *job, generation *g, generation_mode mode) {
    bool wide = mode == GENERATION_WIDE;
    saved_inverse saved = {0};
    self_dual_plan plan = {mode == GENERATION_GUIDED, .work_limit = g->work_limit};
    g->set.padded = false;
    g->set.relaxed = wide;
    g->wide_room = 0;
    TRY(mode == GENERATION_FRESH ? SADDLE_OK : solve_restricted(job, g, wide, &plan, &saved));
    for (;;) {
        size_t lines = count_lines(&g->set);
        TRY(extend(job, g, plan.stopped_early, wide));
        if (g->done) {
            return SADDLE_OK;
        }
        TRY(generation_heed_work_limit(job, g));
        size_t support = working_set_support(&g->set);
        bool rough = support > LEAST_ROUGH_SUPPORT && count_lines(&g->set) > lines + support / 2;
        plan = (self_dual_plan){.enough = rough && !wide ? ROUGH_SHARE : 0,
                                .work_limit = g->work_limit};
        TRY(solve_restricted(job, g, wide, &plan, &saved));
    }
}

saddle_status generation_run(task *job, generation *g, generation_mode mode) {
    arena_block *mark = job->scratch.top;
    saddle_status status = take_rounds(job, g, mode);
    arena_rewind(&job->scratch, mark);
    /* Where the doubles only stand for exact payoffs, the caller has to go on in integers. */
    if (status == OUTCOME_GAVE_UP && mode != GENERATION_WIDE && !job->settings.exact) {
        job->fallbacks++;
        status = take_rounds(job, g, GENERATION_WIDE);
        arena_rewind(&job->scratch, mark);
    }
    return status;
}
