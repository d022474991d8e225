#include "core/approx/relaxation.h"

#include "core/linalg/vector.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* Several times what any game has been seen to need. */
enum {
    MOST_CUTS_PER_LINE = 64
};

/* A line this far below the largest keeps the factor 1: one that mattered could overflow. */
static const double NEGLIGIBLE_SIZE = 0x1p-900;

/* A gap within this many roundings of a cell cannot be told from 0. */
static const double ROUNDINGS_IN_GAP = 8;

static void add_cut(relaxation *lp, size_t row, size_t column, side s) {
    const centred_game *game = lp->game;
    size_t bit = SIDES * (row * game->columns + column - game->rows) + s;
    unsigned char mask = 1U << bit % CHAR_BIT;
    if (lp->count == lp->capacity || lp->chosen[bit / CHAR_BIT] & mask) {
        return;
    }
    lp->chosen[bit / CHAR_BIT] |= mask;
    lp->cuts[lp->count++] = (cut){
        .line = {(uint32_t)row, (uint32_t)column},
        .payoff = {centred_payoff(game, row, column) * lp->stretch[row],
                   centred_payoff(game, column, row) * lp->stretch[column]},
        .base = transform_cell(game, &lp->base, row, column) / lp->base.distance,
        .sign = s == HIGH ? 1 : -1,
    };
}

saddle_status relaxation_init(task *job, const centred_game *game, transform *best,
                              double *lower_bound, relaxation *lp) {
    size_t sides = SIDES * game->rows * game->columns;
    size_t capacity = size_min(sides, MOST_CUTS_PER_LINE * game->lines);
    *lp = (relaxation){
        .game = game,
        .unknowns = 2 * game->lines + 1,
        .base = transform_new(job, game),
        .stretch = arena_doubles(&job->scratch, game->lines),
        .least = arena_doubles(&job->scratch, game->lines),
        .cuts = arena_alloc(&job->scratch, capacity, sizeof(cut)),
        .capacity = capacity,
        .chosen = arena_alloc(&job->scratch, sides / CHAR_BIT + 1, 1),
        .trial = transform_new(job, game),
        .found = extremes_new(job, game),
        .best = best,
        .lower_bound = lower_bound,
        .residual = arena_doubles(&job->scratch, 2 * game->lines),
    };
    TRY(task_allocated(job));
    transform_copy(game, &lp->base, best);
    for (size_t k = 0; k < game->lines; k++) {
        double size = game->size[k] * game->scale;
        if (size > NEGLIGIBLE_SIZE) {
            lp->stretch[k] = unit_scale(size);
            lp->least[k] = (1 - best->factor[k]) / lp->stretch[k] / best->distance;
        }
    }
    /* Both sides of any one cell say that t ≥ 0, so that no working set is unbounded. */
    add_cut(lp, 0, game->rows, HIGH);
    add_cut(lp, 0, game->rows, LOW);
    return SADDLE_OK;
}

saddle_status relaxation_visit(task *job, relaxation *lp, const double *x, double threshold) {
    const centred_game *game = lp->game;
    double unit = lp->base.distance;
    for (size_t k = 0; k < game->lines; k++) {
        double factor = lp->base.factor[k] + x[factor_index(k)] * unit * lp->stretch[k];
        lp->trial.factor[k] = larger(factor, 1);
        lp->trial.shift[k] = lp->base.shift[k] + x[shift_index(k)] * unit;
    }
    TRY(scan_extremes(job, game, &lp->trial, &lp->found));
    if (lp->trial.distance < lp->best->distance) {
        transform_copy(game, lp->best, &lp->trial);
    }
    for (size_t k = 0; k < game->lines; k++) {
        for (side s = HIGH; s < SIDES; s++) {
            size_t partner = lp->found.partner[s][k];
            if ((s == HIGH ? 1 : -1) * lp->found.value[s][k] > threshold * unit) {
                add_cut(lp, size_min(k, partner), size_max(k, partner), s);
            }
        }
    }
    return task_spend(job, game->lines);
}

/* The cuts, averaged with the multipliers as weights, say t ≥ constant + residual · x. Exact
 * multipliers leave a residual only against the bounds of the factors. Any other is charged at its
 * worst over a box that reaches well beyond x, and the multipliers count only if that is tiny. */
double relaxation_bound_below(relaxation *lp, const double *x, const double *multipliers,
                              size_t count) {
    memset(lp->residual, 0, 2 * lp->game->lines * sizeof(double));
    double bound = 0;
    double infeasibility = 0;
    for (size_t c = 0; c < count; c++) {
        bound += multipliers[c] * lp->cuts[c].sign * lp->cuts[c].base;
        cut_add_gradient(lp->cuts + c, multipliers[c], lp->residual);
    }
    for (size_t k = 0; k < lp->game->lines; k++) {
        infeasibility += fabs(lp->residual[shift_index(k)]) * (1 + 2 * fabs(x[shift_index(k)]));
        if (lp->stretch[k] > 0) {
            double reach = 1 + 2 * fabs(x[factor_index(k)]);
            double slope = lp->residual[factor_index(k)];
            if (slope > 0 && lp->least[k] > -reach) {
                bound += slope * lp->least[k];
            } else {
                infeasibility += fabs(slope) * reach;
            }
        }
    }
    double unit = lp->base.distance / vector_sum(multipliers, count);
    if (infeasibility * unit <= allowed_gap(lp->game, lp->best, CERTIFIED_GAP)) {
        *lp->lower_bound = larger((bound - infeasibility) * unit, *lp->lower_bound);
    }
    return infeasibility;
}

double allowed_gap(const centred_game *game, const transform *map, double share) {
    return share * map->distance + ROUNDINGS_IN_GAP * transform_rounding(game, map);
}
