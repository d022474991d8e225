#ifndef CORE_CLASSIFY_CLASSIFY_H
#define CORE_CLASSIFY_CLASSIFY_H

#include "core/base/task.h"
#include "core/linalg/matrix.h"

/* Fills in result->classification. SADDLE_INVALID if a payoff is not finite. */
saddle_status classify_game(task *job, const saddle_game *game, saddle_result *result);

/* Fills in result->zero_sum_game with A − 1uᵀ, if it is asked for and the game is equivalent. */
saddle_status classify_include_game(task *job, const saddle_game *game, saddle_result *result);

#endif
