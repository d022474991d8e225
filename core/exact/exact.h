/* The operations in rational arithmetic. Each fills in all that its public function returns. */
#ifndef CORE_EXACT_EXACT_H
#define CORE_EXACT_EXACT_H

#include "core/base/task.h"

saddle_status exact_zerosum(task *job, const saddle_game *game, saddle_result *result);
saddle_status exact_solve(task *job, const saddle_game *game, saddle_result *result);

/* exact_solve with p = q. SADDLE_NOT_SELECTABLE, with no reason, unless the test below holds. */
saddle_status exact_solve_symmetric(task *job, const saddle_game *game, saddle_result *result);

/* symmetry_test, with no allowance for rounding. */
saddle_status exact_symmetry_test(task *job, const saddle_game *game, bool *holds);

#endif
