#include "core/correlated/sparse_lp.h"

#include "core/linalg/compensated.h"
#include "core/linalg/vector.h"

#include <math.h>
#include <string.h>

enum {
    /* Each gains as many digits as the inverse has right. */
    REFINEMENTS = 2,
    /* A longer line is worth a vector loop, if it has no gaps. */
    SHORT_LINE = 16,
    WORK_PER_COMPENSATED_TERM = 6
};

/* Skeel's bound is a worst case, and a false zero spoils the slacks that depend on it. */
static const double SHARE_OF_ERROR_BOUND = 0.25;
/* Refinement shrinks the noise in a true 0 to about ε² of the largest unknown, but not to 0. */
static const double UNREFINED_SHARE = 0x1p-96;

/* Gives the basic lines their slots, in order, and returns how many each side has. */
static size_t assign_slots(sparse_lp *lp) {
    size_t order[2] = {0, 0};
    for (size_t line = 0; line < lp->lines; line++) {
        if (lp->basic[line]) {
            size_t side = sparse_lp_side(lp, line);
            lp->slot[line] = order[side];
            lp->line_in[side][order[side]++] = line;
        }
    }
    return order[0];
}

static saddle_status load_inverse(task *job, sparse_lp *lp, const saved_inverse *saved) {
    size_t order = assign_slots(lp);
    lp->inverse.order[0] = lp->inverse.order[1] = order;
    lp->updated = true;
    for (size_t r = 0; r < order; r++) {
        lp->input[r] = 1 / lp->scale[lp->line_in[1][r]];
    }
    for (size_t c = 0; c < order; c++) {
        double *row = matrix_row(lp->inverse.cells, c);
        double factor = 1 / lp->scale[lp->line_in[0][c]];
#pragma omp simd
        for (size_t r = 0; r < order; r++) {
            row[r] = saved->cells[c * order + r] * (factor * lp->input[r]);
        }
    }
    return task_spend(job, order * order);
}

saddle_status sparse_lp_begin(task *job, sparse_lp *lp, size_t room, const saved_inverse *saved) {
    lp->slot = arena_indices(&job->scratch, lp->lines + 2 * (room + 1));
    lp->low = arena_doubles(&job->scratch, 2 * lp->lines + 2 * (room + 1));
    TRY(basis_inverse_new(job, room, &lp->inverse));
    lp->line_in[0] = lp->slot + lp->lines;
    lp->line_in[1] = lp->line_in[0] + room + 1;
    lp->size = lp->low + lp->lines;
    lp->input = lp->size + lp->lines;
    lp->output = lp->input + room + 1;
    return saved->order > 0 ? load_inverse(job, lp, saved) : sparse_lp_refactor(job, lp);
}

saddle_status sparse_lp_save(task *job, sparse_lp *lp, saved_inverse *saved) {
    size_t order = saved->order = lp->inverse.order[0];
    size_t *slots = arena_indices(&job->scratch, 2 * order); /* of the columns, then the rows */
    TRY(task_allocated(job));
    TRY(basis_inverse_settle(job, &lp->inverse));
    for (size_t line = 0, k = 0; line < lp->lines; line++) {
        if (lp->basic[line]) {
            slots[k++] = lp->slot[line];
        }
    }
    for (size_t r = 0; r < order; r++) {
        lp->input[r] = lp->scale[lp->line_in[1][slots[order + r]]];
    }
    for (size_t c = 0; c < order; c++) {
        const double *row = matrix_row(lp->inverse.cells, slots[c]);
        double factor = lp->scale[lp->line_in[0][slots[c]]];
        for (size_t r = 0; r < order; r++) {
            saved->cells[c * order + r] = row[slots[order + r]] * (factor * lp->input[r]);
        }
    }
    return task_spend(job, order * order);
}

saddle_status sparse_lp_refactor(task *job, sparse_lp *lp) {
    size_t order = assign_slots(lp);
    lp->updated = false;
    arena_block *mark = job->scratch.top;
    matrix block = matrix_new(&job->scratch, order, order);
    TRY(task_allocated(job));
    for (size_t slot = 0; slot < order; slot++) {
        size_t line = lp->line_in[1][slot];
        for (size_t k = lp->start[line]; k < lp->start[line + 1]; k++) {
            if (lp->basic[lp->crossed[k]]) {
                matrix_row(block, slot)[lp->slot[lp->crossed[k]]] = lp->entries[k];
            }
        }
    }
    saddle_status status = basis_inverse_set(job, &lp->inverse, block);
    arena_rewind(&job->scratch, mark);
    return status;
}

/* ---- Solving ---- */

/* One side's equations. Its slack on a line is sign · (limit − Σ entry · unknown). */
typedef struct {
    sparse_lp *lp;
    size_t side, driver;
    double sign;
    size_t first[2], end[2]; /* the lines of its unknowns, and of its slacks */
    double *values;
} equations;

static equations equations_of(sparse_lp *lp, size_t side, size_t driver, double *values) {
    size_t edges[3] = {0, lp->columns, lp->lines};
    return (equations){lp,
                       side,
                       driver,
                       side == 0 ? 1 : -1,
                       {edges[side], edges[1 - side]},
                       {edges[side + 1], edges[2 - side]},
                       values};
}

static void clear_slacks(const equations *e) {
    for (size_t line = e->first[1]; line < e->end[1]; line++) {
        e->values[line] = e->driver == NO_LINE ? e->sign * e->lp->limit[line] : 0;
    }
}

/* Returns the work done. */
static size_t subtract_unknown(const equations *e, size_t line) {
    const sparse_lp *lp = e->lp;
    double *restrict values = e->values;
    double factor = e->sign * values[line];
    size_t end = factor == 0 ? lp->start[line] : lp->start[line + 1];
    size_t first = lp->start[line];
    size_t count = end - first;
    if (count > SHORT_LINE && lp->crossed[end - 1] - lp->crossed[first] == count - 1) {
        vector_add_scaled(values + lp->crossed[first], -factor, lp->entries + first, count);
        return count / 2;
    }
    for (size_t k = first; k < end; k++) {
        values[lp->crossed[k]] -= factor * lp->entries[k];
    }
    return 1 + count;
}

/* The slacks in twice the precision, and in lp->size the most that each may be and be a tie. */
static saddle_status recompute_slacks(task *job, const equations *e) {
    sparse_lp *lp = e->lp;
    clear_slacks(e);
    for (size_t line = e->first[1]; line < e->end[1]; line++) {
        lp->low[line] = 0;
        lp->size[line] = TIE_SHARE * fabs(e->values[line]);
    }
    for (size_t line = e->first[0]; line < e->end[0]; line++) {
        double factor = -e->sign * e->values[line];
        size_t end = factor == 0 ? lp->start[line] : lp->start[line + 1];
        for (size_t k = lp->start[line]; k < end; k++) {
            size_t slack = lp->crossed[k];
            compensated sum = {e->values[slack], lp->low[slack]};
            sum = compensated_add_product(sum, factor, lp->entries[k]);
            e->values[slack] = sum.high;
            lp->low[slack] = sum.low;
            lp->size[slack] += TIE_SHARE * fabs(factor * lp->entries[k]);
        }
        TRY(task_spend(job, 1 + WORK_PER_COMPENSATED_TERM * (end - lp->start[line])));
    }
    for (size_t line = e->first[1]; line < e->end[1]; line++) {
        e->values[line] += lp->low[line];
    }
    return SADDLE_OK;
}

/* Puts in lp->input how far each basic line's slack is from what it should be. */
static void gather_residuals(const equations *e) {
    sparse_lp *lp = e->lp;
    for (size_t slot = 0; slot < lp->inverse.order[0]; slot++) {
        size_t line = lp->line_in[1 - e->side][slot];
        lp->input[slot] = e->sign * (e->values[line] - (line == e->driver));
    }
}

static saddle_status correct_unknowns(task *job, const equations *e) {
    sparse_lp *lp = e->lp;
    gather_residuals(e);
    TRY(basis_inverse_apply(job, &lp->inverse, e->side, lp->input, lp->output));
    for (size_t slot = 0; slot < lp->inverse.order[0]; slot++) {
        e->values[lp->line_in[e->side][slot]] += lp->output[slot];
    }
    return SADDLE_OK;
}

saddle_status sparse_lp_solve(task *job, sparse_lp *lp, size_t side, size_t driver, double *values,
                              double *drift) {
    equations e = equations_of(lp, side, driver, values);
    size_t order = lp->inverse.order[0];
    size_t work = 2 * lp->lines;
    memset(values + e.first[0], 0, (e.end[0] - e.first[0]) * sizeof(double));
    clear_slacks(&e);
    if (driver != NO_LINE && sparse_lp_side(lp, driver) == side) {
        values[driver] = 1;
        work += subtract_unknown(&e, driver);
    }
    TRY(correct_unknowns(job, &e));
    for (size_t slot = 0; slot < order; slot++) {
        work += subtract_unknown(&e, lp->line_in[side][slot]);
    }
    gather_residuals(&e);
    *drift =
        vector_magnitude(lp->input, order) / larger(vector_magnitude(values, lp->lines), 0x1p-1000);
    return task_spend(job, work);
}

/* An unknown is a tie if it lies within Skeel's bound on its error, |B⁻¹| times the errors of the
 * equations. Unlike a fixed tolerance, that tells a probability of 1e-20 from noise. */
static saddle_status clear_tied_unknowns(task *job, const equations *e) {
    sparse_lp *lp = e->lp;
    size_t order = lp->inverse.order[0];
    for (size_t slot = 0; slot < order; slot++) {
        lp->input[slot] = SHARE_OF_ERROR_BOUND * lp->size[lp->line_in[1 - e->side][slot]];
    }
    TRY(basis_inverse_apply_absolute(job, &lp->inverse, e->side, lp->input, lp->output));
    double unrefined =
        UNREFINED_SHARE * vector_magnitude(e->values + e->first[0], e->end[0] - e->first[0]);
    for (size_t slot = 0; slot < order; slot++) {
        double *value = e->values + lp->line_in[e->side][slot];
        *value = fabs(*value) <= lp->output[slot] + unrefined ? 0 : *value;
    }
    return SADDLE_OK;
}

saddle_status sparse_lp_refine(task *job, sparse_lp *lp, size_t side, size_t driver,
                               double *values) {
    equations e = equations_of(lp, side, driver, values);
    for (size_t pass = 0; pass < REFINEMENTS; pass++) {
        TRY(recompute_slacks(job, &e));
        TRY(correct_unknowns(job, &e));
    }
    TRY(clear_tied_unknowns(job, &e));
    TRY(recompute_slacks(job, &e));
    for (size_t line = e.first[1]; line < e.end[1]; line++) {
        values[line] = fabs(values[line]) <= lp->size[line] ? 0 : values[line];
    }
    return isnan(vector_magnitude(values, lp->lines)) ? OUTCOME_GAVE_UP : SADDLE_OK;
}

/* ---- Pivoting ---- */

/* A column or a row may replace another, or one of each may join or leave. In all four cases the
 * inverse, bordered with zeros for the lines that join, loses the outer product of the two edges
 * over the pivot; that zeroes the slots of the lines that leave. */
saddle_status sparse_lp_pivot(task *job, sparse_lp *lp, const size_t drivers[2],
                              double *const edges[2]) {
    size_t *order = lp->inverse.order;
    lp->updated = true;
    for (size_t k = 0; k < 2; k++) {
        size_t side = sparse_lp_side(lp, drivers[k]);
        if (!lp->basic[drivers[k]]) {
            lp->slot[drivers[k]] = order[side];
            lp->line_in[side][order[side]] = drivers[k];
            basis_inverse_append(&lp->inverse, side);
        }
    }
    double factor = -1 / edges[0][drivers[1]];
    for (size_t slot = 0; slot < order[0]; slot++) {
        lp->input[slot] = factor * edges[0][lp->line_in[0][slot]];
    }
    for (size_t slot = 0; slot < order[1]; slot++) {
        lp->output[slot] = edges[1][lp->line_in[1][slot]];
    }
    TRY(basis_inverse_update(job, &lp->inverse, lp->input, lp->output));
    for (size_t k = 0; k < 2; k++) {
        size_t side = sparse_lp_side(lp, drivers[k]);
        if (lp->basic[drivers[k]]) {
            size_t slot = lp->slot[drivers[k]];
            basis_inverse_remove(&lp->inverse, side, slot);
            lp->line_in[side][slot] = lp->line_in[side][order[side]];
            lp->slot[lp->line_in[side][slot]] = slot;
        }
        lp->basic[drivers[k]] = !lp->basic[drivers[k]];
    }
    return SADDLE_OK;
}
