/* With an exact penalty M, a restricted program is the zero-sum game in which one side picks a
 * cell, the other a deviation or none, and the first receives c − M · gain. The second side's
 * strategy, times M, prices the deviations; the first side's is the optimum as soon as M is so
 * large that it invites none of them. So the exact solver of games does the pivoting. */
#include "core/correlated/exact_generation.h"

#include "core/linalg/vector.h"
#include "core/rational/equilibrium.h"

#include <math.h>
#include <stdlib.h>

enum {
    /* The first M is this many bits above the objective; each failure doubles the margin. */
    FIRST_MARGIN_BITS = 32,
    /* A larger set is cut back to its basis first. */
    MOST_FIRST_LINES = 128
};

/* Keeps the order and the sign of numbers of any length. */
static double score_of(mpz_srcptr value) {
    long exponent = 0;
    double fraction = mpz_get_d_2exp(&exponent, value);
    return fraction > 0 ? (double)exponent + fraction : 0;
}

typedef struct {
    const exact_lp *exact;
    working_set *set;
    mpq_ptr floor; /* in the units of c */
    size_t margin_bits;
    double *scores; /* by cell in play */
    /* Of this round: */
    mixture strategies[2]; /* the cells and then the fallback; the deviations and then none */
    size_t bits;           /* enough for a payoff times the sum of a strategy */
    mpz_ptr spare;
    bool stuck; /* M is too small */
} search;

/* ---- The restricted game ---- */

static size_t penalty_bits(const search *s) {
    return s->exact->bits + s->margin_bits;
}

static void find_penalised_payoff(const search *s, size_t k, size_t r, mpz_ptr payoff) {
    const working_set *set = s->set;
    if (k == set->cell_count) {
        mpz_fdiv_q(payoff, mpq_numref(s->floor), mpq_denref(s->floor));
        return;
    }
    exact_lp_objective(s->exact, set->cells[k], payoff);
    if (r < set->row_count && deviation_applies(set->rows + r, set->cells[k])) {
        exact_lp_gain(s->exact, set->rows + r, set->cells[k], s->spare);
        mpz_mul_2exp(s->spare, s->spare, penalty_bits(s));
        mpz_sub(payoff, payoff, s->spare);
    }
}

static saddle_status build_game(task *job, search *s, integer_game *game) {
    size_t rows = s->set->cell_count + 1;
    size_t columns = s->set->row_count + 1;
    size_t bits = penalty_bits(s) + s->exact->bits + 1;
    mpz_ptr cells = integers_new(&job->scratch, 2 * rows * columns + 2, bits);
    TRY(task_allocated(job));
    mpz_ptr negated = cells + rows * columns;
    mpz_ptr one = negated + rows * columns;
    s->spare = one + 1;
    mpz_set_ui(one, 1);
    *game =
        (integer_game){{{rows, columns, cells, one, bits}, {columns, rows, negated, one, bits}}};
    for (size_t k = 0; k < rows; k++) {
        for (size_t r = 0; r < columns; r++) {
            find_penalised_payoff(s, k, r, cells + k * columns + r);
            mpz_neg(negated + r * rows + k, cells + k * columns + r);
            TRY(integer_spend(job, s->spare, one));
        }
    }
    return SADDLE_OK;
}

static saddle_status solve_restricted_game(task *job, search *s) {
    const working_set *set = s->set;
    integer_game game;
    integer_game reduced;
    equilibrium_search solver;
    TRY(build_game(job, s, &game));
    TRY(integer_game_reduce(job, &game, &reduced));
    TRY(equilibrium_search_init(job, &reduced, UINT64_MAX, &solver));
    double *p = arena_doubles(&job->scratch, set->cell_count + set->row_count + 2);
    TRY(task_allocated(job));
    double *q = p + set->cell_count + 1;
    for (size_t k = 0; k < set->cell_count; k++) {
        p[k] = set->cells[k].probability;
    }
    p[set->cell_count] = vector_sum(p, set->cell_count) < 0.5;
    for (size_t r = 0; r < set->row_count; r++) {
        q[r] = set->rows[r].price > 0 ? DBL_EPSILON : 0;
    }
    q[set->row_count] = 1;
    TRY(equilibrium_near(job, &solver, p, q));
    s->strategies[0] = solver.found[0];
    s->strategies[1] = solver.found[1];
    s->bits = game.payoffs[0].bits +
              size_max(mixture_bits(solver.found[0]), mixture_bits(solver.found[1]));
    return SADDLE_OK;
}

static void sum_weights(mixture mix, mpz_ptr total) {
    mpz_set_ui(total, 0);
    for (size_t k = 0; k < mix.count; k++) {
        mpz_add(total, total, mix.weights + k);
    }
}

/* Keeps the strategies in the set, as the next guess, and finds their cᵀx. */
static saddle_status record_solution(task *job, const search *s, mpq_ptr value) {
    working_set *set = s->set;
    mpz_ptr sums = integers_new(&job->scratch, 2, s->bits);
    TRY(task_allocated(job));
    sum_weights(s->strategies[0], sums);
    for (size_t k = 0; k < set->cell_count; k++) {
        mpz_srcptr weight = s->strategies[0].weights + k;
        TRY(rational_set(job, value, weight, sums));
        set->cells[k].probability = rational_figure(value);
        set->basic_cells[k] = mpz_sgn(weight) > 0;
        exact_lp_objective(s->exact, set->cells[k], s->spare);
        mpz_addmul(sums + 1, weight, s->spare);
    }
    for (size_t r = 0; r < set->row_count; r++) {
        set->rows[r].price = mpz_sgn(s->strategies[1].weights + r);
    }
    return rational_set(job, value, sums + 1, sums);
}

/* ---- Pricing and separating ---- */

/* c − Gᵀy, times `total`, the sum of the second side's weights. */
static saddle_status price_cell(task *job, const search *s, saddle_index_list priced,
                                mpz_srcptr total, saddle_cell cell, mpz_ptr price) {
    mpz_set_ui(price, 0);
    for (size_t k = 0; k < priced.count; k++) {
        const deviation *row = s->set->rows + priced.indices[k];
        if (deviation_applies(row, cell)) {
            exact_lp_gain(s->exact, row, cell, s->spare);
            mpz_submul(price, s->strategies[1].weights + priced.indices[k], s->spare);
            job->work += mpz_size(price) * mpz_size(s->spare);
        }
    }
    mpz_mul_2exp(price, price, penalty_bits(s));
    exact_lp_objective(s->exact, cell, s->spare);
    mpz_addmul(price, total, s->spare);
    job->work += priced.count;
    return integer_spend(job, total, s->spare);
}

/* Scores each cell by how far its price is above the floor and those of the set's cells. Sets
 * `above_floor` if any cell's price is. */
static saddle_status score_cells(task *job, search *s, bool *above_floor) {
    const working_set *set = s->set;
    saddle_index_list priced = {0, arena_indices(&job->scratch, set->row_count)};
    mpz_ptr numbers = integers_new(&job->scratch, 3, s->bits + integer_bits(mpq_numref(s->floor)));
    TRY(task_allocated(job));
    mpz_ptr total = numbers;
    mpz_ptr level = numbers + 1;
    mpz_ptr price = numbers + 2;
    for (size_t r = 0; r < set->row_count; r++) {
        if (set->rows[r].price > 0) {
            list_append(&priced, r);
        }
    }
    sum_weights(s->strategies[1], total);
    mpz_mul(level, total, mpq_numref(s->floor));
    mpz_fdiv_q(level, level, mpq_denref(s->floor));
    for (size_t k = 0; k < set->cell_count; k++) {
        TRY(price_cell(job, s, priced, total, set->cells[k], price));
        if (mpz_cmp(price, level) > 0) {
            mpz_swap(price, level);
            *above_floor = true;
        }
    }
    for (size_t k = 0; k < incentive_lp_cells(s->exact->lp); k++) {
        TRY(price_cell(job, s, priced, total, cell_at(s->exact->lp, k), price));
        mpz_sub(price, price, level);
        s->scores[k] = score_of(price);
        *above_floor |= s->scores[k] > 0;
    }
    return SADDLE_OK;
}

static saddle_status add_invited_deviations(task *job, const advice_group *group, void *context) {
    search *s = context;
    size_t actions = s->exact->lp->players[group->player].actions;
    double *scores = arena_doubles(&job->scratch, actions);
    mpz_ptr gain = integers_new(&job->scratch, 1, s->bits);
    TRY(task_allocated(job));
    for (deviation row = {group->player, group->advice, 0, 0}; row.action < actions; row.action++) {
        mpz_set_ui(gain, 0);
        for (size_t k = 0; k < group->count; k++) {
            exact_lp_gain(s->exact, &row, group->cells[k], s->spare);
            mpz_addmul(gain, s->strategies[0].weights + group->positions[k], s->spare);
            TRY(integer_spend(job, gain, s->spare));
        }
        scores[row.action] = score_of(gain);
    }
    return working_set_add_rows(job, s->exact->lp, group, scores, s->set, &s->stuck);
}

static saddle_status play_round(task *job, search *s, exact_optimum *optimum, bool *done) {
    working_set *set = s->set;
    size_t lines = set->cell_count + set->row_count;
    TRY(solve_restricted_game(job, s));
    *optimum = (exact_optimum){.weights = {set->cell_count, s->strategies[0].weights},
                               .value = rationals_new(&job->scratch, 1, 2 * s->bits)};
    TRY(task_allocated(job));
    TRY(record_solution(job, s, optimum->value));
    TRY(score_cells(job, s, &optimum->found));
    s->stuck = false;
    if (optimum->found) {
        const incentive_lp *lp = s->exact->lp;
        TRY(incentives_visit(job, lp, set->cells, set->cell_count, add_invited_deviations, s));
        TRY(working_set_add_cells(job, lp, s->scores, 0, working_set_batch(set), set));
    }
    s->margin_bits *= s->stuck ? 2 : 1;
    *done = !s->stuck && set->cell_count + set->row_count == lines;
    return SADDLE_OK;
}

static saddle_status find_prices(task *job, const search *s, exact_optimum *optimum) {
    mpz_ptr total = integers_new(&job->scratch, 1, s->bits);
    optimum->prices = rationals_new(&job->scratch, s->set->row_count, s->bits + DOUBLE_BITS);
    TRY(task_allocated(job));
    sum_weights(s->strategies[1], total);
    for (size_t r = 0; r < s->set->row_count; r++) {
        mpq_ptr price = optimum->prices + r;
        long shift = (long)penalty_bits(s) + s->exact->gain_shifts[s->set->rows[r].player] -
                     s->exact->objective_shift;
        TRY(rational_set(job, price, s->strategies[1].weights + r, total));
        (shift < 0 ? mpq_div_2exp : mpq_mul_2exp)(price, price, (mp_bitcnt_t)labs(shift));
    }
    return SADDLE_OK;
}

saddle_status exact_generation_run(task *job, const exact_lp *exact, mpq_srcptr floor,
                                   working_set *set, exact_optimum *optimum) {
    size_t floor_bits = exact->bits + (floor ? integer_bits(mpq_denref(floor)) : 0);
    search s = {exact, set, rationals_new(&job->scratch, 1, floor_bits), FIRST_MARGIN_BITS,
                .scores = arena_doubles(&job->scratch, incentive_lp_cells(exact->lp))};
    TRY(task_allocated(job));
    if (floor) {
        mpq_set(s.floor, floor);
    } else {
        mpq_set_si(s.floor, -1, 1);
        mpq_mul_2exp(s.floor, s.floor, exact->bits);
    }
    if (set->cell_count + set->row_count > MOST_FIRST_LINES) {
        working_set_keep_basis(exact->lp, set);
    }
    arena_block *mark = job->scratch.top;
    bool done = false;
    while (!done) {
        arena_rewind(&job->scratch, mark);
        TRY(play_round(job, &s, optimum, &done));
    }
    return exact->payoffs[0] ? SADDLE_OK : find_prices(job, &s, optimum);
}
