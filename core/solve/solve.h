#ifndef CORE_SOLVE_SOLVE_H
#define CORE_SOLVE_SOLVE_H

#include "core/base/task.h"

/* Fills in all that saddle_solve returns. A deadline gives SADDLE_OK, even one that has passed. */
saddle_status solve_game(task *job, const saddle_game *game, saddle_result *result);

/* Given result->classification, does the rest of that. */
saddle_status solve_classified(task *job, const saddle_game *game, saddle_result *result);

/* The same two with p = q. SADDLE_NOT_SELECTABLE, with no reason, unless symmetry_test holds. */
saddle_status solve_symmetric(task *job, const saddle_game *game, saddle_result *result);
saddle_status solve_symmetric_classified(task *job, const saddle_game *game, saddle_result *result);

#endif
