#include "core/zerosum/glpk_engine.h"

#include "core/glpk/glpk.h"
#include "core/linalg/vector.h"

#include <float.h>

typedef struct {
    const scaled_lp *problem;
    strategy_pair weights;
} glpk_engine;

/* Minimise the value subject to value − Mq ≥ 0 and Σq = 1. GLPK counts from 1. */
static saddle_status load(task *job, glp_prob *lp, const scaled_lp *c) {
    int rows = (int)c->program.rows;
    int columns = (int)c->program.columns;
    int *indices = arena_alloc(&job->scratch, c->program.columns + 1, sizeof(int));
    double *values = arena_doubles(&job->scratch, c->program.columns + 1);
    TRY(task_allocated(job));
    glp_add_rows(lp, rows);
    glp_add_cols(lp, columns);
    for (int j = 1; j <= columns; j++) {
        indices[j] = j;
        glp_set_col_bnds(lp, j, j < columns ? GLP_LO : GLP_FR, 0, 0);
    }
    glp_set_obj_coef(lp, columns, 1);
    for (int i = 1; i <= rows; i++) {
        for (int j = 1; j <= columns; j++) {
            values[j] = scaled_lp_clip(matrix_row(c->program, (size_t)i - 1)[j - 1]);
        }
        glp_set_mat_row(lp, i, columns, indices, values);
        glp_set_row_bnds(lp, i, i < rows ? GLP_LO : GLP_FX, i == rows, i == rows);
        TRY(task_spend(job, 32 * c->program.columns));
    }
    return SADDLE_OK;
}

static saddle_status solve(task *job, glp_prob *lp, void *context) {
    const glpk_engine *game = context;
    const scaled_lp *c = game->problem;
    TRY(load(job, lp, c));
    glp_smcp parameters = glpk_parameters();
    TRY(glpk_solve(job, lp, &parameters));
    /* An action in the basis keeps a trace of weight, so that the basis can be rebuilt. */
    for (int i = 1; i <= (int)c->actions[ROWS]; i++) {
        bool tight = glp_get_row_stat(lp, i) != GLP_BS;
        game->weights.of[ROWS][i - 1] = tight ? larger(glp_get_row_dual(lp, i), DBL_EPSILON) : 0;
    }
    for (int j = 1; j <= (int)c->actions[COLUMNS]; j++) {
        bool basic = glp_get_col_stat(lp, j) == GLP_BS;
        game->weights.of[COLUMNS][j - 1] = basic ? larger(glp_get_col_prim(lp, j), DBL_EPSILON) : 0;
    }
    return SADDLE_OK;
}

saddle_status glpk_engine_solve(task *job, const scaled_lp *c, strategy_pair guess) {
    matrix program = c->program;
    return glpk_run(job, program.rows + program.columns, program.rows * program.columns, solve,
                    &(glpk_engine){c, guess});
}
