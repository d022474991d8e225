/* Both players' optimal faces. */
#ifndef CORE_SELECT_FACES_H
#define CORE_SELECT_FACES_H

#include "core/select/face.h"

/* Decides all signs in `g`. In a `symmetric` game the first face serves for both. OUTCOME_GAVE_UP
 * if the ties are not consistent, which an interior point for each player rules out. */
saddle_status faces_find(task *job, fair_game *g, bool symmetric, optimal_face faces[2]);

/* The faces if they are single points, at the weights of `g`, whose signs are all decided. */
saddle_status faces_of_point(task *job, const fair_game *g, optimal_face faces[2]);

#endif
