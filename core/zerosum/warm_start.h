/* What is known of a solution before the simplex method runs. */
#ifndef CORE_ZEROSUM_WARM_START_H
#define CORE_ZEROSUM_WARM_START_H

#include "core/zerosum/scaled_lp.h"

/* Each round of a first-order method is this much longer than the one before. */
static const double ROUND_GROWTH = 1.4;

typedef struct {
    bool is_basis; /* the actions of positive estimate form a basis */
    bool is_near;  /* the weights and slacks are nearly feasible, and not just a ranking */
    double moved;  /* what warm_start_update last returned */
    /* An action's weight if it is in play, and otherwise minus its slack. */
    strategy_pair estimate;
    /* Powers of two. Weight / scale and slack · scale are of one size for all actions. */
    strategy_pair scale;
    /* The estimate as a multiple of its possible error. From 1 the action is taken to be in play,
     * and from −1 it is left out of the working set. */
    strategy_pair certainty;
} warm_start;

saddle_status warm_start_new(task *job, const scaled_lp *c, warm_start *start);

/* Forgets everything: no scaling, no certainty, and the same estimate for all. */
void warm_start_reset(const scaled_lp *c, warm_start *start, double estimate);

/* Takes the iterate of a first-order method, whose entries are weight / scale or
 * −step · slack · scale, for the method's own `scale`. How far it has moved since the last call
 * sets the certainties, and is returned as a share of its length. That is NaN if the iterate is not
 * finite or plays nothing. */
double warm_start_update(const scaled_lp *c, warm_start *start, strategy_pair iterate,
                         strategy_pair scale, const double step[2]);

void warm_start_copy(const scaled_lp *c, warm_start *to, const warm_start *from);

/* Sets the certainties for an error of this share of the mean weight or slack. HUGE_VAL puts every
 * action in doubt. */
void warm_start_set_error(const scaled_lp *c, warm_start *start, double share);

static inline bool warm_start_lists(const warm_start *start, int side, size_t action) {
    return start->certainty.of[side][action] > -1;
}

#endif
