/* From one equilibrium of a zero-sum game, disguised or not, to all of its optimal strategies. */
#ifndef CORE_SELECT_OPTIMAL_SETS_H
#define CORE_SELECT_OPTIMAL_SETS_H

#include "core/select/faces.h"

typedef struct {
    const saddle_game *game;
    saddle_game equivalent;     /* the zero-sum game behind it */
    double hidden_size;         /* as in fair_game_init */
    bool fitted;                /* `game` is zero-sum only within the caller's tolerance */
    bool symmetric;             /* both players have the same optimal strategies */
    saddle_profile equilibrium; /* of `equivalent` */
    fair_game fair;
    optimal_face faces[2];
} optimal_sets;

/* May give up, and is then called again with another notion of a tie. */
typedef saddle_status (*sets_visitor)(task *job, const optimal_sets *sets, void *context);

/* Finds the sets around solved->profile, given solved->classification, and hands them to `visit`.
 * Frees all scratch memory that either takes. */
saddle_status optimal_sets_visit(task *job, const saddle_game *game, const saddle_result *solved,
                                 bool symmetric, sets_visitor visit, void *context);

/* The profiles of greatest entropy and of the faces' interior points, measured and in scratch
 * memory. Each plays every playable action, and gives up unless that is an equilibrium. The ties of
 * the sets have not been checked on the caller's game until one of them has passed. */
saddle_status optimal_sets_max_entropy(task *job, const optimal_sets *sets,
                                       saddle_profile *profile);
saddle_status optimal_sets_interior(task *job, const optimal_sets *sets, saddle_profile *profile);

#endif
