#include "core/correlated/exact_lp.h"

#include <limits.h>

exact_lp exact_lp_of_leader(const incentive_lp *lp, const integer_game *game, size_t leader) {
    return (exact_lp){lp,
                      {&game->payoffs[leader], &game->payoffs[1 - leader]},
                      .bits = size_max(game->payoffs[0].bits, game->payoffs[1].bits) + 1};
}

/* x is the result times 2^exponent. */
static int64_t split(double x, int *exponent) {
    int64_t digits = (int64_t)ldexp(frexp(x, exponent), DBL_MANT_DIG);
    *exponent -= DBL_MANT_DIG;
    return digits;
}

/* Finds the shift that makes each scale · x, and its doubt, whole. */
static saddle_status find_shift(task *job, const double *x, size_t count, double scale,
                                resolution doubt, exact_lp *exact, int *shift) {
    int lowest = INT_MAX;
    int highest = INT_MIN;
    for (size_t k = 0; k < 2 * count; k++) {
        int exponent = 0;
        double payoff = scale * x[k / 2];
        int64_t digits = split(k % 2 ? payoff_doubt(doubt, payoff) : payoff, &exponent);
        if (digits != 0) {
            int low = exponent + __builtin_ctzll((uint64_t)digits);
            lowest = low < lowest ? low : lowest;
            highest = exponent + DBL_MANT_DIG > highest ? exponent + DBL_MANT_DIG : highest;
        }
        TRY(task_spend(job, 10));
    }
    *shift = lowest < highest ? -lowest : 0;
    exact->bits = size_max(exact->bits, lowest < highest ? (size_t)(highest - lowest) + 2 : 1);
    return SADDLE_OK;
}

saddle_status exact_lp_of_doubles(task *job, const incentive_lp *lp, exact_lp *exact) {
    *exact = (exact_lp){.lp = lp};
    for (size_t player = lp->first_player; player < 2; player++) {
        const payoff_view *who = &lp->players[player];
        TRY(find_shift(job, who->cells, lp->players[0].actions * lp->players[1].actions, who->scale,
                       who->doubt, exact, &exact->gain_shifts[player]));
    }
    return find_shift(job, lp->objective.cells, incentive_lp_cells(lp), 1, RESOLUTION_EXACT, exact,
                      &exact->objective_shift);
}

static void set_shifted(mpz_ptr integer, double x, int shift) {
    int exponent = 0;
    mpz_set_si(integer, split(x, &exponent));
    exponent += shift;
    (exponent < 0 ? mpz_fdiv_q_2exp : mpz_mul_2exp)(
        integer, integer, (mp_bitcnt_t)(exponent < 0 ? -exponent : exponent));
}

void exact_lp_objective(const exact_lp *exact, saddle_cell cell, mpz_ptr objective) {
    if (exact->payoffs[0]) {
        mpz_set(objective, integer_cell(exact->payoffs[0], cell.row, cell.column));
    } else {
        set_shifted(objective, cell_objective(exact->lp, cell), exact->objective_shift);
    }
}

void exact_lp_gain(const exact_lp *exact, const deviation *row, saddle_cell cell, mpz_ptr gain) {
    const integer_matrix *payoffs = exact->payoffs[row->player];
    size_t reply = cell_action(cell, 1 - row->player);
    if (payoffs) {
        mpz_sub(gain, integer_cell(payoffs, row->action, reply),
                integer_cell(payoffs, cell_action(cell, row->player), reply));
    } else {
        set_shifted(gain, deviation_gain(exact->lp, row, cell), exact->gain_shifts[row->player]);
    }
}
