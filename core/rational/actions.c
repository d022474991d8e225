#include "core/rational/actions.h"

#include "core/rational/mixture.h"

/* The probabilities over their least common denominator. That may be far longer than the numbers
 * that mixture_read takes from a caller. */
static saddle_status to_weights(task *job, mpq_srcptr probabilities, size_t count, mixture *mix,
                                mpz_ptr *denominator) {
    mpz_ptr common = *denominator = integers_new(&job->scratch, 1, 0);
    TRY(task_allocated(job));
    mpz_set_ui(common, 1);
    for (size_t k = 0; k < count; k++) {
        mpz_lcm(common, common, mpq_denref(probabilities + k));
        TRY(integer_spend(job, common, mpq_denref(probabilities + k)));
    }
    *mix = (mixture){count, integers_new(&job->scratch, count, integer_bits(common))};
    TRY(task_allocated(job));
    for (size_t k = 0; k < count; k++) {
        mpz_divexact(mix->weights + k, common, mpq_denref(probabilities + k));
        mpz_mul(mix->weights + k, mix->weights + k, mpq_numref(probabilities + k));
        TRY(integer_spend(job, common, mpq_denref(probabilities + k)));
    }
    return SADDLE_OK;
}

static saddle_status publish(task *job, mpz_srcptr numerators, mpz_srcptr denominator, size_t count,
                             size_t bits, double **doubles, mpq_ptr *fractions) {
    *doubles = arena_doubles(&job->output, count);
    *fractions = rationals_new(&job->output, count, bits);
    TRY(task_allocated(job));
    for (size_t k = 0; k < count; k++) {
        TRY(rational_set(job, *fractions + k, numerators + k, denominator));
        (*doubles)[k] = rational_figure(*fractions + k);
    }
    return SADDLE_OK;
}

static saddle_status report_player(task *job, const integer_matrix *payoffs, size_t player,
                                   saddle_profile *profile) {
    size_t count = payoffs->rows;
    mixture opponent;
    mpz_ptr denominator = NULL;
    TRY(to_weights(job, player == 0 ? profile->exact_q : profile->exact_p, payoffs->columns,
                   &opponent, &denominator));
    size_t bits = integer_bits(denominator) + payoffs->bits + 1;
    mpz_ptr values = integers_new(&job->scratch, count + 1, bits);
    TRY(task_allocated(job));
    mpz_mul(denominator, denominator, payoffs->denominator);
    TRY(mixture_values(job, payoffs, opponent, values));
    TRY(publish(job, values, denominator, count, bits, &profile->action_payoffs[player],
                &profile->exact_action_payoffs[player]));
    mpz_ptr best = values + count;
    for (size_t k = 0; k < count; k++) {
        if (k == 0 || mpz_cmp(values + k, best) > 0) {
            mpz_set(best, values + k);
        }
    }
    for (size_t k = 0; k < count; k++) {
        mpz_sub(values + k, best, values + k);
    }
    return publish(job, values, denominator, count, bits, &profile->shortfalls[player],
                   &profile->exact_shortfalls[player]);
}

saddle_status actions_report(task *job, const integer_game *game, saddle_profile *profile) {
    arena_block *mark = job->scratch.top;
    TRY(report_player(job, &game->payoffs[0], 0, profile));
    TRY(report_player(job, &game->payoffs[1], 1, profile));
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}
