#include "core/glpk/glpk.h"

#include <setjmp.h>

/* GLPK keeps the matrix as linked elements, again by rows and by columns, and as LU factors. */
enum {
    BYTES_PER_COEFFICIENT = 128,
    BYTES_PER_LINE = 512
};

/* A simplex run this long is cycling. */
enum {
    PIVOTS_PER_LINE = 200
};

enum {
    MILLISECONDS_BETWEEN_CHECKS = 20
};

typedef struct {
    task *job;
    jmp_buf escape;
    volatile saddle_status status;
} guard;

/* GLPK has no cancel callback, but it reports progress here and can be left as from an error. */
static int on_output(void *context, const char *text) {
    (void)text;
    guard *active = context;
    saddle_status status = task_check(active->job);
    if (status != SADDLE_OK) {
        active->status = status;
        longjmp(active->escape, 1);
    }
    return 1; /* print nothing */
}

static void on_error(void *context) {
    guard *active = context;
    active->status = OUTCOME_GAVE_UP;
    longjmp(active->escape, 1);
}

/* False if the body was left by longjmp, after which GLPK's state can only be thrown away. */
static bool run_guarded(guard *active, glpk_body body, void *context) {
    if (setjmp(active->escape)) {
        return false;
    }
    glp_term_hook(on_output, active);
    glp_error_hook(on_error, active);
    glp_prob *lp = glp_create_prob();
    active->status = body(active->job, lp, context);
    glp_term_hook(NULL, NULL);
    glp_error_hook(NULL, NULL);
    glp_delete_prob(lp);
    return true;
}

saddle_status glpk_run(task *job, size_t lines, size_t coefficients, glpk_body body,
                       void *context) {
    arena_block *mark = job->scratch.top;
    arena_charge(&job->scratch, lines * BYTES_PER_LINE + coefficients * BYTES_PER_COEFFICIENT);
    TRY(task_allocated(job));
    int environment = glp_init_env(); /* 0: new, 1: the caller's thread already had one */
    if (environment > 1) {
        return SADDLE_NO_MEMORY;
    }
    guard active = {.job = job};
    if (!run_guarded(&active, body, context) || environment == 0) {
        glp_free_env();
    }
    arena_rewind(&job->scratch, mark);
    return active.status;
}

glp_smcp glpk_parameters(void) {
    glp_smcp parameters;
    glp_init_smcp(&parameters);
    parameters.meth = GLP_DUALP;
    parameters.msg_lev = GLP_MSG_ON;
    parameters.out_frq = MILLISECONDS_BETWEEN_CHECKS;
    parameters.out_dly = MILLISECONDS_BETWEEN_CHECKS;
    return parameters;
}

saddle_status glpk_solve(task *job, glp_prob *lp, const glp_smcp *parameters) {
    glp_smcp capped = *parameters;
    long most = PIVOTS_PER_LINE * ((long)glp_get_num_rows(lp) + glp_get_num_cols(lp));
    capped.it_lim = most < capped.it_lim ? (int)most : capped.it_lim;
    int before = glp_get_it_cnt(lp);
    int error = glp_simplex(lp, &capped);
    size_t pivots = (size_t)(glp_get_it_cnt(lp) - before);
    TRY(task_spend(job, 4 * (pivots + 1) * (size_t)glp_get_num_nz(lp)));
    return error == 0 && glp_get_status(lp) == GLP_OPT ? SADDLE_OK : OUTCOME_GAVE_UP;
}
