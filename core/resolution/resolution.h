/* The one rule for ties: how far a payoff may be from what its author meant. */
#ifndef CORE_RESOLUTION_RESOLUTION_H
#define CORE_RESOLUTION_RESOLUTION_H

#include "core/base/task.h"

#include <float.h>
#include <math.h>

/* Four roundings in making a payoff, as a share of its size. For the difference of two, that is
 * just within what `is_equilibrium` forgives. */
#define PAYOFF_ROUNDING (2 * DBL_EPSILON)

/* A payoff may miss its grid by this share of a step too, since one near 0 may be what is left of
 * terms a thousand times as large. That never makes two payoffs tie. */
#define GRID_SLACK 1e-12

/* Whole numbers up to here hardly arise from rounding, and a sum of four is exact. */
#define LARGEST_EXACT_WHOLE 0x1p51

/* Of one player's payoffs. */
typedef struct {
    double exact_below; /* smaller payoffs were not rounded; infinite if none was */
    /* The rounding of what the doubles no longer show, such as a term that was taken out. Without
     * any, equal doubles stand for equal payoffs. */
    double hidden;
} resolution;

#define RESOLUTION_EXACT ((resolution){INFINITY, 0})
#define RESOLUTION_ROUNDED ((resolution){0, 0})

static inline bool resolution_is_exact(resolution r) {
    return r.exact_below == INFINITY;
}

static inline double payoff_doubt(resolution r, double payoff) {
    return fabs(payoff) < r.exact_below ? 0 : PAYOFF_ROUNDING * fabs(payoff) + r.hidden;
}

/* Two payoffs tie if they differ by no more than this. */
static inline double difference_doubt(resolution r, double x, double y) {
    double doubt = payoff_doubt(r, x) + payoff_doubt(r, y);
    return ((x == y) & (r.hidden == 0)) ? 0 : doubt;
}

/* Whether x is greater than y, and no tie. */
static inline bool clearly_exceeds(resolution r, double x, double y) {
    return x - y > difference_doubt(r, x, y);
}

/* For the payoffs multiplied by a power of two. */
static inline resolution resolution_scaled(resolution r, double scale) {
    return (resolution){r.exact_below * fabs(scale),
                        r.hidden > 0 ? fmax(r.hidden * fabs(scale), DBL_TRUE_MIN) : 0};
}

/* A count of steps stands for the payoff origin + step · count. */
typedef struct {
    double step;
    const double *origins; /* NULL if the payoffs are not counts */
    size_t stride;         /* 1 if each action of the opponent has its own origin, and else 0 */
} grid_scale;

static inline double grid_origin(grid_scale scale, size_t reply) {
    return scale.origins ? scale.origins[reply * scale.stride] : 0;
}

/* A game with the resolution of its payoffs, worked out once from the caller's own numbers. */
typedef struct {
    const saddle_game *given;
    resolution of_given[2];
    /* The game with the best responses that were meant. Payoffs that lie on a grid are counted in
     * its steps, so that their ties are exact in any unit; other payoffs are the given ones. */
    saddle_game meant;
    resolution of_meant[2];
    grid_scale scales[2];
} resolved_game;

static inline bool resolved_game_is_exact(const resolved_game *game) {
    return resolution_is_exact(game->of_meant[0]) && resolution_is_exact(game->of_meant[1]);
}

/* In scratch memory. Under `exact` nothing is restated, and the resolution is only how far the
 * doubles are from the fractions. Payoffs that are not finite are left for the caller to find. */
saddle_status resolve_game(task *job, const saddle_game *game, resolved_game *resolved);

/* The meant game with each payoff moved by a few times its doubt, in the `direction` ±1, in
 * scratch memory. A tie that rounding broke one way breaks the other way in one of the two. */
saddle_status resolved_game_jitter(task *job, const resolved_game *resolved, double direction,
                                   saddle_game *moved);

#endif
