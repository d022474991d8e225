#include "core/solve/loss_operator.h"

#include "core/linalg/blas.h"
#include "core/linalg/vector.h"

#include <math.h>

enum {
    /* They find the norm to within a few percent, for which the step leaves room. */
    POWER_ITERATIONS = 10
};

/* A regret of this many typical ones is a penalty, which would drown the rest of its row. It is cut
 * to the length of an ordinary row, √columns: still enough to keep players away from its cell. */
static const double PENALTY = 1e3;

/* Gives each row mean 0 and length 1, which is one more change of its unit, and sums the rows. */
static saddle_status standardise_rows(task *job, matrix regrets, double *clipped,
                                      loss_operator *losses) {
    double count = (double)regrets.columns;
    double cut_penalty = sqrt(count);
    for (size_t j = 0; j < regrets.rows; j++) {
        const double *given = matrix_row(regrets, j);
#pragma omp simd
        for (size_t i = 0; i < regrets.columns; i++) {
            clipped[i] = given[i] < PENALTY ? given[i] : cut_penalty;
        }
        double mean = vector_sum(clipped, regrets.columns) / count;
        /* One regret is 0, so the deviations are too large for this to cancel badly. */
        double squares = vector_dot(clipped, clipped, regrets.columns) - count * mean * mean;
        double scale = squares > 0 ? 1 / sqrt(squares) : 1;
        float *row = single_operator_row(&losses->m, j);
#pragma omp simd
        for (size_t i = 0; i < regrets.columns; i++) {
            row[i] = (float)((clipped[i] - mean) * scale);
            losses->offset[i] += row[i];
        }
        losses->row_scales[j] = scale;
        TRY(task_spend(job, 2 * regrets.columns));
    }
    return SADDLE_OK;
}

/* The weights add up to 1, so the mean row can move from M to the offset. */
static saddle_status centre_columns(task *job, loss_operator *losses) {
    int columns = (int)losses->m.columns;
    cblas_sscal(columns, 1 / (float)losses->m.rows, losses->offset, 1);
    for (size_t j = 0; j < losses->m.rows; j++) {
        cblas_saxpy(columns, -1, losses->offset, 1, single_operator_row(&losses->m, j), 1);
        TRY(task_spend(job, losses->m.columns / 2));
    }
    return SADDLE_OK;
}

saddle_status loss_operator_build(task *job, matrix regrets, loss_operator *losses) {
    arena *memory = &job->scratch;
    TRY(single_operator_new(job, regrets.rows, regrets.columns, &losses->m));
    losses->offset = arena_floats(memory, regrets.columns);
    losses->row_scales = arena_doubles(memory, regrets.rows);
    double *clipped = arena_doubles(memory, regrets.columns);
    TRY(task_allocated(job));
    TRY(standardise_rows(job, regrets, clipped, losses));
    TRY(centre_columns(job, losses));
    double norm = 0;
    TRY(single_operator_norm(job, &losses->m, POWER_ITERATIONS, &norm));
    /* The rows had length 1, so the norm counts as at least that. */
    float factor = OPERATOR_NORM / (float)larger(norm, 1);
    losses->loss_unit = factor / sqrtf((float)regrets.columns);
    cblas_sscal((int)regrets.columns, factor, losses->offset, 1);
    for (size_t j = 0; j < regrets.rows; j++) {
        cblas_sscal((int)regrets.columns, factor, single_operator_row(&losses->m, j), 1);
        TRY(task_spend(job, regrets.columns / 2));
    }
    return SADDLE_OK;
}
