#include "core/select/nnls.h"

#include "core/linalg/dense.h"
#include "core/linalg/vector.h"

#include <math.h>
#include <string.h>

/* A row that keeps less of its squared length beside the active rows depends on them. */
static const double DEPENDENT = 1e-14;
/* A constraint may be missed by this share of its terms, which is the rounding of their sum. */
static const double FEASIBLE = 1e-15;

enum {
    MOST_ENTRIES_PER_ROW = 10
};

saddle_status nnls_init(task *job, matrix cone, size_t equations, nnls *problem) {
    arena *memory = &job->scratch;
    size_t width = cone.columns + equations;
    size_t rank = size_min(cone.rows, width);
    *problem = (nnls){.cone = cone, .equations = equations};
    problem->step = arena_doubles(memory, width);
    problem->multipliers = arena_doubles(memory, cone.rows);
    problem->active.indices = arena_indices(memory, rank);
    problem->factor = matrix_new(memory, rank, rank);
    problem->sizes = arena_doubles(memory, cone.rows);
    problem->excluded = arena_alloc(memory, cone.rows, sizeof(bool));
    problem->column_work = arena_doubles(memory, width);
    problem->row_work = arena_doubles(memory, cone.rows);
    problem->direction = arena_doubles(memory, rank);
    return task_allocated(job);
}

/* Overwrites the first `count` entries of `y` with L⁻¹y. */
static void substitute_forward(matrix factor, size_t count, double *y) {
    for (size_t k = 0; k < count; k++) {
        const double *row = matrix_row(factor, k);
        y[k] = (y[k] - vector_dot(row, y, k)) / row[k];
    }
}

static void substitute_back(matrix factor, size_t count, double *y) {
    for (size_t k = count; k-- > 0;) {
        const double *row = matrix_row(factor, k);
        y[k] /= row[k];
        vector_add_scaled(y, -y[k], row, k);
    }
}

static double row_dot(const nnls *p, size_t row, const double *y) {
    return vector_dot(matrix_row(p->cone, row), y, p->cone.columns) -
           (row < p->equations ? y[p->cone.columns + row] : 0);
}

static void move_multiplier(nnls *p, size_t row, double change) {
    p->multipliers[row] += change;
    vector_add_scaled(p->step, change, matrix_row(p->cone, row), p->cone.columns);
    if (row < p->equations) {
        p->step[p->cone.columns + row] -= change;
    }
}

/* Makes a row active, unless it depends on the active ones. */
static saddle_status enter(task *job, nnls *p, size_t row) {
    size_t count = p->active.count;
    size_t width = p->cone.columns;
    const double *cells = matrix_row(p->cone, row);
    p->excluded[row] = true;
    if (count < p->factor.rows) {
        double *line = matrix_row(p->factor, count);
        p->active.indices[count] = row;
        for (size_t j = 0; j < width; j++) {
            p->column_work[j] = p->x[j] * cells[j];
        }
        for (size_t k = 0; k <= count; k++) {
            line[k] = vector_dot(matrix_row(p->cone, p->active.indices[k]), p->column_work, width);
        }
        line[count] += row < p->equations ? p->x[width + row] : 0;
        substitute_forward(p->factor, count, line);
        double rest = line[count] - vector_dot(line, line, count);
        p->active.count += rest > DEPENDENT * line[count];
        line[count] = sqrt(larger(rest, 0));
    }
    if (p->active.count == count && row >= p->equations) {
        move_multiplier(p, row, -p->multipliers[row]);
    }
    return task_spend(job, (count + 1) * width);
}

/* Closes the gap in the factor, and makes it triangular again by Givens rotations. */
static void leave(nnls *p, size_t position) {
    size_t count = --p->active.count;
    for (size_t k = position; k < count; k++) {
        p->active.indices[k] = p->active.indices[k + 1];
        memcpy(matrix_row(p->factor, k), matrix_row(p->factor, k + 1), (k + 2) * sizeof(double));
    }
    for (size_t k = position; k < count; k++) {
        const double *corner = matrix_row(p->factor, k) + k;
        double length = hypot(corner[0], corner[1]);
        double cosine = corner[0] / length;
        double sine = corner[1] / length;
        for (size_t i = k; i < count; i++) {
            double *pair = matrix_row(p->factor, i) + k;
            double first = cosine * pair[0] + sine * pair[1];
            pair[1] = cosine * pair[1] - sine * pair[0];
            pair[0] = first;
        }
    }
}

/* The weights that the linear model predicts after the step. */
static const double *predict(nnls *p) {
    for (size_t j = 0; j < p->cone.columns + p->equations; j++) {
        p->column_work[j] = p->x[j] + p->x[j] * p->step[j];
    }
    return p->column_work;
}

/* Moves towards the minimum on the active rows. Returns the position of a multiplier that reached 0
 * on the way, or else their number. */
static size_t descend(nnls *p) {
    size_t count = p->active.count;
    const size_t *rows = p->active.indices;
    const double *predicted = predict(p);
    for (size_t k = 0; k < count; k++) {
        p->direction[k] = -row_dot(p, rows[k], predicted);
    }
    substitute_forward(p->factor, count, p->direction);
    substitute_back(p->factor, count, p->direction);
    double length = 1;
    size_t blocking = count;
    for (size_t k = 0; k < count; k++) {
        double room = larger(p->multipliers[rows[k]], 0);
        if (rows[k] >= p->equations && length * p->direction[k] < -room) {
            length = -room / p->direction[k];
            blocking = k;
        }
    }
    for (size_t k = 0; k < count; k++) {
        move_multiplier(p, rows[k],
                        k == blocking ? -p->multipliers[rows[k]] : length * p->direction[k]);
    }
    return blocking;
}

/* In exact arithmetic the `newest` row stays. If it leaves, rounding let it in, so it stays out. */
static saddle_status minimise_on_active(task *job, nnls *p, size_t newest) {
    for (;;) {
        size_t blocking = descend(p);
        TRY(task_spend(job, 3 * (p->active.count + 1) * p->cone.columns));
        if (blocking == p->active.count) {
            return SADDLE_OK;
        }
        p->excluded[p->active.indices[blocking]] = p->active.indices[blocking] == newest;
        leave(p, blocking);
    }
}

/* Factors the active rows again, with the new weights. */
static saddle_status reweigh(task *job, nnls *p) {
    for (size_t row = 0; row < p->cone.rows; row++) {
        const double *cells = matrix_row(p->cone, row);
        double size = 0;
#pragma omp simd reduction(+ : size)
        for (size_t j = 0; j < p->cone.columns; j++) {
            size += p->x[j] * fabs(cells[j]);
        }
        p->sizes[row] = size;
        p->excluded[row] = false;
        TRY(task_spend(job, p->cone.columns));
    }
    p->active.count = 0;
    for (size_t row = 0; row < p->cone.rows; row++) {
        TRY(row < p->equations || p->multipliers[row] != 0 ? enter(job, p, row) : SADDLE_OK);
    }
    return SADDLE_OK;
}

saddle_status nnls_solve(task *job, nnls *problem, const double *x) {
    size_t rows = problem->cone.rows;
    size_t newest = rows;
    problem->x = x;
    TRY(reweigh(job, problem));
    for (size_t entries = 0; entries < MOST_ENTRIES_PER_ROW * rows; entries++) {
        TRY(minimise_on_active(job, problem, newest));
        TRY(dense_multiply(job, problem->cone, predict(problem), problem->row_work));
        double worst = -FEASIBLE;
        newest = rows;
        for (size_t row = problem->equations; row < rows; row++) {
            if (!problem->excluded[row] && problem->row_work[row] < worst * problem->sizes[row]) {
                worst = problem->row_work[row] / problem->sizes[row];
                newest = row;
            }
        }
        if (newest == rows) {
            return SADDLE_OK;
        }
        TRY(enter(job, problem, newest));
    }
    return rows == 0 ? SADDLE_OK : OUTCOME_GAVE_UP;
}
