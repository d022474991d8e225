/* Douglas-Rachford splitting (Lions and Mercier, 1979): a first-order search for a point that is
 * nearly an equilibrium.
 *
 * An equilibrium lies in two sets at once: the affine one in which the slacks are what the
 * opponent's weights make them, and the one in which no action has both a weight and a slack. This
 * is the primal-dual form of Douglas-Rachford splitting between the two. The second is not convex,
 * so nothing is guaranteed. But the iteration can rest only at an equilibrium, and it comes near
 * those with large supports, to which the pivoting paths are very long. */
#ifndef CORE_SOLVE_DOUGLAS_RACHFORD_H
#define CORE_SOLVE_DOUGLAS_RACHFORD_H

#include "core/base/random.h"
#include "core/solve/loss_operator.h"
#include "core/solve/regrets.h"

/* One player's equations: slack = loss − level, and Σ weight = 1. */
typedef struct {
    loss_operator losses;
    float *weight, *best_weight;          /* for each of the opponent's actions */
    float *slack, *residual, *multiplier; /* for each of the player's own */
    float sum_residual, sum_multiplier;
} douglas_rachford_side;

typedef struct {
    task *job;
    const regret_game *reduced;
    douglas_rachford_side sides[2];
    double *weights[2]; /* each player's, at the best point of the last run */
    bool converged;     /* that point is an equilibrium as far as single precision can tell */
} douglas_rachford;

/* Starts from equal weights. Takes 8 bytes of scratch memory for each cell. */
saddle_status douglas_rachford_begin(task *job, const regret_game *reduced,
                                     douglas_rachford *split);

/* Starts afresh from random weights. */
void douglas_rachford_restart(douglas_rachford *split, random_stream *stream);

/* Goes on from where the last run ended, until it converges or has had its iterations. */
saddle_status douglas_rachford_run(douglas_rachford *split, size_t iterations);

#endif
