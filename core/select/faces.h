/* Proposes both players' optimal faces to their judge in floating point. */
#ifndef CORE_SELECT_FACES_H
#define CORE_SELECT_FACES_H

#include "core/proof/faces.h"
#include "core/select/fair_game.h"

/* Succeeds if the judge finds that this vertex is the only equilibrium. `doubt` is as in
 * faces_check. */
saddle_status faces_of_vertex(task *job, matrix payoffs, const resolution *doubt,
                              const saddle_profile *vertex, optimal_faces *faces);

/* Decides all signs in `g`. In a `symmetric` game the first face may serve for both. */
saddle_status faces_find(task *job, fair_game *g, resolution doubt, bool symmetric,
                         optimal_faces *faces);

#endif
