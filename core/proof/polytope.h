/* The judge of what the opponent can earn in a face of a player's best-response polytope,
 *
 *     x ≥ 0,   slacks = 1 − N x ≥ 0,
 *
 * where N holds the opponent's payoffs mapped into [1, 2]. The opponent earns 1/Σx. */
#ifndef CORE_PROOF_POLYTOPE_H
#define CORE_PROOF_POLYTOPE_H

#include "core/linalg/matrix.h"
#include "core/resolution/resolution.h"

/* Welfare is counted in this unit, in which neither sums nor their differences overflow. */
#define WELFARE_UNIT 8.0

/* Of a cell of N and of the sums that it enters. */
#define POLYTOPE_ROUNDING (16 * DBL_EPSILON)

/* Variables have the labels of their actions: player 1's first, then player 2's. */
typedef struct {
    matrix payoffs;      /* N, with the opponent's actions as rows */
    double low, range;   /* the payoff that 1 stands for, and how much more 2 does */
    double rounding;     /* POLYTOPE_ROUNDING, and the doubt in a cell of N */
    size_t first_weight; /* the labels of x and of the slacks start at these */
    size_t first_slack;
    double *work;
} polytope_shape;

saddle_status polytope_shape_new(task *job, const resolved_game *game, size_t player,
                                 polytope_shape *shape);

/* Σx is at least this in every game within the resolution, where the variables flagged by label in
 * `zero` are 0. Any multipliers will do, one for each of the `count` labels. */
double polytope_least_sum(const polytope_shape *shape, const bool *zero, const size_t *labels,
                          const double *multipliers, size_t count);

#endif
