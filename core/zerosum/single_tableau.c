#include "core/zerosum/single_tableau.h"

#include "core/base/random.h"
#include "core/linalg/blas.h"
#include "core/linalg/tolerances.h"

#include <math.h>
#include <string.h>

/* Of the columns of K, the share that is pivoted. */
static const double LEAST_PIVOT_SHARE = 0.07;
static const double MOST_PIVOT_SHARE = 0.3;
/* A random matrix whose rank is the share s of its order has a norm ratio near √(0.4 / s). */
static const double SHARE_AT_UNIT_RATIO = 0.6;
/* Strict, since a small pivot would put large entries into K. */
static const double STRICT_ROOK_THRESHOLD = 1.5;
/* As in reduced_lp.c, this turns entries whose products would be subnormal into 0. */
static const float SINGLE_FLUSH = 0x1p-36F;
/* Shorter columns than this are rounding. */
static const double LEAST_LENGTH = 1e-11;

/* Lists the positions on one side of the tableau, the slacks first. */
static void read_side(lp_basis *b, int side, single_side *out, size_t *positions) {
    lp_basis_read(b, side);
    size_t count = 0;
    for (int weights = 0; weights <= 1; weights++) {
        out->slacks = count;
        for (size_t k = 0; k < b->table.size[side]; k++) {
            if (k != b->border[side] && lp_basis_variable(b, side, k).is_weight == weights) {
                out->basic[count] = lp_basis_variable(b, side, k);
                out->constant[count] = b->values[side][k];
                positions[count++] = k;
            }
        }
    }
}

static saddle_status read_tableau(task *job, single_tableau *t, lp_basis *b) {
    int tall = b->table.size[ROWS] >= b->table.size[COLUMNS] ? ROWS : COLUMNS;
    size_t *rows = arena_indices(&job->scratch, t->kernel.rows);
    size_t *columns = arena_indices(&job->scratch, t->kernel.columns);
    TRY(task_allocated(job));
    TRY(tableau_flush(job, &b->table));
    read_side(b, tall, &t->side[ROWS], rows);
    read_side(b, !tall, &t->side[COLUMNS], columns);
    float sign = tall == ROWS ? 1 : -1;
    for (size_t i = 0; i < t->kernel.rows; i++) {
        const double *line = tableau_fetch(&b->table, tall, rows[i]);
        float *out = single_operator_row(&t->kernel, i);
        for (size_t j = 0; j < t->kernel.columns; j++) {
            out[j] = (sign * (float)line[columns[j]] + SINGLE_FLUSH) - SINGLE_FLUSH;
        }
        TRY(task_spend(job, t->kernel.columns));
    }
    return SADDLE_OK;
}

/* Pivots on large entries, from columns in a random order. */
static saddle_status pivot_and_read(task *job, const scaled_lp *c, const equilibration *e,
                                    size_t pivots, single_tableau *t) {
    arena_block *mark = job->scratch.top;
    warm_start drawn;
    TRY(warm_start_new(job, c, &drawn));
    warm_start_reset(c, &drawn, 0);
    drawn.scale = e->scale;
    memcpy(drawn.estimate.of[ROWS], drawn.scale.of[ROWS], c->actions[ROWS] * sizeof(double));
    random_stream random = {0};
    for (size_t j = 0; j < c->actions[COLUMNS]; j++) {
        drawn.estimate.of[COLUMNS][j] = drawn.scale.of[COLUMNS][j] * (1 + random_uniform(&random));
    }
    lp_basis b;
    TRY(lp_basis_new(job, c, &drawn, &b));
    TRY(lp_basis_crash(job, &b, &drawn, (crash_rule){pivots, LEAST_PIVOT, STRICT_ROOK_THRESHOLD}));
    TRY(read_tableau(job, t, &b));
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

static double typical_length(const single_tableau *t) {
    size_t slacks = t->side[COLUMNS].slacks;
    double square = 0;
    for (size_t i = 0; i < t->side[ROWS].slacks; i++) {
        double length = cblas_snrm2((int)slacks, single_operator_row(&t->kernel, i), 1);
        square += length * length;
    }
    return sqrt(square / (double)slacks);
}

saddle_status single_tableau_new(task *job, const scaled_lp *c, const equilibration *e,
                                 double norm_ratio, single_tableau *t) {
    size_t m = size_max(c->actions[ROWS], c->actions[COLUMNS]);
    size_t n = size_min(c->actions[ROWS], c->actions[COLUMNS]);
    for (int k = ROWS; k <= COLUMNS; k++) {
        size_t count = k == ROWS ? m : n;
        t->side[k] = (single_side){count, arena_alloc(&job->scratch, count, sizeof(lp_variable)),
                                   .constant = arena_doubles(&job->scratch, count)};
    }
    TRY(single_operator_new(job, m, n, &t->kernel));
    double share = SHARE_AT_UNIT_RATIO / (norm_ratio * norm_ratio);
    share = larger(smaller(share, MOST_PIVOT_SHARE), LEAST_PIVOT_SHARE);
    TRY(pivot_and_read(job, c, e, (size_t)(share * (double)n), t));
    double length = typical_length(t);
    t->length = length >= LEAST_LENGTH ? length : 0;
    return SADDLE_OK;
}
