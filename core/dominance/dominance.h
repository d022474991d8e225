/* Iterated elimination of dominated actions, with the proof of each step. */
#ifndef CORE_DOMINANCE_DOMINANCE_H
#define CORE_DOMINANCE_DOMINANCE_H

#include "core/resolution/resolution.h"

typedef struct {
    bool weak, pure_dominators;
    bool quick; /* no integers: every step holds, but a dominated action may be left */
} dominance_rule;

/* For finite payoffs. `out` points into the output arena. `is_all` is false if floating point met
 * a lead that it could not settle, and may be NULL. */
saddle_status dominance_reduce(task *job, const resolved_game *resolved, dominance_rule rule,
                               saddle_reduction *out, bool *is_all);

#endif
