/* Each pass serves both players while a row is in the cache. What runs down the columns is gathered
 * by lane, in arrays that are as many times longer, and then merged into the first. */
#include "core/measure/standing.h"

#include "core/linalg/bands.h"
#include "core/linalg/compensated.h"
#include "core/linalg/vector.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Payoffs above the first would overflow in a difference, and those below the second would lose
 * the low part of a product. */
static const double HUGE_PAYOFF = DBL_MAX / 8, HUGE_SCALE = 0x1p-3;
static const double TINY_PAYOFF = 0x1p-500, TINY_SCALE = 0x1p500;

enum {
    /* Against these, merging a band's lane costs little. */
    LEAST_BAND_ROWS = 32,
    /* In either pass, over both players. */
    CELL_WORK = 3
};

typedef struct {
    standing *rows, *columns; /* player 1 and player 2 */
    double *spare;            /* a row for each lane, if a player's payoffs are scaled */
    bool of_all;
} pass;

/* Both passes are cut alike, and so have the same lanes. */
static band_loop loop_over(matrix m) {
    return (band_loop){m.rows, CELL_WORK * m.columns, LEAST_BAND_ROWS};
}

/* Row i times |scale|. Scaling the probabilities instead would round the subnormal ones. */
static const double *resized_row(const standing *who, size_t i, double *spare, size_t offset) {
    const double *row = matrix_row(who->payoffs, i);
    if (fabs(who->scale) == 1) {
        return row;
    }
    for (size_t j = 0; j < who->payoffs.columns; j++) {
        spare[offset + j] = fabs(who->scale) * row[j];
    }
    return spare + offset;
}

/* Twice the precision keeps the digits that an offset or a huge payoff would take. A payoff that is
 * not finite leaves a NaN in player 2's range for its row. */
static void sum_band(void *context, band rows) {
    const pass *p = context;
    const standing *first = p->rows;
    const standing *second = p->columns;
    size_t n = first->replies;
    size_t lane = rows.lane * n;
    for (size_t i = rows.top; i < rows.end; i++) {
        double poison = vector_widen_ranges(matrix_row(first->payoffs, i), n, first->least + lane,
                                            first->most + lane);
        compensated sum = compensated_dot(resized_row(first, i, p->spare, lane), first->other, n);
        first->high[i] = sum.high;
        first->low[i] = sum.low;
        poison +=
            vector_range(matrix_row(second->payoffs, i), n, second->least + i, second->most + i);
        second->least[i] += poison;
        if (second->other[i] != 0) {
            compensated_add_scaled(second->high + lane, second->low + lane,
                                   copysign(second->other[i], second->scale),
                                   resized_row(second, i, p->spare, lane), n);
        }
    }
}

static saddle_status sum_payoffs(task *job, pass *p, size_t lanes) {
    standing *first = p->rows;
    standing *second = p->columns;
    size_t n = first->replies;
    for (size_t lane = 0; lane < lanes * n; lane += n) {
        memcpy(first->least + lane, first->payoffs.cells, n * sizeof(double));
        memcpy(first->most + lane, first->payoffs.cells, n * sizeof(double));
    }
    memset(second->high, 0, lanes * n * sizeof(double));
    memset(second->low, 0, lanes * n * sizeof(double));
    TRY(bands_run(job, loop_over(first->payoffs), sum_band, p));
    for (size_t lane = n; lane < lanes * n; lane += n) {
        vector_widen_ranges(first->least + lane, n, first->least, first->most);
        vector_widen_ranges(first->most + lane, n, first->least, first->most);
        compensated_add_scaled(second->high, second->low, 1, second->high + lane, n);
        vector_add_scaled(second->low, 1, second->low + lane, n);
    }
    bool finite = !isnan(vector_magnitude(second->least, second->replies));
    return finite ? SADDLE_OK : task_refuse(job, SADDLE_INVALID, NOT_FINITE_REASON);
}

static void choose_scale(standing *who) {
    double magnitude = larger(vector_magnitude(who->least, who->replies),
                              vector_magnitude(who->most, who->replies));
    double scale = magnitude > HUGE_PAYOFF ? HUGE_SCALE : magnitude < TINY_PAYOFF ? TINY_SCALE : 1;
    for (size_t k = 0; k < who->replies; k++) {
        who->spread = larger(who->spread, who->most[k] * scale - who->least[k] * scale);
    }
    who->scale *= scale;
}

/* Hands out the next `count` doubles of a block. */
static double *take(double **block, size_t count) {
    *block += count;
    return *block - count;
}

static void lay_out(standing *who, double **block, size_t actions, size_t replies) {
    who->high = take(block, actions);
    who->low = take(block, actions);
    who->gap = take(block, actions);
    who->size = take(block, actions);
    who->least = take(block, replies);
    who->most = take(block, replies);
}

saddle_status standing_find(task *job, const saddle_game *game, const saddle_profile *profile,
                            standing players[2]) {
    size_t m = game->rows;
    size_t n = game->columns;
    size_t lanes = bands_lanes(loop_over(game_a(game)));
    players[0] = (standing){game_a(game), m, n, profile->p, profile->q, .scale = 1};
    players[1] = (standing){game_b(game), n, m, profile->q, profile->p, .scale = game_b_sign(game)};
    double *block = arena_doubles(&job->scratch, 6 * (m + lanes * n));
    TRY(task_allocated(job));
    lay_out(players, &block, m, lanes * n);
    lay_out(players + 1, &block, lanes * n, m);
    pass p = {.rows = players, .columns = players + 1};
    TRY(sum_payoffs(job, &p, lanes));
    choose_scale(players);
    choose_scale(players + 1);
    if (players[0].scale != 1 || fabs(players[1].scale) != 1) {
        p.spare = arena_doubles(&job->scratch, lanes * n);
        TRY(task_allocated(job));
        TRY(sum_payoffs(job, &p, lanes));
    }
    for (standing *who = players; who < players + 2; who++) {
        for (size_t k = 1; k < who->actions; k++) {
            who->best = standing_lead(who, k, who->best) > 0 ? k : who->best;
        }
    }
    return SADDLE_OK;
}

VECTORISED static void compare_row(const standing *who, size_t i) {
    const double *row = matrix_row(who->payoffs, i);
    const double *best = matrix_row(who->payoffs, who->best);
    const double *q = who->other;
    double scale = who->scale;
    double gap = 0;
    double size = 0;
#pragma omp simd reduction(+ : gap, size)
    for (size_t j = 0; j < who->payoffs.columns; j++) {
        gap += q[j] * fabs(scale * best[j] - scale * row[j]);
        size += q[j] * fabs(scale * row[j]);
    }
    who->gap[i] = gap;
    who->size[i] = size;
}

VECTORISED static void compare_columns_in_row(const standing *who, size_t i, size_t lane) {
    const double *row = matrix_row(who->payoffs, i);
    double *gap = who->gap + lane;
    double *size = who->size + lane;
    double scale = who->scale;
    double best = scale * row[who->best];
    double weight = who->other[i];
#pragma omp simd
    for (size_t j = 0; j < who->actions; j++) {
        gap[j] += weight * fabs(best - scale * row[j]);
        size[j] += weight * fabs(scale * row[j]);
    }
}

static void compare_band(void *context, band rows) {
    const pass *p = context;
    for (size_t i = rows.top; i < rows.end; i++) {
        bool played = p->rows->own[i] > 0;
        if (played || i == p->rows->best || p->of_all) {
            compare_row(p->rows, i);
        }
        if (played) {
            compare_columns_in_row(p->columns, i, rows.lane * p->columns->actions);
        }
    }
}

saddle_status standing_compare(task *job, standing players[2], bool of_all) {
    standing *second = players + 1;
    size_t n = second->actions;
    band_loop loop = loop_over(second->payoffs);
    TRY(bands_run(job, loop, compare_band, &(pass){players, second, .of_all = of_all}));
    for (size_t lane = n; lane < bands_lanes(loop) * n; lane += n) {
        vector_add_scaled(second->gap, 1, second->gap + lane, n);
        vector_add_scaled(second->size, 1, second->size + lane, n);
    }
    return SADDLE_OK;
}
