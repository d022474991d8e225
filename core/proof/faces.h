/* The judges of both players' optimal faces.
 *
 * The certificate is a pair of optimal strategies in which each action is either played or clearly
 * no best response. By Goldman and Tucker (1956) there is such a pair, and it plays just the
 * playable actions. The rank of their block of payoffs then gives each face's dimension. */
#ifndef CORE_PROOF_FACES_H
#define CORE_PROOF_FACES_H

#include "core/proof/fair_payoffs.h"
#include "core/proof/optimal_face.h"
#include "core/rational/mixture.h"

typedef struct {
    optimal_face of[2];
    bool proven; /* by one of the functions below */

    fair_payoffs fair;   /* if it was in floating point */
    mixture interior[2]; /* if in integers: the certificate */
    double *extremes[2]; /* if integers found them: each playable action's least and most */
} optimal_faces;

/* In a symmetric game, one face may serve for both players. */
static inline bool faces_are_shared(const optimal_faces *faces) {
    return faces->of[0].interior == faces->of[1].interior;
}

/* Judges faces that an engine has described, on the game in which player 1 receives `payoffs`. What
 * must not be 0 is far from it, in every game within the resolution, and what must be 0 is a tie.
 * Otherwise OUTCOME_GAVE_UP. With no `doubt`, what must not be 0 is no tie on any grid either. */
saddle_status faces_check(task *job, matrix payoffs, const resolution *doubt, optimal_faces *faces);

/* Where payoffs are whole, a near tie is none. These two follow faces_check, and confirm its ties
 * by the rank modulo a prime. */
saddle_status faces_confirm_ties(task *job, const saddle_game *whole, optimal_faces *faces);

/* This one also checks `interior`, so that no tolerance has a say. */
saddle_status faces_confirm_exactly(task *job, const integer_game *game, optimal_faces *faces);

/* Works the faces out by the simplex method in integers, from an extreme equilibrium of a game that
 * is equivalent to a zero-sum one. OUTCOME_GAVE_UP if that would take more than some seconds. */
saddle_status faces_find_exactly(task *job, const integer_game *game, const mixture vertex[2],
                                 bool with_extremes, optimal_faces *faces);

/* The same if the vertex plays all its best responses, and so is the only equilibrium. */
saddle_status faces_of_exact_vertex(task *job, const integer_game *game, const mixture vertex[2],
                                    optimal_faces *faces);

#endif
