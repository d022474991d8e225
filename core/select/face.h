/* The polytope of a player's optimal strategies, with copies of an action merged. */
#ifndef CORE_SELECT_FACE_H
#define CORE_SELECT_FACE_H

#include "core/select/exchange.h"

/* Up to a positive factor, the optimal strategies are those in which the first `free_count`
 * playable actions have weights z ≥ 0 with constraints · z ≥ 0. The first constraints give the
 * weights of the other playable actions. A single point has no use for constraints. */
typedef struct {
    saddle_index_list playable; /* originals */
    size_t free_count;          /* the dimension, plus 1 */
    matrix constraints;
    double *copies;   /* of each playable action */
    double *interior; /* their probabilities at a point that meets no constraint with equality */
} optimal_face;

/* Fills in a face that has its playable actions, from their eliminated table. Gives up if it finds
 * no interior point. */
saddle_status face_describe(task *job, const fair_game *g, const exchange_table *t, size_t player,
                            optimal_face *face);

/* Given the free weights at the start of `weights`, fills in the rest and makes them sum to 1. */
saddle_status face_complete(const optimal_face *face, double *weights);

/* Takes the rounding errors out of probabilities that are short fractions. */
void face_tidy(const optimal_face *face, double *weights);

/* Turns the probabilities of the playable actions into a strategy in which copies share equally. */
void face_spread(const fair_game *g, size_t player, const optimal_face *face, const double *weights,
                 double *strategy);

/* Whether the player has only one optimal strategy. */
bool face_is_unique(const optimal_face *face);

#endif
