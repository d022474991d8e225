/* The vertices of a face of a best-response polytope, {x ≥ 0 : Mx ≤ 1}, each exactly once. */
#ifndef CORE_ENUMERATE_REVERSE_SEARCH_H
#define CORE_ENUMERATE_REVERSE_SEARCH_H

#include "core/rational/dictionary.h"
#include "core/rational/mixture.h"

/* Rows that are not listed must be implied by those that are. */
typedef struct {
    saddle_index_list rows; /* M's rows, the first `level` of which hold with equality */
    size_t level;
    saddle_index_list columns; /* the entries of x that may be positive */
} labelled_face;

/* A basis on the way back to the first, and the edge to try next there. */
typedef struct {
    dictionary form;
    size_t column;
} waypoint;

typedef struct {
    const integer_matrix *payoffs;
    dictionary form; /* its variables are renumbered, and `names` gives their own numbers back */
    size_t *names;
    size_t column;   /* the next edge to try */
    bool unreported; /* the current basis stands for a new vertex */
    bool finished;
    /* A ring of the latest waypoints, which spares most of the pivots that lead back. */
    waypoint *trail;
    size_t trail_room, trail_count, trail_end;
} reverse_search;

/* `long_walk` trades memory for speed. */
saddle_status reverse_search_init(task *job, const integer_matrix *payoffs, bool long_walk,
                                  reverse_search *walk);

saddle_status reverse_search_start(task *job, reverse_search *walk, const labelled_face *within);

/* Moves to the next vertex, or else sets `finished`. */
saddle_status reverse_search_next(task *job, reverse_search *walk);

/* One pivot at most of that move, for a walk that is not finished. */
saddle_status reverse_search_step(task *job, reverse_search *walk, bool *found);

/* Marks which of the vertex's weights, and then which of its slacks, are above 0. */
void reverse_search_signs(const reverse_search *walk, bool *positive);

/* The vertex, up to a positive factor. */
void reverse_search_weights(const reverse_search *walk, mixture out);

#endif
