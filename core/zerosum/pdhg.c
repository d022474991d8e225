/* The primal-dual hybrid gradient method with reflected Halpern steps and restarts (Lu and Yang,
 * 2024). The sums of p and q get multipliers instead of projections, so that a step needs no sort
 * and reads the matrix once: each block of rows updates its weights and is at once added into Mᵀp.
 */
#include "core/zerosum/pdhg.h"

#include "core/linalg/single_operator.h"

#include <math.h>
#include <string.h>

/* A restart pays once the step has shrunk to this share, or has had this share of all steps. */
static const double RESTART_DECAY = 0.2;
static const double RESTART_SHARE = 0.36;
/* Power iteration underestimates the norm, and a step that is too long diverges. */
static const double STEP_SAFETY = 0.95;
/* Keeps the step size finite where the payoffs are row terms plus column terms. */
static const double LEAST_NORM = 1e-6;
/* One huge payoff would set the norm, and so shorten every step. */
static const double LARGEST_PAYOFF = 8;
/* The steps end when they are this short, times the smaller number of actions: about as many
 * actions are then misjudged in a game of any size, and pivots mend those more cheaply. */
static const double FINAL_STEP = 2;

enum {
    POWER_ITERATIONS = 12,
    MOST_STEPS = 300
};

/* An iterate, as one vector: p, q, Kᵀp, and the multipliers of Σp = 1 and Σq = 1. */
typedef struct {
    double *all;
    double *weight[2], *image, *multiplier;
} iterate;

typedef struct {
    size_t count[2], length;
    /* On the two simplices pᵀMq = pᵀKq + pᵀmean[ROWS] + qᵀmean[COLUMNS] + a constant. K has no
     * mean, whose large singular value would shorten every step. */
    single_operator kernel;
    double *mean[2];
    double step;
    float *direction; /* one for each column */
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

static saddle_status allocate(task *job, const scaled_lp *c, pdhg *d) {
    size_t m = c->actions[ROWS];
    size_t n = c->actions[COLUMNS];
    *d = (pdhg){.count = {m, n},
                .length = m + 2 * n + 2,
                .mean = {arena_doubles(&job->scratch, m), arena_doubles(&job->scratch, n)},
                .direction = arena_floats(&job->scratch, n)};
    TRY(single_operator_new(job, m, n, &d->kernel));
    d->kernel.row_work = n / 2;
    d->now = new_iterate(job, d);
    d->next = new_iterate(job, d);
    d->anchor = new_iterate(job, d);
    return task_allocated(job);
}

static inline double payoff_at(const double *program_row, size_t j) {
    return smaller(larger(-program_row[j], -LARGEST_PAYOFF), LARGEST_PAYOFF);
}

/* Returns the row's sum, and adds it to the column sums. */
VECTORISED static double sum_row(const double *program_row, size_t count, double *column_sums) {
    double sum = 0;
#pragma omp simd reduction(+ : sum)
    for (size_t j = 0; j < count; j++) {
        sum += payoff_at(program_row, j);
        column_sums[j] += payoff_at(program_row, j);
    }
    return sum;
}

VECTORISED static void centre_row(const double *program_row, size_t count, double row_mean,
                                  const double *column_means, float *out) {
#pragma omp simd
    for (size_t j = 0; j < count; j++) {
        out[j] = (float)(payoff_at(program_row, j) - row_mean - column_means[j]);
    }
}

static saddle_status build_kernel(task *job, const scaled_lp *c, pdhg *d) {
    size_t m = d->count[ROWS];
    size_t n = d->count[COLUMNS];
    for (size_t i = 0; i < m; i++) {
        d->mean[ROWS][i] = sum_row(matrix_row(c->program, i), n, d->mean[COLUMNS]) / (double)n;
        TRY(task_spend(job, n));
    }
    double overall = vector_sum(d->mean[ROWS], m) / (double)m;
    for (size_t j = 0; j < n; j++) {
        d->mean[COLUMNS][j] = d->mean[COLUMNS][j] / (double)m - overall;
    }
    for (size_t i = 0; i < m; i++) {
        centre_row(matrix_row(c->program, i), n, d->mean[ROWS][i], d->mean[COLUMNS],
                   single_operator_row(&d->kernel, i));
        d->mean[ROWS][i] -= overall;
        TRY(task_spend(job, n));
    }
    return SADDLE_OK;
}

/* One pass: p ← max(0, p + step · K · direction), and the kernel's coimage is Kᵀp. */
static saddle_status sweep(task *job, pdhg *d, double *p) {
    const single_operator *k = &d->kernel;
    memset(k->coimage, 0, k->columns * sizeof(float));
    for (size_t top = 0, end = 0; top < k->rows; top = end) {
        end = single_operator_multiply(k, top, d->direction);
        for (size_t i = top; i < end; i++) {
            d->unclipped.of[ROWS][i] = p[i] + d->step * k->image[i];
            p[i] = larger(0, d->unclipped.of[ROWS][i]);
            k->image[i] = (float)p[i];
        }
        TRY(single_operator_accumulate(job, k, top, end, k->image));
    }
    return SADDLE_OK;
}

/* next = one gradient step from now: q and v descend, then p and w climb against their
 * extrapolation. A multiplier's step size gives its row the norm of K. */
static saddle_status gradient_step(task *job, pdhg *d) {
    size_t m = d->count[ROWS];
    size_t n = d->count[COLUMNS];
    const iterate *now = &d->now;
    iterate *next = &d->next;
    double v_step = STEP_SAFETY * STEP_SAFETY / (d->step * (double)m);
    double w_step = STEP_SAFETY * STEP_SAFETY / (d->step * (double)n);
    double w = now->multiplier[COLUMNS];
    double sum = 0;
    for (size_t j = 0; j < n; j++) {
        double q = now->weight[COLUMNS][j];
        d->unclipped.of[COLUMNS][j] = q - d->step * (now->image[j] + d->mean[COLUMNS][j] - w);
        double moved = larger(0, d->unclipped.of[COLUMNS][j]);
        next->weight[COLUMNS][j] = moved;
        d->direction[j] = (float)(2 * moved - q);
        sum += 2 * moved - q;
    }
    double v_change = v_step * (vector_sum(now->weight[ROWS], m) - 1);
    double v = now->multiplier[ROWS] + 2 * v_change;
    next->multiplier[ROWS] = now->multiplier[ROWS] + v_change;
    next->multiplier[COLUMNS] = w + w_step * (1 - sum);
    for (size_t i = 0; i < m; i++) {
        next->weight[ROWS][i] = now->weight[ROWS][i] + d->step * (d->mean[ROWS][i] - v);
    }
    TRY(sweep(job, d, next->weight[ROWS]));
    for (size_t j = 0; j < n; j++) {
        next->image[j] = d->kernel.coimage[j];
    }
    return SADDLE_OK;
}

/* The length of the step in p and q, against their own length. */
static double relative_step(const pdhg *d) {
    double change = 0;
    double size = 0;
    for (size_t k = 0; k < d->count[ROWS] + d->count[COLUMNS]; k++) {
        change += (d->next.all[k] - d->now.all[k]) * (d->next.all[k] - d->now.all[k]);
        size += d->next.all[k] * d->next.all[k];
    }
    return sqrt(change / size);
}

static void restart(pdhg *d) {
    memcpy(d->now.all, d->next.all, d->length * sizeof(double));
    memcpy(d->anchor.all, d->next.all, d->length * sizeof(double));
}

/* Reflects through the gradient step, and leans back on the anchor by 1/(age + 1). */
static void halpern_step(pdhg *d, size_t age) {
    double lean = 1 / (double)(age + 1);
    for (size_t k = 0; k < d->length; k++) {
        d->now.all[k] = (1 - lean) * (2 * d->next.all[k] - d->now.all[k]) + lean * d->anchor.all[k];
    }
}

static saddle_status descend(task *job, pdhg *d) {
    double final_step = FINAL_STEP / (double)size_min(d->count[ROWS], d->count[COLUMNS]);
    double length = HUGE_VAL;
    double length_at_restart = 0;
    size_t age = 0;
    for (size_t steps = 1; length > final_step && steps <= MOST_STEPS; steps++) {
        TRY(gradient_step(job, d));
        length = relative_step(d);
        length_at_restart = ++age == 1 ? length : length_at_restart;
        if (length < RESTART_DECAY * length_at_restart ||
            (double)age > RESTART_SHARE * (double)steps) {
            restart(d);
            age = 0;
        } else {
            halpern_step(d, age);
        }
    }
    return SADDLE_OK;
}

saddle_status pdhg_guess(task *job, const scaled_lp *c, strategy_pair guess, bool *guessed) {
    arena_block *mark = job->scratch.top;
    pdhg d;
    double norm = 0;
    TRY(allocate(job, c, &d));
    d.unclipped = guess;
    TRY(build_kernel(job, c, &d));
    TRY(single_operator_norm(job, &d.kernel, POWER_ITERATIONS, &norm));
    d.step = STEP_SAFETY / larger(norm, LEAST_NORM);
    for (int side = ROWS; side <= COLUMNS; side++) {
        for (size_t k = 0; k < d.count[side]; k++) {
            d.next.weight[side][k] = 1 / (double)d.count[side];
        }
    }
    restart(&d);
    TRY(descend(job, &d));
    *guessed = true;
    for (int side = ROWS; side <= COLUMNS; side++) {
        double least = 0;
        double most = 0;
        bool finite = vector_range(guess.of[side], d.count[side], &least, &most) == 0;
        *guessed = *guessed && finite && most > 0;
    }
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}
