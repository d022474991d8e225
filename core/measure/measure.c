#include "core/measure/measure.h"

#include "core/linalg/compensated.h"
#include "core/linalg/matrix.h"
#include "core/linalg/vector.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* One player's view of the game. Payoffs are multiplied by `scale`, a signed power of two, so that
 * differences neither overflow nor vanish. */
typedef struct {
    matrix payoffs;
    bool chooses_row;
    size_t actions, replies; /* how many the player has, and the opponent */
    const double *own, *other;
    double scale, spread;
    size_t best;
    /* For each action, in expectation over the opponent's play: */
    double *high, *low; /* its payoff, in two parts */
    double *gap;        /* |best − own| */
    double *size;       /* |own| */
} player;

/* The range of the player's payoffs against each action of the opponent. */
static saddle_status find_ranges(task *job, const player *who, double *low, double *high) {
    matrix m = who->payoffs;
    double poison = 0;
    if (who->chooses_row) {
        memcpy(low, m.cells, m.columns * sizeof(double));
        memcpy(high, m.cells, m.columns * sizeof(double));
    }
    for (size_t i = 0; i < m.rows; i++) {
        poison += who->chooses_row ? vector_widen_ranges(matrix_row(m, i), m.columns, low, high)
                                   : vector_range(matrix_row(m, i), m.columns, low + i, high + i);
        TRY(task_spend(job, m.columns));
    }
    return poison == 0 ? SADDLE_OK : task_refuse(job, SADDLE_INVALID, NOT_FINITE_REASON);
}

static saddle_status find_scale_and_spread(task *job, player *who, double sign) {
    size_t count = who->replies;
    double *low = arena_doubles(&job->scratch, 2 * count);
    TRY(task_allocated(job));
    double *high = low + count;
    TRY(find_ranges(job, who, low, high));
    double magnitude = vector_magnitude(low, 2 * count);
    double scale = magnitude > DBL_MAX / 8 ? 0x1p-3 : magnitude < 0x1p-500 ? 0x1p500 : 1;
    for (size_t k = 0; k < count; k++) {
        who->spread = larger(who->spread, high[k] * scale - low[k] * scale);
    }
    who->scale = sign * scale;
    return SADDLE_OK;
}

static double lead_over(const player *who, size_t action, size_t rival) {
    return (who->high[action] - who->high[rival]) + (who->low[action] - who->low[rival]);
}

static double shortfall(const player *who, size_t action) {
    return larger(lead_over(who, who->best, action), 0);
}

/* Row i times |scale|. Scaling the probabilities instead would round the subnormal ones. */
static const double *resized_row(const player *who, size_t i, double *spare) {
    const double *row = matrix_row(who->payoffs, i);
    if (fabs(who->scale) == 1) {
        return row;
    }
    for (size_t j = 0; j < who->payoffs.columns; j++) {
        spare[j] = fabs(who->scale) * row[j];
    }
    return spare;
}

/* Twice the precision keeps the digits that an offset or a huge payoff would take. */
static saddle_status find_best_response(task *job, player *who) {
    matrix m = who->payoffs;
    double *spare = arena_doubles(&job->scratch, m.columns);
    TRY(task_allocated(job));
    double sign = copysign(1, who->scale);
    for (size_t i = 0; i < m.rows; i++) {
        if (who->chooses_row) {
            compensated sum = compensated_dot(resized_row(who, i, spare), who->other, m.columns);
            who->high[i] = sum.high;
            who->low[i] = sum.low;
        } else if (who->other[i] != 0) {
            compensated_add_scaled(who->high, who->low, sign * who->other[i],
                                   resized_row(who, i, spare), m.columns);
        }
        TRY(task_spend(job, m.columns));
    }
    for (size_t k = 1; k < who->actions; k++) {
        who->best = lead_over(who, k, who->best) > 0 ? k : who->best;
    }
    return SADDLE_OK;
}

VECTORISED static void compare_row(const player *who, size_t i) {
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

VECTORISED static void compare_columns_in_row(const player *who, size_t i) {
    const double *row = matrix_row(who->payoffs, i);
    double *gap = who->gap;
    double *size = who->size;
    double scale = who->scale;
    double best = scale * row[who->best];
    double weight = who->other[i];
#pragma omp simd
    for (size_t j = 0; j < who->actions; j++) {
        gap[j] += weight * fabs(best - scale * row[j]);
        size[j] += weight * fabs(scale * row[j]);
    }
}

static saddle_status compare_with_best(task *job, player *who) {
    for (size_t i = 0; i < who->payoffs.rows; i++) {
        if (who->chooses_row) {
            compare_row(who, i);
        } else if (who->other[i] > 0) {
            compare_columns_in_row(who, i);
        }
        TRY(task_spend(job, who->payoffs.columns));
    }
    return SADDLE_OK;
}

bool measure_is_negligible(double gain, double gap, double size) {
    return gain <= MEASURE_SHARE_OF_GAP * gap + MEASURE_SHARE_OF_SIZE * size;
}

static bool is_best_response(const player *who, size_t action) {
    double size = larger(who->size[action], who->size[who->best]);
    return measure_is_negligible(shortfall(who, action), who->gap[action], size);
}

static void add_figures(const player *who, saddle_profile *profile) {
    double most = 0;
    double mean = 0;
    for (size_t k = 0; k < who->actions; k++) {
        if (who->own[k] > 0) {
            most = larger(most, shortfall(who, k));
            mean += who->own[k] * shortfall(who, k);
            profile->is_equilibrium = profile->is_equilibrium && is_best_response(who, k);
        }
    }
    /* A mean cannot pass the maximum, nor a shortfall the spread, except by rounding. */
    most = smaller(most, who->spread);
    mean = smaller(mean, most);
    profile->well_supported = larger(profile->well_supported, most / fabs(who->scale));
    profile->nash = larger(profile->nash, mean / fabs(who->scale));
    profile->relative = larger(profile->relative, most > 0 ? most / who->spread : 0);
}

static long double compensated_total(const double *x, size_t count) {
    compensated total = {0, 0};
    for (size_t k = 0; k < count; k++) {
        total = x[k] != 0 ? compensated_add_product(total, x[k], 1) : total;
    }
    return (long double)total.high + total.low;
}

/* pᵀMq / (Σp Σq), precise enough that a value such as 1/7 comes out correctly rounded. */
static double expected_payoff(const player *who) {
    compensated sum = {0, 0};
    for (size_t k = 0; k < who->actions; k++) {
        if (who->own[k] > 0) {
            sum = compensated_add_product(sum, who->own[k], who->high[k]);
            sum.low += who->own[k] * who->low[k];
        }
    }
    long double total = (long double)sum.high + sum.low;
    /* At an equilibrium, the rounding of p and q moves the payoff only by its square. */
    if (fabsl(total) <=
        4 * DBL_EPSILON * DBL_EPSILON * vector_dot(who->own, who->size, who->actions)) {
        return 0;
    }
    total /=
        compensated_total(who->own, who->actions) * compensated_total(who->other, who->replies);
    return (double)(total / fabs(who->scale));
}

static saddle_status list_best_responses(task *job, const player *who, saddle_index_list *list) {
    *list = (saddle_index_list){0, arena_indices(&job->output, who->actions)};
    TRY(task_allocated(job));
    for (size_t k = 0; k < who->actions; k++) {
        if (is_best_response(who, k)) {
            list->indices[list->count++] = k;
        }
    }
    return SADDLE_OK;
}

static bool is_distribution(const double *x, size_t count) {
    double low = 0;
    double high = 0;
    return vector_range(x, count, &low, &high) == 0 && low >= 0 &&
           fabs(vector_sum(x, count) - 1) <= MEASURE_SUM_TOLERANCE;
}

/* Fills in all of `who` but the gaps and sizes, in scratch memory. */
static saddle_status find_standing(task *job, const saddle_game *game,
                                   const saddle_profile *profile, size_t side, player *who) {
    *who = side == 0
               ? (player){game_a(game),       true, game->rows, game->columns, .own = profile->p,
                          .other = profile->q}
               : (player){game_b(game),       false, game->columns, game->rows, .own = profile->q,
                          .other = profile->p};
    who->high = arena_doubles(&job->scratch, 4 * who->actions);
    TRY(task_allocated(job));
    who->low = who->high + who->actions;
    who->gap = who->low + who->actions;
    who->size = who->gap + who->actions;
    TRY(find_scale_and_spread(job, who, side == 0 ? 1 : game_b_sign(game)));
    return find_best_response(job, who);
}

saddle_status measure_with_responses(task *job, const saddle_game *game, saddle_profile *profile,
                                     saddle_index_list responses[2]) {
    profile->is_equilibrium = false;
    if (!is_distribution(profile->p, game->rows) || !is_distribution(profile->q, game->columns)) {
        return OUTCOME_GAVE_UP;
    }
    /* The caller's figures change only once all of them are known. */
    saddle_profile measured = *profile;
    measured.well_supported = measured.nash = measured.relative = 0;
    measured.is_equilibrium = true;
    arena_block *mark = job->scratch.top;
    for (size_t side = 0; side < 2; side++) {
        player who;
        TRY(find_standing(job, game, profile, side, &who));
        TRY(compare_with_best(job, &who));
        add_figures(&who, &measured);
        measured.payoffs[side] =
            side == 0 || game->b ? expected_payoff(&who) : 0 - measured.payoffs[0];
        if (responses) {
            TRY(list_best_responses(job, &who, &responses[side]));
        }
        arena_rewind(&job->scratch, mark);
    }
    *profile = measured;
    return SADDLE_OK;
}

saddle_status measure_profile(task *job, const saddle_game *game, saddle_profile *profile) {
    return measure_with_responses(job, game, profile, NULL);
}

saddle_status measure_actions(task *job, const saddle_game *game, saddle_profile *profile) {
    arena_block *mark = job->scratch.top;
    for (size_t side = 0; side < 2; side++) {
        player who;
        TRY(find_standing(job, game, profile, side, &who));
        double *payoffs = profile->action_payoffs[side] = arena_doubles(&job->output, who.actions);
        double *shortfalls = profile->shortfalls[side] = arena_doubles(&job->output, who.actions);
        TRY(task_allocated(job));
        long double unit = compensated_total(who.other, who.replies) * fabs(who.scale);
        for (size_t k = 0; k < who.actions; k++) {
            payoffs[k] =
                (double)(((long double)who.high[k] + who.low[k]) / unit) + 0.0; /* not −0 */
            shortfalls[k] = smaller(shortfall(&who, k), who.spread) / fabs(who.scale);
        }
        arena_rewind(&job->scratch, mark);
    }
    return SADDLE_OK;
}

saddle_status measure_new_profile(arena *memory, const saddle_game *game, saddle_profile *profile) {
    *profile = (saddle_profile){.p = arena_doubles(memory, game->rows),
                                .q = arena_doubles(memory, game->columns)};
    return memory->failed ? SADDLE_NO_MEMORY : SADDLE_OK;
}

void measure_copy_profile(const saddle_game *game, saddle_profile *to, const saddle_profile *from) {
    double *p = memmove(to->p, from->p, game->rows * sizeof(double));
    double *q = memmove(to->q, from->q, game->columns * sizeof(double));
    *to = *from;
    to->p = p;
    to->q = q;
}
