#include "core/rational/integers.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* GMP cannot be interrupted, and aborts if memory runs out. These limits keep its longest single
 * operation, a greatest common divisor, to some tens of milliseconds. A digit is 3.322 bits. */
enum {
    MOST_CELLS = 4000000,
    MOST_ACTIONS = 100000,
    MOST_NUMBER_BITS = 16612,   /* 5,000 digits */
    MOST_SOLUTION_BITS = 332200 /* 100,000 digits */
};
static const size_t MOST_MATRIX_BITS = 3322000000; /* a billion digits */

/* A spare limb, and the header and rounding of malloc. */
enum {
    BYTES_BESIDE_DIGITS = 32
};

mpz_srcptr integer_from_machine(integer_view *view, int128 value) {
    uint128 magnitude = value < 0 ? -(uint128)value : (uint128)value;
    view->limbs[0] = (mp_limb_t)magnitude;
    view->limbs[1] = (mp_limb_t)(magnitude >> GMP_NUMB_BITS);
    return mpz_roinit_n(view->header, view->limbs, value < 0 ? -2 : 2);
}

mpz_ptr integers_new(arena *memory, size_t count, size_t bits) {
    arena_charge(memory, count * (bits / 8 + BYTES_BESIDE_DIGITS));
    return arena_integers(memory, count);
}

mpq_ptr rationals_new(arena *memory, size_t count, size_t bits) {
    arena_charge(memory, 2 * count * (bits / 8 + BYTES_BESIDE_DIGITS));
    return arena_rationals(memory, count);
}

static saddle_status spend_gcd(task *job, mpz_srcptr x, mpz_srcptr y) {
    const size_t work_per_limb = 200;
    job->work += work_per_limb * size_min(mpz_size(x), mpz_size(y));
    return integer_spend(job, x, y);
}

static saddle_status keep_common_divisor(task *job, mpz_ptr divisor, mpz_srcptr value) {
    if (mpz_cmp_ui(divisor, 1) == 0 || mpz_divisible_p(value, divisor)) {
        return integer_spend(job, divisor, value);
    }
    TRY(spend_gcd(job, divisor, value));
    mpz_gcd(divisor, divisor, value);
    return SADDLE_OK;
}

saddle_status integers_to_lowest_terms(task *job, mpz_ptr values, size_t count) {
    mpz_t divisor;
    mpz_init(divisor);
    saddle_status status = SADDLE_OK;
    for (size_t k = 0; k < count && status == SADDLE_OK; k++) {
        status = keep_common_divisor(job, divisor, values + k);
    }
    for (size_t k = 0; k < count && status == SADDLE_OK && mpz_cmp_ui(divisor, 1) > 0; k++) {
        mpz_divexact(values + k, values + k, divisor);
        status = integer_spend(job, values + k, divisor);
    }
    mpz_clear(divisor);
    return status;
}

saddle_status rational_set(task *job, mpq_ptr fraction, mpz_srcptr numerator,
                           mpz_srcptr denominator) {
    if (mpz_sgn(numerator) == 0) {
        mpq_set_ui(fraction, 0, 1);
    } else {
        mpq_set_num(fraction, numerator);
        mpq_set_den(fraction, denominator);
        mpq_canonicalize(fraction);
    }
    return spend_gcd(job, numerator, denominator);
}

double rational_figure(mpq_srcptr value) {
    if (mpq_sgn(value) == 0) {
        return 0;
    }
    return mpq_sgn(value) * fmax(fabs(saddle_nearest_double(value)), DBL_TRUE_MIN);
}

/* ---- Reading ---- */

static size_t limbs_for(size_t bits) {
    return bits / GMP_NUMB_BITS + 1;
}

/* Allocates the cells, and returns the memory for their digits. */
static mp_limb_t *allocate_cells(task *job, integer_matrix *m) {
    size_t count = m->rows * m->columns;
    m->cells = arena_alloc(&job->scratch, count, sizeof(mpz_t));
    return arena_alloc(&job->scratch, count * limbs_for(m->bits), sizeof(mp_limb_t));
}

static void point_cell(mpz_ptr cell, const mp_limb_t *limbs, mpz_srcptr like, int sign) {
    mpz_roinit_n(cell, limbs, (mp_size_t)mpz_size(like) * mpz_sgn(like) * sign);
}

mp_limb_t *integer_store(mpz_ptr cell, mp_limb_t *limbs, mpz_srcptr value) {
    memcpy(limbs, mpz_limbs_read(value), mpz_size(value) * sizeof(mp_limb_t));
    point_cell(cell, limbs, value, 1);
    return limbs + size_max(mpz_size(value), 1);
}

typedef struct {
    const double *doubles;
    mpq_srcptr exact;
    mpq_ptr converted;
} number_source;

/* NULL if there is no such number. */
static mpq_srcptr source_number(const number_source *source, size_t index) {
    if (source->exact) {
        return mpz_sgn(mpq_denref(source->exact + index)) > 0 ? source->exact + index : NULL;
    }
    if (!isfinite(source->doubles[index])) {
        return NULL;
    }
    mpq_set_d(source->converted, source->doubles[index]);
    return source->converted;
}

static saddle_status check_digits(task *job, size_t bits) {
    if (bits <= MOST_NUMBER_BITS) {
        return SADDLE_OK;
    }
    return task_refuse(job, SADDLE_TOO_LARGE,
                       "Exact arithmetic takes at most 5000 digits in a number, in the common "
                       "denominator of a player's numbers, and in each of them over it. Use "
                       "shorter numbers or fewer different denominators.");
}

static saddle_status find_common_denominator(task *job, const number_source *source,
                                             integer_matrix *m) {
    size_t whole_bits = 0;
    mpz_set_ui(m->denominator, 1);
    for (size_t k = 0; k < m->rows * m->columns; k++) {
        mpq_srcptr number = source_number(source, k);
        if (!number) {
            return task_refuse(job, SADDLE_INVALID,
                               "Every number must be finite, with a positive denominator.");
        }
        size_t above = integer_bits(mpq_numref(number));
        size_t below = integer_bits(mpq_denref(number));
        TRY(check_digits(job, size_max(above, below)));
        whole_bits = size_max(whole_bits, above + 1 > below ? above + 1 - below : 0);
        if (!mpz_divisible_p(m->denominator, mpq_denref(number))) {
            mpz_lcm(m->denominator, m->denominator, mpq_denref(number));
            TRY(check_digits(job, integer_bits(m->denominator)));
        }
        TRY(integer_spend(job, m->denominator, mpq_denref(number)));
    }
    m->bits = whole_bits + integer_bits(m->denominator);
    return check_digits(job, m->bits);
}

saddle_status integer_matrix_read(task *job, matrix doubles, mpq_srcptr exact, integer_matrix *m) {
    size_t count = doubles.rows * doubles.columns;
    if (count > MOST_CELLS || size_max(doubles.rows, doubles.columns) > MOST_ACTIONS) {
        return task_refuse(job, SADDLE_TOO_LARGE,
                           "Exact arithmetic takes at most 4000000 cells, and 100000 actions for "
                           "a player. Use floating point for this game.");
    }
    number_source source = {doubles.cells, exact, rationals_new(&job->scratch, 1, DBL_MAX_EXP)};
    mpz_ptr numbers = integers_new(&job->scratch, 2, 2 * (size_t)MOST_NUMBER_BITS);
    TRY(task_allocated(job));
    *m = (integer_matrix){.rows = doubles.rows, .columns = doubles.columns, .denominator = numbers};
    TRY(find_common_denominator(job, &source, m));
    if (count * m->bits > MOST_MATRIX_BITS) {
        return task_refuse(job, SADDLE_TOO_LARGE,
                           "Exact arithmetic takes at most a billion digits in a matrix, counting "
                           "each cell as the longest over the common denominator.");
    }
    mp_limb_t *limbs = allocate_cells(job, m);
    TRY(task_allocated(job));
    mpz_ptr scaled = numbers + 1;
    for (size_t k = 0; k < count; k++) {
        mpq_srcptr number = source_number(&source, k);
        mpz_divexact(scaled, m->denominator, mpq_denref(number));
        mpz_mul(scaled, scaled, mpq_numref(number));
        limbs = integer_store(m->cells + k, limbs, scaled);
        TRY(integer_spend(job, scaled, m->denominator));
    }
    return SADDLE_OK;
}

/* sign · mᵀ, which shares its digits with m. */
static saddle_status transpose(task *job, const integer_matrix *m, int sign, integer_matrix *out) {
    mpz_ptr cells = arena_alloc(&job->scratch, m->rows * m->columns, sizeof(mpz_t));
    TRY(task_allocated(job));
    *out = (integer_matrix){m->columns, m->rows, cells, m->denominator, m->bits};
    for (size_t k = 0; k < m->rows * m->columns; k++) {
        mpz_srcptr cell = integer_cell(m, k % m->rows, k / m->rows);
        point_cell(cells + k, mpz_limbs_read(cell), cell, sign);
        TRY(task_spend(job, 1));
    }
    return SADDLE_OK;
}

saddle_status integer_game_read(task *job, const saddle_game *game, integer_game *integers) {
    TRY(integer_matrix_read(job, game_a(game), game->exact_a, &integers->payoffs[0]));
    integer_matrix b = integers->payoffs[0];
    if (game->b) {
        TRY(integer_matrix_read(job, game_b(game), game->exact_b, &b));
    }
    return transpose(job, &b, game->b ? 1 : -1, &integers->payoffs[1]);
}

/* ---- Reducing ---- */

typedef struct {
    mpz_srcptr least;
    bool varies;
} column_range;

/* Also finds `unit`, the greatest common divisor of the differences within columns. */
static saddle_status survey_columns(task *job, const integer_matrix *m, column_range *ranges,
                                    mpz_ptr unit, mpz_ptr difference) {
    for (size_t k = 0; k < m->rows * m->columns; k++) {
        column_range *range = ranges + k % m->columns;
        range->least = range->least ? range->least : m->cells + k;
        mpz_sub(difference, m->cells + k, range->least);
        range->varies |= mpz_sgn(difference) != 0;
        range->least = mpz_sgn(difference) < 0 ? m->cells + k : range->least;
        TRY(keep_common_divisor(job, unit, difference));
    }
    return SADDLE_OK;
}

static saddle_status reduce_matrix(task *job, const integer_matrix *m, integer_matrix *reduced) {
    column_range *ranges = arena_alloc(&job->scratch, m->columns, sizeof(column_range));
    mpz_ptr numbers = integers_new(&job->scratch, 3, m->bits + 1);
    *reduced = (integer_matrix){m->rows, m->columns, NULL, numbers, m->bits + 1};
    mp_limb_t *limbs = allocate_cells(job, reduced);
    TRY(task_allocated(job));
    mpz_ptr unit = numbers + 1;
    mpz_ptr value = numbers + 2;
    TRY(survey_columns(job, m, ranges, unit, value));
    mpz_set_ui(reduced->denominator, 1);
    reduced->bits = 1;
    for (size_t k = 0; k < m->rows * m->columns; k++) {
        const column_range *range = ranges + k % m->columns;
        if (range->varies) {
            mpz_sub(value, m->cells + k, range->least);
            mpz_divexact(value, value, unit);
        } else {
            mpz_set_ui(value, 1);
        }
        reduced->bits = size_max(reduced->bits, integer_bits(value));
        limbs = integer_store(reduced->cells + k, limbs, value);
        TRY(integer_spend(job, m->cells + k, unit));
    }
    return SADDLE_OK;
}

saddle_status integer_game_reduce(task *job, const integer_game *game, integer_game *reduced) {
    for (size_t player = 0; player < 2; player++) {
        integer_matrix *m = &reduced->payoffs[player];
        TRY(reduce_matrix(job, &game->payoffs[player], m));
        if (size_min(m->rows, m->columns) * m->bits > MOST_SOLUTION_BITS) {
            return task_refuse(job, SADDLE_TOO_LARGE,
                               "For an exact equilibrium, the digits of a payoff over the common "
                               "denominator, times the smaller number of actions, may be at most "
                               "100000. Use shorter numbers.");
        }
    }
    return SADDLE_OK;
}

bool integer_game_is_symmetric(const integer_game *reduced) {
    const integer_matrix *m = reduced->payoffs;
    bool same = m[0].rows == m[1].rows;
    for (size_t k = 0; same && k < m[0].rows * m[0].columns; k++) {
        same = mpz_cmp(m[0].cells + k, m[1].cells + k) == 0;
    }
    return same;
}

/* Hadamard's bound: a determinant is at most the product of the lengths of its columns. */
size_t integer_minor_bits(const integer_matrix *m) {
    size_t order = size_min(m->rows, m->columns) + 1;
    return order * m->bits + (size_t)ceil((double)order * log2((double)order) / 2);
}
