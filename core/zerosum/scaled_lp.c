#include "core/zerosum/scaled_lp.h"

#include "core/linalg/bands.h"
#include "core/linalg/vector.h"
#include "core/measure/measure.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    /* Each lane has two rows of its own, which this many rows repay. */
    LEAST_BAND = 32
};

/* The least and the greatest payoff of each action. The columns have them for each lane. */
typedef struct {
    matrix payoffs;
    double *low[2], *high[2];
} extremes;

/* A row that is not finite gets a NaN. */
static void widen_extremes(void *context, band rows) {
    const extremes *e = context;
    size_t count = e->payoffs.columns;
    for (size_t i = rows.top; i < rows.end; i++) {
        const double *row = matrix_row(e->payoffs, i);
        double poison = vector_range(row, count, e->low[ROWS] + i, e->high[ROWS] + i);
        e->low[ROWS][i] += poison;
        vector_widen_ranges(row, count, e->low[COLUMNS] + rows.lane * count,
                            e->high[COLUMNS] + rows.lane * count);
    }
}

static saddle_status find_extremes(task *job, matrix m, extremes *e) {
    band_loop loop = {m.rows, m.columns, LEAST_BAND};
    size_t lanes = bands_lanes(loop);
    size_t length = m.rows + lanes * m.columns;
    double *block = arena_doubles(&job->scratch, 2 * length);
    TRY(task_allocated(job));
    *e = (extremes){m, {block, block + m.rows}, {block + length, block + length + m.rows}};
    for (size_t lane = 0; lane < lanes; lane++) {
        memcpy(e->low[COLUMNS] + lane * m.columns, m.cells, m.columns * sizeof(double));
        memcpy(e->high[COLUMNS] + lane * m.columns, m.cells, m.columns * sizeof(double));
    }
    TRY(bands_run(job, loop, widen_extremes, e));
    for (size_t lane = 1; lane < lanes; lane++) {
        for (size_t j = 0; j < m.columns; j++) {
            size_t k = lane * m.columns + j;
            e->low[COLUMNS][j] = smaller(e->low[COLUMNS][j], e->low[COLUMNS][k]);
            e->high[COLUMNS][j] = larger(e->high[COLUMNS][j], e->high[COLUMNS][k]);
        }
    }
    bool finite = !isnan(vector_magnitude(e->low[ROWS], m.rows));
    return finite ? SADDLE_OK : task_refuse(job, SADDLE_INVALID, NOT_FINITE_REASON);
}

static double compressed(const scaled_lp *c, double payoff) {
    if (c->exponent == 1 || fabs(payoff) <= SCALED_LP_KNEE) {
        return payoff;
    }
    return copysign(SCALED_LP_KNEE * pow(fabs(payoff) / SCALED_LP_KNEE, c->exponent), payoff);
}

VECTORISED static void write_row(const scaled_lp *c, const double *row, double *out) {
    size_t count = c->actions[COLUMNS];
    double centre = c->centre;
    double root = c->root_scale;
#pragma omp simd
    for (size_t j = 0; j < count; j++) {
        out[j] =
            smaller(larger(root * (root * centre - root * row[j]), -SCALED_LP_CAP), SCALED_LP_CAP);
    }
    for (size_t j = 0; c->exponent < 1 && j < count; j++) {
        out[j] = compressed(c, out[j]);
    }
    out[count] = 1;
}

static void write_rows(void *context, band rows) {
    const scaled_lp *c = context;
    for (size_t i = rows.top; i < rows.end; i++) {
        write_row(c, matrix_row(game_a(&c->game), i), matrix_row(c->program, i));
    }
}

saddle_status scaled_lp_compress(task *job, scaled_lp *c, double exponent) {
    c->exponent = exponent;
    return bands_run(job, (band_loop){c->actions[ROWS], c->actions[COLUMNS], 0}, write_rows, c);
}

double scaled_lp_magnitude(const scaled_lp *c, int side, size_t action) {
    double magnitude = 2 * c->root_scale * (c->root_scale * c->magnitude[side][action]);
    return compressed(c, smaller(magnitude, SCALED_LP_CAP));
}

double scaled_lp_uncap(const scaled_lp *c, int side, size_t action, double weight) {
    if (scaled_lp_magnitude(c, side, action) < SCALED_LP_CAP ||
        weight * weight * SCALED_LP_CAP > 1) {
        return weight;
    }
    return weight * SCALED_LP_CAP / 2 / c->root_scale / c->root_scale / c->magnitude[side][action];
}

/* The value lies in [lower, upper], which a few huge payoffs do not stretch. */
static saddle_status build_program(task *job, scaled_lp *c, const extremes *e, double lower,
                                   double upper) {
    double width = smaller(upper - lower, DBL_MAX);
    c->root_scale = unit_scale(sqrt(width));
    /* Centring rounds, so it is kept for an offset that is wider than the game. */
    c->centre = lower / 2 > width ? lower : -upper / 2 > width ? upper : 0;
    for (int side = ROWS; side <= COLUMNS; side++) {
        c->magnitude[side] = e->high[side];
        for (size_t k = 0; k < c->actions[side]; k++) {
            c->magnitude[side][k] =
                larger(e->high[side][k] / 2 - c->centre / 2, c->centre / 2 - e->low[side][k] / 2);
        }
    }
    c->program = matrix_new(&job->scratch, c->actions[ROWS] + 1, c->actions[COLUMNS] + 1);
    TRY(task_allocated(job));
    for (size_t j = 0; j < c->actions[COLUMNS]; j++) {
        matrix_row(c->program, c->actions[ROWS])[j] = 1;
    }
    return scaled_lp_compress(job, c, 1);
}

saddle_status scaled_lp_init(task *job, matrix payoffs, scaled_lp *c) {
    *c = (scaled_lp){.game = {.rows = payoffs.rows, .columns = payoffs.columns, .a = payoffs.cells},
                     .actions = {payoffs.rows, payoffs.columns}};
    extremes e;
    TRY(find_extremes(job, payoffs, &e));
    c->safest[ROWS] = vector_argmax(e.low[ROWS], payoffs.rows);
    c->safest[COLUMNS] = vector_argmin(e.high[COLUMNS], payoffs.columns);
    double lower = e.low[ROWS][c->safest[ROWS]];
    double upper = e.high[COLUMNS][c->safest[COLUMNS]];
    c->has_pure_saddle = lower == upper;
    return c->has_pure_saddle ? SADDLE_OK : build_program(job, c, &e, lower, upper);
}

saddle_status scaled_lp_new_pair(task *job, const scaled_lp *c, strategy_pair *pair) {
    for (int side = ROWS; side <= COLUMNS; side++) {
        pair->of[side] = arena_doubles(&job->scratch, c->actions[side]);
    }
    return task_allocated(job);
}

void incumbent_start(const scaled_lp *c, incumbent *best) {
    for (int side = ROWS; side <= COLUMNS; side++) {
        memset(best->pair.of[side], 0, c->actions[side] * sizeof(double));
        best->pair.of[side][c->safest[side]] = 1;
    }
    best->measured = (saddle_profile){.relative = HUGE_VAL};
    best->certified = c->has_pure_saddle;
}

saddle_status incumbent_offer(task *job, const scaled_lp *c, strategy_pair weights,
                              incumbent *best) {
    if (!vector_to_distribution(weights.of[ROWS], c->actions[ROWS]) ||
        !vector_to_distribution(weights.of[COLUMNS], c->actions[COLUMNS])) {
        return SADDLE_OK;
    }
    saddle_profile profile = {.p = weights.of[ROWS], .q = weights.of[COLUMNS]};
    TRY(measure_profile(job, &c->game, &profile));
    if (profile.is_equilibrium ||
        (!best->certified && profile.relative < best->measured.relative)) {
        best->measured.p = best->pair.of[ROWS];
        best->measured.q = best->pair.of[COLUMNS];
        measure_copy_profile(&c->game, &best->measured, &profile);
        best->certified = profile.is_equilibrium || profile.relative < best->enough;
    }
    return SADDLE_OK;
}
