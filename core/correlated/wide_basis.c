#include "core/correlated/wide_basis.h"

#include "core/linalg/vector.h"

#include <math.h>

enum {
    LIMBS = 8,
    /* A difference that loses this many limbs is 0; the rest absorb the errors of many pivots. */
    CANCELLED_LIMBS = 4,
    WORK_PER_PRODUCT = 50
};

/* Zeros with their digits in the arena, since GMP never reallocates those of a float. */
static mpf_ptr floats_new(arena *memory, size_t count) {
    mpf_ptr floats = arena_alloc(memory, count, sizeof(mpf_t));
    mp_limb_t *limbs = arena_alloc(memory, count * (LIMBS + 1), sizeof(mp_limb_t));
    for (size_t k = 0; limbs && k < count; k++) {
        floats[k]._mp_prec = LIMBS;
        floats[k]._mp_d = limbs + k * (LIMBS + 1);
    }
    return floats;
}

/* sum −= x · y. The caller looks at the limits. */
static void subtract_product(task *job, wide_basis *basis, mpf_ptr sum, mpf_srcptr x,
                             mpf_srcptr y) {
    job->work++;
    if (mpf_sgn(x) != 0 && mpf_sgn(y) != 0) {
        mpf_mul(basis->spare, x, y);
        mpf_sub(sum, sum, basis->spare);
        if (sum->_mp_exp + CANCELLED_LIMBS <= basis->spare->_mp_exp) {
            mpf_set_ui(sum, 0);
        }
        job->work += WORK_PER_PRODUCT;
    }
}

static mpf_ptr inverse_entry(const wide_basis *basis, size_t side, size_t own, size_t other) {
    size_t stride = basis->room + 1;
    return basis->inverse + (side == 0 ? own * stride + other : other * stride + own);
}

/* ---- Solving. Until the end, the slacks are limit − Σ entry · unknown on both sides. ---- */

static saddle_status subtract_unknown(task *job, wide_basis *basis, mpf_ptr values, size_t line) {
    const sparse_lp *lp = basis->lp;
    mpf_ptr entry = basis->spare + 1;
    for (size_t k = lp->start[line]; k < lp->start[line + 1] && mpf_sgn(values + line); k++) {
        mpf_set_d(entry, lp->entries[k]);
        subtract_product(job, basis, values + lp->crossed[k], entry, values + line);
    }
    return task_spend(job, 1);
}

static saddle_status solve(task *job, wide_basis *basis, size_t side, size_t driver) {
    const sparse_lp *lp = basis->lp;
    mpf_ptr values = basis->edges[side];
    for (size_t line = 0; line < lp->lines; line++) {
        bool has_limit = driver == NO_LINE && sparse_lp_side(lp, line) != side;
        mpf_set_d(values + line, has_limit ? lp->limit[line] : 0);
    }
    if (driver != NO_LINE) {
        bool is_unknown = sparse_lp_side(lp, driver) == side;
        mpf_set_si(values + driver, is_unknown || side == 1 ? 1 : -1);
        TRY(is_unknown ? subtract_unknown(job, basis, values, driver) : SADDLE_OK);
    }
    for (size_t own = 0; own < basis->order[0]; own++) {
        mpf_ptr unknown = values + basis->line_in[side][own];
        for (size_t other = 0; other < basis->order[0]; other++) {
            subtract_product(job, basis, unknown, inverse_entry(basis, side, own, other),
                             values + basis->line_in[1 - side][other]);
        }
        mpf_neg(unknown, unknown);
        TRY(task_spend(job, 1));
    }
    for (size_t own = 0; own < basis->order[0]; own++) {
        TRY(subtract_unknown(job, basis, values, basis->line_in[side][own]));
    }
    for (size_t line = 0; side == 1 && line < lp->columns; line++) {
        mpf_neg(values + line, values + line);
    }
    return task_spend(job, 16 * lp->lines);
}

saddle_status wide_basis_solve(task *job, wide_basis *basis, size_t side, size_t driver,
                               double *values) {
    TRY(solve(job, basis, side, driver));
    for (size_t line = 0; line < basis->lp->lines; line++) {
        long exponent = 0;
        double fraction = mpf_get_d_2exp(&exponent, basis->edges[side] + line);
        values[line] = scalbln(fraction, exponent);
        if (isinf(values[line])) {
            return OUTCOME_GAVE_UP;
        }
    }
    return SADDLE_OK;
}

void wide_basis_prices(const wide_basis *basis, mpq_ptr prices) {
    const sparse_lp *lp = basis->lp;
    for (size_t line = lp->columns + 1; line < lp->lines; line++) {
        mpf_set_d(basis->spare, lp->scale[line]);
        mpf_mul(basis->spare, basis->spare, basis->edges[1] + line);
        mpq_set_f(prices++, basis->spare);
    }
}

/* ---- Pivoting ---- */

static void append_line(wide_basis *basis, size_t line) {
    size_t side = sparse_lp_side(basis->lp, line);
    size_t slot = basis->slot[line] = basis->order[side]++;
    basis->line_in[side][slot] = line;
    for (size_t other = 0; other < basis->order[1 - side]; other++) {
        mpf_set_ui(inverse_entry(basis, side, slot, other), 0);
    }
}

static void remove_line(wide_basis *basis, size_t line) {
    size_t side = sparse_lp_side(basis->lp, line);
    size_t slot = basis->slot[line];
    size_t last = --basis->order[side];
    for (size_t other = 0; other < basis->order[1 - side]; other++) {
        mpf_swap(inverse_entry(basis, side, slot, other), inverse_entry(basis, side, last, other));
    }
    basis->line_in[side][slot] = basis->line_in[side][last];
    basis->slot[basis->line_in[side][slot]] = slot;
}

saddle_status wide_basis_pivot(task *job, wide_basis *basis, const size_t drivers[2]) {
    bool *basic = basis->lp->basic;
    mpf_srcptr pivot = basis->edges[0] + drivers[1];
    mpf_ptr factor = basis->spare + 1;
    if (mpf_sgn(pivot) == 0) {
        return OUTCOME_GAVE_UP;
    }
    for (size_t k = 0; k < 2; k++) {
        if (!basic[drivers[k]]) {
            append_line(basis, drivers[k]);
        }
    }
    for (size_t column = 0; column < basis->order[0]; column++) {
        mpf_div(factor, basis->edges[0] + basis->line_in[0][column], pivot);
        for (size_t row = 0; row < basis->order[1]; row++) {
            subtract_product(job, basis, inverse_entry(basis, 0, column, row), factor,
                             basis->edges[1] + basis->line_in[1][row]);
        }
        TRY(task_spend(job, WORK_PER_PRODUCT));
    }
    for (size_t k = 0; k < 2; k++) {
        if (basic[drivers[k]]) {
            remove_line(basis, drivers[k]);
        }
        basic[drivers[k]] = !basic[drivers[k]];
    }
    return SADDLE_OK;
}

/* ---- Starting ---- */

/* Pivots the column in with the wanted row that gives the largest pivot, if any gives one. */
static saddle_status bring_in(task *job, wide_basis *basis, const bool *wanted, size_t column) {
    const sparse_lp *lp = basis->lp;
    size_t drivers[2] = {column, NO_LINE};
    mpf_ptr most = basis->spare + 1;
    TRY(solve(job, basis, 0, column));
    mpf_set_ui(most, 0);
    for (size_t row = lp->columns; row < lp->lines; row++) {
        mpf_abs(basis->spare, basis->edges[0] + row);
        if (wanted[row] && !lp->basic[row] && mpf_cmp(basis->spare, most) > 0) {
            mpf_set(most, basis->spare);
            drivers[1] = row;
        }
    }
    if (drivers[1] == NO_LINE) {
        return SADDLE_OK;
    }
    drivers[1] = basis->order[0] == 0 ? lp->columns : drivers[1]; /* the equation comes first */
    TRY(solve(job, basis, 1, drivers[1]));
    return wide_basis_pivot(job, basis, drivers);
}

saddle_status wide_basis_begin(task *job, sparse_lp *lp, size_t room, wide_basis *basis) {
    /* Scaling can overflow, and GMP ends the process on a number that is not finite. */
    if (isnan(vector_magnitude(lp->limit, lp->lines)) ||
        isnan(vector_magnitude(lp->scale, lp->lines)) ||
        isnan(vector_magnitude(lp->entries, lp->start[lp->lines]))) {
        return OUTCOME_GAVE_UP;
    }
    *basis = (wide_basis){lp, .room = room};
    bool *wanted = lp->basic;
    lp->basic = arena_alloc(&job->scratch, lp->lines, sizeof(bool));
    basis->slot = arena_indices(&job->scratch, lp->lines + 2 * (room + 1));
    basis->spare = floats_new(&job->scratch, 2 + 2 * lp->lines + (room + 1) * (room + 1));
    TRY(task_allocated(job));
    basis->line_in[0] = basis->slot + lp->lines;
    basis->line_in[1] = basis->line_in[0] + room + 1;
    basis->edges[0] = basis->spare + 2;
    basis->edges[1] = basis->edges[0] + lp->lines;
    basis->inverse = basis->edges[1] + lp->lines;
    for (size_t column = 0; column < lp->columns && basis->order[0] < room; column++) {
        bool needed = column + 1 == lp->columns && basis->order[0] == 0;
        TRY(wanted[column] || needed ? bring_in(job, basis, wanted, column) : SADDLE_OK);
    }
    return SADDLE_OK;
}
