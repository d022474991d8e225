/* Games as integers over a common denominator, and the limits of exact arithmetic. */
#ifndef CORE_RATIONAL_INTEGERS_H
#define CORE_RATIONAL_INTEGERS_H

#include "core/base/list.h"
#include "core/base/task.h"
#include "core/linalg/matrix.h"

#include <float.h>

_Static_assert(GMP_NUMB_BITS == 64, "Exact arithmetic needs 64-bit limbs.");

enum {
    /* Enough for either part of a double as a fraction. */
    DOUBLE_BITS = DBL_MANT_DIG - DBL_MIN_EXP + 1
};

typedef __int128 int128;
typedef unsigned __int128 uint128;

/* The cells are read-only views of arena memory, so GMP allocates nothing for them. */
typedef struct {
    size_t rows, columns;
    mpz_ptr cells;
    mpz_ptr denominator; /* positive */
    size_t bits;         /* enough for any cell, and for the denominator */
} integer_matrix;

/* A and Bᵀ: each player's payoffs, with that player's own actions as the rows. */
typedef struct {
    integer_matrix payoffs[2];
} integer_game;

static inline mpz_srcptr integer_cell(const integer_matrix *m, size_t row, size_t column) {
    return m->cells + row * m->columns + column;
}

static inline size_t integer_bits(mpz_srcptr value) {
    return mpz_sizeinbase(value, 2);
}

/* Counts the work of multiplying x by y. */
static inline saddle_status integer_spend(task *job, mpz_srcptr x, mpz_srcptr y) {
    const size_t call_overhead = 10;
    return task_spend(job, call_overhead + mpz_size(x) * mpz_size(y));
}

/* A machine integer as GMP reads it. The result lives as long as `view`. */
typedef struct {
    mpz_t header;
    mp_limb_t limbs[2];
} integer_view;

mpz_srcptr integer_from_machine(integer_view *view, int128 value);

/* Makes `cell` a read-only copy of the value, with its digits in `limbs`, of which it takes at
 * least one. Returns the limbs that remain. */
mp_limb_t *integer_store(mpz_ptr cell, mp_limb_t *limbs, mpz_srcptr value);

/* Zeroed numbers, with what GMP will take for them charged in advance. NULL on a refusal. */
mpz_ptr integers_new(arena *memory, size_t count, size_t bits);
mpq_ptr rationals_new(arena *memory, size_t count, size_t bits);

/* Divides the values by their greatest common divisor. */
saddle_status integers_to_lowest_terms(task *job, mpz_ptr values, size_t count);

/* fraction = numerator / denominator in lowest terms. The denominator must not be 0. */
saddle_status rational_set(task *job, mpq_ptr fraction, mpz_srcptr numerator,
                           mpz_srcptr denominator);

/* The nearest double, infinite beyond their range, but 0 only if the value is. */
double rational_figure(mpq_srcptr value);

/* Reads `exact`, or else the doubles at their binary value, into the scratch arena. */
saddle_status integer_matrix_read(task *job, matrix doubles, mpq_srcptr exact, integer_matrix *m);
saddle_status integer_game_read(task *job, const saddle_game *game, integer_game *integers);

/* A game with the same best responses and small payoffs: none is negative, and every column has
 * a positive one. SADDLE_TOO_LARGE if its equilibria might have too many digits. */
saddle_status integer_game_reduce(task *job, const integer_game *game, integer_game *reduced);

/* Whether the players have the same best responses: reducing has removed their units and offsets.
 */
bool integer_game_is_symmetric(const integer_game *reduced);

/* Enough bits for the determinant of any square part of `m`, with a border of ones or without. */
size_t integer_minor_bits(const integer_matrix *m);

#endif
