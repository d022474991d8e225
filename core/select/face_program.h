/* The extremes of each probability over a face, by the primal simplex method with steepest-edge
 * pricing. Each program starts from the basis of the last. */
#ifndef CORE_SELECT_FACE_PROGRAM_H
#define CORE_SELECT_FACE_PROGRAM_H

#include "core/base/random.h"
#include "core/select/dense_dictionary.h"
#include "core/select/face.h"

typedef struct {
    const optimal_face *face;
    /* The labels are the free weights, the constraints, and last what the weights lack of 1. The
     * last row is the objective, and the last two columns the values and their perturbed copies. */
    dense_dictionary form;
    bool loaded;
    random_stream stream;
    double *scales; /* by label: its variable in the dictionary is the true one times this */
    double *totals; /* of all weights, for a unit of each free one */
    double *norms, *reduced;
    /* After each solve: */
    double *weights; /* the probabilities of the playable actions at a vertex */
    double bound;    /* no point of the face does better, by the dual solution */
    bool proven;     /* the vertex is in the face, and meets the bound */
} face_program;

saddle_status face_program_init(task *job, const optimal_face *face, face_program *program);

/* Maximises `sign`, which is ±1, times the probability of the playable action at `position`. */
saddle_status face_program_maximise(task *job, face_program *program, size_t position, double sign);

#endif
