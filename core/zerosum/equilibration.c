/* The Sinkhorn-Knopp iteration on the squares of the payoffs.
 *
 * A single huge payoff can be scaled away by its row or by its column, and the iteration keeps to
 * whichever did so first. It should be the action that the payoff hurts, whose weight must be tiny.
 * So the columns are first scaled by their losses alone, and the rows then take what is left. */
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
/* Columns with smaller losses than this share of them are not scaled up for it. */
static const double USUAL_LOSS_QUANTILE = 0.1;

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

static double quantile(const double *x, size_t count, double share, double *buffer) {
    memcpy(buffer, x, count * sizeof(double));
    qsort(buffer, count, sizeof(double), compare_doubles);
    return buffer[(size_t)(share * (double)count)];
}

VECTORISED static void add_losses(void *context, band rows) {
    const sinkhorn *s = context;
    double *sums = matrix_row(s->sums, rows.lane);
    double centre = s->centre;
    for (size_t i = rows.top; i < rows.end; i++) {
        const double *row = matrix_row(s->problem->program, i);
#pragma omp simd
        for (size_t j = 0; j < s->sums.columns; j++) {
            double loss = larger(centre - row[j], 0);
            sums[j] += loss * loss;
        }
    }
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

/* Leaves the columns' means in the first row of `sums`. */
static saddle_status find_column_means(task *job, sinkhorn *s, band_body body) {
    matrix sums = s->sums;
    size_t rows = s->problem->actions[ROWS];
    memset(sums.cells, 0, sums.rows * sums.columns * sizeof(double));
    TRY(bands_run(job, (band_loop){rows, sums.columns, 0}, body, s));
    for (size_t lane = 1; lane < sums.rows; lane++) {
        vector_add_scaled(sums.cells, 1, matrix_row(sums, lane), sums.columns);
    }
    for (size_t j = 0; j < sums.columns; j++) {
        sums.cells[j] = sums.cells[j] / (double)rows + LEAST_SQUARE;
    }
    return SADDLE_OK;
}

/* Returns the ratio of the greatest change to the least. */
static double balance_columns(const sinkhorn *s) {
    double least = HUGE_VAL;
    double most = 0;
    for (size_t j = 0; j < s->sums.columns; j++) {
        double change = s->sums.cells[j] * s->square.of[COLUMNS][j];
        least = smaller(least, change);
        most = larger(most, change);
        s->square.of[COLUMNS][j] = 1 / s->sums.cells[j];
    }
    return most / least;
}

saddle_status equilibration_find(task *job, const scaled_lp *c, equilibration *e) {
    size_t columns = c->actions[COLUMNS];
    size_t lanes = bands_lanes((band_loop){c->actions[ROWS], columns, 0});
    TRY(scaled_lp_new_pair(job, c, &e->scale));
    sinkhorn s = {c, .square = e->scale, .sums = matrix_new(&job->scratch, lanes, columns)};
    TRY(task_allocated(job));
    /* Where rows differ in scale, the maximin row is a small one, whose median is near the value.
     */
    e->centre = s.centre =
        quantile(matrix_row(c->program, c->safest[ROWS]), columns, 0.5, s.sums.cells);
    TRY(find_column_means(job, &s, add_losses));
    double usual = quantile(s.sums.cells, columns, USUAL_LOSS_QUANTILE, s.square.of[COLUMNS]);
    for (size_t j = 0; j < columns; j++) {
        s.square.of[COLUMNS][j] = usual / larger(s.sums.cells[j], usual);
    }
    double ratio = HUGE_VAL;
    for (int round = 0; round < MOST_ROUNDS && ratio > SETTLED_RATIO; round++) {
        TRY(find_column_means(job, &s, balance_rows));
        ratio = balance_columns(&s);
    }
    for (int side = ROWS; side <= COLUMNS; side++) {
        for (size_t k = 0; k < c->actions[side]; k++) {
            e->scale.of[side][k] = sqrt(s.square.of[side][k]);
        }
    }
    return SADDLE_OK;
}
