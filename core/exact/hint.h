/* What floating point proposes for an exact game. */
#ifndef CORE_EXACT_HINT_H
#define CORE_EXACT_HINT_H

#include "core/rational/equivalence.h"

typedef saddle_status (*floating_solver)(task *job, const saddle_game *game, saddle_result *result);

typedef struct {
    double *p, *q;        /* in scratch memory; all 0 if the solver failed */
    saddle_method method; /* then SADDLE_METHOD_NONE */
    double epsilon;
    bool falls_short; /* the solver knows that this is no equilibrium */
    bool timed_out;
} floating_hint;

/* The game without its offsets, in scratch doubles: the zero-sum game of `sum` if `zero_sum`. */
saddle_status hint_centre(task *job, const blend *sum, bool zero_sum, saddle_game *centred);

/* Removes offsets from the game exactly, rounds what is left, and solves that. If `zero_sum`, the
 * solver gets the zero-sum game that `sum` describes. */
saddle_status hint_find(task *job, const blend *sum, bool zero_sum, floating_solver solver,
                        floating_hint *hint);

#endif
