/* Algorithms 1 and 2 of Pi, Heyman and Gupta, with cross differences against the first row and
 * the first column. */
#include "core/rational/equivalence.h"

typedef struct {
    const integer_game *game;
    size_t row, column;
    mpz_ptr differences; /* Â and B̂ at that cell, in the game's integers */
    mpz_ptr spare;
    mpq_ptr fraction;
} cross_probe;

static mpz_srcptr payoff_of(const integer_game *game, size_t player, size_t row, size_t column) {
    return player == 0 ? integer_cell(&game->payoffs[0], row, column)
                       : integer_cell(&game->payoffs[1], column, row);
}

static saddle_status probe_init(task *job, const integer_game *game, cross_probe *probe,
                                blend *sum) {
    size_t bits = game->payoffs[0].bits + game->payoffs[1].bits + 8;
    mpz_ptr numbers = integers_new(&job->scratch, 6, bits);
    mpq_ptr fraction = rationals_new(&job->scratch, 1, bits);
    TRY(task_allocated(job));
    *probe = (cross_probe){game, 0, 0, numbers, numbers + 2, fraction};
    *sum = (blend){game, numbers + 3, numbers + 5, bits};
    return SADDLE_OK;
}

static void probe_at(cross_probe *probe, size_t row, size_t column) {
    probe->row = row;
    probe->column = column;
    for (size_t player = 0; player < 2; player++) {
        mpz_ptr difference = probe->differences + player;
        mpz_sub(difference, payoff_of(probe->game, player, row, column),
                payoff_of(probe->game, player, 0, column));
        mpz_sub(difference, difference, payoff_of(probe->game, player, row, 0));
        mpz_add(difference, difference, payoff_of(probe->game, player, 0, 0));
    }
}

/* Looks for a cell at which the weighted cross differences do not cancel, and stays there. */
static saddle_status test_blend(task *job, cross_probe *probe, mpz_srcptr weights, bool *vanishes) {
    const integer_matrix *a = &probe->game->payoffs[0];
    *vanishes = true;
    for (size_t i = 1; i < a->rows && *vanishes; i++) {
        for (size_t j = 1; j < a->columns && *vanishes; j++) {
            probe_at(probe, i, j);
            mpz_mul(probe->spare, weights, probe->differences);
            mpz_addmul(probe->spare, weights + 1, probe->differences + 1);
            *vanishes = mpz_sgn(probe->spare) == 0;
            TRY(task_spend(job, 100 + mpz_size(weights) * mpz_size(probe->differences) +
                                    a->bits / GMP_NUMB_BITS));
        }
    }
    return SADDLE_OK;
}

static bool can_cancel(const cross_probe *probe) {
    return mpz_sgn(probe->differences) == -mpz_sgn(probe->differences + 1);
}

static saddle_status add_witness(task *job, const cross_probe *probe,
                                 saddle_classification *found) {
    double figures[2];
    for (size_t player = 0; player < 2; player++) {
        TRY(rational_set(job, probe->fraction, probe->differences + player,
                         probe->game->payoffs[player].denominator));
        figures[player] = rational_figure(probe->fraction);
    }
    found->witness[found->witness_count++] =
        (saddle_witness){{0, probe->row}, {0, probe->column}, figures[0], figures[1]};
    return SADDLE_OK;
}

static size_t best_response(const integer_matrix *payoffs, size_t column) {
    size_t best = 0;
    for (size_t i = 1; i < payoffs->rows; i++) {
        if (mpz_cmp(integer_cell(payoffs, i, column), integer_cell(payoffs, best, column)) > 0) {
            best = i;
        }
    }
    return best;
}

/* The probe rests on a cell where Â ≠ 0, and neither matrix is separable. */
static saddle_status test_ratio(task *job, cross_probe *probe, blend *sum,
                                saddle_classification *found) {
    TRY(add_witness(job, probe, found));
    if (!can_cancel(probe)) {
        return SADDLE_OK;
    }
    mpz_abs(sum->weights, probe->differences + 1);
    mpz_abs(sum->weights + 1, probe->differences);
    TRY(integers_to_lowest_terms(job, sum->weights, 2));
    TRY(test_blend(job, probe, sum->weights, &found->zero_sum_equivalent));
    if (found->zero_sum_equivalent) {
        *found = (saddle_classification){.kind = SADDLE_STRATEGICALLY_ZERO_SUM,
                                         .zero_sum_equivalent = true};
        return SADDLE_OK;
    }
    found->witness_count = can_cancel(probe) ? 1 : 0;
    return add_witness(job, probe, found);
}

/* Finds the weights, and all of `found` but γ, u, v and the two classes that depend on them. */
static saddle_status decide(task *job, cross_probe *probe, blend *sum,
                            saddle_classification *found) {
    const integer_matrix *payoffs = probe->game->payoffs;
    *found = (saddle_classification){.kind = SADDLE_GENERAL};
    bool separable[2];
    size_t exception[2] = {0};
    for (size_t player = 2; player-- > 0;) {
        mpz_set_ui(sum->weights + player, 1);
        mpz_set_ui(sum->weights + 1 - player, 0);
        TRY(test_blend(job, probe, sum->weights, &separable[player]));
        if (!separable[player]) {
            exception[0] = probe->row;
            exception[1] = probe->column;
        }
    }
    probe_at(probe, exception[0], exception[1]);
    if (!separable[0] && !separable[1]) {
        return test_ratio(job, probe, sum, found);
    }
    size_t leader = separable[0] ? 0 : 1;
    found->kind = SADDLE_SEPARABLE;
    found->pure_equilibrium[leader] = best_response(&payoffs[leader], 0);
    found->pure_equilibrium[1 - leader] =
        best_response(&payoffs[1 - leader], found->pure_equilibrium[leader]);
    found->zero_sum_equivalent = separable[0] && separable[1];
    mpz_set(sum->weights, payoffs[1].denominator);
    mpz_set(sum->weights + 1, payoffs[0].denominator);
    return found->zero_sum_equivalent ? SADDLE_OK : add_witness(job, probe, found);
}

static void blend_cell(const blend *sum, size_t row, size_t column, mpz_ptr value) {
    mpz_mul(value, sum->weights, payoff_of(sum->game, 0, row, column));
    mpz_addmul(value, sum->weights + 1, payoff_of(sum->game, 1, row, column));
}

void equivalence_payoff(const blend *sum, size_t row, size_t column, mpz_ptr payoff) {
    blend_cell(sum, 0, column, payoff);
    mpz_submul(payoff, sum->weights, payoff_of(sum->game, 0, row, column));
    mpz_neg(payoff, payoff);
}

static saddle_status publish(task *job, const blend *sum, mpz_srcptr numerator, mpq_ptr fraction,
                             double *figure) {
    TRY(rational_set(job, fraction, numerator, sum->denominator));
    *figure = rational_figure(fraction);
    return SADDLE_OK;
}

/* With M = A + γB: u is M's first row, and vᵢ = Mᵢ₀ − M₀₀. */
static saddle_status publish_terms(task *job, cross_probe *probe, blend *sum,
                                   saddle_classification *found) {
    const integer_matrix *a = &sum->game->payoffs[0];
    found->u = arena_doubles(&job->output, a->columns);
    found->v = arena_doubles(&job->output, a->rows);
    found->exact_gamma = rationals_new(&job->output, 1, sum->bits);
    found->exact_u = rationals_new(&job->output, a->columns, sum->bits);
    found->exact_v = rationals_new(&job->output, a->rows, sum->bits);
    TRY(task_allocated(job));
    mpz_ptr value = probe->spare;
    mpz_ptr corner = probe->differences;
    mpz_mul(sum->denominator, sum->weights, a->denominator);
    mpz_mul(value, sum->weights + 1, sum->game->payoffs[1].denominator);
    TRY(publish(job, sum, value, found->exact_gamma, &found->gamma));
    bool constant = mpz_cmp(value, sum->denominator) == 0;
    blend_cell(sum, 0, 0, corner);
    for (size_t j = 0; j < a->columns; j++) {
        blend_cell(sum, 0, j, value);
        constant &= mpz_cmp(value, corner) == 0;
        TRY(publish(job, sum, value, found->exact_u + j, found->u + j));
    }
    for (size_t i = 0; i < a->rows; i++) {
        blend_cell(sum, i, 0, value);
        mpz_sub(value, value, corner);
        constant &= mpz_sgn(value) == 0;
        TRY(publish(job, sum, value, found->exact_v + i, found->v + i));
    }
    if (constant) {
        found->kind = mpz_sgn(corner) == 0 ? SADDLE_ZERO_SUM : SADDLE_CONSTANT_SUM;
    }
    return SADDLE_OK;
}

saddle_status equivalence_classify(task *job, const saddle_game *game, integer_game *integers,
                                   blend *sum, saddle_classification *found) {
    if (job->settings.exact && job->settings.tolerance != 0) {
        return task_refuse(job, SADDLE_INVALID,
                           "tolerance does not go with exact, which accepts no residual. Leave "
                           "out one of the two.");
    }
    cross_probe probe;
    TRY(integer_game_read(job, game, integers));
    TRY(probe_init(job, integers, &probe, sum));
    TRY(decide(job, &probe, sum, found));
    return found->zero_sum_equivalent ? publish_terms(job, &probe, sum, found) : SADDLE_OK;
}

saddle_status equivalence_report(task *job, const saddle_game *game, saddle_result *result) {
    integer_game integers;
    blend sum;
    TRY(equivalence_classify(job, game, &integers, &sum, &result->classification));
    if (!job->settings.include_game || !result->classification.zero_sum_equivalent) {
        return SADDLE_OK;
    }
    double *cells = arena_doubles(&job->output, game->rows * game->columns);
    mpz_ptr payoff = integers_new(&job->scratch, 1, sum.bits);
    mpq_ptr fraction = rationals_new(&job->scratch, 1, sum.bits);
    TRY(task_allocated(job));
    for (size_t k = 0; k < game->rows * game->columns; k++) {
        equivalence_payoff(&sum, k / game->columns, k % game->columns, payoff);
        TRY(publish(job, &sum, payoff, fraction, cells + k));
    }
    result->zero_sum_game = cells;
    return SADDLE_OK;
}
