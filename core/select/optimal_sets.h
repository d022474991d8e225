/* From one equilibrium of a zero-sum game, disguised or not, to all of its optimal strategies. */
#ifndef CORE_SELECT_OPTIMAL_SETS_H
#define CORE_SELECT_OPTIMAL_SETS_H

#include "core/proof/faces.h"

typedef struct {
    const saddle_game *game;
    const integer_game *integers; /* the same under `exact`, and else NULL */
    bool fitted;                  /* it is zero-sum only within the caller's tolerance */
    saddle_game equivalent; /* the zero-sum game behind it, unless the first vertex sufficed */
    optimal_faces faces;    /* proven */
} optimal_sets;

/* May give up, and is then called again if the faces can be proven in another way. */
typedef saddle_status (*sets_visitor)(task *job, const optimal_sets *sets, void *context);

/* Finds the sets around solved->profile, given solved->classification, and hands them to `visit`.
 * In a `symmetric` game both players have the same. Frees all scratch memory that either takes. */
saddle_status optimal_sets_visit(task *job, const saddle_game *game, const saddle_result *solved,
                                 bool symmetric, sets_visitor visit, void *context);

#endif
