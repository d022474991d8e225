#ifndef CORE_SELECT_WELFARE_H
#define CORE_SELECT_WELFARE_H

#include "core/base/task.h"

/* Given what saddle_solve returns, looks for an equilibrium with a greater sum of payoffs and fills
 * in result->selection. A deadline gives SADDLE_OK, with the best so far and a true bound. */
saddle_status welfare_select(task *job, const saddle_game *game, saddle_result *result);

#endif
