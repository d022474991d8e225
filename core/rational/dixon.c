#include "core/rational/dixon.h"

#include <math.h>
#include <string.h>

/* Residues and narrow coefficients are below 2^57, so that 8192 of their products add up within
 * 127 bits and each sum is reduced only once. */
enum {
    DIGIT_BITS = 56,
    NARROW_BITS = 57,
    ROWS_AT_ONCE = 4
};

uint64_t dixon_draw_prime(random_stream *stream) {
    mpz_t prime;
    mpz_init_set_ui(prime, (UINT64_C(1) << DIGIT_BITS) + (random_bits(stream) >> 16));
    mpz_nextprime(prime, prime);
    uint64_t value = mpz_get_ui(prime);
    mpz_clear(prime);
    return value;
}

/* ---- Elimination modulo the prime ---- */

/* Row r of `upper` is zero before column pivots[r], and 1 there. Row r of `lower` holds the
 * multiples of the earlier rows that were added to it, then the factor that made its pivot 1. */
typedef struct {
    uint64_t prime;
    size_t rank, width, capacity;
    size_t *pivots;
    bool *is_pivot;
    uint64_t *lower, *upper;
    uint128 *row;
    mpz_ptr inverse;
} echelon;

static uint64_t multiply(const echelon *e, uint64_t x, uint64_t y) {
    return (uint64_t)((uint128)x * y % e->prime);
}

static uint64_t invert(const echelon *e, uint64_t residue) {
    integer_view value;
    integer_view prime;
    mpz_invert(e->inverse, integer_from_machine(&value, residue),
               integer_from_machine(&prime, e->prime));
    return mpz_get_ui(e->inverse);
}

/* GMP's division costs more to set up than a short number needs. */
static uint64_t residue_of(const echelon *e, mpz_srcptr value) {
    uint64_t low = mpz_getlimbn(value, 0);
    if (mpz_size(value) > 1 || low >= e->prime) {
        return mpz_fdiv_ui(value, e->prime);
    }
    return mpz_sgn(value) < 0 ? e->prime - low : low;
}

/* Clears e->row at the pivots of `count` rows from `first` on, in one pass over it. */
static void subtract_rows(const echelon *e, size_t first, size_t count, uint64_t *lower) {
    const uint64_t *earlier[ROWS_AT_ONCE];
    uint64_t factors[ROWS_AT_ONCE] = {0};
    size_t start = e->width;
    for (size_t r = 0; r < ROWS_AT_ONCE; r++) {
        earlier[r] = e->upper + (first + size_min(r, count - 1)) * e->width;
    }
    for (size_t r = 0; r < count; r++) {
        size_t pivot = e->pivots[first + r];
        uint128 sum = e->row[pivot];
        for (size_t before = 0; before < r; before++) {
            sum += (uint128)factors[before] * earlier[before][pivot];
        }
        uint64_t residue = (uint64_t)(sum % e->prime);
        factors[r] = lower[first + r] = residue ? e->prime - residue : 0;
        start = residue ? size_min(start, pivot) : start;
    }
    for (size_t c = start; c < e->width; c++) {
        e->row[c] += (uint128)factors[0] * earlier[0][c] + (uint128)factors[1] * earlier[1][c] +
                     (uint128)factors[2] * earlier[2][c] + (uint128)factors[3] * earlier[3][c];
    }
}

/* Adds e->row to the echelon form, unless it depends on the rows that are there. */
static bool absorb_row(echelon *e) {
    uint64_t *lower = e->lower + e->rank * e->capacity;
    for (size_t r = 0; r < e->rank; r += ROWS_AT_ONCE) {
        subtract_rows(e, r, size_min(ROWS_AT_ONCE, e->rank - r), lower);
    }
    size_t pivot = 0;
    while (pivot < e->width && (e->is_pivot[pivot] || e->row[pivot] % e->prime == 0)) {
        pivot++;
    }
    if (pivot == e->width) {
        return false;
    }
    lower[e->rank] = invert(e, (uint64_t)(e->row[pivot] % e->prime));
    for (size_t c = pivot; c < e->width; c++) {
        e->upper[e->rank * e->width + c] =
            multiply(e, (uint64_t)(e->row[c] % e->prime), lower[e->rank]);
    }
    e->is_pivot[pivot] = true;
    e->pivots[e->rank++] = pivot;
    return true;
}

/* Drops the dependent equations from their list. */
static saddle_status eliminate(task *job, linear_system *system, echelon *e) {
    const size_t work_per_residue = 20;
    size_t width = system->unknowns.count;
    size_t capacity = size_min(width, system->equations.count);
    *e = (echelon){.prime = system->prime, .width = width, .capacity = capacity};
    e->pivots = arena_indices(&job->scratch, capacity);
    e->is_pivot = arena_alloc(&job->scratch, width, sizeof(bool));
    e->lower = arena_alloc(&job->scratch, capacity * capacity, sizeof(uint64_t));
    e->upper = arena_alloc(&job->scratch, capacity * width, sizeof(uint64_t));
    e->row = arena_alloc(&job->scratch, width, sizeof(uint128));
    e->inverse = integers_new(&job->scratch, 1, NARROW_BITS);
    TRY(task_allocated(job));
    for (size_t k = 0; k < system->equations.count && e->rank < capacity; k++) {
        size_t equation = system->equations.indices[k];
        for (size_t c = 0; c < width; c++) {
            mpz_srcptr value =
                system->coefficient(system->context, equation, system->unknowns.indices[c]);
            e->row[c] = residue_of(e, value);
            TRY(task_spend(job, work_per_residue + mpz_size(value) + e->rank / 2));
        }
        if (absorb_row(e)) {
            system->equations.indices[e->rank - 1] = equation;
        }
    }
    system->equations.count = e->rank;
    return SADDLE_OK;
}

static void drop_free_unknowns(linear_system *system, const echelon *e) {
    system->unknowns.count = 0;
    for (size_t c = 0; c < e->width; c++) {
        if (e->is_pivot[c]) {
            system->unknowns.indices[system->unknowns.count++] = system->unknowns.indices[c];
        }
    }
}

static uint64_t dot(const echelon *e, const uint64_t *x, const uint64_t *y, size_t count,
                    uint64_t start) {
    uint128 sum = start;
    for (size_t k = 0; k < count; k++) {
        sum += (uint128)x[k] * y[k];
    }
    return (uint64_t)(sum % e->prime);
}

/* Solves M · digits + residues = 0 modulo the prime, and spoils the residues. */
static void solve_modulo(const echelon *e, uint64_t *residues, uint64_t *digits) {
    for (size_t r = 0; r < e->rank; r++) {
        const uint64_t *lower = e->lower + r * e->capacity;
        residues[r] = multiply(e, dot(e, lower, residues, r, residues[r]), lower[r]);
    }
    memset(digits, 0, e->width * sizeof(uint64_t));
    for (size_t r = e->rank; r-- > 0;) {
        size_t c = e->pivots[r];
        uint64_t sum = dot(e, e->upper + r * e->width + c, digits + c, e->width - c, residues[r]);
        digits[c] = sum ? e->prime - sum : 0;
    }
}

/* ---- Lifting ---- */

typedef struct {
    size_t row, column;
    mpz_srcptr value;
} wide_entry;

/* M · solution + (the driver's column) = modulus · remainders, at every step. */
typedef struct {
    const echelon *form;
    int64_t *narrow; /* M, but for its wide entries */
    wide_entry *wide;
    size_t wide_count, step_work;
    size_t bound_bits; /* of the numerators and the denominator of the answer */
    mpz_ptr remainders, solution, modulus;
} lift;

/* Copies one column of M, and returns a bound on the bits of its length. */
static double load_column(const linear_system *system, lift *l, size_t column) {
    size_t bits = 0;
    size_t nonzero = 0;
    for (size_t r = 0; r < l->form->rank; r++) {
        mpz_srcptr value = system->coefficient(system->context, system->equations.indices[r],
                                               system->unknowns.indices[column]);
        if (mpz_sgn(value) == 0) {
            continue;
        }
        size_t own_bits = integer_bits(value);
        if (own_bits <= NARROW_BITS) {
            l->narrow[r * l->form->width + column] = mpz_get_si(value);
        } else {
            l->wide[l->wide_count++] = (wide_entry){r, column, value};
            l->step_work += 8 + mpz_size(value);
        }
        bits = size_max(bits, own_bits);
        nonzero++;
    }
    return (double)bits + log2((double)nonzero) / 2;
}

/* By Cramer's rule the answer is made of determinants, which Hadamard's inequality bounds. */
static saddle_status load(task *job, const linear_system *system, size_t driver, lift *l) {
    const size_t work_per_row = 100;
    size_t rank = l->form->rank;
    l->narrow = arena_alloc(&job->scratch, rank * l->form->width, sizeof(int64_t));
    l->wide = arena_alloc(&job->scratch, rank * rank, sizeof(wide_entry));
    TRY(task_allocated(job));
    double bound = 1;
    for (size_t r = 0; r < rank; r++) {
        bound += load_column(system, l, l->form->pivots[r]);
        TRY(task_spend(job, 10 * rank));
    }
    size_t driver_bits = 0;
    for (size_t r = 0; r < rank; r++) {
        mpz_srcptr value =
            system->coefficient(system->context, system->equations.indices[r], driver);
        driver_bits = size_max(driver_bits, integer_bits(value));
    }
    l->bound_bits = (size_t)(bound + log2((double)rank + 1) / 2) + driver_bits;
    l->step_work += rank * (l->form->width + work_per_row + l->bound_bits / GMP_NUMB_BITS);
    return SADDLE_OK;
}

static void lift_digits(lift *l, uint64_t *residues, uint64_t *digits) {
    const echelon *e = l->form;
    for (size_t r = 0; r < e->rank; r++) {
        residues[r] = mpz_fdiv_ui(l->remainders + r, e->prime);
    }
    solve_modulo(e, residues, digits);
    for (const wide_entry *entry = l->wide; entry < l->wide + l->wide_count; entry++) {
        mpz_addmul_ui(l->remainders + entry->row, entry->value, digits[entry->column]);
    }
    for (size_t r = 0; r < e->rank; r++) {
        int128 sum = 0;
        for (size_t c = 0; c < e->width; c++) {
            sum += (int128)l->narrow[r * e->width + c] * (int64_t)digits[c];
        }
        integer_view view;
        mpz_add(l->remainders + r, l->remainders + r, integer_from_machine(&view, sum));
        mpz_divexact_ui(l->remainders + r, l->remainders + r, e->prime);
        mpz_addmul_ui(l->solution + r, l->modulus, digits[e->pivots[r]]);
    }
    mpz_mul_ui(l->modulus, l->modulus, e->prime);
}

/* Euclid's algorithm, stopped halfway: the least `factor` that makes residue · factor small modulo
 * the modulus. Overwrites the residue with that small product. */
static saddle_status reconstruct(task *job, const lift *l, mpz_ptr residue, mpz_ptr factor,
                                 mpz_ptr spare) {
    mpz_ptr earlier_residue = spare;
    mpz_ptr earlier_factor = spare + 1;
    mpz_ptr quotient = spare + 2;
    mpz_set(earlier_residue, l->modulus);
    mpz_set_ui(earlier_factor, 0);
    mpz_set_ui(factor, 1);
    while (integer_bits(residue) > l->bound_bits) {
        mpz_tdiv_qr(quotient, earlier_residue, earlier_residue, residue);
        mpz_submul(earlier_factor, quotient, factor);
        mpz_swap(earlier_residue, residue);
        mpz_swap(earlier_factor, factor);
        TRY(task_spend(job, 50 + 2 * mpz_size(l->modulus)));
    }
    if (mpz_sgn(factor) < 0) {
        mpz_neg(factor, factor);
        mpz_neg(residue, residue);
    }
    return SADDLE_OK;
}

/* Turns the solution into numerators over one denominator. The first entry usually reveals all of
 * that, after which Euclid's algorithm stops within two steps. */
static saddle_status to_fractions(task *job, lift *l, mpz_ptr denominator) {
    mpz_ptr numbers = integers_new(&job->scratch, 5, 4 * l->bound_bits);
    TRY(task_allocated(job));
    mpz_ptr factor = numbers;
    mpz_ptr residue = numbers + 1;
    mpz_set_ui(denominator, 1);
    for (size_t r = 0; r < l->form->rank; r++) {
        mpz_mul(residue, l->solution + r, denominator);
        mpz_mod(residue, residue, l->modulus);
        TRY(integer_spend(job, l->modulus, denominator));
        TRY(reconstruct(job, l, residue, factor, numbers + 2));
        mpz_set(l->solution + r, residue);
        mpz_mul(denominator, denominator, factor);
        for (size_t k = 0; k < r && mpz_cmp_ui(factor, 1) != 0; k++) {
            mpz_mul(l->solution + k, l->solution + k, factor);
            TRY(integer_spend(job, l->solution + k, factor));
        }
    }
    return SADDLE_OK;
}

static saddle_status solve(task *job, const linear_system *system, const echelon *e, size_t driver,
                           mpz_ptr values) {
    lift l = {.form = e};
    TRY(load(job, system, driver, &l));
    /* A fraction is determined by its residue once the modulus exceeds twice the bound squared. */
    size_t steps = (2 * l.bound_bits + 1) / DIGIT_BITS + 1;
    if (job->work + steps * l.step_work > system->work_limit) {
        return OUTCOME_GAVE_UP;
    }
    l.remainders = integers_new(&job->scratch, e->rank, l.bound_bits);
    l.solution = integers_new(&job->scratch, e->rank + 1, steps * NARROW_BITS);
    uint64_t *residues = arena_alloc(&job->scratch, e->rank + e->width, sizeof(uint64_t));
    TRY(task_allocated(job));
    l.modulus = l.solution + e->rank;
    mpz_set_ui(l.modulus, 1);
    for (size_t r = 0; r < e->rank; r++) {
        mpz_set(l.remainders + r,
                system->coefficient(system->context, system->equations.indices[r], driver));
    }
    for (size_t step = 0; step < steps; step++) {
        lift_digits(&l, residues, residues + e->rank);
        TRY(task_spend(job, l.step_work));
    }
    TRY(to_fractions(job, &l, values + driver));
    for (size_t r = 0; r < e->rank; r++) {
        mpz_set(values + system->unknowns.indices[e->pivots[r]], l.solution + r);
    }
    return SADDLE_OK;
}

saddle_status dixon_solve(task *job, linear_system *system, size_t driver, mpz_ptr values) {
    arena_block *mark = job->scratch.top;
    echelon form;
    TRY(eliminate(job, system, &form));
    saddle_status status = values ? solve(job, system, &form, driver, values) : SADDLE_OK;
    drop_free_unknowns(system, &form);
    arena_rewind(&job->scratch, mark);
    return status;
}

saddle_status dixon_select(task *job, linear_system *system) {
    return dixon_solve(job, system, 0, NULL);
}
