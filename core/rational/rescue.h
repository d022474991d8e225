/* The last resort when floating point cannot certify an answer. */
#ifndef CORE_RATIONAL_RESCUE_H
#define CORE_RATIONAL_RESCUE_H

#include "core/base/task.h"

/* Takes the game's doubles at their binary value, and overwrites p and q, a hint that may be poor,
 * with the doubles nearest to a true equilibrium. OUTCOME_GAVE_UP, with p and q untouched, if the
 * game is too large for that. */
saddle_status rational_rescue(task *job, const saddle_game *game, double *p, double *q);

/* The same with p = q, for a game with B = Aᵀ. */
saddle_status rational_rescue_symmetric(task *job, const saddle_game *game, double *p, double *q);

#endif
