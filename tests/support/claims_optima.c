/* The judge of claims.h for sets of optimal strategies, whose corners the enumeration lists. */
#include "tests/support/claims.h"

#include <float.h>
#include <math.h>

/* One player's. */
typedef struct {
    size_t player, count;
    double least[TRIAL_MOST_ACTIONS], most[TRIAL_MOST_ACTIONS];
    bool unique;
} optima;

static optima optima_of(const trial *t, const saddle_enumeration *truth, size_t player) {
    optima set = {player, action_count(t->whole, player), .unique = true};
    mpq_srcptr first = player == 0 ? truth->equilibria->exact_p : truth->equilibria->exact_q;
    for (size_t k = 0; k < set.count; k++) {
        set.least[k] = 1;
        for (size_t e = 0; e < truth->count; e++) {
            const saddle_profile *corner = truth->equilibria + e;
            set.least[k] = fmin(set.least[k], strategy_in(corner, player)[k]);
            set.most[k] = fmax(set.most[k], strategy_in(corner, player)[k]);
            set.unique &=
                mpq_equal(first + k, (player == 0 ? corner->exact_p : corner->exact_q) + k) != 0;
        }
    }
    return set;
}

/* The promised 1e-9, and how far the rounding of an offset moves a probability. */
static double tolerance_of(const trial *t) {
    double offset = fmax(fabs(t->currencies[0].offset), fabs(t->currencies[1].offset));
    return 1e-9 + (t->exact ? 0 : 4 * DBL_EPSILON * offset);
}

static void judge_ranges(trial *t, const optima *set, const saddle_ranges *ranges) {
    double tolerance = tolerance_of(t);
    bool covers = true;
    bool covers_zeros = true;
    bool is_tight = true;
    bool zeros_agree = true;
    for (size_t k = 0; k < set->count; k++) {
        double least = ranges->least[set->player][k];
        double most = ranges->most[set->player][k];
        covers &= least <= set->least[k] + tolerance && most >= set->most[k] - tolerance;
        covers_zeros &= (least == 0 || set->least[k] > 0) && (most > 0 || set->most[k] == 0);
        is_tight &= least >= set->least[k] - tolerance && most <= set->most[k] + tolerance;
        zeros_agree &= (least > 0 || set->least[k] == 0) && (most == 0 || set->most[k] > 0);
    }
    if (trial_holds(t, covers, "an equilibrium lies outside the ranges")) {
        trial_holds(t, covers_zeros, "a range is too narrow at 0");
    }
    if (ranges->complete && trial_holds(t, is_tight, "a complete range is too wide")) {
        trial_holds(t, zeros_agree, "a complete range is too wide at 0");
    }
}

static void judge_support(trial *t, const optima *set, const double *strategy) {
    double tolerance = tolerance_of(t);
    bool plays_all = true;
    bool plays_only = true;
    bool is_inside = true;
    for (size_t k = 0; k < set->count; k++) {
        plays_all &= strategy[k] > 0 || set->most[k] == 0;
        plays_only &= strategy[k] == 0 || set->most[k] > 0;
        is_inside &=
            strategy[k] >= set->least[k] - tolerance && strategy[k] <= set->most[k] + tolerance;
    }
    trial_holds(t, plays_all, "omits a playable action");
    trial_holds(t, plays_only, "plays an unplayable action");
    trial_holds(t, is_inside, "the strategy is not optimal");
}

static double entropy_between(const double *from, const double *to, double step, size_t count) {
    double entropy = 0;
    for (size_t k = 0; k < count; k++) {
        double x = (1 - step) * from[k] + step * to[k];
        entropy -= x == 0 ? 0 : x * log(x);
    }
    return entropy;
}

/* Entropy is concave, so anywhere but at its maximum it rises towards some corner. */
static void judge_entropy(trial *t, const optima *set, const saddle_enumeration *truth,
                          const double *strategy) {
    double limit = entropy_between(strategy, strategy, 0, set->count) + 100 * tolerance_of(t);
    bool is_greatest = true;
    for (size_t e = 0; e < truth->count; e++) {
        const double *corner = strategy_in(truth->equilibria + e, set->player);
        for (int halvings = 0; halvings < 20; halvings++) {
            is_greatest &=
                entropy_between(strategy, corner, ldexp(1, -halvings), set->count) <= limit;
        }
    }
    trial_holds(t, is_greatest, "a rival has more entropy");
}

static void judge_player(trial *t, const saddle_enumeration *truth, const saddle_result *r,
                         size_t player, bool by_entropy) {
    optima set = optima_of(t, truth, player);
    bool unique = r->selection.unique[player];
    trial_holds(t, set.unique || !unique, "falsely unique");
    trial_proven(t, unique || !set.unique, "uniqueness unproven");
    judge_ranges(t, &set, &r->ranges);
    if (by_entropy && (t->exact || r->selection.optimal)) {
        judge_support(t, &set, strategy_in(&r->profile, player));
    }
    if (by_entropy && r->selection.optimal) {
        judge_entropy(t, &set, truth, strategy_in(&r->profile, player));
    }
}

saddle_result judge_optima(trial *t, const saddle_enumeration *truth, saddle_rule rule) {
    bool by_entropy = rule == SADDLE_SELECT_MAX_ENTROPY;
    saddle_result r;
    if (!trial_call(t, by_entropy ? "max_entropy" : "ranges alone", saddle_zerosum,
                    (saddle_settings){.select = rule, .include_ranges = true}, &r)) {
        saddle_result_clear(&r);
        return r;
    }
    bool is_true = !t->exact || !rational_fault(&t->sent.view, &r.profile);
    trial_holds(t, r.profile.is_equilibrium && is_true, "no equilibrium");
    trial_proven(t, r.ranges.complete, "ranges unproven");
    /* Fractions cannot be a maximum that is irrational. */
    trial_proven(t, !by_entropy || t->exact || r.selection.optimal, "unproven");
    judge_player(t, truth, &r, 0, by_entropy);
    judge_player(t, truth, &r, 1, by_entropy);
    return r;
}
