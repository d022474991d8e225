#include "tests/support/judge.h"

#include <math.h>
#include <stdlib.h>

enum {
    BITS = 256
};

typedef struct {
    const saddle_game *game;
    int player;
    size_t actions, replies;
    const double *own, *other;
} player_view;

static double payoff(const player_view *at, size_t action, size_t reply) {
    const saddle_game *game = at->game;
    if (at->player == 0) {
        return game->a[action * game->columns + reply];
    }
    size_t cell = reply * game->columns + action;
    return game->b ? game->b[cell] : -game->a[cell];
}

static long double to_long_double(const mpf_t value) {
    long exponent = 0;
    double fraction = mpf_get_d_2exp(&exponent, value);
    return ldexpl(fraction, (int)exponent);
}

static void expect(const player_view *at, size_t action, mpf_t sum) {
    mpf_t term;
    mpf_t weight;
    mpf_init2(term, BITS);
    mpf_init2(weight, BITS);
    for (size_t reply = 0; reply < at->replies; reply++) {
        if (at->other[reply] != 0) {
            mpf_set_d(term, payoff(at, action, reply));
            mpf_set_d(weight, at->other[reply]);
            mpf_mul(term, term, weight);
            mpf_add(sum, sum, term);
        }
    }
    mpf_clears(term, weight, NULL);
}

static long double allowance(const player_view *at, size_t action, size_t best) {
    long double gap = 0;
    long double sizes[2] = {0, 0};
    for (size_t reply = 0; reply < at->replies; reply++) {
        long double own = payoff(at, action, reply);
        long double rival = payoff(at, best, reply);
        gap += at->other[reply] * fabsl(rival - own);
        sizes[0] += at->other[reply] * fabsl(own);
        sizes[1] += at->other[reply] * fabsl(rival);
    }
    return 1e-9L * gap + 1e-15L * fmaxl(sizes[0], sizes[1]);
}

static long double spread(const player_view *at) {
    long double widest = 0;
    for (size_t reply = 0; reply < at->replies; reply++) {
        double low = HUGE_VAL;
        double high = -HUGE_VAL;
        for (size_t action = 0; action < at->actions; action++) {
            low = fmin(low, payoff(at, action, reply));
            high = fmax(high, payoff(at, action, reply));
        }
        widest = fmaxl(widest, (long double)high - low);
    }
    return widest;
}

static void judge_player_view(const player_view *at, saddle_profile *verdict) {
    mpf_t *values = calloc(at->actions + 1, sizeof *values);
    if (!values) {
        abort();
    }
    size_t best = 0;
    for (size_t k = 0; k < at->actions; k++) {
        mpf_init2(values[k], BITS);
        expect(at, k, values[k]);
        best = mpf_cmp(values[k], values[best]) > 0 ? k : best;
    }
    mpf_t lead;
    mpf_init2(lead, BITS);
    long double worst = 0;
    long double gain = 0;
    long double earned = 0;
    long double total = 0;
    for (size_t k = 0; k < at->actions; k++) {
        total += at->own[k];
        verdict->is_equilibrium &= at->own[k] >= 0;
        if (at->own[k] > 0) {
            mpf_sub(lead, values[best], values[k]);
            long double shortfall = to_long_double(lead);
            worst = fmaxl(worst, shortfall);
            gain += at->own[k] * shortfall;
            earned += at->own[k] * to_long_double(values[k]);
            verdict->is_equilibrium &= shortfall <= allowance(at, k, best);
        }
    }
    verdict->is_equilibrium &= fabsl(total - 1) < 1e-12;
    verdict->payoffs[at->player] = (double)earned;
    verdict->well_supported = fmax(verdict->well_supported, (double)worst);
    verdict->nash = fmax(verdict->nash, (double)gain);
    verdict->relative = fmax(verdict->relative, worst > 0 ? (double)(worst / spread(at)) : 0);
    mpf_clear(lead);
    for (size_t k = 0; k < at->actions; k++) {
        mpf_clear(values[k]);
    }
    free(values);
}

saddle_profile judge_profile(const saddle_game *game, const saddle_profile *given) {
    saddle_profile verdict = {.p = given->p, .q = given->q, .is_equilibrium = true};
    judge_player_view(&(player_view){game, 0, game->rows, game->columns, given->p, given->q},
                      &verdict);
    judge_player_view(&(player_view){game, 1, game->columns, game->rows, given->q, given->p},
                      &verdict);
    return verdict;
}
