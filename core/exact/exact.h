/* The operations in rational arithmetic. Each fills in all that its public function returns. */
#ifndef CORE_EXACT_EXACT_H
#define CORE_EXACT_EXACT_H

#include "core/base/task.h"

saddle_status exact_zerosum(task *job, const saddle_game *game, saddle_result *result);
saddle_status exact_solve(task *job, const saddle_game *game, saddle_result *result);

#endif
