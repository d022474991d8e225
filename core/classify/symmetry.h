/* A game is symmetric if Bᵀ = αA + 1uᵀ for some α > 0: the players then have the same best
 * responses, and some equilibrium has p = q. */
#ifndef CORE_CLASSIFY_SYMMETRY_H
#define CORE_CLASSIFY_SYMMETRY_H

#include "core/base/task.h"

typedef struct {
    bool holds;   /* up to the rounding of the payoffs, which must be finite */
    size_t finer; /* if so, the player whose preferences that rounding disturbs less */
} symmetry;

/* Stops at the first exception. */
saddle_status symmetry_test(task *job, const saddle_game *game, symmetry *found);

#endif
