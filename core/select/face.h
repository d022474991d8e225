/* Describes a player's optimal face, in floating point. */
#ifndef CORE_SELECT_FACE_H
#define CORE_SELECT_FACE_H

#include "core/proof/optimal_face.h"
#include "core/select/exchange.h"

/* Fills in a face that has its playable actions, from their eliminated table. Gives up if it finds
 * no interior point. */
saddle_status face_describe(task *job, const fair_game *g, const exchange_table *t, size_t player,
                            optimal_face *face);

/* Takes the rounding errors out of probabilities that are short fractions. */
void face_tidy(const optimal_face *face, double *weights);

#endif
