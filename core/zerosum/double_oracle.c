#include "core/zerosum/double_oracle.h"

#include "core/linalg/bands.h"
#include "core/linalg/blas.h"
#include "core/zerosum/simplex.h"

#include <math.h>
#include <string.h>

/* Each answer that fails the measure is followed by a stricter tolerance. */
static const double TOLERANCES[] = {SIMPLEX_USUAL_TOLERANCE, 1e-14, 1e-16, 1e-17, 1e-20, 1e-24};
/* A smaller lead over the listed actions may be rounding, and is left to the measure. */
static const double CLEAR_LEAD = 1e-13;
/* The error that is assumed of a vertex that is not yet optimal. It doubles in each round. */
static const double FIRST_ERROR = 0.5;
/* A tableau with more of the cells than this saves less than the risk of a second round costs. */
static const double MOST_SHARE_PIVOTED = 0.6;
/* Each trim of a long list makes the actions out of play this much more certain. */
static const double TRIM_FACTOR = 1.3;

enum {
    /* All rounds together may take this many times the cells of the whole game. */
    CELL_BUDGET = 3,
    /* A vertex that more actions refute is further from the solution than the estimate was. */
    MOST_REVISED = 40,
    MOST_TRIMS = 6,
    /* Listed for each action in play, at first and in each round. */
    LISTED_PER_PLAYED = 2,
    /* Reading one cell costs as much as reading the whole of its cache line. */
    CELLS_PER_LINE = 8
};

typedef struct {
    const scaled_lp *problem;
    warm_start *start;
    size_t most_played;
    double error; /* of the last vertex, or 0 if the working set may only grow */
    simplex_result answer;
    saddle_index_list support; /* of the strategy that is being replied to */
    const double *strategy;
    double *gains;
} double_oracle;

static saddle_status double_oracle_new(task *job, const scaled_lp *c, warm_start *start,
                                       double_oracle *d) {
    size_t longer = size_max(c->actions[ROWS], c->actions[COLUMNS]);
    *d = (double_oracle){c, start, .most_played = SIZE_MAX,
                         .support.indices = arena_indices(&job->scratch, longer),
                         .gains = arena_doubles(&job->scratch, longer)};
    return scaled_lp_new_pair(job, c, &d->answer.weights);
}

static bool is_sparse(const double_oracle *d) {
    return d->support.count * CELLS_PER_LINE < d->problem->actions[COLUMNS];
}

static void find_row_gains(void *context, band rows) {
    const double_oracle *d = context;
    matrix m = d->problem->program;
    if (!is_sparse(d)) {
        cblas_dgemv(CblasRowMajor, CblasNoTrans, (int)(rows.end - rows.top), (int)m.columns - 1, -1,
                    matrix_row(m, rows.top), (int)m.columns, d->strategy, 1, 0, d->gains + rows.top,
                    1);
        return;
    }
    for (size_t i = rows.top; i < rows.end; i++) {
        double gain = 0;
        for (size_t k = 0; k < d->support.count; k++) {
            gain -= matrix_row(m, i)[d->support.indices[k]] * d->strategy[d->support.indices[k]];
        }
        d->gains[i] = gain;
    }
}

static void find_column_gains(void *context, band columns) {
    const double_oracle *d = context;
    double *gains = d->gains + columns.top;
    memset(gains, 0, (columns.end - columns.top) * sizeof(double));
    for (size_t k = 0; k < d->support.count; k++) {
        size_t i = d->support.indices[k];
        vector_add_scaled(gains, d->strategy[i], matrix_row(d->problem->program, i) + columns.top,
                          columns.end - columns.top);
    }
}

/* Sets `gains` to what each action of `side` earns its player against the other's strategy. */
static saddle_status find_gains(task *job, double_oracle *d, int side, const double *strategy) {
    const size_t *actions = d->problem->actions;
    d->strategy = strategy;
    d->support.count = vector_support(strategy, actions[!side], d->support.indices);
    if (side == COLUMNS) {
        band_loop loop = {actions[COLUMNS], d->support.count, actions[COLUMNS] / 4};
        return bands_run(job, loop, find_column_gains, d);
    }
    size_t work = size_min(d->support.count * CELLS_PER_LINE, actions[COLUMNS]);
    return bands_run(job, (band_loop){actions[ROWS], work, 0}, find_row_gains, d);
}

/* Lists the best of each of `most` runs of actions, if it gains more than `bar`. That needs no
 * sort, and spreads the choice over neighbours that are much alike. Returns how many it listed. */
static size_t list_leaders(double_oracle *d, int side, size_t most, double bar) {
    size_t actions = d->problem->actions[side];
    size_t run = (actions + most - 1) / most;
    size_t listed = 0;
    for (size_t first = 0; first < actions; first += run) {
        size_t leader = first + vector_argmax(d->gains + first, size_min(run, actions - first));
        if (d->gains[leader] > bar) {
            d->start->certainty.of[side][leader] = 0;
            listed++;
        }
    }
    return listed;
}

static size_t count_listed(const double_oracle *d, int side) {
    size_t count = 0;
    for (size_t k = 0; k < d->problem->actions[side]; k++) {
        count += warm_start_lists(d->start, side, k);
    }
    return count;
}

static double listed_share(const double_oracle *d) {
    return (double)(count_listed(d, ROWS) * count_listed(d, COLUMNS)) /
           (double)(d->problem->actions[ROWS] * d->problem->actions[COLUMNS]);
}

/* The share of the cells that is left to the tableau. */
static double pivoted_share(const double_oracle *d) {
    size_t certain[2] = {0, 0};
    for (int side = ROWS; side <= COLUMNS; side++) {
        for (size_t k = 0; k < d->problem->actions[side]; k++) {
            certain[side] += d->start->certainty.of[side][k] >= 1;
        }
    }
    size_t pairs = size_min(certain[ROWS], certain[COLUMNS]);
    return (double)((count_listed(d, ROWS) - pairs) * (count_listed(d, COLUMNS) - pairs)) /
           (double)(d->problem->actions[ROWS] * d->problem->actions[COLUMNS]);
}

/* Lists actions that do better against the answer than every listed one. */
static saddle_status list_overlooked(task *job, double_oracle *d, int side, size_t *found) {
    size_t actions = d->problem->actions[side];
    if (count_listed(d, side) == actions) {
        return SADDLE_OK;
    }
    TRY(find_gains(job, d, side, d->answer.weights.of[!side]));
    double bar = -HUGE_VAL;
    for (size_t k = 0; k < actions; k++) {
        bar = warm_start_lists(d->start, side, k) ? larger(bar, d->gains[k]) : bar;
    }
    for (size_t k = 0; k < actions; k++) {
        if (!warm_start_lists(d->start, side, k)) {
            d->start->estimate.of[side][k] = smaller(d->gains[k] - bar, 0);
        }
    }
    *found += list_leaders(d, side, LISTED_PER_PLAYED * (d->support.count + 1), bar + CLEAR_LEAD);
    return SADDLE_OK;
}

static saddle_status iterate(task *job, double_oracle *d, incumbent *best) {
    const scaled_lp *c = d->problem;
    size_t attempts = sizeof TOLERANCES / sizeof *TOLERANCES;
    double spent = 0;
    for (size_t attempt = 0; attempt < attempts && !best->certified && spent <= CELL_BUDGET;) {
        if (d->error > 0 && pivoted_share(d) > MOST_SHARE_PIVOTED) {
            warm_start_set_error(c, d->start, HUGE_VAL);
        }
        TRY(simplex_solve(job, c, TOLERANCES[attempt], d->start, &d->answer));
        if (vector_support(d->answer.weights.of[ROWS], c->actions[ROWS], d->support.indices) >
            d->most_played) {
            break;
        }
        size_t revised = d->answer.misjudged;
        TRY(list_overlooked(job, d, ROWS, &revised));
        TRY(list_overlooked(job, d, COLUMNS, &revised));
        if (d->error > 0 && revised > MOST_REVISED) {
            break;
        }
        if (revised > 0) {
            if (d->error > 0) {
                warm_start_set_error(c, d->start, d->error);
                d->error *= 2;
            }
            spent += listed_share(d);
        } else {
            TRY(incumbent_offer(job, c, d->answer.weights, best));
            attempt = d->answer.out_of_pivots ? attempts : attempt + 1;
        }
    }
    return SADDLE_OK;
}

saddle_status double_oracle_from_uniform(task *job, const scaled_lp *c, size_t most_played,
                                         warm_start *start, incumbent *best) {
    arena_block *mark = job->scratch.top;
    double_oracle d;
    TRY(double_oracle_new(job, c, start, &d));
    d.most_played = most_played;
    warm_start_reset(c, start, 1);
    for (int side = ROWS; side <= COLUMNS; side++) {
        for (size_t k = 0; k < c->actions[side]; k++) {
            start->certainty.of[side][k] = -HUGE_VAL;
        }
        TRY(find_gains(job, &d, side, start->estimate.of[!side]));
        list_leaders(&d, side, LISTED_PER_PLAYED * most_played, -HUGE_VAL);
    }
    for (int side = ROWS; side <= COLUMNS; side++) {
        for (size_t k = 0; k < c->actions[side]; k++) {
            start->estimate.of[side][k] = warm_start_lists(start, side, k);
        }
    }
    TRY(ignoring_failure(iterate(job, &d, best)));
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

/* A vertex plays no more actions than the shorter side has, so a few times as many are enough. */
static void trim_longer_side(const double_oracle *d) {
    const size_t *actions = d->problem->actions;
    int side = actions[ROWS] > actions[COLUMNS] ? ROWS : COLUMNS;
    double *certainty = d->start->certainty.of[side];
    size_t most = (LISTED_PER_PLAYED + 1) * actions[!side];
    for (int trims = 0; trims < MOST_TRIMS && count_listed(d, side) > most; trims++) {
        for (size_t k = 0; k < actions[side]; k++) {
            certainty[k] *= certainty[k] < 0 ? TRIM_FACTOR : 1;
        }
    }
}

saddle_status double_oracle_solve(task *job, const scaled_lp *c, warm_start *start,
                                  incumbent *best) {
    arena_block *mark = job->scratch.top;
    double_oracle d;
    TRY(double_oracle_new(job, c, start, &d));
    if (start->is_near && !start->is_basis) {
        warm_start point;
        TRY(warm_start_new(job, c, &point));
        warm_start_copy(c, &point, start);
        trim_longer_side(&d);
        d.error = FIRST_ERROR;
        TRY(ignoring_failure(iterate(job, &d, best)));
        if (!best->certified) {
            warm_start_copy(c, start, &point);
            warm_start_set_error(c, start, HUGE_VAL);
        }
    }
    TRY(iterate(job, &d, best));
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}
