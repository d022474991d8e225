#include "core/rational/mixture.h"

saddle_status mixtures_new(task *job, const integer_game *reduced, mixture profile[2]) {
    size_t bits =
        integer_minor_bits(&reduced->payoffs[0]) + integer_minor_bits(&reduced->payoffs[1]);
    for (size_t player = 0; player < 2; player++) {
        size_t count = reduced->payoffs[player].rows;
        profile[player] = (mixture){count, integers_new(&job->scratch, count, bits)};
    }
    return task_allocated(job);
}

saddle_status mixture_read(task *job, const double *doubles, mpq_srcptr exact, size_t count,
                           mixture *mix) {
    integer_matrix row;
    TRY(integer_matrix_read(job, (matrix){1, count, (double *)doubles}, exact, &row));
    *mix = (mixture){count, row.cells};
    return SADDLE_OK;
}

size_t mixture_bits(mixture mix) {
    size_t limbs = 0;
    for (size_t k = 0; k < mix.count; k++) {
        limbs = size_max(limbs, mpz_size(mix.weights + k));
    }
    return (limbs + 1) * GMP_NUMB_BITS;
}

/* False unless the weights make a distribution. */
static bool sum_weights(mixture mix, mpz_ptr total) {
    mpz_set_ui(total, 0);
    for (size_t k = 0; k < mix.count; k++) {
        if (mpz_sgn(mix.weights + k) < 0) {
            return false;
        }
        mpz_add(total, total, mix.weights + k);
    }
    return mpz_sgn(total) > 0;
}

saddle_status mixture_values(task *job, const integer_matrix *payoffs, mixture opponent,
                             mpz_ptr values) {
    for (size_t i = 0; i < payoffs->rows; i++) {
        mpz_set_ui(values + i, 0);
    }
    for (size_t j = 0; j < payoffs->columns; j++) {
        mpz_srcptr weight = opponent.weights + j;
        for (size_t i = 0; i < payoffs->rows && mpz_sgn(weight) != 0; i++) {
            mpz_addmul(values + i, weight, integer_cell(payoffs, i, j));
            TRY(integer_spend(job, weight, integer_cell(payoffs, i, j)));
        }
    }
    return SADDLE_OK;
}

saddle_status mixture_share_out(task *job, const size_t *original, mixture mix) {
    size_t *copies = arena_indices(&job->scratch, mix.count);
    mpz_ptr factor = integers_new(&job->scratch, 1, mix.count);
    TRY(task_allocated(job));
    mpz_set_ui(factor, 1);
    for (size_t k = 0; k < mix.count; k++) {
        copies[original[k]]++;
    }
    for (size_t k = 0; k < mix.count; k++) {
        mpz_lcm_ui(factor, factor, size_max(copies[k], 1));
    }
    arena_charge(&job->scratch, mix.count * (mixture_bits(mix) + integer_bits(factor)) / 8);
    TRY(task_allocated(job));
    for (size_t k = 0; k < mix.count; k++) {
        mpz_ptr weight = mix.weights + k;
        if (original[k] == k) {
            mpz_mul(weight, weight, factor);
            mpz_divexact_ui(weight, weight, copies[k]);
        } else {
            mpz_set(weight, mix.weights + original[k]);
        }
        TRY(integer_spend(job, weight, factor));
    }
    return SADDLE_OK;
}

static mp_limb_t *store_fraction(mpq_ptr stored, mp_limb_t *limbs, mpq_srcptr value) {
    limbs = integer_store(mpq_numref(stored), limbs, mpq_numref(value));
    return integer_store(mpq_denref(stored), limbs, mpq_denref(value));
}

saddle_status mixture_publish(task *job, mixture mix, double **doubles, mpq_ptr *fractions) {
    size_t bits = mixture_bits(mix);
    size_t played = 0;
    for (size_t k = 0; k < mix.count; k++) {
        played += mpz_sgn(mix.weights + k) != 0;
    }
    arena_block *mark = job->scratch.top;
    mpz_ptr total = integers_new(&job->scratch, 1, bits);
    mpq_ptr share = rationals_new(&job->scratch, 1, bits);
    *doubles = arena_doubles(&job->output, mix.count);
    *fractions = arena_alloc(&job->output, mix.count, sizeof(mpq_t));
    mp_limb_t *limbs =
        arena_alloc(&job->output, 2 + 2 * played * (bits / GMP_NUMB_BITS), sizeof(mp_limb_t));
    TRY(task_allocated(job));
    if (!sum_weights(mix, total)) {
        return OUTCOME_GAVE_UP;
    }
    /* All zeros share their digits, since a long list of equilibria holds little else. */
    mpq_t zero;
    limbs = store_fraction(zero, limbs, share);
    for (size_t k = 0; k < mix.count; k++) {
        (*fractions)[k] = *zero;
        if (mpz_sgn(mix.weights + k) != 0) {
            TRY(rational_set(job, share, mix.weights + k, total));
            limbs = store_fraction(*fractions + k, limbs, share);
            (*doubles)[k] = rational_figure(share);
        }
    }
    arena_rewind(&job->scratch, mark);
    return task_spend(job, mix.count);
}

/* ---- Measuring ---- */

/* One player's position against the other's mixture. */
typedef struct {
    const integer_matrix *payoffs;
    mixture own;
    mpz_srcptr own_total, other_total;
    mpz_ptr values; /* of each action, times other_total and the payoffs' denominator */
    mpz_srcptr best, worst_played;
    mpz_ptr above, below, spare;
    mpq_ptr fraction;
} exact_standing;

static void find_extremes(exact_standing *s) {
    s->best = s->values;
    s->worst_played = NULL;
    for (size_t i = 0; i < s->own.count; i++) {
        mpz_srcptr value = s->values + i;
        s->best = mpz_cmp(value, s->best) > 0 ? value : s->best;
        if (mpz_sgn(s->own.weights + i) > 0 &&
            (!s->worst_played || mpz_cmp(value, s->worst_played) < 0)) {
            s->worst_played = value;
        }
    }
}

/* The largest range within one column. */
static saddle_status find_spread(task *job, const integer_matrix *payoffs, mpz_ptr spread,
                                 mpz_ptr range) {
    mpz_set_ui(spread, 0);
    for (size_t j = 0; j < payoffs->columns; j++) {
        mpz_srcptr least = integer_cell(payoffs, 0, j);
        mpz_srcptr most = least;
        for (size_t i = 1; i < payoffs->rows; i++) {
            mpz_srcptr cell = integer_cell(payoffs, i, j);
            least = mpz_cmp(cell, least) < 0 ? cell : least;
            most = mpz_cmp(cell, most) > 0 ? cell : most;
            TRY(task_spend(job, 1 + mpz_size(cell)));
        }
        mpz_sub(range, most, least);
        if (mpz_cmp(range, spread) > 0) {
            mpz_swap(range, spread);
        }
    }
    return SADDLE_OK;
}

/* Raises `figure` to above / below. */
static saddle_status raise_figure(task *job, exact_standing *s, double *figure) {
    TRY(rational_set(job, s->fraction, s->above, s->below));
    double value = rational_figure(s->fraction);
    *figure = value > *figure ? value : *figure;
    return SADDLE_OK;
}

/* For a player who plays something worse than a best response, whose spread is thus not 0. */
static saddle_status measure_shortfall(task *job, exact_standing *s, saddle_profile *figures,
                                       mpq_ptr payoff) {
    mpz_set_ui(s->above, 0);
    for (size_t i = 0; i < s->own.count; i++) {
        mpz_addmul(s->above, s->own.weights + i, s->values + i);
        TRY(integer_spend(job, s->own.weights + i, s->values + i));
    }
    mpz_mul(s->below, s->other_total, s->payoffs->denominator);
    mpz_mul(s->below, s->below, s->own_total);
    TRY(rational_set(job, payoff, s->above, s->below));

    mpz_neg(s->above, s->above);
    mpz_addmul(s->above, s->best, s->own_total);
    TRY(raise_figure(job, s, &figures->nash));

    mpz_sub(s->above, s->best, s->worst_played);
    mpz_mul(s->below, s->other_total, s->payoffs->denominator);
    TRY(raise_figure(job, s, &figures->well_supported));
    if (mpq_cmp(s->fraction, figures->exact_epsilon) > 0) {
        mpq_set(figures->exact_epsilon, s->fraction);
    }

    TRY(find_spread(job, s->payoffs, s->below, s->spare));
    mpz_mul(s->below, s->below, s->other_total);
    return raise_figure(job, s, &figures->relative);
}

static saddle_status list_responses(task *job, const exact_standing *s, saddle_index_list *list) {
    *list = (saddle_index_list){0, arena_indices(&job->output, s->own.count)};
    TRY(task_allocated(job));
    for (size_t i = 0; i < s->own.count; i++) {
        if (mpz_cmp(s->values + i, s->best) == 0) {
            list_append(list, i);
        }
    }
    return SADDLE_OK;
}

static saddle_status measure_player(task *job, exact_standing *s, mixture opponent,
                                    saddle_profile *figures, size_t player) {
    TRY(mixture_values(job, s->payoffs, opponent, s->values));
    find_extremes(s);
    mpq_ptr payoff = figures->exact_payoffs + player;
    if (mpz_cmp(s->best, s->worst_played) == 0) {
        mpz_mul(s->below, s->other_total, s->payoffs->denominator);
        TRY(rational_set(job, payoff, s->best, s->below));
    } else {
        figures->is_equilibrium = false;
        TRY(measure_shortfall(job, s, figures, payoff));
    }
    figures->payoffs[player] = rational_figure(payoff);
    return SADDLE_OK;
}

static saddle_status measure(task *job, const integer_game *game, const mixture *profile,
                             saddle_profile *figures, saddle_index_list *responses) {
    size_t bits = mixture_bits(profile[0]) + mixture_bits(profile[1]) + 1 +
                  size_max(game->payoffs[0].bits, game->payoffs[1].bits);
    size_t actions = size_max(profile[0].count, profile[1].count);
    mpz_ptr totals = integers_new(&job->scratch, 5 + actions, bits);
    mpq_ptr fraction = rationals_new(&job->scratch, 1, bits);
    figures->exact_payoffs = rationals_new(&job->output, 3, bits);
    TRY(task_allocated(job));
    if (!sum_weights(profile[0], totals) || !sum_weights(profile[1], totals + 1)) {
        return OUTCOME_GAVE_UP;
    }
    figures->exact_epsilon = figures->exact_payoffs + 2;
    figures->well_supported = figures->nash = figures->relative = 0;
    figures->is_equilibrium = true;
    for (size_t player = 0; player < 2; player++) {
        exact_standing s = {.payoffs = &game->payoffs[player],
                            .own = profile[player],
                            .own_total = totals + player,
                            .other_total = totals + 1 - player,
                            .above = totals + 2,
                            .below = totals + 3,
                            .spare = totals + 4,
                            .values = totals + 5,
                            .fraction = fraction};
        TRY(measure_player(job, &s, profile[1 - player], figures, player));
        if (responses) {
            TRY(list_responses(job, &s, &responses[player]));
        }
    }
    return SADDLE_OK;
}

saddle_status mixtures_measure(task *job, const integer_game *game, const mixture *profile,
                               saddle_profile *figures, saddle_index_list *responses) {
    arena_block *mark = job->scratch.top;
    saddle_status status = measure(job, game, profile, figures, responses);
    arena_rewind(&job->scratch, mark);
    return status;
}

saddle_status mixtures_report(task *job, const integer_game *game, const mixture *profile,
                              saddle_profile *report, saddle_index_list *responses) {
    saddle_profile whole = *report; /* a deadline must not leave half of one */
    TRY(mixtures_measure(job, game, profile, &whole, responses));
    TRY(mixture_publish(job, profile[0], &whole.p, &whole.exact_p));
    TRY(mixture_publish(job, profile[1], &whole.q, &whole.exact_q));
    *report = whole;
    return SADDLE_OK;
}

saddle_status mixtures_verify(task *job, const saddle_game *game,
                              const saddle_strategies *strategies, saddle_result *result) {
    integer_game integers;
    mixture profile[2];
    TRY(integer_game_read(job, game, &integers));
    TRY(mixture_read(job, strategies->p, strategies->exact_p, game->rows, &profile[0]));
    TRY(mixture_read(job, strategies->q, strategies->exact_q, game->columns, &profile[1]));
    saddle_status status =
        mixtures_report(job, &integers, profile, &result->profile, result->best_responses);
    if (status == OUTCOME_GAVE_UP) {
        return task_refuse(job, SADDLE_INVALID,
                           "p and q must each have no negative entry, and a positive sum.");
    }
    return status;
}
