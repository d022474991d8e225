/* Linear programs over a face, in GLPK. Each starts from the basis of the last. */
#ifndef CORE_SELECT_FACE_PROGRAM_H
#define CORE_SELECT_FACE_PROGRAM_H

#include "core/glpk/glpk.h"
#include "core/select/face.h"

typedef struct {
    const optimal_face *face;
    glp_prob *lp;
    double *totals; /* of all weights, for a unit of each free one */
    double *costs, *reduced;
    /* After each solve: */
    double *weights; /* the probabilities of the playable actions at a vertex */
    double bound;    /* no point of the face does better, by the dual solution */
    bool proven;     /* the vertex is in the face, and meets the bound */
} face_program;

/* As a glpk_body. */
typedef saddle_status (*face_program_body)(task *job, face_program *program, void *context);

saddle_status face_program_run(task *job, const optimal_face *face, face_program_body body,
                               void *context);

/* Maximises `objective`, which has an entry of size at most 1 for each playable action. */
saddle_status face_program_maximise(task *job, face_program *program, const double *objective);

#endif
