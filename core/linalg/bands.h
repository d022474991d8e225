/* A loop over the rows of a matrix, cut into bands that lent threads may share. The cut depends on
 * the sizes alone, so the result does not depend on the threads. */
#ifndef CORE_LINALG_BANDS_H
#define CORE_LINALG_BANDS_H

#include "core/base/task.h"

typedef struct {
    size_t rows;
    size_t row_work;   /* counted for each row, as by task_spend */
    size_t least_rows; /* in a band, where each has a cost of its own; may be 0 */
} band_loop;

typedef struct {
    size_t top, end;
    /* No two bands with one lane run at once, and those of a lane run in order. So a lane may have
     * a buffer, or gather a partial sum. */
    size_t lane;
} band;

typedef void (*band_body)(void *context, band rows);

size_t bands_lanes(band_loop loop);

/* Counts the work, and heeds the limits between groups of bands. */
saddle_status bands_run(task *job, band_loop loop, band_body body, void *context);

#endif
