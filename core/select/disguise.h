/* The zero-sum game behind a strategically zero-sum one. */
#ifndef CORE_SELECT_DISGUISE_H
#define CORE_SELECT_DISGUISE_H

#include "core/resolution/resolution.h"

/* Writes (A − 1uᵀ)/2 but for a constant, in scratch memory, with its resolution. `column`
 * is one that is played. `fitted` says that `found` holds only within a tolerance. */
saddle_status disguise_remove(task *job, const saddle_game *game,
                              const saddle_classification *found, bool fitted, size_t column,
                              const double **payoffs, resolution *doubt);

#endif
