/* Every 2×2 minor of a dictionary is a multiple of its determinant (Sylvester's identity), which
 * is what Bareiss's elimination divides by. So the
 * machine form divides by multiplying with an inverse modulo 2^128, and lets the products wrap
 * around: only the quotient has to fit. */
#include "core/rational/dictionary.h"

#include <string.h>

enum {
    MACHINE_BITS = 127,
    /* Return from GMP only with this much to spare, lest the very next pivot leave again. */
    RETURN_MARGIN = 8,
    MACHINE_CELL_WORK = 3,
    GMP_CELL_WORK = 40
};

saddle_status dictionary_init(task *job, const integer_matrix *m, dictionary *d) {
    size_t cells = (m->rows + 1) * (m->columns + 1);
    size_t bits = integer_minor_bits(m) + GMP_NUMB_BITS;
    *d = (dictionary){.determinant = cells};
    d->basic = arena_indices(&job->scratch, m->rows + 1);
    d->nonbasic = arena_indices(&job->scratch, m->columns + 1);
    d->machine = arena_alloc(&job->scratch, cells + 1, sizeof(int128));
    d->integers = integers_new(&job->scratch, cells + 1, bits);
    d->spare = integers_new(&job->scratch, 2, 2 * bits);
    return task_allocated(job);
}

/* ---- The two forms ---- */

/* Without a branch, which random signs would defeat. */
static uint128 magnitude(int128 value) {
    uint128 sign = (uint128)(value >> MACHINE_BITS);
    return ((uint128)value ^ sign) - sign;
}

static uint128 low_bits(mpz_srcptr value) {
    return (uint128)mpz_getlimbn(value, 1) << GMP_NUMB_BITS | mpz_getlimbn(value, 0);
}

static int128 to_machine(mpz_srcptr value) {
    return (int128)(mpz_sgn(value) < 0 ? -low_bits(value) : low_bits(value));
}

static unsigned bit_length(uint128 value) {
    uint64_t high = (uint64_t)(value >> 64);
    return high ? 128 - (unsigned)__builtin_clzll(high)
                : 64 - (unsigned)__builtin_clzll((uint64_t)value | 1);
}

/* Readies division by a positive determinant, and says whether every minor over its odd part fits.
 * `sizes` is the union of the bits of the cells' magnitudes. */
static bool prepare_division(dictionary *d, uint128 determinant, uint128 sizes, unsigned margin) {
    d->twos = bit_length(determinant & -determinant) - 1;
    uint128 odd = determinant >> d->twos;
    /* Each step of Newton's method doubles the correct bits, from 3. */
    uint64_t low = (uint64_t)odd;
    for (int step = 0; step < 5; step++) {
        low *= 2 - (uint64_t)odd * low;
    }
    d->odd_inverse = low * (2 - odd * low);
    return 2 * bit_length(sizes | determinant) + 2 + margin <= MACHINE_BITS + bit_length(odd);
}

static void change_form(dictionary *d, size_t k) {
    integer_view view;
    if (d->wide) {
        d->machine[k] = to_machine(d->integers + k);
    } else {
        mpz_set(d->integers + k, integer_from_machine(&view, d->machine[k]));
    }
}

static void switch_forms(dictionary *d) {
    for (size_t i = 0; i < d->rows; i++) {
        for (size_t j = 0; j < d->columns; j++) {
            change_form(d, i * d->stride + j);
        }
    }
    change_form(d, d->determinant);
    d->wide = !d->wide;
}

static void choose_form_after_machine(dictionary *d, uint128 sizes) {
    if (!prepare_division(d, (uint128)d->machine[d->determinant], sizes, 0)) {
        switch_forms(d);
    }
}

static void choose_form_after_wide(dictionary *d) {
    mpz_srcptr determinant = d->integers + d->determinant;
    bool fits = mpz_size(determinant) <= 2;
    uint128 sizes = 0;
    for (size_t i = 0; i < d->rows && fits; i++) {
        for (size_t j = 0; j < d->columns; j++) {
            fits &= mpz_size(d->integers + i * d->stride + j) <= 2;
            sizes |= low_bits(d->integers + i * d->stride + j);
        }
    }
    if (fits && prepare_division(d, low_bits(determinant), sizes, RETURN_MARGIN)) {
        switch_forms(d);
    }
}

void dictionary_load(dictionary *d, const integer_matrix *m, saddle_index_list rows,
                     saddle_index_list columns) {
    integer_view view;
    mpz_srcptr one = integer_from_machine(&view, 1);
    d->rows = rows.count;
    d->stride = d->columns = columns.count + 1;
    d->wide = m->bits > MACHINE_BITS || !prepare_division(d, 1, ((uint128)1 << m->bits) - 1, 0);
    d->machine[d->determinant] = 1;
    mpz_set_ui(d->integers + d->determinant, 1);
    for (size_t j = 1; j < d->columns; j++) {
        d->nonbasic[j] = columns.indices[j - 1];
    }
    for (size_t i = 0; i < d->rows; i++) {
        d->basic[i] = m->columns + rows.indices[i];
        for (size_t j = 0; j < d->columns; j++) {
            mpz_srcptr value = j == 0 ? one : integer_cell(m, rows.indices[i], d->nonbasic[j]);
            if (d->wide) {
                mpz_set(d->integers + i * d->stride + j, value);
            } else {
                d->machine[i * d->stride + j] = to_machine(value);
            }
        }
    }
}

void dictionary_copy(dictionary *to, const dictionary *from) {
    size_t count = from->rows * from->stride;
    dictionary own = *to;
    *to = *from;
    to->basic = memcpy(own.basic, from->basic, from->rows * sizeof(size_t));
    to->nonbasic = memcpy(own.nonbasic, from->nonbasic, from->columns * sizeof(size_t));
    to->machine = own.machine;
    to->integers = own.integers;
    if (from->wide) {
        for (size_t k = 0; k <= count; k++) {
            size_t cell = k < count ? k : from->determinant;
            mpz_set(to->integers + cell, from->integers + cell);
        }
    } else {
        memcpy(to->machine, from->machine, count * sizeof(int128));
        to->machine[to->determinant] = from->machine[from->determinant];
    }
}

static void copy_cell(dictionary *d, size_t to, size_t from) {
    if (d->wide) {
        mpz_set(d->integers + to, d->integers + from);
    } else {
        d->machine[to] = d->machine[from];
    }
}

/* The objective's own value is never read, so any multiple of the determinant will do for it. */
void dictionary_add_objective(dictionary *d) {
    for (size_t j = 0; j < d->columns; j++) {
        copy_cell(d, d->rows * d->stride + j, d->determinant);
    }
    d->rows++;
}

void dictionary_drop_column(dictionary *d, size_t column) {
    size_t last = --d->columns;
    d->nonbasic[column] = d->nonbasic[last];
    for (size_t i = 0; i < d->rows; i++) {
        copy_cell(d, i * d->stride + column, i * d->stride + last);
    }
}

mpz_srcptr dictionary_cell(const dictionary *d, size_t row, size_t column, integer_view *view) {
    size_t k = row * d->stride + column;
    return d->wide ? d->integers + k : integer_from_machine(view, d->machine[k]);
}

mpz_srcptr dictionary_determinant(const dictionary *d, integer_view *view) {
    return dictionary_cell(d, 0, d->determinant, view);
}

size_t dictionary_first_negative(const dictionary *d, size_t row) {
    size_t first = 0;
    for (size_t j = 1; j < d->columns; j++) {
        if (dictionary_sign(d, row, j) < 0 && (first == 0 || d->nonbasic[j] < d->nonbasic[first])) {
            first = j;
        }
    }
    return first;
}

/* ---- Minors and pivots ---- */

int dictionary_minor_sign(const dictionary *d, size_t i, size_t j, size_t k, size_t l) {
    size_t top = i * d->stride;
    size_t bottom = k * d->stride;
    if (!d->wide) {
        const uint128 *cells = (const uint128 *)d->machine;
        uint128 minor = cells[top + j] * cells[bottom + l] - cells[top + l] * cells[bottom + j];
        int128 quotient = (int128)(minor * d->odd_inverse);
        return (quotient > 0) - (quotient < 0);
    }
    int falling = dictionary_sign(d, i, j) * dictionary_sign(d, k, l);
    int rising = dictionary_sign(d, i, l) * dictionary_sign(d, k, j);
    if (falling != rising || falling == 0) {
        return (falling > rising) - (falling < rising);
    }
    mpz_mul(d->spare, d->integers + top + j, d->integers + bottom + l);
    mpz_mul(d->spare + 1, d->integers + top + l, d->integers + bottom + j);
    int order = mpz_cmp(d->spare, d->spare + 1);
    return (order > 0) - (order < 0);
}

size_t dictionary_first_blocking(const dictionary *d, size_t rows, size_t column) {
    size_t leaving = rows;
    for (size_t r = 0; r < rows; r++) {
        if (dictionary_sign(d, r, column) > 0) {
            int order = leaving == rows ? -1 : dictionary_minor_sign(d, r, 0, leaving, column);
            leaving = order < 0 || (order == 0 && d->basic[r] < d->basic[leaving]) ? r : leaving;
        }
    }
    return leaving;
}

size_t dictionary_minor_work(const dictionary *d) {
    if (!d->wide) {
        return MACHINE_CELL_WORK;
    }
    size_t limbs = mpz_size(d->integers + d->determinant) + mpz_size(d->integers + d->columns - 1);
    return GMP_CELL_WORK + limbs * limbs / 2;
}

/* cell(i, j) ← (cell(i, j) · pivot − cell(i, column) · cell(row, j)) / determinant. A negative
 * pivot's row is negated first, so that the determinant stays positive. */
static void pivot_machine(dictionary *d, size_t row, size_t column) {
    int128 *pivot_row = d->machine + row * d->stride;
    bool negative = pivot_row[column] < 0;
    uint128 sizes = 0;
    for (size_t j = 0; j < d->columns; j++) {
        pivot_row[j] = negative ? -pivot_row[j] : pivot_row[j];
        sizes |= magnitude(pivot_row[j]);
    }
    int128 pivot = pivot_row[column];
    uint128 keep = (uint128)pivot * d->odd_inverse;
    size_t columns = d->columns;
    unsigned twos = d->twos;
    for (size_t i = 0; i < d->rows; i++) {
        if (i == row) {
            continue;
        }
        int128 *cells = d->machine + i * d->stride;
        int128 crossing = cells[column];
        uint128 remove = (uint128)crossing * d->odd_inverse;
        for (size_t j = 0; j < columns; j++) {
            cells[j] = (int128)((uint128)cells[j] * keep - (uint128)pivot_row[j] * remove) >> twos;
            sizes |= magnitude(cells[j]);
        }
        cells[column] = negative ? crossing : -crossing;
        sizes |= magnitude(crossing);
    }
    int128 determinant = d->machine[d->determinant];
    pivot_row[column] = negative ? -determinant : determinant;
    d->machine[d->determinant] = pivot;
    choose_form_after_machine(d, sizes | (uint128)determinant);
}

static saddle_status eliminate_wide(task *job, dictionary *d, mpz_ptr cells, mpz_srcptr pivot_row,
                                    size_t column) {
    for (size_t j = 0; j < d->columns; j++) {
        if (j != column) {
            mpz_mul(d->spare, cells + j, pivot_row + column);
            mpz_submul(d->spare, cells + column, pivot_row + j);
            mpz_divexact(cells + j, d->spare, d->integers + d->determinant);
            TRY(task_spend(job, GMP_CELL_WORK + mpz_size(d->spare) * mpz_size(d->spare)));
        }
    }
    return SADDLE_OK;
}

static saddle_status pivot_wide(task *job, dictionary *d, size_t row, size_t column) {
    mpz_ptr pivot_row = d->integers + row * d->stride;
    bool negative = mpz_sgn(pivot_row + column) < 0;
    for (size_t j = 0; j < d->columns && negative; j++) {
        mpz_neg(pivot_row + j, pivot_row + j);
    }
    for (size_t i = 0; i < d->rows; i++) {
        mpz_ptr cells = d->integers + i * d->stride;
        if (i != row) {
            TRY(eliminate_wide(job, d, cells, pivot_row, column));
        }
        if (i != row && !negative) {
            mpz_neg(cells + column, cells + column);
        }
    }
    mpz_swap(pivot_row + column, d->integers + d->determinant);
    if (negative) {
        mpz_neg(pivot_row + column, pivot_row + column);
    }
    choose_form_after_wide(d);
    return SADDLE_OK;
}

saddle_status dictionary_pivot(task *job, dictionary *d, size_t row, size_t column) {
    size_t entering = d->nonbasic[column];
    d->nonbasic[column] = d->basic[row];
    d->basic[row] = entering;
    if (d->wide) {
        return pivot_wide(job, d, row, column);
    }
    pivot_machine(d, row, column);
    return task_spend(job, MACHINE_CELL_WORK * d->rows * d->columns);
}
