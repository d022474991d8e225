#include "core/select/exchange.h"

#include "core/linalg/vector.h"

#include <string.h>

/* Errors are estimates, so a row's are left alone until one would grow by this factor. That spares
 * most of the memory traffic. */
static const double ERROR_SLACK = 8;

/* A row's first step goes half the way, so that it shares a huge cell with that cell's column. */
static saddle_status scale_rows(task *job, matrix m, bool halfway, double *scales) {
    for (size_t i = 0; i < m.rows; i++) {
        double *row = matrix_row(m, i);
        double magnitude = vector_magnitude(row, m.columns);
        if (isnan(magnitude)) {
            return OUTCOME_GAVE_UP;
        }
        double scale = unit_scale(halfway ? sqrt(magnitude) : magnitude);
        scales[i] = halfway ? scale : scales[i] * scale;
#pragma omp simd
        for (size_t j = 0; j < m.columns; j++) {
            row[j] *= scale;
        }
        TRY(task_spend(job, m.columns));
    }
    return SADDLE_OK;
}

saddle_status equilibrate(task *job, matrix m, double *row_scales, double *column_scales) {
    TRY(scale_rows(job, m, true, row_scales));
    memset(column_scales, 0, m.columns * sizeof(double));
    for (size_t i = 0; i < m.rows; i++) {
#pragma omp simd
        for (size_t j = 0; j < m.columns; j++) {
            column_scales[j] = larger(column_scales[j], fabs(matrix_row(m, i)[j]));
        }
    }
    for (size_t j = 0; j < m.columns; j++) {
        column_scales[j] = unit_scale(column_scales[j]);
    }
    for (size_t i = 0; i < m.rows; i++) {
#pragma omp simd
        for (size_t j = 0; j < m.columns; j++) {
            matrix_row(m, i)[j] *= column_scales[j];
        }
    }
    return scale_rows(job, m, false, row_scales);
}

saddle_status exchange_load(task *job, const fair_game *g, const saddle_index_list actions[2],
                            matrix *cells, double *scales[2]) {
    *cells = matrix_new(&job->scratch, actions[0].count, actions[1].count);
    scales[0] = arena_doubles(&job->scratch, cells->rows + cells->columns);
    TRY(task_allocated(job));
    scales[1] = scales[0] + cells->rows;
    fair_game game = *g; /* a copy cannot alias the cells */
    for (size_t r = 0; r < cells->rows; r++) {
        double *row = matrix_row(*cells, r);
#pragma omp simd
        for (size_t c = 0; c < cells->columns; c++) {
            row[c] = fair_cell(&game, actions[0].indices[r], actions[1].indices[c]);
        }
        TRY(task_spend(job, cells->columns));
    }
    return equilibrate(job, *cells, scales[0], scales[1]);
}

saddle_status exchange_table_new(task *job, const fair_game *g, const saddle_index_list actions[2],
                                 exchange_table *t) {
    double *scales[2];
    TRY(exchange_load(job, g, actions, &t->cells, scales));
    t->errors = matrix_new(&job->scratch, actions[0].count, actions[1].count);
    t->least_errors = arena_doubles(&job->scratch, actions[0].count);
    t->scales = arena_doubles(&job->scratch, g->payoffs.rows + g->payoffs.columns);
    for (size_t player = 0; player < 2; player++) {
        t->labels[player] = arena_indices(&job->scratch, actions[player].count);
        TRY(task_allocated(job));
        for (size_t k = 0; k < actions[player].count; k++) {
            t->labels[player][k] = fair_label(g, player, actions[player].indices[k]);
            t->scales[t->labels[player][k]] = scales[player][k];
        }
    }
    for (size_t r = 0; r < t->cells.rows; r++) {
        for (size_t c = 0; c < t->cells.columns; c++) {
            double cell = matrix_row(t->cells, r)[c];
            matrix_row(t->errors, r)[c] =
                cell == 0 ? 0 : g->tie * fabs(cell) + g->floor * scales[0][r] * scales[1][c];
        }
        TRY(task_spend(job, t->cells.columns));
    }
    return SADDLE_OK;
}

/* The pivot row, already divided by the pivot. */
typedef struct {
    const double *cells, *errors;
    size_t column;
    double inverse, error; /* of the pivot */
    double largest_cell, largest_error;
} pivot_row;

/* An error is the largest of those that feed it. Their sum would grow exponentially with the number
 * of exchanges, which true errors do not. */
VECTORISED static void update_row(const exchange_table *t, size_t i, pivot_row pivot) {
    double *cells = matrix_row(t->cells, i);
    double *errors = matrix_row(t->errors, i);
    double factor = cells[pivot.column];
    double error = larger(errors[pivot.column], fabs(factor * pivot.inverse) * pivot.error);
    double least = t->least_errors[i];
    vector_add_scaled(cells, -factor, pivot.cells, t->cells.columns);
    if (larger(error * pivot.largest_cell, fabs(factor) * pivot.largest_error) >
        ERROR_SLACK * least) {
        least = HUGE_VAL;
#pragma omp simd reduction(min : least)
        for (size_t j = 0; j < t->cells.columns; j++) {
            errors[j] = larger(
                errors[j], larger(error * fabs(pivot.cells[j]), fabs(factor) * pivot.errors[j]));
            least = smaller(least, errors[j]);
        }
    }
    cells[pivot.column] = -factor * pivot.inverse;
    errors[pivot.column] = error * fabs(pivot.inverse);
    t->least_errors[i] = smaller(least, errors[pivot.column]);
}

static saddle_status exchange(task *job, exchange_table *t, size_t row, size_t column) {
    double *cells = matrix_row(t->cells, row);
    double *errors = matrix_row(t->errors, row);
    double pivot = cells[column];
    double pivot_error = errors[column];
    cells[column] = 1;
    errors[column] = 0;
    for (size_t j = 0; j < t->cells.columns; j++) {
        cells[j] /= pivot;
        errors[j] = larger(errors[j], fabs(cells[j]) * pivot_error) / fabs(pivot);
    }
    t->least_errors[row] = 0;
    pivot_row solved = {cells,
                        errors,
                        column,
                        1 / pivot,
                        pivot_error,
                        vector_magnitude(cells, t->cells.columns),
                        vector_magnitude(errors, t->cells.columns)};
    for (size_t i = 0; i < t->cells.rows; i++) {
        if (i != row && matrix_row(t->cells, i)[column] != 0) {
            update_row(t, i, solved);
            TRY(task_spend(job, t->cells.columns));
        }
    }
    size_t label = t->labels[0][row];
    t->labels[0][row] = t->labels[1][column];
    t->labels[1][column] = label;
    return SADDLE_OK;
}

/* Moves `at` along one axis to a larger cell, if a line of the right sign has one. */
static bool climb(const exchange_table *t, const unsigned char *signs, unsigned char sign,
                  size_t axis, size_t at[2], double *size) {
    size_t count = axis == 0 ? t->cells.rows : t->cells.columns;
    bool moved = false;
    for (size_t k = 0; k < count; k++) {
        if (signs[t->labels[axis][k]] == sign) {
            double cell = fabs(axis == 0 ? exchange_cell(t, k, at[1]) : exchange_cell(t, at[0], k));
            if (cell > *size) {
                *size = cell;
                at[axis] = k;
                moved = true;
            }
        }
    }
    return moved;
}

VECTORISED static bool has_pivot(const exchange_table *t, size_t row, const double *eligible) {
    const double *cells = matrix_row(t->cells, row);
    const double *errors = matrix_row(t->errors, row);
    double found = 0;
#pragma omp simd reduction(+ : found)
    for (size_t j = 0; j < t->cells.columns; j++) {
        found += fabs(cells[j]) > errors[j] ? eligible[j] : 0;
    }
    return found > 0;
}

/* Rook pivoting: each pivot is the largest in its row and its column. A row of zeros stays one. */
saddle_status exchange_eliminate(task *job, exchange_table *t, const unsigned char *signs,
                                 unsigned char row_sign, unsigned char column_sign) {
    arena_block *mark = job->scratch.top;
    double *eligible = arena_doubles(&job->scratch, t->cells.columns);
    TRY(task_allocated(job));
    for (size_t j = 0; j < t->cells.columns; j++) {
        eligible[j] = signs[t->labels[1][j]] == column_sign;
    }
    for (size_t row = 0; row < t->cells.rows; row++) {
        while (signs[t->labels[0][row]] == row_sign && has_pivot(t, row, eligible)) {
            size_t at[2] = {row, 0};
            double size = 0;
            for (size_t axis = 1;
                 climb(t, signs, axis ? column_sign : row_sign, axis, at, &size);) {
                axis = 1 - axis;
            }
            TRY(exchange_clarity(t, at[0], at[1]) >= SIGNIFICANCE ? exchange(job, t, at[0], at[1])
                                                                  : OUTCOME_GAVE_UP);
            eligible[at[1]] = 0;
        }
        TRY(task_spend(job, t->cells.columns));
    }
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}
