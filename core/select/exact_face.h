/* Points of the optimal faces in rational arithmetic. */
#ifndef CORE_SELECT_EXACT_FACE_H
#define CORE_SELECT_EXACT_FACE_H

#include "core/rational/mixture.h"
#include "core/select/optimal_sets.h"

/* Fractions next to a floating-point equilibrium of the sets, in scratch memory, with the same
 * supports and ties. Copies share equally. They have yet to be measured. */
saddle_status exact_face_point(task *job, const integer_game *game, const optimal_sets *sets,
                               const saddle_profile *near, mixture profile[2]);

/* Proves the faces' playable actions, copies and dimensions by such an interior point, or else
 * gives up. */
saddle_status exact_face_confirm(task *job, const integer_game *game, const optimal_sets *sets,
                                 mixture interior[2]);

/* Whether a player's optimal strategy in confirmed sets, from one of the above, is known to be
 * exactly that of the greatest entropy. In general that is irrational. */
saddle_status exact_face_is_greatest(task *job, const integer_game *game, const optimal_sets *sets,
                                     size_t player, mixture own, bool *greatest);

#endif
