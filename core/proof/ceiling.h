/* The judge of a mediator's program from above. Engines hand in certificates, and it keeps the
 * least bound that one of them proves. */
#ifndef CORE_PROOF_CEILING_H
#define CORE_PROOF_CEILING_H

#include "core/proof/incentive_lp.h"

/* Engines only read it. */
typedef struct {
    const incentive_lp *lp;
    double bound;   /* no feasible x has a greater cᵀx */
    bool by_value;  /* every feasible x has the same, but for rounding */
    double *limits; /* by cell in play: c − Gᵀy for the last prices y, rounded upward */
} ceiling;

saddle_status ceiling_new(task *job, const incentive_lp *lp, ceiling *c);

/* For when other cells have come into play. */
void ceiling_forget(ceiling *c);

/* By weak duality, no feasible x passes the largest of the limits. */
saddle_status ceiling_offer_prices(task *job, ceiling *c, const deviation *rows, size_t count);

/* The same for prices that are too long for doubles, one for each row. A limit that doubles cannot
 * bring down to `enough` is worked out in fractions. */
saddle_status ceiling_offer_fractions(task *job, ceiling *c, const deviation *rows,
                                      mpq_srcptr prices, size_t count, double enough);

/* By the minimax theorem, for a measured equilibrium of a game whose sum is constant or nearly.
 * `reached` is the value of its cells. */
saddle_status ceiling_offer_saddle(task *job, ceiling *c, const saddle_profile *saddle,
                                   objective_value reached);

/* No feasible x of a plain program advises an action that iterated strict dominance removes. Checks
 * each step, up to the first that fails, and gives their cells the least c, which changes no
 * feasible value. */
saddle_status ceiling_offer_removals(task *job, ceiling *c, const saddle_reduction *removals);

static inline bool ceiling_is_met(const ceiling *c, objective_value reached) {
    return c->by_value || c->bound <= reached.value + reached.tolerance + reached.leeway;
}

/* How far A + B is from its first entry at most, without the rounding of either sum. */
saddle_status constant_sum_defect(task *job, const saddle_game *game, double *defect);

#endif
