/* The setting `minimize`: a game of costs is solved as its negation. */
#ifndef CORE_OPERATION_COSTS_H
#define CORE_OPERATION_COSTS_H

#include "core/base/task.h"

/* The game that pays what `costs` charges, in scratch memory. */
saddle_status costs_to_payoffs(task *job, const saddle_game *costs, saddle_game *payoffs);

/* Restates a result for the negation in the caller's own terms. Shortfalls keep their sign. */
void costs_restate(const saddle_game *game, saddle_result *result);

#endif
