#ifndef CORE_SELECT_COPIES_H
#define CORE_SELECT_COPIES_H

#include "core/select/fair_game.h"

/* Fills in g->original for a player who has `played` actions in a vertex. Only undecided actions
 * are compared, and a copy that is missed costs only time. */
saddle_status copies_find(task *job, fair_game *g, size_t player, size_t played);

#endif
