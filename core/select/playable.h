#ifndef CORE_SELECT_PLAYABLE_H
#define CORE_SELECT_PLAYABLE_H

#include "core/base/task.h"

/* Given an equilibrium of a game of any class but SADDLE_GENERAL, does what the settings ask of
 * max_entropy and include_ranges. What cannot be proven, or not by the deadline, leaves an
 * equilibrium and true ranges. */
saddle_status playable_select(task *job, const saddle_game *game, bool symmetric,
                              saddle_result *result);

#endif
