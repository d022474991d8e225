#include "core/zerosum/tableau.h"

#include "core/linalg/bands.h"
#include "core/linalg/blas.h"
#include "core/linalg/dense.h"
#include "core/linalg/vector.h"

#include <string.h>

enum {
    /* A deeper batch makes the product faster and each fetch slower. */
    SHALLOWEST_BATCH = 4,
    DEEPEST_BATCH = 64,
    ORDER_PER_DEPTH = 12,
    /* Up to here the tableau is in the nearest cache, and a call to BLAS costs more than it saves.
     */
    SMALL_TABLEAU = 2500
};

static bool is_small(const tableau *t) {
    return t->size[ROWS] * t->size[COLUMNS] <= SMALL_TABLEAU;
}

saddle_status tableau_new(task *job, size_t rows, size_t columns, tableau *t) {
    *t = (tableau){.size = {rows, columns}, .stored = matrix_new(&job->scratch, rows, columns)};
    size_t depth = size_max(SHALLOWEST_BATCH, size_min(rows, columns) / ORDER_PER_DEPTH);
    depth = is_small(t) ? 1 : size_min(depth, DEEPEST_BATCH);
    for (int side = ROWS; side <= COLUMNS; side++) {
        t->labels[side] = arena_indices(&job->scratch, t->size[side]);
        t->line[side] = arena_doubles(&job->scratch, t->size[!side]);
        t->pending[side] = matrix_new(&job->scratch, depth, t->size[side]);
    }
    t->stale = arena_indices(&job->scratch, depth);
    return task_allocated(job);
}

void tableau_restart(tableau *t) {
    t->waiting = 0;
    for (size_t i = 0; i < t->size[ROWS]; i++) {
        t->labels[ROWS][i] = i;
    }
    for (size_t j = 0; j < t->size[COLUMNS]; j++) {
        t->labels[COLUMNS][j] = t->size[ROWS] + j;
    }
}

static void clear_stale(const tableau *t, double *row) {
    for (size_t k = 0; k < t->waiting; k++) {
        row[t->stale[k]] = 0;
    }
}

static bool is_stale(const tableau *t, size_t column) {
    size_t k = 0;
    while (k < t->waiting && t->stale[k] != column) {
        k++;
    }
    return k < t->waiting;
}

const double *tableau_fetch(tableau *t, int side, size_t position) {
    double *line = t->line[side];
    size_t length = t->size[!side];
    if (side == ROWS) {
        memcpy(line, matrix_row(t->stored, position), length * sizeof(double));
        clear_stale(t, line);
    } else if (is_stale(t, position)) {
        memset(line, 0, length * sizeof(double));
    } else {
        for (size_t i = 0; i < length; i++) {
            line[i] = matrix_row(t->stored, i)[position];
        }
    }
    if (t->waiting > 0) {
        cblas_dgemv(CblasRowMajor, CblasTrans, (int)t->waiting, (int)length, -1,
                    t->pending[!side].cells, (int)length, t->pending[side].cells + position,
                    (int)t->size[side], 1, line, 1);
    }
    return line;
}

VECTORISED static void flush_one(const tableau *t, band rows) {
    const double *right = t->pending[COLUMNS].cells;
    for (size_t i = rows.top; i < rows.end; i++) {
        double *row = matrix_row(t->stored, i);
        double factor = t->pending[ROWS].cells[i];
#pragma omp simd
        for (size_t j = 0; j < t->size[COLUMNS]; j++) {
            row[j] -= factor * right[j];
        }
    }
}

static void flush_band(void *context, band rows) {
    const tableau *t = context;
    for (size_t i = rows.top; i < rows.end; i++) {
        clear_stale(t, matrix_row(t->stored, i));
    }
    if (t->waiting == 1) {
        flush_one(t, rows);
        return;
    }
    int columns = (int)t->size[COLUMNS];
    cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, (int)(rows.end - rows.top), columns,
                (int)t->waiting, -1, t->pending[ROWS].cells + rows.top, (int)t->size[ROWS],
                t->pending[COLUMNS].cells, columns, 1, matrix_row(t->stored, rows.top), columns);
}

saddle_status tableau_flush(task *job, tableau *t) {
    band_loop loop = {t->size[ROWS], t->size[COLUMNS] * (1 + t->waiting / DENSE_PRODUCTS_PER_WORK),
                      DENSE_LEAST_BAND};
    TRY(t->waiting > 0 ? bands_run(job, loop, flush_band, t) : SADDLE_OK);
    t->waiting = 0;
    return SADDLE_OK;
}

/* With pivot a = T[r][c], every other cell loses T[i][c] · T[r][j] / a. Row r becomes −T[r][j] / a
 * and column c becomes T[i][c] / a: those start from 0, since a difference would cancel. */
saddle_status tableau_exchange(task *job, tableau *t, const size_t at[2]) {
    size_t r = at[ROWS];
    size_t c = at[COLUMNS];
    const double *row = t->line[ROWS];
    const double *column = t->line[COLUMNS];
    double inverse = 1 / row[c];
    double *left = matrix_row(t->pending[ROWS], t->waiting);
    double *right = matrix_row(t->pending[COLUMNS], t->waiting);
    memcpy(right, row, t->size[COLUMNS] * sizeof(double));
#pragma omp simd
    for (size_t i = 0; i < t->size[ROWS]; i++) {
        left[i] = column[i] * inverse;
    }
    left[r] = inverse;
    right[c] = -1;
    memset(matrix_row(t->stored, r), 0, t->size[COLUMNS] * sizeof(double));
    for (size_t k = 0; k < t->waiting; k++) {
        matrix_row(t->pending[ROWS], k)[r] = 0;
        matrix_row(t->pending[COLUMNS], k)[c] = 0;
    }
    t->stale[t->waiting++] = c;
    size_t leaving = t->labels[ROWS][r];
    t->labels[ROWS][r] = t->labels[COLUMNS][c];
    t->labels[COLUMNS][c] = leaving;
    TRY(task_spend(job, (t->waiting + 16) * (t->size[ROWS] + t->size[COLUMNS])));
    return t->waiting == t->pending[ROWS].rows ? tableau_flush(job, t) : SADDLE_OK;
}

saddle_status tableau_apply(task *job, tableau *t, int side, matrix in, matrix out) {
    TRY(tableau_flush(job, t));
    matrix m = t->stored;
    double sign = side == ROWS ? 1 : -1;
    if (in.rows == 1) {
        cblas_dgemv(CblasRowMajor, side == ROWS ? CblasNoTrans : CblasTrans, (int)m.rows,
                    (int)m.columns, sign, m.cells, (int)m.columns, in.cells, 1, 0, out.cells, 1);
    } else {
        cblas_dgemm(CblasRowMajor, CblasNoTrans, side == ROWS ? CblasTrans : CblasNoTrans,
                    (int)in.rows, (int)out.columns, (int)in.columns, sign, in.cells,
                    (int)in.columns, m.cells, (int)m.columns, 0, out.cells, (int)out.columns);
    }
    return task_spend(job, m.rows * m.columns);
}
