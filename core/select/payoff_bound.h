/* Minimises Σx over a face of a best-response polytope, by the dual simplex method on a dense
 * dictionary that is cheap to copy. */
#ifndef CORE_SELECT_PAYOFF_BOUND_H
#define CORE_SELECT_PAYOFF_BOUND_H

#include "core/proof/polytope.h"
#include "core/select/dense_dictionary.h"

typedef struct {
    /* Each basic variable, and last Σx, in terms of the nonbasic ones and last of 1. */
    dense_dictionary form;
    bool *zero;   /* by label: fixed at 0 */
    double least; /* Σx is proven to be at least this; above 1 if the face is empty */
    /* Room for a certificate. */
    size_t *labels;
    double *multipliers;
} polytope_face;

/* The whole polytope, at the origin. */
saddle_status polytope_face_new(task *job, const polytope_shape *shape, polytope_face *face);

void polytope_face_copy(polytope_face *to, const polytope_face *from);

/* Raises `least` after variables were fixed, to the minimum or else to beyond `enough`. */
saddle_status polytope_face_tighten(task *job, const polytope_shape *shape, polytope_face *face,
                                    double enough);

/* The current vertex, by label. */
void polytope_face_read(const polytope_face *face, double *values);

#endif
