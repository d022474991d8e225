/* What each action earns against a profile: the measure's two passes over the payoffs. */
#ifndef CORE_MEASURE_STANDING_H
#define CORE_MEASURE_STANDING_H

#include "core/base/task.h"
#include "core/linalg/matrix.h"

/* One player's view of the game. Payoffs are multiplied by `scale`, a signed power of two, so that
 * differences neither overflow nor vanish. */
typedef struct {
    matrix payoffs;
    size_t actions, replies; /* how many the player has, and the opponent */
    const double *own, *other;
    double scale, spread;
    size_t best;
    /* For each action, in expectation over the opponent's play: */
    double *high, *low; /* its payoff, in two parts */
    double *gap;        /* |best − own| */
    double *size;       /* |own| */
    /* For each reply, the range of the player's payoffs. */
    double *least, *most;
} standing;

static inline double standing_lead(const standing *who, size_t action, size_t rival) {
    return (who->high[action] - who->high[rival]) + (who->low[action] - who->low[rival]);
}

/* Fills in all but the gaps and sizes, in scratch memory. SADDLE_INVALID if a payoff is not finite.
 */
saddle_status standing_find(task *job, const saddle_game *game, const saddle_profile *profile,
                            standing players[2]);

/* Fills in the gaps and sizes of the played and the best actions, or else of all. */
saddle_status standing_compare(task *job, standing players[2], bool of_all);

#endif
