#ifndef CORE_ENUMERATE_UNDOMINATED_H
#define CORE_ENUMERATE_UNDOMINATED_H

#include "core/rational/integers.h"

/* Each player's actions that remain when strictly dominated ones are removed again and again. No
 * equilibrium is lost that way. The lists are in scratch memory. */
saddle_status undominated_actions(task *job, const integer_game *game, saddle_index_list kept[2]);

#endif
