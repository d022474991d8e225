/* The polytope of a player's optimal strategies in a zero-sum game, with copies merged. */
#ifndef CORE_PROOF_OPTIMAL_FACE_H
#define CORE_PROOF_OPTIMAL_FACE_H

#include "core/base/task.h"
#include "core/linalg/matrix.h"

/* Up to a positive factor, the optimal strategies are those in which the first `free_count`
 * playable actions have weights z ≥ 0 with constraints · z ≥ 0. The first constraints give the
 * weights of the other playable actions, which are basic. Each further one is what the player gains
 * against an unplayable reply. A single point has no use for constraints. */
typedef struct {
    size_t actions;
    const size_t *original;     /* by action: the first that it is a copy of, or itself */
    saddle_index_list playable; /* originals */
    size_t free_count;          /* the dimension, plus 1 */
    matrix constraints;
    size_t *replies;  /* of the further constraints */
    double *scales;   /* by which their gains were multiplied */
    double *copies;   /* of each playable action */
    double *interior; /* their probabilities at a point that meets no constraint with equality */
} optimal_face;

static inline size_t face_basic_count(const optimal_face *face) {
    return face->playable.count - face->free_count;
}

/* Given the free weights at the start of `weights`, fills in the basic ones. */
void face_complete(const optimal_face *face, double *weights);

/* Turns the probabilities of the playable actions into a strategy in which copies share equally. */
void face_spread(const optimal_face *face, const double *weights, double *strategy);

/* Makes room for the constraints of a face that has its playable and free actions. */
saddle_status face_new_constraints(task *job, size_t most_replies, optimal_face *face);

/* Keeps the row after the last constraint, unless z ≥ 0 implies it. */
void face_keep_constraint(optimal_face *face, size_t reply, double scale);

#endif
