/* Finds the grid, origin + step · count, on which payoffs lie but for their rounding. The step is
 * the greatest common divisor of their differences, by Euclid's algorithm on intervals. */
#ifndef CORE_RESOLUTION_GRID_H
#define CORE_RESOLUTION_GRID_H

#include "core/linalg/matrix.h"
#include "core/resolution/resolution.h"

typedef enum {
    GRID_ONE_ORIGIN,
    GRID_BY_COLUMN,
    GRID_BY_ROW
} grid_origins;

typedef struct {
    const double *counts; /* whole numbers, in the payoffs' layout; NULL if there is no grid */
    resolution doubt;     /* of the counts: a huge penalty may be too coarse to have an exact one */
    grid_scale scale;
    bool whole; /* the payoffs are themselves whole and exact */
} grid;

/* In scratch memory, of which it keeps none if there is no grid. */
saddle_status grid_find(task *job, matrix payoffs, grid_origins kind, grid *found);

#endif
