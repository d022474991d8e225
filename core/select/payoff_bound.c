#include "core/select/payoff_bound.h"

#include "core/linalg/tolerances.h"
#include "core/linalg/vector.h"

#include <math.h>
#include <string.h>

/* This steers the pivots alone: every bound is worked out afresh from the payoffs. */
static const double BOUND_VIOLATION = 1e-12;

enum {
    /* A run this long is cycling. */
    PIVOTS_PER_LINE = 20,
    CELLS_PER_WORK = 2
};

saddle_status polytope_face_new(task *job, const polytope_shape *shape, polytope_face *face) {
    matrix n = shape->payoffs;
    *face = (polytope_face){.form.cells = matrix_new(&job->scratch, n.rows + 1, n.columns + 1)};
    face->form.basic = arena_indices(&job->scratch, n.rows + 2 * n.columns + 1);
    face->multipliers = arena_doubles(&job->scratch, n.columns + 1);
    face->zero = arena_alloc(&job->scratch, n.rows + n.columns, sizeof(bool));
    TRY(task_allocated(job));
    face->form.nonbasic = face->form.basic + n.rows;
    face->labels = face->form.nonbasic + n.columns;
    for (size_t r = 0; r < n.rows; r++) {
        vector_add_scaled(matrix_row(face->form.cells, r), -1, matrix_row(n, r), n.columns);
        matrix_row(face->form.cells, r)[n.columns] = 1;
        face->form.basic[r] = shape->first_slack + r;
    }
    for (size_t c = 0; c < n.columns; c++) {
        matrix_row(face->form.cells, n.rows)[c] = 1;
        face->form.nonbasic[c] = shape->first_weight + c;
    }
    return task_spend(job, n.rows * n.columns);
}

void polytope_face_copy(polytope_face *to, const polytope_face *from) {
    size_t labels = from->form.cells.rows + from->form.cells.columns - 2;
    memcpy(to->form.cells.cells, from->form.cells.cells,
           from->form.cells.rows * from->form.cells.columns * sizeof(double));
    memcpy(to->form.basic, from->form.basic, labels * sizeof(size_t));
    memcpy(to->zero, from->zero, labels * sizeof(bool));
    to->least = from->least;
}

static double value_of(const polytope_face *face, size_t row) {
    return matrix_row(face->form.cells, row)[face->form.cells.columns - 1];
}

/* The row that is furthest out of its bounds, or else the last. */
static size_t choose_row(const polytope_face *face) {
    size_t chosen = face->form.cells.rows - 1;
    double worst = BOUND_VIOLATION;
    for (size_t r = 0; r + 1 < face->form.cells.rows; r++) {
        double excess =
            face->zero[face->form.basic[r]] ? fabs(value_of(face, r)) : -value_of(face, r);
        if (excess > worst) {
            worst = excess;
            chosen = r;
        }
    }
    return chosen;
}

/* The cheapest column that brings the row back, with the larger pivot on a tie, or else the last.
 */
static size_t choose_column(const polytope_face *face, size_t row) {
    const double *cells = matrix_row(face->form.cells, row);
    const double *costs = matrix_row(face->form.cells, face->form.cells.rows - 1);
    double sign = value_of(face, row) < 0 ? 1 : -1;
    size_t chosen = face->form.cells.columns - 1;
    double best_cost = 1;
    double best_pivot = 0;
    for (size_t c = 0; c + 1 < face->form.cells.columns; c++) {
        double pivot = sign * cells[c];
        double cost = larger(costs[c], 0) + BOUND_VIOLATION;
        if (cost * best_pivot < best_cost * pivot && pivot > LEAST_PIVOT &&
            !face->zero[face->form.nonbasic[c]]) {
            best_cost = cost;
            best_pivot = pivot;
            chosen = c;
        }
    }
    return chosen;
}

/* The multipliers are the costs, moved by `step` along a row that no column can bring back. */
static double safe_bound(const polytope_shape *shape, const polytope_face *face, size_t row,
                         double step) {
    size_t columns = shape->payoffs.columns;
    const double *costs = matrix_row(face->form.cells, shape->payoffs.rows);
    for (size_t c = 0; c < columns; c++) {
        face->labels[c] = face->form.nonbasic[c];
        face->multipliers[c] = costs[c] - step * matrix_row(face->form.cells, row)[c];
    }
    face->labels[columns] = face->form.basic[row];
    face->multipliers[columns] = step;
    return polytope_least_sum(shape, face->zero, face->labels, face->multipliers,
                              columns + (step != 0));
}

saddle_status polytope_face_tighten(task *job, const polytope_shape *shape, polytope_face *face,
                                    double enough) {
    size_t last_row = shape->payoffs.rows;
    size_t last_column = shape->payoffs.columns;
    for (size_t pivots = 0; pivots < PIVOTS_PER_LINE * (last_row + last_column); pivots++) {
        size_t row = choose_row(face);
        if (row == last_row) {
            face->least = larger(safe_bound(shape, face, row, 0), face->least);
            break;
        }
        size_t column = choose_column(face, row);
        /* Without a column, a step that raises the bound by 2 shows that the face is empty. */
        double step = column == last_column ? -2 / value_of(face, row)
                                            : matrix_row(face->form.cells, last_row)[column] /
                                                  matrix_row(face->form.cells, row)[column];
        if (value_of(face, last_row) - step * value_of(face, row) > enough) {
            face->least = larger(safe_bound(shape, face, row, step), face->least);
        }
        if (column == last_column || face->least > enough) {
            break;
        }
        dense_dictionary_pivot(&face->form, row, column, NULL);
        TRY(task_spend(job, (last_row + 1) * (last_column + 1) / CELLS_PER_WORK));
    }
    return SADDLE_OK;
}

void polytope_face_read(const polytope_face *face, double *values) {
    memset(values, 0, (face->form.cells.rows + face->form.cells.columns - 2) * sizeof(double));
    for (size_t r = 0; r + 1 < face->form.cells.rows; r++) {
        values[face->form.basic[r]] = value_of(face, r) > BOUND_VIOLATION ? value_of(face, r) : 0;
    }
}
