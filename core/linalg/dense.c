#include "core/linalg/dense.h"

#include "core/linalg/blas.h"
#include "core/linalg/vector.h"

#include <float.h>
#include <math.h>

enum {
    /* Level-3 BLAS does about this many multiply-adds in the time of one unit of work. */
    PRODUCTS_PER_WORK = 16,
    /* Multiply-adds in one uninterrupted call: some tens of milliseconds. */
    PRODUCTS_PER_CALL = 1 << 29,
    /* Deep enough for full speed, and shallow enough that a panel's own work is small. */
    PANEL = 128,
    /* Up to this order, plain loops beat the set-up of a BLAS call. */
    SMALL_ORDER = 32
};

/* A pivot this far below its diagonal entry is rounding noise. */
static const double LOST_PIVOT = 4 * DBL_EPSILON;
/* Large enough to zero its row of the factor, and its square is still finite. */
static const double HUGE_PIVOT = 1e128;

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

/* The upper triangle of G += factor · PᵀP, for a panel P of depth × order, in bands of rows. */
static saddle_status add_panel_gram(task *job, double *gram, size_t gram_stride, double factor,
                                    const double *panel, size_t panel_stride, size_t depth,
                                    size_t order) {
    size_t band = size_max(PANEL, PRODUCTS_PER_CALL / size_max(1, depth * order));
    for (size_t top = 0; top < order; top += band) {
        size_t height = size_min(band, order - top);
        size_t right = order - top - height;
        double *corner = gram + top * gram_stride + top;
        cblas_dsyrk(CblasRowMajor, CblasUpper, CblasTrans, (int)height, (int)depth, factor,
                    panel + top, (int)panel_stride, 1, corner, (int)gram_stride);
        if (right > 0) {
            cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, (int)height, (int)right,
                        (int)depth, factor, panel + top, (int)panel_stride, panel + top + height,
                        (int)panel_stride, 1, corner + height, (int)gram_stride);
        }
        TRY(task_spend(job, depth * height * (right + height / 2) / PRODUCTS_PER_WORK));
    }
    return SADDLE_OK;
}

saddle_status dense_add_gram(task *job, matrix gram, double factor, matrix m) {
    size_t step = (size_t)2 * PANEL;
    for (size_t top = 0; top < m.rows; top += step) {
        TRY(add_panel_gram(job, gram.cells, gram.columns, factor, matrix_row(m, top), m.columns,
                           size_min(step, m.rows - top), m.columns));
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
        row[k] = row[k] > LOST_PIVOT * diagonal[k] && row[k] > 0 ? sqrt(row[k]) : HUGE_PIVOT;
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
    return add_panel_gram(job, corner + block * stride + block, stride, -1, corner + block, stride,
                          block, rest);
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

/* LAPACK stores by columns, so it sees and factors Mᵀ. This applies the panel that starts at
 * column `first` to the columns on either side of it. */
static saddle_status apply_lu_panel(task *job, dense_lu *lu, int first, int width) {
    int order = (int)lu->factors.rows;
    int from = first + 1;
    int to = first + width;
    int one = 1;
    const double *corner = matrix_row(lu->factors, (size_t)first) + first;
    dlaswp_(&first, lu->factors.cells, &order, &from, &to, lu->pivots, &one);
    int band = (int)size_max(PANEL, PRODUCTS_PER_CALL / ((size_t)width * (size_t)order));
    for (int column = to; column < order; column += band) {
        int count = order - column < band ? order - column : band;
        double *columns = matrix_row(lu->factors, (size_t)column);
        dlaswp_(&count, columns, &order, &from, &to, lu->pivots, &one);
        cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasUnit, width, count, 1,
                    corner, order, columns + first, order);
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, order - to, count, width, -1,
                    corner + width, order, columns + first, order, 1, columns + to, order);
        TRY(task_spend(job, (size_t)(order - to) * count * width / PRODUCTS_PER_WORK));
    }
    return SADDLE_OK;
}

saddle_status dense_lu_factor(task *job, matrix m, dense_lu *lu) {
    *lu = (dense_lu){m, arena_alloc(&job->scratch, m.rows, sizeof(int))};
    TRY(task_allocated(job));
    int order = (int)m.rows;
    for (int first = 0; first < order; first += PANEL) {
        int height = order - first;
        int width = height < PANEL ? height : PANEL;
        int singular = 0;
        dgetrf_(&height, &width, matrix_row(m, (size_t)first) + first, &order, lu->pivots + first,
                &singular);
        if (singular) {
            return OUTCOME_GAVE_UP;
        }
        for (int k = first; k < first + width; k++) {
            lu->pivots[k] += first;
        }
        TRY(apply_lu_panel(job, lu, first, width));
    }
    return task_spend(job, m.rows * m.rows);
}

saddle_status dense_lu_solve_transposed(task *job, const dense_lu *lu, double *x) {
    int order = (int)lu->factors.rows;
    int one = 1;
    int unused = 0;
    char operation = 'N'; /* LAPACK has factored Mᵀ */
    dgetrs_(&operation, &order, &one, lu->factors.cells, &order, lu->pivots, x, &order, &unused);
    return task_spend(job, lu->factors.rows * lu->factors.rows);
}
