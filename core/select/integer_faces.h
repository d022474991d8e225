/* The optimal faces in integers, for what near ties or huge payoffs keep floating point from. */
#ifndef CORE_SELECT_INTEGER_FACES_H
#define CORE_SELECT_INTEGER_FACES_H

#include "core/proof/faces.h"

/* From an extreme equilibrium. */
saddle_status integer_faces_of_vertex(task *job, const integer_game *game, const mixture vertex[2],
                                      bool with_extremes, optimal_faces *faces);

/* Of the meant game, from a guess at an equilibrium. Gives up unless that game is small and
 * equivalent to a zero-sum one, and its faces keep their shape as its payoffs move in their doubt.
 */
saddle_status integer_faces_find(task *job, const resolved_game *game, const saddle_profile *near,
                                 bool with_extremes, optimal_faces *faces);

#endif
