/* The distance LP on a working set of its constraints, posed as a correction to a known transform.
 *
 * Of the 2mn constraints only a few for each line bind. Each engine solves on those found so far
 * and checks its point against every cell, which finds more.
 *
 * The unit of E is the distance of the base transform, and each line's payoffs are scaled to a
 * size near 1. So the problem is well scaled however small t is against the payoffs. */
#ifndef CORE_APPROX_RELAXATION_H
#define CORE_APPROX_RELAXATION_H

#include "core/approx/scan.h"

/* The share of the distance by which it may exceed the lower bound and count as optimal. */
static const double CERTIFIED_GAP = 1e-9;

/* A point x holds each line's change of factor and change of shift, and then t. */
static inline size_t factor_index(size_t line) {
    return 2 * line;
}

static inline size_t shift_index(size_t line) {
    return 2 * line + 1;
}

/* sign · (base + Σ over both lines of payoff · change of factor − change of shift) ≤ t */
typedef struct {
    uint32_t line[2]; /* the row, then the column */
    double payoff[2];
    double base, sign;
} cut;

typedef struct {
    const centred_game *game;
    size_t unknowns;
    transform base;
    double *stretch; /* for each line, what its payoffs are multiplied by; 0 holds its factor */
    double *least;   /* for each line, the change at which its factor is 1 */
    cut *cuts;
    size_t count, capacity;
    unsigned char *chosen; /* a bit for each side of each cell */
    transform trial;
    extremes found;
    transform *best;
    double *lower_bound;
    double *residual; /* workspace */
} relaxation;

/* Starts from `best`, whose distance is positive. From then on `best` and `lower_bound` are
 * improved in place. */
saddle_status relaxation_init(task *job, const centred_game *game, transform *best,
                              double *lower_bound, relaxation *lp);

/* The left side of a cut, less its constant: the part that is linear in x. */
static inline double cut_change(const cut *c, const double *x) {
    double change = 0;
    for (size_t end = 0; end < 2; end++) {
        change += c->payoff[end] * x[factor_index(c->line[end])] - x[shift_index(c->line[end])];
    }
    return c->sign * change;
}

/* out += weight · the gradient of cut_change */
static inline void cut_add_gradient(const cut *c, double weight, double *out) {
    double signed_weight = c->sign * weight;
    for (size_t end = 0; end < 2; end++) {
        out[factor_index(c->line[end])] += signed_weight * c->payoff[end];
        out[shift_index(c->line[end])] -= signed_weight;
    }
}

/* Measures x on the whole game, and keeps it if it is the best so far. Each line's highest and
 * lowest cell joins the cuts, while there is room, if sign · cell is above `threshold`. */
saddle_status relaxation_visit(task *job, relaxation *lp, const double *x, double threshold);

/* Raises the lower bound by weak duality, given a multiplier ≥ 0 for each of the first `count`
 * cuts. Returns what their infeasibility costs the bound, in the units of x. */
double relaxation_bound_below(relaxation *lp, const double *x, const double *multipliers,
                              size_t count);

/* A share of the distance, plus what rounding leaves in doubt. */
double allowed_gap(const centred_game *game, const transform *map, double share);

#endif
