#include "core/correlated/basis_inverse.h"

#include "core/linalg/blas.h"
#include "core/linalg/dense.h"
#include "core/linalg/vector.h"

#include <math.h>
#include <string.h>

enum {
    /* Enough for the matrix product to run at the speed of arithmetic, not of memory. */
    MOST_PENDING = 32,
    /* Rows of the inverse that one uninterrupted call works on. */
    BAND = 128,
    /* A vector is sparse if at most one entry in this many is not 0: one to a cache line. */
    SPARSE = 8
};

saddle_status basis_inverse_new(task *job, size_t most_order, basis_inverse *inverse) {
    size_t room = most_order + 1; /* a pivot appends before it removes */
    *inverse = (basis_inverse){.cells = matrix_new(&job->scratch, room, room),
                               .nonzero = arena_indices(&job->scratch, room)};
    for (size_t side = 0; side < 2; side++) {
        inverse->pending[side] = matrix_new(&job->scratch, MOST_PENDING, room);
    }
    return task_allocated(job);
}

saddle_status basis_inverse_set(task *job, basis_inverse *inverse, matrix block) {
    size_t order = block.rows;
    dense_lu lu;
    TRY(dense_lu_factor(job, block, &lu));
    inverse->order[0] = inverse->order[1] = order;
    inverse->pending_count = 0;
    for (size_t first = 0; first < order; first += BAND) {
        int count = (int)size_min(BAND, order - first);
        for (size_t k = first; k < first + (size_t)count; k++) {
            memset(matrix_row(inverse->cells, k), 0, order * sizeof(double));
            matrix_row(inverse->cells, k)[k] = 1;
        }
        /* LAPACK has factored the transpose, and stores the columns of its inverse as our rows. */
        char operation = 'N';
        int size = (int)order;
        int stride = (int)inverse->cells.columns;
        int unused = 0;
        dgetrs_(&operation, &size, &count, lu.factors.cells, &size, lu.pivots,
                matrix_row(inverse->cells, first), &stride, &unused);
        TRY(task_spend(job, order * order * (size_t)count / DENSE_PRODUCTS_PER_WORK));
    }
    return SADDLE_OK;
}

saddle_status basis_inverse_settle(task *job, basis_inverse *inverse) {
    int stride = (int)inverse->cells.columns;
    size_t depth = inverse->pending_count;
    inverse->pending_count = 0;
    if (depth > 0) {
        cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, (int)inverse->order[0],
                    (int)inverse->order[1], (int)depth, 1, inverse->pending[0].cells, stride,
                    inverse->pending[1].cells, stride, 1, inverse->cells.cells, stride);
    }
    return task_spend(job, inverse->order[0] * inverse->order[1] * depth / DENSE_PRODUCTS_PER_WORK);
}

static double dot_listed(const double *x, const double *y, size_t count, saddle_index_list listed) {
    if (listed.count * SPARSE > count) {
        return vector_dot(x, y, count);
    }
    double sum = 0;
    for (size_t k = 0; k < listed.count; k++) {
        sum += x[listed.indices[k]] * y[listed.indices[k]];
    }
    return sum;
}

saddle_status basis_inverse_apply(task *job, basis_inverse *inverse, size_t side, const double *x,
                                  double *y) {
    size_t inputs = inverse->order[1 - side];
    size_t outputs = inverse->order[side];
    saddle_index_list nonzero = {0, inverse->nonzero};
    for (size_t k = 0; k < inputs; k++) {
        nonzero.indices[nonzero.count] = k;
        nonzero.count += x[k] != 0;
    }
    for (size_t k = 0; k < outputs; k++) {
        y[k] = side == 0 ? dot_listed(matrix_row(inverse->cells, k), x, inputs, nonzero) : 0;
    }
    for (size_t k = 0; side == 1 && k < nonzero.count; k++) {
        size_t slot = nonzero.indices[k];
        vector_add_scaled(y, x[slot], matrix_row(inverse->cells, slot), outputs);
    }
    for (size_t t = 0; t < inverse->pending_count; t++) {
        double factor = dot_listed(matrix_row(inverse->pending[1 - side], t), x, inputs, nonzero);
        vector_add_scaled(y, factor, matrix_row(inverse->pending[side], t), outputs);
    }
    return task_spend(job, outputs * (nonzero.count + inverse->pending_count));
}

VECTORISED static void add_absolute_row(const double *row, size_t count, double factor, double *y) {
#pragma omp simd
    for (size_t k = 0; k < count; k++) {
        y[k] += factor * fabs(row[k]);
    }
}

VECTORISED static double dot_absolute_row(const double *row, size_t count, const double *x) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t k = 0; k < count; k++) {
        sum += x[k] * fabs(row[k]);
    }
    return sum;
}

saddle_status basis_inverse_apply_absolute(task *job, basis_inverse *inverse, size_t side,
                                           const double *x, double *y) {
    size_t order = inverse->order[0];
    TRY(basis_inverse_settle(job, inverse));
    memset(y, 0, order * sizeof(double));
    for (size_t k = 0; k < order; k++) {
        if (side == 0) {
            y[k] = dot_absolute_row(matrix_row(inverse->cells, k), order, x);
        } else {
            add_absolute_row(matrix_row(inverse->cells, k), order, x[k], y);
        }
    }
    return task_spend(job, order * order);
}

static void copy_slot(basis_inverse *inverse, size_t side, size_t from, size_t to, bool clear) {
    size_t slot_step = side == 0 ? inverse->cells.columns : 1;
    size_t entry_step = side == 0 ? 1 : inverse->cells.columns;
    for (size_t k = 0; k < inverse->order[1 - side]; k++) {
        double *line = inverse->cells.cells + k * entry_step;
        line[to * slot_step] = clear ? 0 : line[from * slot_step];
    }
    for (size_t t = 0; t < inverse->pending_count; t++) {
        double *vector = matrix_row(inverse->pending[side], t);
        vector[to] = clear ? 0 : vector[from];
    }
}

void basis_inverse_append(basis_inverse *inverse, size_t side) {
    size_t slot = inverse->order[side]++;
    copy_slot(inverse, side, slot, slot, true);
}

void basis_inverse_remove(basis_inverse *inverse, size_t side, size_t slot) {
    copy_slot(inverse, side, --inverse->order[side], slot, false);
}

saddle_status basis_inverse_update(task *job, basis_inverse *inverse, const double *u,
                                   const double *v) {
    size_t t = inverse->pending_count++;
    memcpy(matrix_row(inverse->pending[0], t), u, inverse->order[0] * sizeof(double));
    memcpy(matrix_row(inverse->pending[1], t), v, inverse->order[1] * sizeof(double));
    return inverse->pending_count == MOST_PENDING ? basis_inverse_settle(job, inverse) : SADDLE_OK;
}
