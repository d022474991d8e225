#ifndef CORE_SELECT_COPIES_H
#define CORE_SELECT_COPIES_H

#include "core/select/fair_game.h"

/* Fills in g->original for a player. Only undecided actions are compared. */
saddle_status copies_find(task *job, fair_game *g, size_t player);

#endif
