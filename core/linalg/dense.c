#include "core/linalg/dense.h"

#include "core/linalg/bands.h"
#include "core/linalg/blas.h"
#include "core/linalg/tolerances.h"
#include "core/linalg/vector.h"

#include <float.h>
#include <math.h>

enum {
    /* Deep enough for full speed, and shallow enough that a panel's own work is small. */
    PANEL = 128,
    /* Up to this order, plain loops beat the set-up of a BLAS call. */
    SMALL_ORDER = 32
};

/* A pivot this far below its diagonal entry is rounding noise. */
static const double CANCELLED_SHARE = 4 * DBL_EPSILON;

static saddle_status multiply(task *job, matrix m, CBLAS_TRANSPOSE transpose, const double *x,
                              double *y) {
    cblas_dgemv(CblasRowMajor, transpose, (int)m.rows, (int)m.columns, 1, m.cells, (int)m.columns,
                x, 1, 0, y, 1);
    return task_spend(job, m.rows * m.columns);
}

saddle_status dense_multiply(task *job, matrix m, const double *x, double *y) {
    return multiply(job, m, CblasNoTrans, x, y);
}

saddle_status dense_multiply_transposed(task *job, matrix m, const double *x, double *y) {
    return multiply(job, m, CblasTrans, x, y);
}

/* The upper triangle of G += factor · PᵀP, for a panel P of depth × order. */
typedef struct {
    double *gram;
    double factor;
    const double *panel;
    size_t stride; /* of both */
    size_t depth, order;
} gram_update;

static void add_band_gram(void *context, band rows) {
    const gram_update *u = context;
    int stride = (int)u->stride;
    int height = (int)(rows.end - rows.top);
    double *corner = u->gram + rows.top * u->stride + rows.top;
    cblas_dsyrk(CblasRowMajor, CblasUpper, CblasTrans, height, (int)u->depth, u->factor,
                u->panel + rows.top, stride, 1, corner, stride);
    if (rows.end < u->order) {
        cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, height, (int)(u->order - rows.end),
                    (int)u->depth, u->factor, u->panel + rows.top, stride, u->panel + rows.end,
                    stride, 1, corner + height, stride);
    }
}

static saddle_status add_panel_gram(task *job, gram_update u) {
    band_loop loop = {u.order, u.depth * u.order / 2 / DENSE_PRODUCTS_PER_WORK, DENSE_LEAST_BAND};
    return bands_run(job, loop, add_band_gram, &u);
}

saddle_status dense_add_gram(task *job, matrix gram, double factor, matrix m) {
    size_t step = (size_t)2 * PANEL;
    for (size_t top = 0; top < m.rows; top += step) {
        TRY(add_panel_gram(job, (gram_update){gram.cells, factor, matrix_row(m, top), m.columns,
                                              size_min(step, m.rows - top), m.columns}));
    }
    return SADDLE_OK;
}

/* `diagonal` holds the entries as they were before any elimination. */
VECTORISED static bool factor_small(double *s, size_t stride, size_t order,
                                    const double *diagonal) {
    for (size_t k = 0; k < order; k++) {
        double *row = s + k * stride;
        if (!isfinite(row[k])) {
            return false;
        }
        row[k] = row[k] > CANCELLED_SHARE * diagonal[k] && row[k] > 0 ? sqrt(row[k]) : HUGE_PIVOT;
        double inverse = 1 / row[k];
        for (size_t j = k + 1; j < order; j++) {
            row[j] *= inverse;
        }
        for (size_t i = k + 1; i < order; i++) {
            double *below = s + i * stride;
            double multiplier = row[i];
#pragma omp simd
            for (size_t j = i; j < order; j++) {
                below[j] -= multiplier * row[j];
            }
        }
    }
    return true;
}

/* Given the factor of the leading block, finishes its rows and updates the `rest` below them. */
static saddle_status eliminate_block(task *job, double *corner, size_t stride, size_t block,
                                     size_t rest) {
    if (rest == 0) {
        return SADDLE_OK;
    }
    cblas_dtrsm(CblasRowMajor, CblasLeft, CblasUpper, CblasTrans, CblasNonUnit, (int)block,
                (int)rest, 1, corner, (int)stride, corner + block, (int)stride);
    return add_panel_gram(job, (gram_update){corner + block * stride + block, -1, corner + block,
                                             stride, block, rest});
}

static saddle_status factor_panel(task *job, double *s, size_t stride, size_t order,
                                  const double *diagonal) {
    for (size_t k = 0; k < order; k += SMALL_ORDER) {
        size_t block = size_min(SMALL_ORDER, order - k);
        double *corner = s + k * stride + k;
        if (!factor_small(corner, stride, block, diagonal + k)) {
            return OUTCOME_GAVE_UP;
        }
        TRY(eliminate_block(job, corner, stride, block, order - k - block));
    }
    return task_spend(job, order * order);
}

saddle_status dense_cholesky(task *job, matrix s) {
    size_t order = s.rows;
    arena_block *mark = job->scratch.top;
    double *diagonal = arena_doubles(&job->scratch, order);
    TRY(task_allocated(job));
    for (size_t k = 0; k < order; k++) {
        diagonal[k] = matrix_row(s, k)[k];
    }
    for (size_t k = 0; k < order; k += PANEL) {
        size_t block = size_min(PANEL, order - k);
        double *corner = matrix_row(s, k) + k;
        TRY(factor_panel(job, corner, order, block, diagonal + k));
        TRY(eliminate_block(job, corner, order, block, order - k - block));
    }
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

saddle_status dense_cholesky_solve(task *job, matrix factor, double *x) {
    int order = (int)factor.rows;
    cblas_dtrsv(CblasRowMajor, CblasUpper, CblasTrans, CblasNonUnit, order, factor.cells, order, x,
                1);
    cblas_dtrsv(CblasRowMajor, CblasUpper, CblasNoTrans, CblasNonUnit, order, factor.cells, order,
                x, 1);
    return task_spend(job, factor.rows * factor.rows);
}
