/* Dominance by a single action. */
#ifndef CORE_DOMINANCE_PURE_H
#define CORE_DOMINANCE_PURE_H

#include "core/dominance/subgame.h"

typedef enum {
    DOMINANCE_STRICT,   /* always better: no equilibrium is lost */
    DOMINANCE_WEAK,     /* never worse, and sometimes better */
    DOMINANCE_VERY_WEAK /* never worse, so that duplicates go too: some equilibrium remains */
} dominance_kind;

#define NO_ACTION SIZE_MAX

/* An action not yet removed that dominates `action` against the opponent's kept ones, or else
 * NO_ACTION. */
saddle_status pure_dominator(task *job, subgame *s, size_t player, size_t action,
                             dominance_kind kind, size_t *rival);

typedef struct {
    dominance_kind kind;
    uint64_t most_work; /* after which it stops early; 0 for no limit */
    bool symmetric;     /* B = Aᵀ, and both players are to keep the same actions */
} pure_elimination;

/* Removes such actions until none is left, for the solvers. Of duplicates, the first stays. */
saddle_status pure_eliminate(task *job, subgame *s, pure_elimination rule);

#endif
