/* The pass over all of E, which is most of the cost of the distance LP. */
#ifndef CORE_APPROX_SCAN_H
#define CORE_APPROX_SCAN_H

#include "core/approx/transform.h"

typedef enum {
    HIGH,
    LOW,
    SIDES
} side;

enum {
    MOST_BANDS = 8
};

/* A run of rows that one thread scans, with each column's extremes among them. */
typedef struct {
    double *value[SIDES];
    size_t *partner[SIDES];
    double *row; /* workspace */
} band;

/* For each line, its highest and its lowest cell of E, and the line that crosses it there. */
typedef struct {
    double *value[SIDES];
    size_t *partner[SIDES];
    size_t band_count;
    band bands[MOST_BANDS];
} extremes;

/* Takes scratch memory, and leaves a refusal for task_allocated to report. */
extremes extremes_new(task *job, const centred_game *game);

/* Builds E a row at a time. Sets map->distance, which is infinite unless `map` is finite. */
saddle_status scan_extremes(task *job, const centred_game *game, transform *map, extremes *found);

#endif
