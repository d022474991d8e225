#include "core/select/face_program.h"

#include "core/base/random.h"
#include "core/linalg/tolerances.h"
#include "core/linalg/vector.h"
#include "core/resolution/fractions.h"
#include "core/select/dense_dictionary.h"

#include <string.h>

/* A dictionary that has drifted this far is built afresh. */
static const double DRIFT = 1e-12;
/* Most vertices are degenerate, and would stall the pivots without this. */
static const double PERTURBATION = 1e-10;
static const double LEAST_GAIN = 1e-13;

enum {
    /* A run this long is cycling. */
    PIVOTS_PER_LINE = 10
};

typedef struct {
    const optimal_face *face;
    /* The labels are the free weights, the constraints, and last what the weights lack of 1. The
     * last row is the objective, and the last two columns the values and their perturbed copies. */
    dense_dictionary form;
    bool loaded;
    random_stream stream;
    double *scales; /* by label: its variable in the dictionary is the true one times this */
    double *totals; /* of all weights, for a unit of each free one */
    double *norms;
    double *weights, *multipliers; /* of the certificate */
} face_program;

static size_t total_label(const face_program *p) {
    return p->face->free_count + p->face->constraints.rows;
}

static double *objective_of(const face_program *p) {
    return matrix_row(p->form.cells, p->form.cells.rows - 1);
}

static saddle_status face_program_init(task *job, const optimal_face *face, face_program *program) {
    arena *memory = &job->scratch;
    size_t count = face->free_count;
    size_t rows = face->constraints.rows + 1;
    *program = (face_program){.face = face, .form.cells = matrix_new(memory, rows + 1, count + 2)};
    program->form.basic = arena_indices(memory, rows);
    program->form.nonbasic = arena_indices(memory, count);
    program->scales = arena_doubles(memory, count + rows);
    program->totals = arena_doubles(memory, count);
    program->norms = arena_doubles(memory, count + 2);
    program->multipliers = arena_doubles(memory, rows);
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

static range_certificate read_certificate(face_program *p, size_t position, size_t end) {
    const optimal_face *face = p->face;
    size_t count = face->free_count;
    memset(p->weights, 0, count * sizeof(double));
    for (size_t r = 0; r + 1 < p->form.cells.rows; r++) {
        if (p->form.basic[r] < count) {
            p->weights[p->form.basic[r]] = larger(matrix_row(p->form.cells, r)[count], 0);
        }
    }
    face_complete(face, p->weights);
    vector_to_distribution(p->weights, face->playable.count);
    for (size_t k = 0; k < face->playable.count; k++) {
        p->weights[k] = fraction_tidy(p->weights[k], ROUNDED_ZERO);
    }
    memset(p->multipliers, 0, (face->constraints.rows + 1) * sizeof(double));
    for (size_t c = 0; c < count; c++) {
        size_t label = p->form.nonbasic[c];
        if (label >= count) {
            p->multipliers[label - count] = -objective_of(p)[c] * p->scales[label];
        }
    }
    return (range_certificate){position, end, p->weights, p->multipliers,
                               p->multipliers[face->constraints.rows]};
}

static saddle_status find_end(task *job, face_program *p, range_ledger *ledger, size_t position,
                              size_t end) {
    for (bool fresh = false; !fresh && !ledger->settled[2 * position + end];) {
        fresh = !p->loaded;
        if (fresh) {
            load(p);
            TRY(climb(job, p, total_label(p), -1));
        }
        TRY(climb(job, p, position, end == 1 ? 1 : -1));
        double miss = 0;
        TRY(range_ledger_offer(job, ledger, read_certificate(p, position, end), &miss));
        p->loaded = miss <= DRIFT;
    }
    return SADDLE_OK;
}

saddle_status face_program_narrow(task *job, range_ledger *ledger) {
    const optimal_face *face = &ledger->faces->of[ledger->player];
    arena_block *mark = job->scratch.top;
    face_program program = {0};
    for (size_t end = 2; end-- > 0;) {
        for (size_t k = 0; k < face->playable.count; k++) {
            bool is_first = !program.face && !ledger->settled[2 * k + end];
            TRY(is_first ? face_program_init(job, face, &program) : SADDLE_OK);
            TRY(find_end(job, &program, ledger, k, end));
        }
    }
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}
