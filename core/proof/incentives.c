#include "core/proof/incentives.h"

#include "core/linalg/vector.h"
#include "core/measure/measure.h"

#include <float.h>
#include <math.h>

/* ---- Grouping ---- */

static size_t group_of(const incentive_lp *lp, saddle_cell cell, size_t player) {
    return lp->coarse ? 0 : cell_action(cell, player) - (player == 1 ? lp->first_column : 0);
}

/* A counting sort by the player's advice. */
static saddle_status visit_player(task *job, const incentive_lp *lp, const advice_group *all,
                                  advice_visitor visit, void *context) {
    size_t player = all->player;
    size_t groups = lp->coarse ? 1 : player == 0 ? lp->objective.rows : lp->objective.columns;
    size_t *next = arena_indices(&job->scratch, groups + 1 + all->count);
    saddle_cell *cells = arena_alloc(&job->scratch, all->count, sizeof(saddle_cell));
    TRY(task_allocated(job));
    size_t *positions = next + groups + 1;
    for (size_t k = 0; k < all->count; k++) {
        next[group_of(lp, all->cells[k], player) + 1] += all->cells[k].probability > 0;
    }
    for (size_t g = 0; g < groups; g++) {
        next[g + 1] += next[g];
    }
    for (size_t k = 0; k < all->count; k++) {
        if (all->cells[k].probability > 0) {
            size_t place = next[group_of(lp, all->cells[k], player)]++;
            cells[place] = all->cells[k];
            positions[place] = k;
        }
    }
    TRY(task_spend(job, groups + 4 * all->count));
    arena_block *mark = job->scratch.top;
    for (size_t g = 0, first = 0; g < groups; first = next[g++]) {
        if (next[g] > first) {
            advice_group group = {player,
                                  lp->coarse ? ANY_ADVICE : cell_action(cells[first], player),
                                  next[g] - first, cells + first, positions + first};
            TRY(visit(job, &group, context));
            arena_rewind(&job->scratch, mark);
        }
    }
    return SADDLE_OK;
}

saddle_status incentives_visit(task *job, const incentive_lp *lp, const saddle_cell *cells,
                               size_t count, advice_visitor visit, void *context) {
    arena_block *mark = job->scratch.top;
    for (size_t player = lp->first_player; player < 2; player++) {
        advice_group all = {.player = player, .count = count, .cells = cells};
        TRY(visit_player(job, lp, &all, visit, context));
        arena_rewind(&job->scratch, mark);
    }
    return SADDLE_OK;
}

/* ---- Judging ---- */

/* Subtracting within each cell first keeps the digits that an offset would take. */
incentive incentive_to_deviate(const payoff_view *who, const advice_group *group, size_t action,
                               double scale) {
    incentive found = {0};
    double obedient_size = 0;
    for (size_t k = 0; k < group->count; k++) {
        saddle_cell cell = group->cells[k];
        size_t reply = cell_action(cell, 1 - group->player);
        double obedient = scale * raw_payoff(who, cell_action(cell, group->player), reply);
        double deviant = scale * raw_payoff(who, action, reply);
        double gain = cell.probability * (deviant - obedient);
        found.gain += gain;
        found.gap += fabs(gain);
        found.size += cell.probability * fabs(deviant);
        obedient_size += cell.probability * fabs(obedient);
    }
    found.size = larger(found.size, obedient_size);
    return found;
}

VECTORISED static void add_gains(double *gains, double probability, double scale,
                                 const double *payoffs, double obedient, size_t count) {
#pragma omp simd
    for (size_t k = 0; k < count; k++) {
        gains[k] += probability * (scale * payoffs[k] - obedient);
    }
}

void incentives_add_gains(double *gains, double probability, double scale, const double *payoffs,
                          size_t obedient, size_t count) {
    add_gains(gains, probability, scale, payoffs, scale * payoffs[obedient], count);
}

/* Shrinks payoffs only as far as their differences need, so that the smallest still count. */
static double judging_scale(const payoff_view *who) {
    return copysign(larger(fabs(who->scale), 0x1p-3), who->scale);
}

typedef struct {
    const incentive_lp *lp;
    saddle_correlation *answer;
} verdict;

static saddle_status judge_group(task *job, const advice_group *group, void *context) {
    const verdict *v = context;
    const payoff_view *who = &v->lp->given[group->player];
    double scale = judging_scale(who);
    for (size_t action = 0; action < who->actions; action++) {
        incentive found = incentive_to_deviate(who, group, action, scale);
        v->answer->epsilon = larger(v->answer->epsilon, found.gain / fabs(scale));
        v->answer->is_equilibrium &= measure_is_negligible(found.gain, found.gap, found.size);
        TRY(task_spend(job, 2 * group->count));
    }
    return SADDLE_OK;
}

/* Σ x·payoff / Σ x */
static double expected_payoff(const incentive_lp *lp, const saddle_correlation *answer,
                              size_t player, compensated total) {
    const payoff_view *who = &lp->given[player];
    double scale = judging_scale(who);
    compensated sum = {0, 0};
    for (size_t k = 0; k < answer->count; k++) {
        saddle_cell cell = answer->cells[k];
        double payoff = raw_payoff(who, cell_action(cell, player), cell_action(cell, 1 - player));
        sum = compensated_add_product(sum, cell.probability, scale * payoff);
    }
    long double mean = ((long double)sum.high + sum.low) / ((long double)total.high + total.low);
    return (double)(mean / fabs(scale));
}

static compensated total_probability(const saddle_correlation *answer) {
    compensated total = {0, 0};
    for (size_t k = 0; k < answer->count; k++) {
        total = compensated_add_product(total, answer->cells[k].probability, 1);
    }
    return total;
}

saddle_status incentives_measure(task *job, const incentive_lp *lp, saddle_correlation *answer) {
    compensated total = total_probability(answer);
    /* Dividing by a sum that is 1 but for rounding would only spoil digits. */
    bool off = fabs((total.high - 1) + total.low) > DBL_EPSILON;
    answer->epsilon = 0;
    answer->is_equilibrium = answer->count > 0;
    for (size_t k = 0; k < answer->count; k++) {
        answer->cells[k].probability /= off ? total.high + total.low : 1;
        answer->is_equilibrium &= answer->cells[k].probability > 0;
    }
    total = off ? total_probability(answer) : total;
    for (size_t player = 0; player < 2; player++) {
        answer->payoffs[player] = expected_payoff(lp, answer, player, total);
    }
    verdict v = {lp, answer};
    return incentives_visit(job, lp, answer->cells, answer->count, judge_group, &v);
}
