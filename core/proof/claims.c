#include "core/proof/claims.h"

#include "core/linalg/vector.h"
#include "core/proof/polytope.h"

void claim_equilibrium(const saddle_profile *profile, saddle_selection *selection) {
    selection->optimal = profile->is_equilibrium;
}

void claim_welfare(welfare_ceiling c, const saddle_profile *profile, saddle_selection *selection) {
    double reached =
        profile->is_equilibrium ? profile->payoffs[0] + profile->payoffs[1] : -HUGE_VAL;
    selection->optimal = welfare_ceiling_is_met(c, profile);
    bool is_reached = selection->optimal && c.bound <= reached / WELFARE_UNIT + c.rounding;
    selection->bound = is_reached ? reached : larger(WELFARE_UNIT * c.bound, reached);
}

void claim_correlation(const ceiling *c, const double weights[2], saddle_correlation *answer) {
    answer->optimal = answer->is_equilibrium &&
                      ceiling_is_met(c, incentive_lp_value(c->lp, answer->cells, answer->count));
    /* The answer's own figures are rounded, and may pass the bound by as little. */
    answer->bound = larger(weights[0] * answer->payoffs[0] + weights[1] * answer->payoffs[1],
                           incentive_lp_upper_figure(c->lp, c->bound));
}
