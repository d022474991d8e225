/* An extreme equilibrium of a zero-sum game that plays all its best responses is the only one.
 * Integers can show that where near ties or huge payoffs defeat floating point. */
#ifndef CORE_SELECT_EXACT_VERTEX_H
#define CORE_SELECT_EXACT_VERTEX_H

#include "core/rational/mixture.h"
#include "core/select/fair_game.h"

/* Whether the profile is an equilibrium that plays all its best responses, or if `g` is not NULL,
 * at least a copy of each. */
saddle_status exact_vertex_is_strict(task *job, const integer_game *game, const mixture profile[2],
                                     const fair_game *g, bool *strict);

/* As fair_game_init, with every sign decided. Gives up unless the game is small, and its
 * equilibrium unique but for copies, and not just through the rounding of its payoffs. */
saddle_status exact_vertex_decide(task *job, matrix payoffs, double hidden_size,
                                  const saddle_profile *near, fair_game *g);

#endif
