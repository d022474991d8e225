#include "core/solve/loss_operator.h"

#include "core/base/random.h"
#include "core/linalg/blas.h"
#include "core/linalg/vector.h"

#include <math.h>

enum {
    /* They find the norm to within a few percent, for which the step leaves room. */
    POWER_ITERATIONS = 10,
    /* 128 KiB, which stays in the second-level cache. */
    BLOCK_CELLS = 1 << 15,
    LEAST_BLOCK_ROWS = 16,
    ROWS_ADDED_TOGETHER = 4,
    /* The work of both products, for the cells and for each row. */
    CELLS_PER_WORK = 8,
    ROW_WORK = 16
};

/* A regret of this many typical ones is a penalty, which would drown the rest of its row. It is cut
 * to the length of an ordinary row, √columns: still enough to keep players away from its cell. */
static const double PENALTY = 1e3;

static float *row_of(const loss_operator *losses, size_t row) {
    return losses->cells + row * losses->columns;
}

size_t loss_operator_pull(const loss_operator *losses, size_t top, const float *x) {
    int columns = (int)losses->columns;
    size_t count = size_min(losses->block_rows, losses->rows - top);
    cblas_sgemv(CblasRowMajor, CblasNoTrans, (int)count, columns, 1, row_of(losses, top), columns,
                x, 1, 0, losses->pull + top, 1);
    return top + count;
}

VECTORISED static void add_rows(float *sum, const float *const rows[ROWS_ADDED_TOGETHER],
                                const float factors[ROWS_ADDED_TOGETHER], size_t count) {
    const float *r[] = {rows[0], rows[1], rows[2], rows[3]};
    float f[] = {factors[0], factors[1], factors[2], factors[3]};
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        sum[i] += (f[0] * r[0][i] + f[1] * r[1][i]) + (f[2] * r[2][i] + f[3] * r[3][i]);
    }
}

/* Most weights are zero, and their rows are passed over. */
saddle_status loss_operator_add_losses(task *job, const loss_operator *losses, size_t top,
                                       size_t end, const float *weight) {
    const float *first = row_of(losses, top);
    for (size_t j = top; j < end;) {
        const float *rows[ROWS_ADDED_TOGETHER] = {first, first, first, first};
        float factors[ROWS_ADDED_TOGETHER] = {0};
        for (size_t count = 0; j < end && count < ROWS_ADDED_TOGETHER; j++) {
            rows[count] = row_of(losses, j);
            factors[count] = weight[j];
            count += weight[j] != 0;
        }
        add_rows(losses->loss, rows, factors, losses->columns);
    }
    return task_spend(job, (end - top) * (losses->columns / CELLS_PER_WORK + ROW_WORK));
}

/* Gives each row mean 0 and length 1, which is one more change of its unit, and sums the rows. */
static saddle_status standardise_rows(task *job, matrix regrets, double *tamed,
                                      loss_operator *losses) {
    double count = (double)regrets.columns;
    double cut_penalty = sqrt(count);
    for (size_t j = 0; j < regrets.rows; j++) {
        const double *given = matrix_row(regrets, j);
#pragma omp simd
        for (size_t i = 0; i < regrets.columns; i++) {
            tamed[i] = given[i] < PENALTY ? given[i] : cut_penalty;
        }
        double mean = vector_sum(tamed, regrets.columns) / count;
        /* One regret is 0, so the deviations are too large for this to cancel badly. */
        double squares = vector_dot(tamed, tamed, regrets.columns) - count * mean * mean;
        double scale = squares > 0 ? 1 / sqrt(squares) : 1;
        float *row = row_of(losses, j);
#pragma omp simd
        for (size_t i = 0; i < regrets.columns; i++) {
            row[i] = (float)((tamed[i] - mean) * scale);
            losses->offset[i] += row[i];
        }
        losses->row_scales[j] = scale;
        TRY(task_spend(job, 2 * regrets.columns));
    }
    return SADDLE_OK;
}

/* The weights add up to 1, so the mean row can move from M to the offset. */
static saddle_status centre_columns(task *job, loss_operator *losses) {
    int columns = (int)losses->columns;
    cblas_sscal(columns, 1 / (float)losses->rows, losses->offset, 1);
    for (size_t j = 0; j < losses->rows; j++) {
        cblas_saxpy(columns, -1, losses->offset, 1, row_of(losses, j), 1);
        TRY(task_spend(job, losses->columns / 2));
    }
    return SADDLE_OK;
}

/* ‖M‖₂ by the power method. The rows had length 1, so it counts as at least that. */
static saddle_status estimate_norm(task *job, const loss_operator *losses, float *x, float *norm) {
    random_stream stream = {0};
    for (size_t i = 0; i < losses->columns; i++) {
        losses->loss[i] = (float)random_uniform(&stream) - 0.5F;
    }
    float length = cblas_snrm2((int)losses->columns, losses->loss, 1);
    for (size_t round = 0; round < POWER_ITERATIONS && length > 0; round++) {
        for (size_t i = 0; i < losses->columns; i++) {
            x[i] = losses->loss[i] / length;
            losses->loss[i] = 0;
        }
        for (size_t top = 0, end = 0; top < losses->rows; top = end) {
            end = loss_operator_pull(losses, top, x);
            TRY(loss_operator_add_losses(job, losses, top, end, losses->pull));
        }
        length = cblas_snrm2((int)losses->columns, losses->loss, 1);
    }
    *norm = (float)sqrt(larger(length, 1));
    return SADDLE_OK;
}

saddle_status loss_operator_build(task *job, matrix regrets, loss_operator *losses) {
    arena *memory = &job->scratch;
    *losses = (loss_operator){.rows = regrets.rows, .columns = regrets.columns};
    losses->block_rows = size_max(LEAST_BLOCK_ROWS, BLOCK_CELLS / regrets.columns);
    losses->cells = operator_floats(memory, regrets.rows * regrets.columns);
    losses->offset = operator_floats(memory, regrets.columns);
    losses->row_scales = arena_doubles(memory, regrets.rows);
    losses->pull = operator_floats(memory, regrets.rows);
    losses->loss = operator_floats(memory, regrets.columns);
    float *spare = operator_floats(memory, regrets.columns);
    double *tamed = arena_doubles(memory, regrets.columns);
    TRY(task_allocated(job));
    TRY(standardise_rows(job, regrets, tamed, losses));
    TRY(centre_columns(job, losses));
    float norm = 1;
    TRY(estimate_norm(job, losses, spare, &norm));
    float factor = OPERATOR_NORM / norm;
    losses->loss_unit = factor / sqrtf((float)regrets.columns);
    cblas_sscal((int)regrets.columns, factor, losses->offset, 1);
    for (size_t j = 0; j < regrets.rows; j++) {
        cblas_sscal((int)regrets.columns, factor, row_of(losses, j), 1);
        TRY(task_spend(job, regrets.columns / 2));
    }
    return SADDLE_OK;
}
