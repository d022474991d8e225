#ifndef CORE_SELECT_PARTITION_H
#define CORE_SELECT_PARTITION_H

#include "core/select/fair_game.h"

/* Decides the sign of every original action. OUTCOME_GAVE_UP if the ties are not consistent. */
saddle_status partition_decide(task *job, fair_game *g);

#endif
