#include "core/linalg/single_cholesky.h"

#include "core/linalg/bands.h"
#include "core/linalg/blas.h"
#include "core/linalg/dense.h"

enum {
    PANEL = 96,
    GRAM_DEPTH = 512,
    SINGLE_PRODUCTS_PER_WORK = 2 * DENSE_PRODUCTS_PER_WORK
};

/* S += factor · PᵀP, for the trailing block of S that starts at `first`. */
typedef struct {
    single_triangle s;
    size_t first;
    float factor;
    const float *panel; /* rows as long as those of S */
    size_t depth;
} gram_update;

static void add_band(void *context, band rows) {
    const gram_update *u = context;
    int stride = (int)u->s.order;
    int height = (int)(rows.end - rows.top);
    size_t top = u->first + rows.top;
    /* The product also fills the lower half of the diagonal block, and is still quicker. */
    cblas_sgemm(CblasRowMajor, CblasTrans, CblasNoTrans, height, stride - (int)top, (int)u->depth,
                u->factor, u->panel + top, stride, u->panel + top, stride, 1,
                u->s.cells + top * u->s.order + top, stride);
}

static saddle_status add_panel(task *job, gram_update u) {
    size_t order = u.s.order - u.first;
    band_loop loop = {order, order * u.depth / 2 / SINGLE_PRODUCTS_PER_WORK, DENSE_LEAST_BAND};
    return order > 0 ? bands_run(job, loop, add_band, &u) : SADDLE_OK;
}

saddle_status single_add_gram(task *job, single_triangle s, float factor, const float *m,
                              size_t rows) {
    for (size_t top = 0; top < rows; top += GRAM_DEPTH) {
        size_t depth = size_min(GRAM_DEPTH, rows - top);
        TRY(add_panel(job, (gram_update){s, 0, factor, m + top * s.order, depth}));
    }
    return SADDLE_OK;
}

saddle_status single_cholesky(task *job, single_triangle s) {
    int stride = (int)s.order;
    for (size_t first = 0; first < s.order; first += PANEL) {
        float *panel = s.cells + first * s.order;
        size_t end = size_min(first + PANEL, s.order);
        int width = (int)(end - first);
        int indefinite = 0;
        char triangle = 'L'; /* LAPACK stores by columns */
        spotrf_(&triangle, &width, panel + first, &stride, &indefinite);
        if (indefinite) {
            return OUTCOME_GAVE_UP;
        }
        cblas_strsm(CblasRowMajor, CblasLeft, CblasUpper, CblasTrans, CblasNonUnit, width,
                    stride - (int)end, 1, panel + first, stride, panel + end, stride);
        TRY(add_panel(job, (gram_update){s, end, -1, panel, end - first}));
    }
    return SADDLE_OK;
}

saddle_status single_cholesky_solve(task *job, single_triangle factor, float *x) {
    int n = (int)factor.order;
    cblas_strsv(CblasRowMajor, CblasUpper, CblasTrans, CblasNonUnit, n, factor.cells, n, x, 1);
    cblas_strsv(CblasRowMajor, CblasUpper, CblasNoTrans, CblasNonUnit, n, factor.cells, n, x, 1);
    return task_spend(job, factor.order * factor.order / 4);
}
