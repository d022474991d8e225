/* Points of an optimal face in rational arithmetic, in scratch memory. Copies share equally. */
#ifndef CORE_SELECT_EXACT_FACE_H
#define CORE_SELECT_EXACT_FACE_H

#include "core/proof/faces.h"

/* Next to the face's interior point, with the ties that the faces claim. It has yet to be judged.
 */
saddle_status exact_face_interior(task *job, const integer_game *game, const optimal_faces *faces,
                                  size_t player, mixture *point);

/* An optimal strategy of proven faces that plays every playable action, with nearly these
 * probabilities. */
saddle_status exact_face_near(task *job, const integer_game *game, const optimal_faces *faces,
                              size_t player, const double *weights, mixture *point);

#endif
