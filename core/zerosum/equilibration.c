/* The Sinkhorn-Knopp iteration on the squares of the payoffs. */
#include "core/zerosum/equilibration.h"

#include "core/linalg/bands.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A line of zeros, or nearly, is scaled up no further than one of this mean square. The payoffs
 * that matter are near 1. */
static const double LEAST_SQUARE = 1e-10;
/* A round that changes the columns' squares by no more than this ratio is the last. */
static const double SETTLED_RATIO = 4;

enum {
    MOST_ROUNDS = 3
};

typedef struct {
    const scaled_lp *problem;
    double centre;
    strategy_pair square; /* of each scale */
    matrix sums;          /* of the columns' squares, for each lane */
} sinkhorn;

static int compare_doubles(const void *x, const void *y) {
    return (*(const double *)x > *(const double *)y) - (*(const double *)x < *(const double *)y);
}

/* The median of the maximin row. Where rows differ in scale, that is a small one near the value. */
static double find_centre(const scaled_lp *c, double *buffer) {
    size_t count = c->actions[COLUMNS];
    memcpy(buffer, matrix_row(c->program, c->safest[ROWS]), count * sizeof(double));
    qsort(buffer, count, sizeof(double), compare_doubles);
    return buffer[count / 2];
}

/* Scales each row, and adds it to the columns' sums while it is in the cache. */
VECTORISED static void balance_rows(void *context, band rows) {
    const sinkhorn *s = context;
    size_t count = s->sums.columns;
    const double *weights = s->square.of[COLUMNS];
    double *sums = matrix_row(s->sums, rows.lane);
    double centre = s->centre;
    for (size_t i = rows.top; i < rows.end; i++) {
        const double *row = matrix_row(s->problem->program, i);
        double sum = 0;
#pragma omp simd reduction(+ : sum)
        for (size_t j = 0; j < count; j++) {
            sum += weights[j] * (row[j] - centre) * (row[j] - centre);
        }
        double square = s->square.of[ROWS][i] = 1 / (sum / (double)count + LEAST_SQUARE);
#pragma omp simd
        for (size_t j = 0; j < count; j++) {
            sums[j] += square * (row[j] - centre) * (row[j] - centre);
        }
    }
}

/* Returns the ratio of the greatest change to the least. */
static double balance_columns(const sinkhorn *s) {
    double least = HUGE_VAL;
    double most = 0;
    for (size_t lane = 1; lane < s->sums.rows; lane++) {
        vector_add_scaled(s->sums.cells, 1, matrix_row(s->sums, lane), s->sums.columns);
    }
    for (size_t j = 0; j < s->sums.columns; j++) {
        double square = 1 / (s->sums.cells[j] / (double)s->problem->actions[ROWS] + LEAST_SQUARE);
        least = smaller(least, square / s->square.of[COLUMNS][j]);
        most = larger(most, square / s->square.of[COLUMNS][j]);
        s->square.of[COLUMNS][j] = square;
    }
    return most / least;
}

saddle_status equilibration_find(task *job, const scaled_lp *c, equilibration *e) {
    band_loop loop = {c->actions[ROWS], c->actions[COLUMNS], 0};
    TRY(scaled_lp_new_pair(job, c, &e->scale));
    sinkhorn s = {c, .square = e->scale,
                  .sums = matrix_new(&job->scratch, bands_lanes(loop), c->actions[COLUMNS])};
    TRY(task_allocated(job));
    e->centre = s.centre = find_centre(c, s.sums.cells);
    for (size_t j = 0; j < c->actions[COLUMNS]; j++) {
        s.square.of[COLUMNS][j] = 1;
    }
    double ratio = HUGE_VAL;
    for (int round = 0; round < MOST_ROUNDS && ratio > SETTLED_RATIO; round++) {
        memset(s.sums.cells, 0, s.sums.rows * s.sums.columns * sizeof(double));
        TRY(bands_run(job, loop, balance_rows, &s));
        ratio = balance_columns(&s);
    }
    for (int side = ROWS; side <= COLUMNS; side++) {
        for (size_t k = 0; k < c->actions[side]; k++) {
            e->scale.of[side][k] = sqrt(s.square.of[side][k]);
        }
    }
    return SADDLE_OK;
}
