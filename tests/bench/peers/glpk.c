/* GLPK's dual simplex. Its primal simplex and its interior point are far slower on these. */
#include "tests/bench/peers/peers.h"

#include <glpk.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
    const program *lp;
    bool presolve;
    glp_prob *problem;
    peer_run run;
} attempt;

static int bound_type(double lower, double upper) {
    if (isinf(lower)) {
        return isinf(upper) ? GLP_FR : GLP_UP;
    }
    if (isinf(upper)) {
        return GLP_LO;
    }
    return lower == upper ? GLP_FX : GLP_DB;
}

static void load_entries(glp_prob *problem, const program *lp) {
    /* GLPK counts from 1. */
    int *rows = bench_calloc(lp->entry_count + 1, sizeof(int));
    int *columns = bench_calloc(lp->entry_count + 1, sizeof(int));
    double *values = bench_calloc(lp->entry_count + 1, sizeof(double));
    for (size_t k = 0; k < lp->entry_count; k++) {
        rows[k + 1] = lp->entries[k].row + 1;
        columns[k + 1] = lp->entries[k].column + 1;
        values[k + 1] = lp->entries[k].value;
    }
    glp_load_matrix(problem, (int)lp->entry_count, rows, columns, values);
    free(rows);
    free(columns);
    free(values);
}

static glp_prob *load(const program *lp) {
    glp_prob *problem = glp_create_prob();
    glp_add_rows(problem, (int)lp->row_count);
    glp_add_cols(problem, (int)lp->column_count);
    for (int i = 0; i < (int)lp->row_count; i++) {
        program_row row = lp->rows[i];
        glp_set_row_bnds(problem, i + 1, bound_type(row.lower, row.upper), row.lower, row.upper);
    }
    for (int j = 0; j < (int)lp->column_count; j++) {
        program_column column = lp->columns[j];
        glp_set_col_bnds(problem, j + 1, bound_type(column.lower, column.upper), column.lower,
                         column.upper);
        glp_set_obj_coef(problem, j + 1, column.cost);
    }
    load_entries(problem, lp);
    return problem;
}

static void solve_from_scratch(void *context) {
    attempt *self = context;
    glp_smcp parameters;
    glp_init_smcp(&parameters);
    parameters.msg_lev = GLP_MSG_OFF;
    parameters.meth = GLP_DUALP;
    parameters.presolve = self->presolve ? GLP_ON : GLP_OFF;
    glp_std_basis(self->problem);
    self->run.solved =
        glp_simplex(self->problem, &parameters) == 0 && glp_get_status(self->problem) == GLP_OPT;
    bench_restart_cap(0);
}

static void load_and_time(void *context) {
    attempt *self = context;
    glp_term_out(GLP_OFF);
    self->problem = load(self->lp);
    bench_restart_cap(self->run.seconds);
    double seconds = bench_repeat(solve_from_scratch, self, RACE_REPEAT_SECONDS);
    if (self->run.solved) {
        self->run.seconds = seconds;
        self->run.optimum = glp_get_obj_val(self->problem);
    }
}

peer_run glpk_peer_run(const program *lp, bool variant, double cap) {
    attempt self = {.lp = lp, .presolve = variant, .run = {.seconds = cap}};
    bench_in_child(load_and_time, &self, sizeof self, 0);
    return self.run;
}
