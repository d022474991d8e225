#ifndef CORE_ENUMERATE_ENUMERATE_H
#define CORE_ENUMERATE_ENUMERATE_H

#include "core/base/task.h"

/* Fills in all that saddle_enumerate returns. */
saddle_status enumerate_equilibria(task *job, const saddle_game *game, saddle_result *result);

#endif
