#include "core/proof/ceiling.h"

#include "core/linalg/vector.h"
#include "core/rational/integers.h"

#include <string.h>

/* Of the tolerance: more than the error of cᵀx, which is summed in twice the precision. */
static const double ROUNDING_SHARE = 1e-5;

enum {
    /* Of c, a gain, its doubt, a product, and a price that stands for a fraction. */
    OTHER_ROUNDINGS = 8,
    FRACTION_WORK = 300
};

saddle_status ceiling_new(task *job, const incentive_lp *lp, ceiling *c) {
    *c = (ceiling){lp, INFINITY, false, arena_doubles(&job->scratch, incentive_lp_cells(lp))};
    return task_allocated(job);
}

void ceiling_forget(ceiling *c) {
    c->bound = INFINITY;
    c->by_value = false;
}

static void take_limits(ceiling *c) {
    double least = 0;
    double most = 0;
    if (vector_range(c->limits, incentive_lp_cells(c->lp), &least, &most) == 0) {
        c->bound = smaller(most, c->bound);
    }
}

/* ---- Prices ---- */

/* One deviation's cells in a row or a column, with the steps between their entries. */
typedef struct {
    const double *deviant, *obedient;
    double *limits, *sizes;
    size_t count, deviant_step, obedient_step, cell_step;
} line;

__attribute__((always_inline)) static inline void
charge_cells(line l, double price, double scale, resolution doubt, size_t deviant_step,
             size_t obedient_step, size_t cell_step) {
#pragma omp simd
    for (size_t t = 0; t < l.count; t++) {
        double deviant = scale * l.deviant[t * deviant_step];
        double obedient = scale * l.obedient[t * obedient_step];
        double gain = price * (deviant - obedient);
        double allowance = price * difference_doubt(doubt, deviant, obedient);
        l.limits[t * cell_step] -= gain - allowance;
        l.sizes[t * cell_step] += fabs(gain) + allowance;
    }
}

/* Steps that are known to the compiler make vector loops. */
VECTORISED static void charge_line(line l, double price, double scale, resolution doubt) {
    if (l.cell_step != 1 || l.obedient_step != 1) {
        charge_cells(l, price, scale, doubt, l.deviant_step, l.obedient_step, l.cell_step);
    } else if (l.deviant_step == 0) {
        charge_cells(l, price, scale, doubt, 0, 1, 1);
    } else {
        charge_cells(l, price, scale, doubt, 1, 1, 1);
    }
}

static saddle_status charge_deviation(task *job, const ceiling *c, deviation d, double *sizes) {
    const incentive_lp *lp = c->lp;
    const payoff_view *who = &lp->players[d.player];
    size_t first[2] = {0, lp->first_column};
    size_t end[2] = {lp->objective.rows, lp->first_column + lp->objective.columns};
    if (d.advice != ANY_ADVICE) {
        first[d.player] = d.advice;
        end[d.player] = d.advice + 1;
    }
    /* A line runs along a row, unless only one column is concerned. */
    size_t inner = end[1] - first[1] > 1;
    line l = {.count = end[inner] - first[inner],
              .deviant_step = inner == d.player ? 0 : who->reply_step,
              .obedient_step = inner == d.player ? who->action_step : who->reply_step,
              .cell_step = inner == 1 ? 1 : lp->objective.columns};
    for (size_t outer = first[1 - inner]; outer < end[1 - inner]; outer++) {
        saddle_cell cell = {inner == 1 ? outer : first[0], inner == 1 ? first[1] : outer, 0};
        const double *replies = who->cells + cell_action(cell, 1 - d.player) * who->reply_step;
        l.deviant = replies + d.action * who->action_step;
        l.obedient = replies + cell_action(cell, d.player) * who->action_step;
        l.limits = c->limits + cell_index(lp, cell);
        l.sizes = sizes + cell_index(lp, cell);
        charge_line(l, d.price, who->scale, who->doubt);
    }
    return task_spend(job, 3 * (end[0] - first[0]) * (end[1] - first[1]));
}

/* The number of a limit's terms and the sum of their sizes bound its rounding error. */
static saddle_status find_limits(task *job, ceiling *c, const deviation *rows, size_t count) {
    matrix objective = c->lp->objective;
    size_t cells = incentive_lp_cells(c->lp);
    arena_block *mark = job->scratch.top;
    double *sizes = arena_doubles(&job->scratch, cells + objective.rows + objective.columns);
    TRY(task_allocated(job));
    double *terms[2] = {sizes + cells, sizes + cells + objective.rows};
    double shared_terms = OTHER_ROUNDINGS;
    memcpy(c->limits, objective.cells, cells * sizeof(double));
    for (size_t k = 0; k < count; k++) {
        const deviation *row = rows + k;
        if (!(row->price <= 0)) {
            TRY(charge_deviation(job, c, *row, sizes));
            *(row->advice == ANY_ADVICE ? &shared_terms : terms[row->player] + row->advice) += 1;
        }
    }
    for (size_t i = 0, k = 0; i < objective.rows; i++) {
        for (size_t j = 0; j < objective.columns; j++, k++) {
            c->limits[k] += (shared_terms + terms[0][i] + terms[1][j]) * (DBL_EPSILON / 2) *
                            (sizes[k] + fabs(objective.cells[k]));
        }
    }
    arena_rewind(&job->scratch, mark);
    return task_spend(job, 4 * cells);
}

saddle_status ceiling_offer_prices(task *job, ceiling *c, const deviation *rows, size_t count) {
    TRY(find_limits(job, c, rows, count));
    take_limits(c);
    return SADDLE_OK;
}

/* `numbers` has room for two. */
static saddle_status find_exact_limit(task *job, ceiling *c, const deviation *rows,
                                      mpq_srcptr prices, size_t count, size_t index,
                                      mpq_ptr numbers) {
    saddle_cell cell = cell_at(c->lp, index);
    mpq_ptr limit = numbers;
    mpq_ptr term = numbers + 1;
    mpq_set_d(limit, cell_objective(c->lp, cell));
    for (size_t r = 0; r < count; r++) {
        if (mpq_sgn(prices + r) > 0 && deviation_applies(rows + r, cell)) {
            mpq_set_d(term, deviation_gain(c->lp, rows + r, cell));
            mpq_mul(term, term, prices + r);
            mpq_sub(limit, limit, term);
            job->work += FRACTION_WORK * mpz_size(mpq_denref(limit));
        }
    }
    double nearest = larger(saddle_nearest_double(limit), -DBL_MAX);
    mpq_set_d(term, smaller(nearest, DBL_MAX));
    c->limits[index] = mpq_cmp(term, limit) < 0 ? nextafter(nearest, INFINITY) : nearest;
    return task_spend(job, count);
}

saddle_status ceiling_offer_fractions(task *job, ceiling *c, const deviation *rows,
                                      mpq_srcptr prices, size_t count, double enough) {
    arena_block *mark = job->scratch.top;
    deviation *rounded = arena_alloc(&job->scratch, count, sizeof(deviation));
    TRY(task_allocated(job));
    size_t bits = DOUBLE_BITS;
    for (size_t r = 0; r < count; r++) {
        double price = rational_figure(prices + r);
        rounded[r] = rows[r];
        rounded[r].price = price <= 0 || isnormal(price) ? price : NAN;
        bits = size_max(bits, integer_bits(mpq_numref(prices + r)) +
                                  integer_bits(mpq_denref(prices + r)));
    }
    mpq_ptr numbers = rationals_new(&job->scratch, 2, 2 * bits);
    TRY(find_limits(job, c, rounded, count));
    for (size_t k = 0; k < incentive_lp_cells(c->lp); k++) {
        if (!(isfinite(c->limits[k]) && c->limits[k] <= enough)) {
            TRY(find_exact_limit(job, c, rows, prices, count, k, numbers));
        }
    }
    take_limits(c);
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

/* ---- A saddle point ---- */

saddle_status constant_sum_defect(task *job, const saddle_game *game, double *defect) {
    const size_t work_per_cell = 4;
    compensated first = {0, 0};
    *defect = 0;
    for (size_t k = 0; game->b && k < game->rows * game->columns; k++) {
        compensated sum = compensated_add_product((compensated){game->a[k], 0}, game->b[k], 1);
        first = k == 0 ? sum : first;
        double gap = fabs((sum.high - first.high) + (sum.low - first.low));
        *defect = isnan(gap) ? INFINITY : larger(*defect, gap);
        TRY(task_spend(job, work_per_cell));
    }
    return SADDLE_OK;
}

/* Each player can secure the value, so every equilibrium gives it. The profile's payoffs miss it by
 * at most its ε, and by the defect of each of the four sums that the proof compares. */
saddle_status ceiling_offer_saddle(task *job, ceiling *c, const saddle_profile *saddle,
                                   objective_value reached) {
    double defect = 0;
    TRY(constant_sum_defect(job, c->lp->game->given, &defect));
    double doubts[2] = {0, 0};
    for (size_t player = 0; player < 2; player++) {
        double scale = c->lp->given[player].scale;
        doubts[0] += fabs(c->lp->weights[player] * (scale * saddle->nash));
        doubts[1] += fabs(c->lp->weights[player] * (scale * (4 * defect)));
    }
    double rounding = ROUNDING_SHARE * reached.tolerance;
    c->bound = smaller(reached.value + (rounding + doubts[0] + doubts[1]), c->bound);
    c->by_value = saddle->is_equilibrium && doubts[1] <= reached.tolerance;
    return SADDLE_OK;
}

/* ---- Dominated actions ---- */

/* Whether, against each reply that is left, deviating to the mixture gains for certain. */
static bool step_holds(const incentive_lp *lp, const saddle_elimination *step,
                       const bool *removed_replies) {
    size_t player = step->player - 1;
    const payoff_view *who = &lp->players[player];
    bool holds = true;
    for (size_t reply = 0; reply < lp->players[1 - player].actions && holds; reply++) {
        double gain = 0;
        double size = 0;
        for (size_t k = 0; k < step->by.count; k++) {
            double term = fabs(step->weights[k]) *
                          least_gain(who->doubt, scaled_payoff(who, step->by.indices[k], reply),
                                     scaled_payoff(who, step->action, reply));
            gain += term;
            size += fabs(term);
        }
        holds = removed_replies[reply] || gain > (double)step->by.count * DBL_EPSILON * size;
    }
    return holds;
}

saddle_status ceiling_offer_removals(task *job, ceiling *c, const saddle_reduction *removals) {
    matrix objective = c->lp->objective;
    bool *removed[2] = {arena_alloc(&job->scratch, objective.rows, sizeof(bool)),
                        arena_alloc(&job->scratch, objective.columns, sizeof(bool))};
    TRY(task_allocated(job));
    for (size_t k = 0; k < removals->step_count && !c->lp->coarse; k++) {
        const saddle_elimination *step = removals->steps + k;
        if (!step_holds(c->lp, step, removed[2 - step->player])) {
            break;
        }
        removed[step->player - 1][step->action] = true;
        TRY(task_spend(job, 8 * step->by.count * c->lp->players[2 - step->player].actions));
    }
    double least = objective.cells[vector_argmin(objective.cells, incentive_lp_cells(c->lp))];
    for (size_t i = 0; i < objective.rows; i++) {
        for (size_t j = 0; j < objective.columns; j++) {
            matrix_row(objective, i)[j] =
                removed[0][i] || removed[1][j] ? least : matrix_row(objective, i)[j];
        }
    }
    return ceiling_offer_prices(job, c, NULL, 0); /* the best cell left */
}
