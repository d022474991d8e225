#ifndef CORE_SELECT_SEPARABLE_H
#define CORE_SELECT_SEPARABLE_H

#include "core/base/task.h"

/* Does what the settings ask of max_entropy and of new ranges, for a solved separable game. */
saddle_status separable_select(task *job, const saddle_game *game, saddle_result *result);

#endif
