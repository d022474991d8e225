/* Products with G: what each deviation gains against a distribution, which is the judge of every
 * answer. */
#ifndef CORE_PROOF_INCENTIVES_H
#define CORE_PROOF_INCENTIVES_H

#include "core/proof/incentive_lp.h"

/* The cells of positive probability to which one player's deviations from one advice apply. */
typedef struct {
    size_t player, advice, count;
    const saddle_cell *cells;
    const size_t *positions; /* of each, in the list that was grouped */
} advice_group;

/* Scratch memory that it takes is freed. */
typedef saddle_status (*advice_visitor)(task *job, const advice_group *group, void *context);

saddle_status incentives_visit(task *job, const incentive_lp *lp, const saddle_cell *cells,
                               size_t count, advice_visitor visit, void *context);

/* In expectation over a group, with the payoffs multiplied by `scale`. */
typedef struct {
    double gain, gap; /* of the deviation, and of its absolute value */
    double size;      /* of the larger |payoff| */
} incentive;

incentive incentive_to_deviate(const payoff_view *who, const advice_group *group, size_t action,
                               double scale);

/* gains[k] += probability · scale · (payoffs[k] − payoffs[obedient]) */
void incentives_add_gains(double *gains, double probability, double scale, const double *payoffs,
                          size_t obedient, size_t count);

/* Makes the cells' probabilities sum to 1, and fills in payoffs, epsilon and is_equilibrium from
 * the caller's own payoffs. */
saddle_status incentives_measure(task *job, const incentive_lp *lp, saddle_correlation *answer);

#endif
