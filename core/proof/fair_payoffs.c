#include "core/proof/fair_payoffs.h"

#include "core/linalg/vector.h"

#include <string.h>

enum {
    /* With a support this many times smaller than a row, picking its cells beats reading all. */
    SPARSE_RATIO = 8
};

saddle_status fair_sums_new(task *job, const fair_payoffs *fair, fair_sums *sums) {
    size_t most = size_max(fair->payoffs.rows, fair->payoffs.columns);
    sums->gains = arena_doubles(&job->scratch, 3 * most);
    TRY(task_allocated(job));
    sums->sizes = sums->gains + most;
    sums->spare = sums->sizes + most;
    return SADDLE_OK;
}

VECTORISED static void add_row(const double *row, size_t count, double origin, double weight,
                               fair_sums sums) {
#pragma omp simd
    for (size_t j = 0; j < count; j++) {
        double term = weight * (FAIR_SCALE * row[j] - origin);
        sums.gains[j] += term;
        sums.sizes[j] += fabs(term);
    }
}

/* With no `columns`, there is a weight for each cell of the row. */
VECTORISED static double dot_row(const double *row, const size_t *columns, size_t count,
                                 double origin, const double *weights, double *size) {
    double gain = 0;
    double total = 0;
    if (columns) {
        for (size_t k = 0; k < count; k++) {
            double term = weights[k] * (origin - FAIR_SCALE * row[columns[k]]);
            gain += term;
            total += fabs(term);
        }
    } else {
#pragma omp simd reduction(+ : gain, total)
        for (size_t j = 0; j < count; j++) {
            double term = weights[j] * (origin - FAIR_SCALE * row[j]);
            gain += term;
            total += fabs(term);
        }
    }
    *size = total;
    return gain;
}

static saddle_status sum_rows(task *job, const fair_payoffs *fair, saddle_index_list rows,
                              const double *weights, fair_sums sums) {
    size_t count = fair->payoffs.columns;
    memset(sums.gains, 0, count * sizeof(double));
    memset(sums.sizes, 0, count * sizeof(double));
    for (size_t k = 0; k < rows.count; k++) {
        if (weights[k] != 0) {
            add_row(matrix_row(fair->payoffs, rows.indices[k]), count, fair->origin, weights[k],
                    sums);
            TRY(task_spend(job, count));
        }
    }
    return SADDLE_OK;
}

static saddle_status sum_columns(task *job, const fair_payoffs *fair, saddle_index_list columns,
                                 const double *weights, fair_sums sums) {
    if (columns.count * SPARSE_RATIO >= fair->payoffs.columns) {
        memset(sums.spare, 0, fair->payoffs.columns * sizeof(double));
        for (size_t k = 0; k < columns.count; k++) {
            sums.spare[columns.indices[k]] = weights[k];
        }
        columns = (saddle_index_list){fair->payoffs.columns, NULL};
        weights = sums.spare;
    }
    for (size_t i = 0; i < fair->payoffs.rows; i++) {
        sums.gains[i] = dot_row(matrix_row(fair->payoffs, i), columns.indices, columns.count,
                                fair->origin, weights, sums.sizes + i);
        TRY(task_spend(job, columns.count));
    }
    return SADDLE_OK;
}

saddle_status fair_sums_find(task *job, const fair_payoffs *fair, size_t player,
                             const optimal_face *face, const double *weights, fair_sums sums) {
    TRY((player == 0 ? sum_rows : sum_columns)(job, fair, face->playable, weights, sums));
    double value = fair_value(fair, player) * vector_sum(weights, face->playable.count);
    for (size_t k = 0; k < (player == 0 ? fair->payoffs.columns : fair->payoffs.rows); k++) {
        sums.gains[k] -= value;
    }
    return SADDLE_OK;
}
