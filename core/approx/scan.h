/* The pass over all of E, which is most of the cost of the distance LP. */
#ifndef CORE_APPROX_SCAN_H
#define CORE_APPROX_SCAN_H

#include "core/approx/transform.h"

typedef enum {
    HIGH,
    LOW,
    SIDES
} side;

/* For each line, its highest and its lowest cell of E, and the line that crosses it there. */
typedef struct {
    double *value[SIDES];
    size_t *partner[SIDES];
    double *rows; /* workspace. Like the columns above, it is repeated for each lane of the scan. */
} extremes;

/* Takes scratch memory, and leaves a refusal for task_allocated to report. */
extremes extremes_new(task *job, const centred_game *game);

/* Builds E a row at a time. Sets map->distance, which is infinite unless `map` is finite. */
saddle_status scan_extremes(task *job, const centred_game *game, transform *map, extremes *found);

#endif
