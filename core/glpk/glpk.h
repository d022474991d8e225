/* GLPK made safe for a library: silent, recovering from its errors, and heeding the limits. */
#ifndef CORE_GLPK_GLPK_H
#define CORE_GLPK_GLPK_H

#include "core/base/task.h"

#include <glpk.h>

/* Builds, solves and reads `lp`. It may be left by longjmp from inside any GLPK call, so it takes
 * memory only from the task's arenas. */
typedef saddle_status (*glpk_body)(task *job, glp_prob *lp, void *context);

/* Runs `body` on an empty problem. GLPK's memory is charged for a problem of at most this many
 * rows plus columns (`lines`) and `coefficients`. An error inside GLPK is OUTCOME_GAVE_UP. Calls do
 * not nest, and scratch memory taken by `body` is freed. */
saddle_status glpk_run(task *job, size_t lines, size_t coefficients, glpk_body body, void *context);

/* The dual simplex method, set up so that glpk_run can interrupt it. */
glp_smcp glpk_parameters(void);

/* For use inside a body: solves from the current basis. OUTCOME_GAVE_UP unless optimal. */
saddle_status glpk_solve(task *job, glp_prob *lp, const glp_smcp *parameters);

#endif
