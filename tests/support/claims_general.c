/* The judges of claims.h that fit every game. */
#include "tests/support/check.h"
#include "tests/support/claims.h"
#include "tests/support/whole_lp.h"

#include <float.h>

static const double BOTH_PLAYERS[2] = {1, 1};

saddle_result true_equilibria(const trial *t) {
    saddle_result all;
    assert_status(saddle_enumerate(t->whole, NULL, &all), SADDLE_OK);
    assert_true(all.enumeration.complete && all.enumeration.count > 0);
    return all;
}

/* ---- Values ---- */

/* A true figure in the currencies sent. */
typedef struct {
    double value;
    double noise;     /* the oracle's own rounding */
    double rounding;  /* that, and a few ulps of the offsets */
    double tolerance; /* that, and 1e-8 of the payoffs' size */
} target;

/* A penalty counts only through the value, or the tolerance would dwarf the other payoffs. */
static double ordinary_size(const saddle_game *game, size_t player) {
    double size = 1;
    for (size_t k = 0; k < game->rows * game->columns; k++) {
        double payoff = (player == 0 ? game->a : game->b)[k];
        size = fmax(size, payoff == PENALTY ? 0 : fabs(payoff));
    }
    return size;
}

/* Adds the offsets to a weighted sum of payoffs that is in the right units already. */
static target target_of(const trial *t, const double weights[2], long double bare) {
    long double value = bare;
    double size = fabs((double)bare);
    double offsets = 0;
    for (size_t player = 0; player < 2; player++) {
        currency c = t->currencies[player];
        value += weights[player] * roundl(100.0L * c.offset) / (100 * c.unit);
        offsets += weights[player] * fabs(c.offset) / c.unit;
        size += weights[player] * ordinary_size(t->whole, player) / c.unit;
    }
    double noise = 16 * DBL_EPSILON * size;
    double rounding = noise + 4 * DBL_EPSILON * offsets;
    return (target){(double)value, noise, rounding, rounding + 1e-8 * size};
}

static bool is_pure(const saddle_game *game, const saddle_profile *profile) {
    size_t played = 0;
    for (size_t k = 0; k < game->rows + game->columns; k++) {
        played += (k < game->rows ? profile->p[k] : profile->q[k - game->rows]) > 0;
    }
    return played == 2;
}

/* A sum of payoffs is bilinear, so an extreme equilibrium attains the best. −∞ if there is none. */
static target best_nash(const trial *t, const saddle_enumeration *truth, const double weights[2],
                        bool only_pure) {
    double best = -INFINITY;
    for (size_t k = 0; k < truth->count; k++) {
        const double *payoffs = truth->equilibria[k].payoffs;
        if (!only_pure || is_pure(t->whole, truth->equilibria + k)) {
            best = fmax(best, weights[0] * payoffs[0] / t->currencies[0].unit +
                                  weights[1] * payoffs[1] / t->currencies[1].unit);
        }
    }
    return target_of(t, weights, best);
}

static void judge_value(trial *t, double value, target right) {
    if (trial_at_most(t, right.value - right.tolerance, value, "below the true value")) {
        trial_at_most(t, value, right.value + right.tolerance, "above the true value");
    }
}

static double judge_optimum(trial *t, const double payoffs[2], bool optimal, double bound,
                            target right) {
    trial_at_most(t, right.value - right.rounding, bound, "bound below the true value");
    if (!trial_proven(t, optimal, "unproven")) {
        return NAN;
    }
    judge_value(t, payoffs[0] + payoffs[1], right);
    return payoffs[0] + payoffs[1];
}

double judge_welfare(trial *t, const saddle_enumeration *truth) {
    saddle_result r;
    double sum = NAN;
    if (trial_call(t, "welfare", saddle_solve, (saddle_settings){.select = SADDLE_SELECT_WELFARE},
                   &r)) {
        trial_holds(t, r.profile.is_equilibrium, "no equilibrium");
        sum = judge_optimum(t, r.profile.payoffs, r.selection.optimal, r.selection.bound,
                            best_nash(t, truth, BOTH_PLAYERS, false));
    }
    saddle_result_clear(&r);
    return sum;
}

/* Whether each payoff that is sent is the double nearest to the true one. */
static bool is_rounded_once(currency c) {
    return !c.multiplied && c.offset == round(c.offset);
}

static target best_correlated(const trial *t, bool coarse) {
    const currency *c = t->currencies;
    long double sum = whole_lp_correlated(t->whole, coarse, (const double[]){c[1].unit, c[0].unit});
    return target_of(t, BOTH_PLAYERS, sum / (c[0].unit * c[1].unit));
}

double judge_correlated(trial *t, bool coarse) {
    saddle_result r;
    double sum = NAN;
    if (trial_call(t, coarse ? "coarse" : "correlated", saddle_correlated,
                   (saddle_settings){.coarse = coarse}, &r)) {
        const saddle_correlation *c = &r.correlation;
        target right = best_correlated(t, coarse);
        long double total = 0;
        for (size_t k = 0; k < c->count; k++) {
            total += c->cells[k].probability;
        }
        trial_at_most(t, (double)fabsl(total - 1), 1e-14, "cells do not sum to 1");
        trial_holds(t, c->is_equilibrium, "no equilibrium");
        sum = judge_optimum(t, c->payoffs, c->optimal, c->bound, right);
        if (is_rounded_once(t->currencies[0]) && is_rounded_once(t->currencies[1]) &&
            c->bound >= right.value - right.rounding) {
            trial_at_most(t, right.value - right.noise, c->bound, "bound some ulps too low");
        }
    }
    saddle_result_clear(&r);
    return sum;
}

void judge_all_welfare(trial *t, const saddle_enumeration *truth) {
    double tolerance = 2 * best_nash(t, truth, BOTH_PLAYERS, false).tolerance;
    double highest = best_nash(t, truth, BOTH_PLAYERS, true).value;
    for (size_t step = 0; step < 3; step++) {
        double sum = step == 0 ? judge_welfare(t, truth) : judge_correlated(t, step == 2);
        trial_holds(t, isnan(sum) || sum >= highest - tolerance, "below a narrower concept");
        highest = fmax(highest, sum);
    }
}

void judge_commitment(trial *t, const saddle_enumeration *truth, unsigned leader) {
    saddle_result r;
    if (trial_call(t, "commitment", saddle_stackelberg, (saddle_settings){.leader = leader}, &r)) {
        const double weights[2] = {leader == 1, leader == 2};
        long double best = whole_lp_stackelberg(t->whole, leader);
        double earned = r.profile.payoffs[leader - 1];
        target nash = best_nash(t, truth, weights, false);
        trial_holds(t, r.profile.is_equilibrium, "no best response");
        judge_value(t, earned, target_of(t, weights, best / t->currencies[leader - 1].unit));
        trial_at_most(t, nash.value - nash.tolerance, earned, "below a Nash payoff");
    }
    saddle_result_clear(&r);
}

/* ---- Dominance ---- */

/* One bit for each action, with player 2's above player 1's. */
static unsigned action_bit(size_t player, size_t action) {
    return 1U << (player * TRIAL_MOST_ACTIONS + action);
}

static unsigned survivors(const saddle_reduction *reduction) {
    unsigned set = 0;
    for (size_t player = 0; player < 2; player++) {
        for (size_t k = 0; k < reduction->surviving[player].count; k++) {
            set |= action_bit(player, reduction->surviving[player].indices[k]);
        }
    }
    return set;
}

static unsigned removed_in(const saddle_reduction *reduction, size_t round) {
    unsigned set = 0;
    for (size_t k = 0; k < reduction->step_count; k++) {
        const saddle_elimination *step = reduction->steps + k;
        set |= step->round == round ? action_bit(step->player - 1, step->action) : 0;
    }
    return set;
}

static unsigned played_in(const saddle_game *game, const saddle_enumeration *truth) {
    unsigned set = 0;
    for (size_t k = 0; k < 2 * truth->count; k++) {
        const double *strategy = strategy_in(truth->equilibria + k / 2, k % 2);
        for (size_t action = 0; action < action_count(game, k % 2); action++) {
            set |= strategy[action] > 0 ? action_bit(k % 2, action) : 0;
        }
    }
    return set;
}

/* After one missed removal, weak dominance may rightly end anywhere. */
static bool first_differs_by_a_miss(const saddle_reduction *found, const saddle_reduction *right) {
    size_t round = 1;
    while (round <= right->step_count && removed_in(found, round) == removed_in(right, round)) {
        round++;
    }
    return (removed_in(right, round) & ~removed_in(found, round)) != 0;
}

size_t judge_dominance(trial *t, const saddle_enumeration *truth, bool weak) {
    saddle_result right;
    saddle_result r;
    saddle_settings settings = {.weak = weak, .exact = true};
    assert_status(saddle_dominance(t->whole, &settings, &right), SADDLE_OK);
    if (trial_call(t, weak ? "weak dominance" : "strict dominance", saddle_dominance, settings,
                   &r)) {
        unsigned left = survivors(&r.reduction);
        unsigned wanted = survivors(&right.reduction);
        bool is_sound = (wanted & ~left) == 0 ||
                        (weak && first_differs_by_a_miss(&r.reduction, &right.reduction));
        if (trial_holds(t, is_sound, "removes a survivor")) {
            trial_proven(t, left == wanted, "misses a removal");
        }
        trial_holds(t, weak || (played_in(t->whole, truth) & ~left) == 0, "loses an equilibrium");
    }
    size_t rows = r.reduction.surviving[0].count;
    saddle_result_clear(&r);
    saddle_result_clear(&right);
    return rows;
}
