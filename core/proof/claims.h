/* The gate for `optimal` and `bound`. Only this folder sets them, or `unique`, or a range's
 * `complete`, and `make lint` checks that. */
#ifndef CORE_PROOF_CLAIMS_H
#define CORE_PROOF_CLAIMS_H

#include "core/proof/ceiling.h"

/* The definition of `optimal`: the bound may pass the objective by this share of its size without
 * any offset, and by the doubt of both. */
#define OPTIMALITY_SHARE 1e-9

static inline double claims_tolerance(double size, double doubt) {
    return OPTIMALITY_SHARE * size + 2 * doubt;
}

/* A bound's multipliers magnify the doubt in payoffs that have no grid. It may then be this much
 * further off: up to 100,000 doubts, but no more than a small share of the objective's size. */
static inline double claims_leeway(double size, double doubt) {
    return fmin(1e5 * doubt, 1e-4 * size);
}

/* For a rule that every equilibrium of its kind meets. */
void claim_equilibrium(const saddle_profile *profile, saddle_selection *selection);

/* What a search has proven of the greatest sum of payoffs, in WELFARE_UNIT. */
typedef struct {
    double bound;    /* no equilibrium passes both this and the profile */
    double cutoff;   /* what counts as no better than the profile */
    double leeway;   /* see above */
    double rounding; /* a bound this near the profile's sum is that sum */
} welfare_ceiling;

static inline bool welfare_ceiling_is_met(welfare_ceiling c, const saddle_profile *profile) {
    return profile->is_equilibrium && c.bound <= c.cutoff + c.leeway;
}

void claim_welfare(welfare_ceiling c, const saddle_profile *profile, saddle_selection *selection);

/* For a measured answer to the ceiling's program, whose objective has these weights. */
void claim_correlation(const ceiling *c, const double weights[2], saddle_correlation *answer);

#endif
