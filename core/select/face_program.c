#include "core/select/face_program.h"

#include "core/linalg/vector.h"

#include <string.h>

/* How nearly a vertex must meet the constraints and the bound. GLPK aims closer. */
static const double ACCURACY = 1e-9;
static const double GLPK_TOLERANCE = 1e-10;
/* A degenerate vertex has weights that are 0 but for this much rounding. */
static const double ROUNDED_ZERO = 1e-14;

typedef struct {
    const optimal_face *face;
    face_program_body body;
    void *context;
} request;

static void set_row(glp_prob *lp, int row, const double *cells, size_t count, int *indices,
                    double *values) {
    int used = 0;
    for (size_t f = 0; f < count; f++) {
        if (cells[f] != 0) {
            indices[++used] = (int)f + 1;
            values[used] = cells[f];
        }
    }
    glp_set_mat_row(lp, row, used, indices, values);
}

/* The first row makes the weights sum to 1, and the face's constraints follow. */
static saddle_status load(task *job, face_program *program) {
    const optimal_face *face = program->face;
    size_t count = face->free_count;
    int *indices = arena_alloc(&job->scratch, count + 1, sizeof(int));
    double *values = arena_doubles(&job->scratch, count + 1);
    TRY(task_allocated(job));
    glp_set_obj_dir(program->lp, GLP_MAX);
    glp_add_cols(program->lp, (int)count);
    glp_add_rows(program->lp, (int)face->constraints.rows + 1);
    for (size_t f = 0; f < count; f++) {
        glp_set_col_bnds(program->lp, (int)f + 1, GLP_LO, 0, 0);
        program->totals[f] = 1;
    }
    for (size_t k = 0; k < face->constraints.rows; k++) {
        const double *row = matrix_row(face->constraints, k);
        set_row(program->lp, (int)k + 2, row, count, indices, values);
        glp_set_row_bnds(program->lp, (int)k + 2, GLP_LO, 0, 0);
        vector_add_scaled(program->totals, count + k < face->playable.count, row, count);
        TRY(task_spend(job, 20 * count));
    }
    set_row(program->lp, 1, program->totals, count, indices, values);
    glp_set_row_bnds(program->lp, 1, GLP_FX, 1, 1);
    return SADDLE_OK;
}

static saddle_status run(task *job, glp_prob *lp, void *context) {
    const request *asked = context;
    size_t count = asked->face->free_count;
    face_program program = {.face = asked->face, .lp = lp};
    program.totals = arena_doubles(&job->scratch, count);
    program.costs = arena_doubles(&job->scratch, count);
    program.reduced = arena_doubles(&job->scratch, count);
    program.weights = arena_doubles(&job->scratch, asked->face->playable.count);
    TRY(load(job, &program));
    return asked->body(job, &program, asked->context);
}

saddle_status face_program_run(task *job, const optimal_face *face, face_program_body body,
                               void *context) {
    size_t rows = face->constraints.rows + 1;
    return glpk_run(job, rows + face->free_count, rows * face->free_count, run,
                    &(request){face, body, context});
}

/* Any multipliers of the right sign give a bound, since the free weights sum to at most 1
 * (Neumaier and Shcherbina, 2004). */
static double safe_bound(const face_program *program) {
    size_t count = program->face->free_count;
    double level = glp_get_row_dual(program->lp, 1);
    memcpy(program->reduced, program->costs, count * sizeof(double));
    vector_add_scaled(program->reduced, -level, program->totals, count);
    for (size_t k = 0; k < program->face->constraints.rows; k++) {
        double multiplier = -glp_get_row_dual(program->lp, (int)k + 2);
        if (multiplier > 0) {
            vector_add_scaled(program->reduced, multiplier,
                              matrix_row(program->face->constraints, k), count);
        }
    }
    return level + larger(program->reduced[vector_argmax(program->reduced, count)], 0);
}

static saddle_status read_vertex(face_program *program, const double *objective) {
    const optimal_face *face = program->face;
    double *weights = program->weights;
    for (size_t f = 0; f < face->free_count; f++) {
        weights[f] = larger(glp_get_col_prim(program->lp, (int)f + 1), 0);
    }
    bool feasible = true;
    for (size_t k = 0; k < face->constraints.rows; k++) {
        feasible &=
            vector_dot(matrix_row(face->constraints, k), weights, face->free_count) >= -ACCURACY;
    }
    TRY(face_complete(face, weights));
    for (size_t k = 0; k < face->playable.count; k++) {
        weights[k] = weights[k] > ROUNDED_ZERO ? weights[k] : 0;
    }
    program->bound = safe_bound(program);
    double reached = vector_dot(objective, weights, face->playable.count);
    program->proven = feasible && fabs(program->bound - reached) <= ACCURACY;
    return SADDLE_OK;
}

saddle_status face_program_maximise(task *job, face_program *program, const double *objective) {
    const optimal_face *face = program->face;
    size_t count = face->free_count;
    memcpy(program->costs, objective, count * sizeof(double));
    for (size_t b = count; b < face->playable.count; b++) {
        if (objective[b] != 0) {
            vector_add_scaled(program->costs, objective[b],
                              matrix_row(face->constraints, b - count), count);
        }
    }
    for (size_t f = 0; f < count; f++) {
        glp_set_obj_coef(program->lp, (int)f + 1, program->costs[f]);
    }
    glp_smcp parameters = glpk_parameters();
    parameters.meth = GLP_PRIMAL;
    parameters.tol_bnd = parameters.tol_dj = GLPK_TOLERANCE;
    saddle_status status = glpk_solve(job, program->lp, &parameters);
    if (status == OUTCOME_GAVE_UP) {
        glp_std_basis(program->lp);
        parameters = glpk_parameters();
        status = glpk_solve(job, program->lp, &parameters);
    }
    return status == SADDLE_OK ? read_vertex(program, objective) : status;
}
