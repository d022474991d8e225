/* The most that the opponent can earn in a face of a player's best-response polytope,
 *
 *     x ≥ 0,   slacks = 1 − N x ≥ 0,
 *
 * where N holds the opponent's payoffs mapped into [1, 2]. The opponent earns 1/Σx, so this
 * minimises Σx, by the dual simplex method on a dense dictionary that is cheap to copy. */
#ifndef CORE_SELECT_PAYOFF_BOUND_H
#define CORE_SELECT_PAYOFF_BOUND_H

#include "core/base/task.h"
#include "core/select/dense_dictionary.h"

/* Variables have the labels of their actions: player 1's first, then player 2's. */
typedef struct {
    matrix payoffs;      /* N, with the opponent's actions as rows */
    double rounding;     /* of a cell of N, and of a product with it */
    size_t first_weight; /* the labels of x and of the slacks start at these */
    size_t first_slack;
    double *work;
} polytope;

typedef struct {
    /* Each basic variable, and last Σx, in terms of the nonbasic ones and last of 1. */
    dense_dictionary form;
    bool *zero;   /* by label: fixed at 0 */
    double least; /* Σx is proven to be at least this; above 1 if the face is empty */
} polytope_face;

/* The whole polytope, at the origin. */
saddle_status polytope_face_new(task *job, const polytope *shape, polytope_face *face);

void polytope_face_copy(polytope_face *to, const polytope_face *from);

/* Raises `least` after variables were fixed, to the minimum or else to beyond `enough`. */
saddle_status polytope_face_tighten(task *job, const polytope *shape, polytope_face *face,
                                    double enough);

/* The current vertex, by label. */
void polytope_face_read(const polytope_face *face, double *values);

#endif
