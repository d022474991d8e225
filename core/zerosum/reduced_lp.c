#include "core/zerosum/reduced_lp.h"

#include "core/linalg/bands.h"
#include "core/linalg/blas.h"
#include "core/linalg/compensated.h"
#include "core/linalg/dense.h"

#include <math.h>
#include <string.h>

/* Beyond these, the actions to be eliminated depend on one another, or nearly so. */
static const double BLOCK_PIVOT_SHARE = 0.02; /* of the usual entry, 1 / √lines */
static const double LARGEST_MULTIPLIER = 1e4;

/* Adding this and taking it away turns far smaller entries into 0. Their products would be
 * subnormal, which is slow, and the refinement still sees them. */
static const double DOUBLE_FLUSH = 0x1p-200;

enum {
    /* Fewer are brought in as quickly by pivots. */
    FEWEST_ELIMINATED = 48,
    /* A random square block is nearly singular. One chosen from this many more columns is not. */
    SPARE_COLUMNS = 16,
    /* The work of one product in twice the precision. */
    COMPENSATED_WORK = 2
};

/* Returns how many actions are certainly in play, which come first. */
static size_t list_lines(reduced_lp *r, const warm_start *start, int side) {
    size_t actions = r->problem->actions[side];
    size_t certain = 0;
    for (int doubtful = 0; doubtful <= 1; doubtful++) {
        certain = r->count[side];
        for (size_t k = 0; k < actions; k++) {
            if (warm_start_lists(start, side, k) &&
                (start->certainty.of[side][k] < 1) == doubtful) {
                r->scale[side][r->count[side]] = start->scale.of[side][k];
                r->lines[side][r->count[side]++] = k;
            }
        }
    }
    r->scale[side][r->count[side]] = 1;
    r->lines[side][r->count[side]++] = actions;
    return certain;
}

typedef struct {
    const reduced_lp *r;
    matrix out;
} copy;

static void gather_band(void *context, band rows) {
    const copy *c = context;
    const size_t *columns = c->r->lines[COLUMNS];
    const double *scale = c->r->scale[COLUMNS];
    for (size_t i = rows.top; i < rows.end; i++) {
        const double *row = matrix_row(c->r->problem->program, c->r->lines[ROWS][i]);
        double *out = matrix_row(c->out, i);
        double row_scale = c->r->scale[ROWS][i];
        for (size_t j = 0; j < c->out.columns; j++) {
            out[j] = (row_scale * scale[j] * row[columns[j]] + DOUBLE_FLUSH) - DOUBLE_FLUSH;
        }
    }
}

static void copy_complement_band(void *context, band rows) {
    const copy *c = context;
    size_t first = c->r->eliminated;
    for (size_t i = rows.top; i < rows.end; i++) {
        memcpy(matrix_row(c->out, i), matrix_row(c->r->factors, first + i) + first,
               c->out.columns * sizeof(double));
    }
}

saddle_status reduced_lp_write(task *job, const reduced_lp *r, matrix out) {
    return bands_run(job, (band_loop){out.rows, out.columns, 0},
                     r->eliminated > 0 ? copy_complement_band : gather_band, &(copy){r, out});
}

static bool is_stable(matrix factors, size_t order, size_t candidates) {
    for (size_t k = 0; k < order; k++) {
        const double *row = matrix_row(factors, k);
        double multiplier = vector_magnitude(row + candidates, factors.columns - 1 - candidates);
        if (!(multiplier <= LARGEST_MULTIPLIER)) {
            return false;
        }
    }
    return true;
}

static saddle_status eliminate(task *job, reduced_lp *r, size_t order, size_t candidates) {
    dense_lu lu;
    r->factors = matrix_new(&job->scratch, r->count[ROWS], r->count[COLUMNS]);
    TRY(task_allocated(job));
    TRY(reduced_lp_write(job, r, r->factors));
    double least_pivot =
        BLOCK_PIVOT_SHARE / sqrt((double)size_max(r->count[ROWS], r->count[COLUMNS]));
    TRY(dense_lu_eliminate(job, r->factors, (dense_elimination){order, candidates, least_pivot},
                           &lu));
    if (!is_stable(r->factors, order, candidates)) {
        return OUTCOME_GAVE_UP;
    }
    for (size_t k = 0; k < order; k++) {
        size_t other = (size_t)lu.pivots[k] - 1;
        size_t line = r->lines[COLUMNS][k];
        double scale = r->scale[COLUMNS][k];
        r->lines[COLUMNS][k] = r->lines[COLUMNS][other];
        r->scale[COLUMNS][k] = r->scale[COLUMNS][other];
        r->lines[COLUMNS][other] = line;
        r->scale[COLUMNS][other] = scale;
    }
    r->eliminated = order;
    return SADDLE_OK;
}

static band_loop product_loop(const reduced_lp *r, int side) {
    return (band_loop){r->count[side], COMPENSATED_WORK * r->count[!side], DENSE_LEAST_BAND};
}

saddle_status reduced_lp_new(task *job, const scaled_lp *c, const warm_start *start,
                             reduced_lp *r) {
    *r = (reduced_lp){.problem = c};
    size_t lines = c->program.rows + c->program.columns;
    r->lines[ROWS] = arena_indices(&job->scratch, lines);
    r->scale[ROWS] = arena_doubles(&job->scratch, lines);
    TRY(task_allocated(job));
    r->lines[COLUMNS] = r->lines[ROWS] + c->program.rows;
    r->scale[COLUMNS] = r->scale[ROWS] + c->program.rows;
    size_t certain[2] = {list_lines(r, start, ROWS), list_lines(r, start, COLUMNS)};
    /* A row for each lane, and two more. */
    r->buffers =
        matrix_new(&job->scratch, bands_lanes(product_loop(r, ROWS)) + 2, r->count[COLUMNS]);
    TRY(task_allocated(job));
    size_t pairs = size_min(certain[ROWS], certain[COLUMNS]);
    if (pairs < FEWEST_ELIMINATED + SPARE_COLUMNS) {
        return SADDLE_OK;
    }
    arena_block *mark = job->scratch.top;
    saddle_status status = eliminate(job, r, pairs - SPARE_COLUMNS, certain[COLUMNS]);
    if (status != SADDLE_OK) {
        arena_rewind(&job->scratch, mark);
    }
    return ignoring_failure(status);
}

typedef struct {
    const reduced_lp *r;
    const double *in;
    double target;
    double *out;
} product;

static void gather_row(const reduced_lp *r, size_t i, size_t from, size_t to, double *out) {
    const double *row = matrix_row(r->problem->program, r->lines[ROWS][i]);
    for (size_t j = from; j < to; j++) {
        out[j] = row[r->lines[COLUMNS][j]];
    }
}

static void finish_entry(const product *p, int side, size_t k, compensated sum) {
    double target = k + 1 == p->r->count[side] ? p->target : 0;
    p->out[k] = p->r->scale[side][k] * ((sum.high - target) + sum.low);
}

/* The first buffer holds the input without its scale. */
static void multiply_band(void *context, band rows) {
    const product *p = context;
    matrix buffers = p->r->buffers;
    double *row = matrix_row(buffers, 1 + rows.lane);
    for (size_t i = rows.top; i < rows.end; i++) {
        gather_row(p->r, i, 0, buffers.columns, row);
        finish_entry(p, ROWS, i, compensated_dot(row, buffers.cells, buffers.columns));
    }
}

static void multiply_transposed_band(void *context, band columns) {
    const product *p = context;
    const reduced_lp *r = p->r;
    double *high = matrix_row(r->buffers, 0);
    double *low = matrix_row(r->buffers, 1);
    double *row = matrix_row(r->buffers, 2);
    size_t top = columns.top;
    memset(high + top, 0, (columns.end - top) * sizeof(double));
    memset(low + top, 0, (columns.end - top) * sizeof(double));
    for (size_t i = 0; i < r->count[ROWS]; i++) {
        if (p->in[i] != 0) {
            gather_row(r, i, top, columns.end, row);
            compensated_add_scaled(high + top, low + top, -r->scale[ROWS][i] * p->in[i], row + top,
                                   columns.end - top);
        }
    }
    for (size_t j = top; j < columns.end; j++) {
        finish_entry(p, COLUMNS, j, (compensated){high[j], low[j]});
    }
}

/* With the factors [L\U, U₁₂; L₂₁, S], one step of forward or of back substitution: the triangular
 * solve, and the product with the block beside the triangle. COLUMNS takes the transposes. */
static void solve_triangle(const reduced_lp *r, int side, bool lower, double *x) {
    cblas_dtrsv(CblasRowMajor, lower ? CblasLower : CblasUpper,
                side == ROWS ? CblasNoTrans : CblasTrans, lower ? CblasNonUnit : CblasUnit,
                (int)r->eliminated, r->factors.cells, (int)r->factors.columns, x, 1);
}

static void subtract_block(const reduced_lp *r, int side, bool lower, const double *x, double *y) {
    size_t order = r->eliminated;
    cblas_dgemv(CblasRowMajor, side == ROWS ? CblasNoTrans : CblasTrans,
                (int)(lower ? r->count[ROWS] - order : order),
                (int)(lower ? order : r->count[COLUMNS] - order), -1,
                lower ? matrix_row(r->factors, order) : r->factors.cells + order,
                (int)r->factors.columns, x, 1, 1, y, 1);
}

saddle_status reduced_lp_residual(task *job, const reduced_lp *r, int side, const double *in,
                                  double target, double *out) {
    for (size_t j = 0; side == ROWS && j < r->count[COLUMNS]; j++) {
        r->buffers.cells[j] = r->scale[COLUMNS][j] * in[j];
    }
    TRY(bands_run(job, product_loop(r, side),
                  side == ROWS ? multiply_band : multiply_transposed_band,
                  &(product){r, in, target, out}));
    if (r->eliminated > 0) {
        solve_triangle(r, side, side == ROWS, out);
        subtract_block(r, side, side == ROWS, out, out + r->eliminated);
    }
    return task_spend(job, r->eliminated * r->count[side]);
}

saddle_status reduced_lp_substitute(task *job, const reduced_lp *r, int side, double *vector) {
    if (r->eliminated == 0) {
        return SADDLE_OK;
    }
    for (size_t k = 0; side == COLUMNS && k < r->eliminated; k++) {
        vector[k] = -vector[k];
    }
    subtract_block(r, side, side == COLUMNS, vector + r->eliminated, vector);
    solve_triangle(r, side, side == COLUMNS, vector);
    return task_spend(job, r->eliminated * r->count[!side]);
}
