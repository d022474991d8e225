/* Which equilibrium saddle_zerosum and saddle_solve return, in floating point or exactly. */
#ifndef CORE_SELECT_SELECT_H
#define CORE_SELECT_SELECT_H

#include "core/base/task.h"

/* Each fills in all that its public function returns. */
saddle_status select_zerosum(task *job, const saddle_game *game, saddle_result *result);
saddle_status select_solve(task *job, const saddle_game *game, saddle_result *result);

#endif
