/* GLPK's dual simplex on the relaxation: solve, add the cuts that the answer breaks, go on. */
#include "core/approx/engines.h"

#include "core/glpk/glpk.h"
#include "core/linalg/vector.h"

#include <math.h>

enum {
    COEFFICIENTS_PER_CUT = 5
};

/* GLPK's own tolerances, 1e-7, are far wider than the gap that is to be certified. */
static const double FEASIBILITY = 1e-11;

/* Beside a penalty, a line's other payoffs are tiny, and a pivot can be a product of two of them.
 * GLPK's own limit, 1e-9, passes such pivots over and then reports that there is no optimum. */
static const double PIVOT_BESIDE_PENALTY = 1e-14;

/* Pivots times coefficients: a second or two. Beyond it, an engine that was not asked for by name
 * leaves the distance uncertified rather than the request unanswered. */
static const double FALLBACK_EFFORT = 1e8;

static void add_unknowns(const relaxation *lp, glp_prob *problem) {
    int t = (int)lp->unknowns;
    glp_add_cols(problem, t);
    for (size_t k = 0; k < lp->game->lines; k++) {
        glp_set_col_bnds(problem, (int)factor_index(k) + 1, GLP_LO, lp->least[k], 0);
        glp_set_col_bnds(problem, (int)shift_index(k) + 1, GLP_FR, 0, 0);
    }
    glp_set_col_bnds(problem, t, GLP_LO, 0, 0);
    glp_set_obj_coef(problem, t, 1);
}

/* t − cut_change ≥ sign · base. GLPK counts from 1. */
static void add_row(const relaxation *lp, const cut *c, glp_prob *problem) {
    int index[1 + COEFFICIENTS_PER_CUT] = {0, (int)lp->unknowns};
    double value[1 + COEFFICIENTS_PER_CUT] = {0, 1};
    for (size_t end = 0; end < 2; end++) {
        index[2 + end] = (int)factor_index(c->line[end]) + 1;
        value[2 + end] = -c->sign * c->payoff[end];
        index[4 + end] = (int)shift_index(c->line[end]) + 1;
        value[4 + end] = c->sign;
    }
    int row = glp_add_rows(problem, 1);
    glp_set_mat_row(problem, row, COEFFICIENTS_PER_CUT, index, value);
    glp_set_row_bnds(problem, row, GLP_LO, c->sign * c->base, 0);
}

static saddle_status solve_with_glpk(task *job, glp_prob *problem, void *context) {
    relaxation *lp = context;
    double *x = arena_doubles(&job->scratch, lp->unknowns);
    double *multipliers = arena_doubles(&job->scratch, lp->capacity);
    TRY(task_allocated(job));
    glp_smcp parameters = glpk_parameters();
    parameters.tol_bnd = parameters.tol_dj = FEASIBILITY;
    parameters.tol_piv = PIVOT_BESIDE_PENALTY;
    add_unknowns(lp, problem);
    TRY(relaxation_visit(job, lp, x, -INFINITY));
    for (size_t rows = 0; rows < lp->count;) {
        for (; rows < lp->count; rows++) {
            add_row(lp, lp->cuts + rows, problem);
        }
        if (job->settings.engine != SADDLE_ENGINE_SIMPLEX) {
            double pivots = FALLBACK_EFFORT / glp_get_num_nz(problem) - glp_get_it_cnt(problem);
            parameters.it_lim = (int)larger(pivots, 0);
        }
        TRY(glpk_solve(job, problem, &parameters));
        for (size_t k = 0; k < lp->unknowns; k++) {
            x[k] = glp_get_col_prim(problem, (int)k + 1);
        }
        for (size_t c = 0; c < rows; c++) {
            multipliers[c] = larger(glp_get_row_dual(problem, (int)c + 1), 0);
        }
        relaxation_bound_below(lp, x, multipliers, rows);
        TRY(relaxation_visit(job, lp, x, x[lp->unknowns - 1] + FEASIBILITY));
    }
    return SADDLE_OK;
}

saddle_status relaxation_solve_simplex(task *job, relaxation *lp) {
    return glpk_run(job, lp->unknowns + lp->capacity, COEFFICIENTS_PER_CUT * lp->capacity,
                    solve_with_glpk, lp);
}
