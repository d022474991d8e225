/* The offset removed is the payoff nearest to 0. That at most doubles any other, so it never costs
 * digits, as the mean or the least would beside one huge penalty. */
#include "core/exact/hint.h"

#include "core/classify/classify.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Good to a few units in the last place, which serves for a hint and spares a division. */
static double rough_quotient(mpz_srcptr numerator, mpz_srcptr denominator) {
    long above = 0;
    long below = 0;
    double ratio = mpz_get_d_2exp(&above, numerator) / mpz_get_d_2exp(&below, denominator);
    return fmax(-DBL_MAX, fmin(ldexp(ratio, (int)(above - below)), DBL_MAX));
}

static saddle_status centre_zero_sum(task *job, const blend *sum, mpz_ptr numbers, matrix out) {
    mpz_ptr payoff = numbers;
    mpz_ptr offset = numbers + 1;
    for (size_t k = 0; k < out.rows * out.columns; k++) {
        equivalence_payoff(sum, k / out.columns, k % out.columns, payoff);
        TRY(integer_spend(job, payoff, sum->denominator));
        if (k == 0 || mpz_cmpabs(payoff, offset) < 0) {
            mpz_swap(payoff, offset);
        }
    }
    for (size_t k = 0; k < out.rows * out.columns; k++) {
        equivalence_payoff(sum, k / out.columns, k % out.columns, payoff);
        TRY(integer_spend(job, payoff, sum->denominator));
        mpz_sub(payoff, payoff, offset);
        out.cells[k] = rough_quotient(payoff, sum->denominator);
    }
    return SADDLE_OK;
}

/* Each action of the opponent has an offset of its own. */
static saddle_status centre_player(task *job, const integer_game *game, size_t player,
                                   mpz_ptr payoff, matrix out) {
    const integer_matrix *m = &game->payoffs[player];
    for (size_t j = 0; j < m->columns; j++) {
        mpz_srcptr offset = integer_cell(m, 0, j);
        for (size_t i = 1; i < m->rows; i++) {
            offset = mpz_cmpabs(integer_cell(m, i, j), offset) < 0 ? integer_cell(m, i, j) : offset;
        }
        for (size_t i = 0; i < m->rows; i++) {
            mpz_sub(payoff, integer_cell(m, i, j), offset);
            double *cell = player == 0 ? matrix_row(out, i) + j : matrix_row(out, j) + i;
            *cell = rough_quotient(payoff, m->denominator);
            TRY(integer_spend(job, payoff, m->denominator));
        }
    }
    return SADDLE_OK;
}

saddle_status hint_centre(task *job, const blend *sum, bool zero_sum, saddle_game *centred) {
    const integer_matrix *shape = &sum->game->payoffs[0];
    matrix a = matrix_new(&job->scratch, shape->rows, shape->columns);
    matrix b = zero_sum ? (matrix){0} : matrix_new(&job->scratch, a.rows, a.columns);
    mpz_ptr numbers = integers_new(&job->scratch, 2, sum->bits);
    TRY(task_allocated(job));
    *centred = (saddle_game){.rows = a.rows, .columns = a.columns, .a = a.cells, .b = b.cells};
    if (zero_sum) {
        return centre_zero_sum(job, sum, numbers, a);
    }
    TRY(centre_player(job, sum->game, 0, numbers, a));
    return centre_player(job, sum->game, 1, numbers, b);
}

saddle_status hint_find(task *job, const blend *sum, bool zero_sum, floating_solver solver,
                        floating_hint *hint) {
    const integer_matrix *shape = &sum->game->payoffs[0];
    *hint = (floating_hint){0};
    hint->p = arena_doubles(&job->scratch, shape->rows);
    hint->q = arena_doubles(&job->scratch, shape->columns);
    arena_block *scratch = job->scratch.top;
    arena_block *output = job->output.top;
    saddle_game centred;
    saddle_result proposal = {0};
    TRY(hint_centre(job, sum, zero_sum, &centred));
    TRY(classify_game(job, &centred, &proposal));
    saddle_status status = solver(job, &centred, &proposal);
    if (status == SADDLE_OK) {
        memcpy(hint->p, proposal.profile.p, shape->rows * sizeof(double));
        memcpy(hint->q, proposal.profile.q, shape->columns * sizeof(double));
        hint->method = proposal.method;
        hint->epsilon = proposal.profile.well_supported;
        hint->falls_short = !proposal.profile.is_equilibrium;
        hint->timed_out = proposal.timed_out;
    }
    arena_rewind(&job->scratch, scratch);
    arena_rewind(&job->output, output);
    return ignoring_failure(status);
}
