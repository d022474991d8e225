/* The primal-dual hybrid gradient method with reflected Halpern steps and restarts (Lu and Yang,
 * 2024). The sums of p and q get multipliers instead of projections, so that a step needs no sort
 * and reads the matrix once: each row updates its own weight and is at once added into Kᵀp.
 *
 * In the equilibrated variables the sums are uᵀp and vᵀq, for the scales u and v. Where both are 1,
 * the payoff is pᵀKq + pᵀlinear[ROWS] + qᵀlinear[COLUMNS] + a constant, with uᵀK = 0 and Kv = 0.
 * That takes out the mean payoff, whose large singular value would shorten every step. */
#include "core/zerosum/pdhg.h"

#include "core/linalg/bands.h"
#include "core/linalg/single_operator.h"

#include <math.h>
#include <string.h>

/* Power iteration underestimates ‖K‖, but only the block of the actions in play limits the step. */
static const double STEP_TIMES_NORM = 0.95;
/* Likewise for a multiplier's line. */
static const double MULTIPLIER_SAFETY = 0.9;
/* The steps end when a round moves the iterate by this share, over the cube root of the number of
 * actions. Pivots then mend the misjudged actions more cheaply. */
static const double FINAL_SCALED_MOVE = 1.1;
/* They also end when a round moves it nearly as far as the one before. That is left to ADMM if the
 * norm ratio may be the cause. */
static const double STALLED_SHARE = 0.93;
static const double STALLING_NORM_RATIO = 2.2;
/* If nearly all actions stay in play, the steps may be too short to tell them apart. */
static const double MOST_IN_PLAY = 0.8;
static const double BLINDING_NORM_RATIO = 1.6;

enum {
    POWER_ITERATIONS = 8,
    FIRST_ROUND = 5,
    /* Before these, a slow round is no sign of a stall: at a high norm ratio, and at any. */
    SETTLING_ROUNDS = 5,
    PATIENT_ROUNDS = 7,
    /* A longer round costs more than the pivots that it saves. */
    ACTIONS_PER_STEP = 10
};

/* One vector: p, q, Kᵀp, and the multipliers of the two sums. */
typedef struct {
    double *all;
    double *weight[2], *image, *multiplier;
} iterate;

typedef struct {
    const scaled_lp *problem;
    const equilibration *scaling;
    size_t count[2], length;
    single_operator kernel;
    strategy_pair linear;
    double scale_square[2]; /* uᵀu and vᵀv */
    double mean;
    matrix sums; /* of the columns, for each lane */
    double step[2];
    double value; /* the multiplier that the rows climb against */
    float *direction;
    iterate now, next, anchor;
    strategy_pair unclipped; /* the weights of `next` before they were kept from falling below 0 */
} pdhg;

static iterate new_iterate(task *job, const pdhg *d) {
    double *all = arena_doubles(&job->scratch, d->length);
    if (!all) {
        return (iterate){0};
    }
    double *q = all + d->count[ROWS];
    return (iterate){all, {all, q}, q + d->count[COLUMNS], q + 2 * d->count[COLUMNS]};
}

static band_loop row_loop(const pdhg *d) {
    return (band_loop){d->count[ROWS], d->count[COLUMNS], 0};
}

static saddle_status allocate(task *job, const scaled_lp *c, const equilibration *e, pdhg *d) {
    size_t m = c->actions[ROWS];
    size_t n = c->actions[COLUMNS];
    *d = (pdhg){c, e, .count = {m, n}, .length = m + 2 * n + 2,
                .direction = arena_floats(&job->scratch, n)};
    d->sums = matrix_new(&job->scratch, bands_lanes(row_loop(d)), n);
    d->now = new_iterate(job, d);
    d->next = new_iterate(job, d);
    d->anchor = new_iterate(job, d);
    TRY(scaled_lp_new_pair(job, c, &d->linear));
    TRY(scaled_lp_new_pair(job, c, &d->unclipped));
    return single_operator_new_packed(job, m, n, &d->kernel);
}

/* The means of the rows and the sums of the columns, weighted by the squares of the scales. */
VECTORISED static void find_means(void *context, band rows) {
    const pdhg *d = context;
    const double *v = d->scaling->scale.of[COLUMNS];
    double *sums = matrix_row(d->sums, rows.lane);
    double centre = d->scaling->centre;
    for (size_t i = rows.top; i < rows.end; i++) {
        const double *row = matrix_row(d->problem->program, i);
        double weight = d->scaling->scale.of[ROWS][i] * d->scaling->scale.of[ROWS][i];
        double sum = 0;
#pragma omp simd reduction(+ : sum)
        for (size_t j = 0; j < d->count[COLUMNS]; j++) {
            sum += v[j] * v[j] * (centre - row[j]);
            sums[j] += weight * (centre - row[j]);
        }
        d->linear.of[ROWS][i] = sum / d->scale_square[COLUMNS];
    }
}

VECTORISED static void write_kernel_row(const void *context, size_t i, float *entries) {
    const pdhg *d = context;
    const double *row = matrix_row(d->problem->program, i);
    const double *column_means = d->linear.of[COLUMNS];
    const double *v = d->scaling->scale.of[COLUMNS];
    double u = d->scaling->scale.of[ROWS][i];
    double offset = d->scaling->centre + d->mean - d->linear.of[ROWS][i];
#pragma omp simd
    for (size_t j = 0; j < d->count[COLUMNS]; j++) {
        entries[j] = (float)(u * v[j] * (offset - row[j] - column_means[j]));
    }
}

static saddle_status build_kernel(task *job, pdhg *d) {
    strategy_pair scale = d->scaling->scale;
    for (int side = ROWS; side <= COLUMNS; side++) {
        d->scale_square[side] = vector_dot(scale.of[side], scale.of[side], d->count[side]);
    }
    TRY(bands_run(job, row_loop(d), find_means, d));
    for (size_t lane = 0; lane < d->sums.rows; lane++) {
        vector_add_scaled(d->linear.of[COLUMNS], 1 / d->scale_square[ROWS],
                          matrix_row(d->sums, lane), d->count[COLUMNS]);
    }
    for (size_t i = 0; i < d->count[ROWS]; i++) {
        double share = scale.of[ROWS][i] * scale.of[ROWS][i] / d->scale_square[ROWS];
        d->mean += share * d->linear.of[ROWS][i];
    }
    TRY(single_operator_pack(job, &d->kernel, write_kernel_row, d));
    for (int side = ROWS; side <= COLUMNS; side++) {
        for (size_t k = 0; k < d->count[side]; k++) {
            d->linear.of[side][k] = scale.of[side][k] * (d->linear.of[side][k] - d->mean);
        }
    }
    return SADDLE_OK;
}

static void climb_rows(void *context, size_t top, size_t end) {
    const pdhg *d = context;
    const double *u = d->scaling->scale.of[ROWS];
    for (size_t i = top; i < end; i++) {
        double gradient = d->kernel.image[i] + d->linear.of[ROWS][i] - d->value * u[i];
        d->unclipped.of[ROWS][i] = d->now.weight[ROWS][i] + d->step[ROWS] * gradient;
        d->next.weight[ROWS][i] = larger(0, d->unclipped.of[ROWS][i]);
        d->kernel.image[i] = (float)d->next.weight[ROWS][i];
    }
}

static void hold_rows(void *context, size_t top, size_t end) {
    const pdhg *d = context;
    for (size_t i = top; i < end; i++) {
        d->kernel.image[i] = (float)d->next.weight[ROWS][i];
    }
}

static void read_image(const pdhg *d) {
    for (size_t j = 0; j < d->count[COLUMNS]; j++) {
        d->next.image[j] = d->kernel.coimage[j];
    }
}

/* A multiplier's step gives its line about the norm of K. */
static double multiplier_step(const pdhg *d, int side) {
    return MULTIPLIER_SAFETY / (d->step[side] * d->scale_square[side]);
}

/* next = one gradient step from now: q and the rows' multiplier descend, then p and the columns'
 * multiplier climb against their extrapolation. */
static saddle_status gradient_step(task *job, pdhg *d) {
    const double *v = d->scaling->scale.of[COLUMNS];
    const iterate *now = &d->now;
    iterate *next = &d->next;
    double sum = 0;
    for (size_t j = 0; j < d->count[COLUMNS]; j++) {
        double q = now->weight[COLUMNS][j];
        double gradient =
            now->image[j] + d->linear.of[COLUMNS][j] - now->multiplier[COLUMNS] * v[j];
        d->unclipped.of[COLUMNS][j] = q - d->step[COLUMNS] * gradient;
        next->weight[COLUMNS][j] = larger(0, d->unclipped.of[COLUMNS][j]);
        d->direction[j] = (float)(2 * next->weight[COLUMNS][j] - q);
        sum += v[j] * d->direction[j];
    }
    double excess = vector_dot(d->scaling->scale.of[ROWS], now->weight[ROWS], d->count[ROWS]) - 1;
    next->multiplier[ROWS] = now->multiplier[ROWS] + multiplier_step(d, ROWS) * excess;
    next->multiplier[COLUMNS] = now->multiplier[COLUMNS] + multiplier_step(d, COLUMNS) * (1 - sum);
    d->value = 2 * next->multiplier[ROWS] - now->multiplier[ROWS];
    TRY(single_operator_pass(job, &d->kernel, d->direction, climb_rows, d));
    read_image(d);
    return SADDLE_OK;
}

/* Each step reflects through the gradient step, and leans back on the round's first iterate. */
static saddle_status run_round(task *job, pdhg *d, size_t steps) {
    memcpy(d->now.all, d->next.all, d->length * sizeof(double));
    memcpy(d->anchor.all, d->next.all, d->length * sizeof(double));
    for (size_t age = 1; age <= steps; age++) {
        TRY(gradient_step(job, d));
        double lean = 1 / (double)(age + 1);
#pragma omp simd
        for (size_t k = 0; k < d->length; k++) {
            d->now.all[k] =
                (1 - lean) * (2 * d->next.all[k] - d->now.all[k]) + lean * d->anchor.all[k];
        }
    }
    return SADDLE_OK;
}

/* Each player's step is in proportion to the length of their strategy: the primal weight. */
static void balance_steps(pdhg *d, double step) {
    const iterate *at = &d->next;
    double ratio = sqrt(vector_dot(at->weight[ROWS], at->weight[ROWS], d->count[ROWS]) /
                        vector_dot(at->weight[COLUMNS], at->weight[COLUMNS], d->count[COLUMNS]));
    d->step[ROWS] = step * ratio;
    d->step[COLUMNS] = step / ratio;
}

/* The lesser of the two players' shares of actions that are in play. */
static double share_in_play(const pdhg *d) {
    double least = 1;
    for (int side = ROWS; side <= COLUMNS; side++) {
        size_t played = 0;
        for (size_t k = 0; k < d->count[side]; k++) {
            played += d->next.weight[side][k] > 0;
        }
        least = smaller(least, (double)played / (double)d->count[side]);
    }
    return least;
}

static saddle_status start_uniform(task *job, pdhg *d) {
    for (int side = ROWS; side <= COLUMNS; side++) {
        double weight = 1 / vector_sum(d->scaling->scale.of[side], d->count[side]);
        for (size_t k = 0; k < d->count[side]; k++) {
            d->next.weight[side][k] = weight;
        }
    }
    TRY(single_operator_pass(job, &d->kernel, d->direction, hold_rows, d));
    read_image(d);
    return SADDLE_OK;
}

static saddle_status descend(task *job, pdhg *d, double norm, double ratio, warm_start *start) {
    double shorter = (double)size_min(d->count[ROWS], d->count[COLUMNS]);
    double moved = HUGE_VAL;
    double steps = FIRST_ROUND;
    TRY(start_uniform(job, d));
    for (int round = 1; round <= SETTLING_ROUNDS || steps * ACTIONS_PER_STEP <= shorter; round++) {
        double moved_before = moved;
        balance_steps(d, STEP_TIMES_NORM / norm);
        TRY(run_round(job, d, (size_t)steps));
        moved = warm_start_update(d->problem, start, d->unclipped, d->scaling->scale, d->step);
        bool spread = ratio > STALLING_NORM_RATIO;
        bool stalled = round >= (spread ? SETTLING_ROUNDS : PATIENT_ROUNDS) &&
                       moved > STALLED_SHARE * moved_before;
        bool blind = round > 1 && ratio > BLINDING_NORM_RATIO && share_in_play(d) > MOST_IN_PLAY;
        if (isnan(moved) || blind || (stalled && spread)) {
            return OUTCOME_GAVE_UP;
        }
        if (stalled || moved <= FINAL_SCALED_MOVE / cbrt(shorter)) {
            break;
        }
        steps *= ROUND_GROWTH;
    }
    return SADDLE_OK;
}

saddle_status pdhg_estimate(task *job, const scaled_lp *c, const equilibration *e,
                            double *norm_ratio, warm_start *start) {
    arena_block *mark = job->scratch.top;
    pdhg d;
    double norm = 0;
    TRY(allocate(job, c, e, &d));
    TRY(build_kernel(job, &d));
    TRY(single_operator_norm(job, &d.kernel, POWER_ITERATIONS, &norm));
    *norm_ratio = norm / (sqrt((double)d.count[ROWS]) + sqrt((double)d.count[COLUMNS]));
    saddle_status status = descend(job, &d, norm, *norm_ratio, start);
    arena_rewind(&job->scratch, mark);
    return status;
}
