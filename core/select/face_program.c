#include "core/select/face_program.h"

#include "core/linalg/vector.h"
#include "core/resolution/fractions.h"

#include <string.h>

/* How nearly a vertex must meet the constraints and the bound. */
static const double ACCURACY = 1e-9;
/* A dictionary that has drifted this far is built afresh. */
static const double DRIFT = 1e-12;
/* Most vertices are degenerate, and would stall the pivots without this. */
static const double PERTURBATION = 1e-10;
static const double LEAST_PIVOT = 1e-9;
static const double LEAST_GAIN = 1e-13;
/* Weights are 0, or another short fraction, but for this much rounding. */
static const double ROUNDED_ZERO = 1e-13;

enum {
    /* A run this long is cycling. */
    PIVOTS_PER_LINE = 10
};

static size_t total_label(const face_program *p) {
    return p->face->free_count + p->face->constraints.rows;
}

static double *objective_of(const face_program *p) {
    return matrix_row(p->form.cells, p->form.cells.rows - 1);
}

saddle_status face_program_init(task *job, const optimal_face *face, face_program *program) {
    arena *memory = &job->scratch;
    size_t count = face->free_count;
    size_t rows = face->constraints.rows + 1;
    *program = (face_program){.face = face, .form.cells = matrix_new(memory, rows + 1, count + 2)};
    program->form.basic = arena_indices(memory, rows);
    program->form.nonbasic = arena_indices(memory, count);
    program->scales = arena_doubles(memory, count + rows);
    program->totals = arena_doubles(memory, count);
    program->norms = arena_doubles(memory, count + 2);
    program->reduced = arena_doubles(memory, count);
    program->weights = arena_doubles(memory, face->playable.count);
    TRY(task_allocated(job));
    for (size_t f = 0; f < count; f++) {
        program->scales[f] = program->totals[f] = 1;
    }
    for (size_t k = 0; k + 1 < rows; k++) {
        const double *row = matrix_row(face->constraints, k);
        program->scales[count + k] = unit_scale(vector_magnitude(row, count));
        vector_add_scaled(program->totals, count + k < face->playable.count, row, count);
    }
    program->scales[total_label(program)] = 1;
    return task_spend(job, rows * count);
}

/* The origin, where every constraint is tight. */
static void load(face_program *p) {
    size_t count = p->face->free_count;
    matrix cells = p->form.cells;
    memset(cells.cells, 0, cells.rows * cells.columns * sizeof(double));
    for (size_t r = 0; r + 1 < cells.rows; r++) {
        bool total = count + r == total_label(p);
        vector_add_scaled(matrix_row(cells, r), total ? -1 : p->scales[count + r],
                          total ? p->totals : matrix_row(p->face->constraints, r), count);
        matrix_row(cells, r)[count] = total;
        p->form.basic[r] = count + r;
    }
    for (size_t c = 0; c < count; c++) {
        p->form.nonbasic[c] = c;
        p->norms[c] = 1;
    }
}

static void set_objective(face_program *p, size_t label, double sign) {
    size_t count = p->face->free_count;
    double factor = sign / p->scales[label];
    for (size_t c = 0; c < count + 2; c++) {
        objective_of(p)[c] = c < count && p->form.nonbasic[c] == label ? factor : 0;
    }
    for (size_t r = 0; r + 1 < p->form.cells.rows; r++) {
        double *row = matrix_row(p->form.cells, r);
        row[count + 1] = larger(row[count], 0) + PERTURBATION * (1 + random_uniform(&p->stream));
        if (p->form.basic[r] == label) {
            vector_add_scaled(objective_of(p), factor, row, count);
        }
    }
}

/* The steepest edge, or else the number of columns. Once the weights sum to 1, they stay so. */
static size_t choose_column(const face_program *p) {
    size_t chosen = p->face->free_count;
    double steepest = 0;
    for (size_t c = 0; c < p->face->free_count; c++) {
        double gain = objective_of(p)[c];
        if (gain > LEAST_GAIN && gain * gain > steepest * p->norms[c] &&
            p->form.nonbasic[c] != total_label(p)) {
            steepest = gain * gain / p->norms[c];
            chosen = c;
        }
    }
    return chosen;
}

/* The row that blocks first, or else the objective's. */
static size_t choose_row(const face_program *p, size_t column) {
    size_t chosen = p->form.cells.rows - 1;
    double shortest = HUGE_VAL;
    for (size_t r = 0; r + 1 < p->form.cells.rows; r++) {
        const double *row = matrix_row(p->form.cells, r);
        double room = larger(row[p->face->free_count + 1], 0) + ROUNDED_ZERO;
        if (-row[column] > LEAST_PIVOT && room < shortest * -row[column]) {
            shortest = room / -row[column];
            chosen = r;
        }
    }
    return chosen;
}

static saddle_status climb(task *job, face_program *p, size_t label, double sign) {
    matrix cells = p->form.cells;
    set_objective(p, label, sign);
    for (size_t pivots = 0; pivots < PIVOTS_PER_LINE * (cells.rows + cells.columns); pivots++) {
        size_t column = choose_column(p);
        size_t row = column < p->face->free_count ? choose_row(p, column) : cells.rows - 1;
        if (row == cells.rows - 1) {
            break;
        }
        dense_dictionary_pivot(&p->form, row, column, p->norms);
        TRY(task_spend(job, cells.rows * cells.columns));
    }
    return SADDLE_OK;
}

/* Any multipliers of the right sign give a bound, since the free weights sum to at most 1
 * (Neumaier and Shcherbina, 2004). */
static double safe_bound(const face_program *p, size_t position, double sign) {
    size_t count = p->face->free_count;
    double level = 0;
    memset(p->reduced, 0, count * sizeof(double));
    if (position < count) {
        p->reduced[position] = sign;
    } else {
        vector_add_scaled(p->reduced, sign, matrix_row(p->face->constraints, position - count),
                          count);
    }
    for (size_t c = 0; c < count; c++) {
        size_t label = p->form.nonbasic[c];
        double multiplier = -objective_of(p)[c] * p->scales[label];
        if (label == total_label(p)) {
            level = multiplier;
            vector_add_scaled(p->reduced, -level, p->totals, count);
        } else if (label >= count && multiplier > 0) {
            vector_add_scaled(p->reduced, multiplier,
                              matrix_row(p->face->constraints, label - count), count);
        }
    }
    double low = 0;
    double high = 0;
    return vector_range(p->reduced, count, &low, &high) == 0 ? level + larger(high, 0) : 1;
}

/* Returns by how much the vertex misses a constraint or the bound, on the face's own figures. */
static double read_vertex(face_program *p, size_t position, double sign) {
    const optimal_face *face = p->face;
    size_t count = face->free_count;
    memset(p->weights, 0, count * sizeof(double));
    for (size_t r = 0; r + 1 < p->form.cells.rows; r++) {
        if (p->form.basic[r] < count) {
            p->weights[p->form.basic[r]] = larger(matrix_row(p->form.cells, r)[count], 0);
        }
    }
    double error = 0;
    for (size_t k = 0; k < face->constraints.rows; k++) {
        error = larger(error, -vector_dot(matrix_row(face->constraints, k), p->weights, count));
    }
    p->bound = safe_bound(p, position, sign);
    if (face_complete(face, p->weights) != SADDLE_OK) {
        return HUGE_VAL;
    }
    return larger(error, fabs(p->bound - sign * p->weights[position]));
}

saddle_status face_program_maximise(task *job, face_program *program, size_t position,
                                    double sign) {
    double error = HUGE_VAL;
    for (bool fresh = false; !fresh && !(error <= ACCURACY);) {
        fresh = !program->loaded;
        if (fresh) {
            load(program);
            TRY(climb(job, program, total_label(program), -1));
        }
        TRY(climb(job, program, position, sign));
        error = read_vertex(program, position, sign);
        program->loaded = error <= DRIFT;
        TRY(task_spend(job, 2 * program->form.cells.rows * program->form.cells.columns));
    }
    program->proven = error <= ACCURACY;
    for (size_t k = 0; k < program->face->playable.count; k++) {
        program->weights[k] = fraction_tidy(program->weights[k], ROUNDED_ZERO);
    }
    return SADDLE_OK;
}
