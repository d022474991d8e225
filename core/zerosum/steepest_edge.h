/* The steepest-edge rule needs the length of each line of the tableau. The line's products with a
 * few random vectors of signs estimate that, and a pivot updates them as it does the values. */
#ifndef CORE_ZEROSUM_STEEPEST_EDGE_H
#define CORE_ZEROSUM_STEEPEST_EDGE_H

#include "core/base/random.h"
#include "core/zerosum/tableau.h"

typedef struct {
    matrix sketch;   /* a row for each random vector */
    double *probes;  /* those vectors */
    double *squares; /* of the lengths, by position, times a constant */
} edge_lengths;

saddle_status edge_lengths_new(task *job, const tableau *t, edge_lengths *e);

/* Measures the lines of `side`, without their entry at the position `border`. */
saddle_status edge_lengths_start(task *job, edge_lengths *e, tableau *t, int side, size_t border,
                                 random_stream *random);

/* For a pivot at `position` of `direction`, the tableau's line across the measured ones. `sign`
 * is 1 for ROWS and −1 for COLUMNS. */
void edge_lengths_update(const edge_lengths *e, size_t position, const double *direction,
                         double sign);

#endif
