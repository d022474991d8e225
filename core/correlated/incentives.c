#include "core/correlated/incentives.h"

#include "core/linalg/vector.h"
#include "core/measure/measure.h"

#include <float.h>
#include <math.h>
#include <string.h>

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
incentive incentive_to_deviate(const incentive_lp *lp, const advice_group *group, size_t action,
                               double scale) {
    const payoff_view *who = &lp->players[group->player];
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
    const payoff_view *who = &v->lp->players[group->player];
    double scale = judging_scale(who);
    for (size_t action = 0; action < who->actions; action++) {
        incentive found = incentive_to_deviate(v->lp, group, action, scale);
        v->answer->epsilon = larger(v->answer->epsilon, found.gain / fabs(scale));
        v->answer->is_equilibrium &= measure_is_negligible(found.gain, found.gap, found.size);
        TRY(task_spend(job, 2 * group->count));
    }
    return SADDLE_OK;
}

/* Σ x·payoff / Σ x */
static double expected_payoff(const incentive_lp *lp, const saddle_correlation *answer,
                              size_t player, compensated total) {
    const payoff_view *who = &lp->players[player];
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

saddle_status incentives_measure(task *job, const incentive_lp *lp, saddle_correlation *answer) {
    compensated total = {0, 0};
    bool positive = true;
    for (size_t k = 0; k < answer->count; k++) {
        total = compensated_add_product(total, answer->cells[k].probability, 1);
        positive &= answer->cells[k].probability > 0;
    }
    answer->epsilon = 0;
    answer->is_equilibrium = positive && fabs(total.high - 1) <= MEASURE_SUM_TOLERANCE;
    for (size_t player = 0; player < 2; player++) {
        answer->payoffs[player] = expected_payoff(lp, answer, player, total);
    }
    verdict v = {lp, answer};
    return incentives_visit(job, lp, answer->cells, answer->count, judge_group, &v);
}

/* ---- Bounding ---- */

/* With each limit go the sum of the sizes of its terms and their number, which bound its rounding
 * error. */
typedef struct {
    double *limits, *sizes;
    unsigned *terms;
} running_sums;

static saddle_status charge_deviation(task *job, const incentive_lp *lp, const deviation *row,
                                      running_sums sums) {
    size_t first[2] = {0, lp->first_column};
    size_t end[2] = {lp->objective.rows, lp->first_column + lp->objective.columns};
    if (row->advice != ANY_ADVICE) {
        first[row->player] = row->advice;
        end[row->player] = row->advice + 1;
    }
    const payoff_view who = lp->players[row->player];
    const deviation d = *row;
    double input_error = d.price * who.input_error;
    /* The inner loop runs along a row, unless only one column is concerned. */
    size_t inner = end[1] - first[1] > 1;
    size_t cell_step = inner == 1 ? 1 : lp->objective.columns;
    size_t obedient_step = inner == d.player ? who.action_step : who.reply_step;
    size_t deviant_step = inner == d.player ? 0 : who.reply_step;
    for (size_t outer = first[1 - inner]; outer < end[1 - inner]; outer++) {
        saddle_cell cell = {inner == 1 ? outer : first[0], inner == 1 ? first[1] : outer, 0};
        const double *replies = who.cells + cell_action(cell, 1 - d.player) * who.reply_step;
        const double *deviant = replies + d.action * who.action_step;
        const double *obedient = replies + cell_action(cell, d.player) * who.action_step;
        size_t k = cell_index(lp, cell);
        for (size_t t = 0; t < end[inner] - first[inner]; t++, k += cell_step) {
            double term = d.price * (who.scale * deviant[t * deviant_step] -
                                     who.scale * obedient[t * obedient_step]);
            sums.limits[k] -= term - input_error;
            sums.sizes[k] += fabs(term) + input_error;
            sums.terms[k]++;
        }
    }
    return task_spend(job, 3 * (end[0] - first[0]) * (end[1] - first[1]));
}

saddle_status incentives_bound(task *job, const incentive_lp *lp, const deviation *rows,
                               size_t count, double *limits, double *bound) {
    const unsigned other_roundings = 6; /* of c, a gain, a product, and a wide price */
    size_t cells = incentive_lp_cells(lp);
    arena_block *mark = job->scratch.top;
    running_sums sums = {limits, arena_doubles(&job->scratch, cells),
                         arena_alloc(&job->scratch, cells, sizeof(unsigned))};
    TRY(task_allocated(job));
    memcpy(limits, lp->objective.cells, cells * sizeof(double));
    for (size_t r = 0; r < count; r++) {
        TRY(rows[r].price > 0 ? charge_deviation(job, lp, rows + r, sums) : SADDLE_OK);
    }
    double input_error = fabs(lp->weights[0]) * lp->players[0].input_error +
                         fabs(lp->weights[1]) * lp->players[1].input_error;
    for (size_t k = 0; k < cells; k++) {
        double size = sums.sizes[k] + fabs(lp->objective.cells[k]);
        limits[k] += (sums.terms[k] + other_roundings) * (DBL_EPSILON / 2) * size + input_error;
    }
    double least = 0;
    *bound = vector_range(limits, cells, &least, bound) == 0 ? *bound : INFINITY;
    arena_rewind(&job->scratch, mark);
    return task_spend(job, 4 * cells);
}
