/* A simplex dictionary without fractions, by integer pivoting (Edmonds, 1967; Bareiss, 1968):
 * in 128-bit integers while that is safe, else in GMP. */
#ifndef CORE_RATIONAL_DICTIONARY_H
#define CORE_RATIONAL_DICTIONARY_H

#include "core/rational/integers.h"

/* Row r says: determinant · basic[r] + Σ cell(r, c) · nonbasic[c] = cell(r, 0), for c from 1. */
typedef struct {
    size_t rows, columns, stride;
    size_t *basic, *nonbasic;
    bool wide; /* which of the two forms holds the cells; in each, the determinant follows them */
    int128 *machine;
    mpz_ptr integers;
    size_t determinant;  /* its index */
    uint128 odd_inverse; /* of the determinant's odd part, modulo 2^128 */
    unsigned twos;       /* the determinant's factors of 2 */
    mpz_ptr spare;
} dictionary;

/* Makes room for any dictionary that is drawn from `m`, with one more row. */
saddle_status dictionary_init(task *job, const integer_matrix *m, dictionary *d);

/* Starts from slack + Σ m(i, j) · weight(j) = 1, for the listed rows and columns. The weights are
 * the variables from 0, and the slacks those from m->columns. */
void dictionary_load(dictionary *d, const integer_matrix *m, saddle_index_list rows,
                     saddle_index_list columns);

/* Both must have been made for the same matrix. */
void dictionary_copy(dictionary *to, const dictionary *from);

/* Appends the row of a variable that equals minus the sum of the nonbasic ones. */
void dictionary_add_objective(dictionary *d);

/* Exchanges basic[row] and nonbasic[column], whose cell must not be 0. */
saddle_status dictionary_pivot(task *job, dictionary *d, size_t row, size_t column);

/* Fixes a nonbasic variable at 0. The last column takes its place. */
void dictionary_drop_column(dictionary *d, size_t column);

mpz_srcptr dictionary_cell(const dictionary *d, size_t row, size_t column, integer_view *view);
mpz_srcptr dictionary_determinant(const dictionary *d, integer_view *view);

/* Bland's rule: the column of the first variable whose cell in `row` is negative, or else 0. */
size_t dictionary_first_negative(const dictionary *d, size_t row);

/* Of the first `rows` rows, the one that blocks the column soonest, by Bland's rule among equals;
 * or else `rows`. */
size_t dictionary_first_blocking(const dictionary *d, size_t rows, size_t column);

static inline int dictionary_sign(const dictionary *d, size_t row, size_t column) {
    size_t k = row * d->stride + column;
    return d->wide ? mpz_sgn(d->integers + k) : (d->machine[k] > 0) - (d->machine[k] < 0);
}

/* The sign of cell(i, j) · cell(k, l) − cell(i, l) · cell(k, j). */
int dictionary_minor_sign(const dictionary *d, size_t i, size_t j, size_t k, size_t l);

/* The work of one such sign. */
size_t dictionary_minor_work(const dictionary *d);

#endif
