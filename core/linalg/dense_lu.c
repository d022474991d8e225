/* The LU half of dense.h. LAPACK stores by columns, so it sees and factors Mᵀ: its row exchanges
 * are exchanges of M's columns, and M = L·U with the ones on the diagonal of U. */
#include "core/linalg/dense.h"

#include "core/linalg/bands.h"
#include "core/linalg/blas.h"

#include <math.h>

enum {
    /* A panel is factored on one thread, at a fraction of the speed of a matrix product. */
    PANEL = 64
};

typedef struct {
    const dense_lu *lu;
    int first, width; /* the rows of the panel */
} panel;

static void exchange_columns(const panel *p, size_t top, size_t end) {
    int count = (int)(end - top);
    int stride = (int)p->lu->factors.columns;
    int from = p->first + 1;
    int to = p->first + p->width;
    int one = 1;
    dlaswp_(&count, matrix_row(p->lu->factors, top), &stride, &from, &to, p->lu->pivots, &one);
}

static void update_rows_above(void *context, band rows) {
    exchange_columns(context, rows.top, rows.end);
}

static void update_rows_below(void *context, band rows) {
    const panel *p = context;
    int stride = (int)p->lu->factors.columns;
    int count = (int)(rows.end - rows.top);
    size_t top = (size_t)p->first + (size_t)p->width + rows.top;
    const double *corner = matrix_row(p->lu->factors, (size_t)p->first) + p->first;
    double *below = matrix_row(p->lu->factors, top) + p->first;
    exchange_columns(p, top, top + (size_t)count);
    cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasUnit, p->width, count, 1,
                corner, stride, below, stride);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, stride - p->first - p->width, count,
                p->width, -1, corner + p->width, stride, below, stride, 1, below + p->width,
                stride);
}

static saddle_status factor_panel(task *job, panel *p, dense_elimination steps) {
    size_t candidates = steps.candidates;
    matrix m = p->lu->factors;
    int stride = (int)m.columns;
    int height = (int)candidates - p->first;
    double *corner = matrix_row(m, (size_t)p->first) + p->first;
    int singular = 0;
    dgetrf_(&height, &p->width, corner, &stride, p->lu->pivots + p->first, &singular);
    for (int k = p->first; k < p->first + p->width; k++) {
        p->lu->pivots[k] += p->first;
        singular |= fabs(matrix_row(m, (size_t)k)[k]) < steps.least_pivot;
    }
    if (singular) {
        return OUTCOME_GAVE_UP;
    }
    if (candidates < m.columns) {
        cblas_dtrsm(CblasColMajor, CblasRight, CblasUpper, CblasNoTrans, CblasNonUnit,
                    (int)(m.columns - candidates), p->width, 1, corner, stride, corner + height,
                    stride);
    }
    size_t first = (size_t)p->first;
    size_t width = (size_t)p->width;
    TRY(bands_run(job, (band_loop){first, width, 0}, update_rows_above, p));
    band_loop below = {m.rows - first - width,
                       (m.columns - first) * width / DENSE_PRODUCTS_PER_WORK, DENSE_LEAST_BAND};
    return below.rows > 0 ? bands_run(job, below, update_rows_below, p) : SADDLE_OK;
}

saddle_status dense_lu_eliminate(task *job, matrix m, dense_elimination steps, dense_lu *lu) {
    size_t order = steps.order;
    *lu = (dense_lu){m, arena_alloc(&job->scratch, order, sizeof(int))};
    TRY(task_allocated(job));
    for (size_t first = 0; first < order; first += PANEL) {
        panel p = {lu, (int)first, (int)size_min(PANEL, order - first)};
        TRY(factor_panel(job, &p, steps));
    }
    return task_spend(job, order * m.columns);
}

saddle_status dense_lu_factor(task *job, matrix m, dense_lu *lu) {
    return dense_lu_eliminate(job, m, (dense_elimination){m.rows, m.rows, 0}, lu);
}

saddle_status dense_lu_solve(task *job, const dense_lu *lu, bool transposed, matrix sides) {
    int order = (int)lu->factors.rows;
    int count = (int)sides.rows;
    int unused = 0;
    char operation = transposed ? 'N' : 'T'; /* LAPACK has factored Mᵀ */
    dgetrs_(&operation, &order, &count, lu->factors.cells, &order, lu->pivots, sides.cells, &order,
            &unused);
    return task_spend(job, sides.rows * lu->factors.rows * lu->factors.rows);
}
