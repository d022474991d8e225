#include "core/select/fair_game.h"

#include "core/linalg/vector.h"
#include "core/zerosum/distinct.h"

/* Of a tie, the share that is spent on cells that lie next to the value. */
static const double FLOOR_SHARE = 0.125;

enum {
    /* With a support this many times smaller than a row, picking its cells beats reading them all.
     */
    SPARSE_RATIO = 8
};

typedef struct {
    const double *weights[2];
    saddle_index_list support[2];
} played;

/* Looks at the two lines that the likeliest actions pick out. */
static void choose_scale(fair_game *g, const played *at) {
    double magnitude = 0;
    for (size_t player = 0; player < 2; player++) {
        size_t own = vector_argmax(at->weights[player], fair_actions(g, player));
        for (size_t other = 0; other < fair_actions(g, 1 - player); other++) {
            magnitude = larger(magnitude, fabs(fair_gain(g, player, own, other)));
        }
    }
    g->scale = magnitude > 0 && magnitude < 0x1p-500 ? 0x1p500 : 0.25;
}

/* The expected cell of a row against q, and its expected size. */
VECTORISED static double expect_row(fair_game g, const played *at, size_t i, double *size) {
    const size_t *support = at->support[1].indices;
    const double *q = at->weights[1];
    double sum = 0;
    double absolute = 0;
    if (at->support[1].count * SPARSE_RATIO < g.payoffs.columns) {
        for (size_t c = 0; c < at->support[1].count; c++) {
            double term = q[support[c]] * fair_cell(&g, i, support[c]);
            sum += term;
            absolute += fabs(term);
        }
    } else {
#pragma omp simd reduction(+ : sum, absolute)
        for (size_t j = 0; j < g.payoffs.columns; j++) {
            double term = q[j] * fair_cell(&g, i, j);
            sum += term;
            absolute += fabs(term);
        }
    }
    *size = absolute;
    return sum;
}

static saddle_status expect(task *job, const fair_game *g, const played *at, double *mean,
                            double *size) {
    double total = 0;
    *size = 0;
    for (size_t r = 0; r < at->support[0].count; r++) {
        size_t i = at->support[0].indices[r];
        double row_size = 0;
        total += at->weights[0][i] * expect_row(*g, at, i, &row_size);
        *size += at->weights[0][i] * row_size;
        TRY(task_spend(job, at->support[1].count));
    }
    *mean = total;
    return SADDLE_OK;
}

static bool row_trails(const fair_game *g, const played *at, size_t i) {
    double size = 0;
    double mean = expect_row(*g, at, i, &size);
    return mean < -SIGNIFICANCE * fair_error(g, size);
}

VECTORISED static void add_row_to_columns(fair_game g, size_t i, double weight, double *excess) {
#pragma omp simd
    for (size_t j = 0; j < g.payoffs.columns; j++) {
        double cell = fair_cell(&g, i, j);
        excess[j] += weight * (SIGNIFICANCE * fair_error(&g, cell) - cell);
    }
}

/* Leaving an action undecided costs only time, so every doubt is left to the partition. */
static saddle_status mark_trailing(task *job, fair_game *g, const played *at) {
    double *excess = arena_doubles(&job->scratch, g->payoffs.columns);
    TRY(task_allocated(job));
    for (size_t i = 0; i < g->payoffs.rows; i++) {
        bool plays = at->weights[0][i] > 0;
        if (plays) {
            add_row_to_columns(*g, i, at->weights[0][i], excess);
        }
        g->sign[i] = !plays && row_trails(g, at, i) ? POSITIVE_FOR_SECOND : UNDECIDED;
        TRY(task_spend(job, plays ? g->payoffs.columns : at->support[1].count));
    }
    for (size_t j = 0; j < g->payoffs.columns; j++) {
        bool trails = at->weights[1][j] == 0 && excess[j] < 0;
        g->sign[fair_label(g, 1, j)] = trails ? POSITIVE_FOR_FIRST : UNDECIDED;
    }
    return SADDLE_OK;
}

/* A weight that is small beside the greatest may be a rounded zero. */
static void mark_played(fair_game *g, size_t player, const double *strategy, double least_share) {
    size_t first = fair_label(g, player, 0);
    size_t count = fair_actions(g, player);
    double *weight = g->weight + first;
    for (size_t k = 0; k < count; k++) {
        weight[g->original[first + k]] += strategy[k];
        g->copies[first + g->original[first + k]]++;
    }
    double least = smaller(least_share, 1) * weight[vector_argmax(weight, count)];
    for (size_t k = 0; k < count; k++) {
        g->sign[first + k] = weight[k] >= least ? positive_for(player) : g->sign[first + k];
    }
}

/* Fills in g->original, given how many actions a vertex plays in all. Only undecided actions count
 * as copies. Merged, they mostly leave a unique optimum, and one that is missed costs only time. */
static saddle_status find_copies(task *job, fair_game *g, size_t in_play) {
    size_t undecided = 0;
    for (size_t label = 0; label < g->payoffs.rows + g->payoffs.columns; label++) {
        undecided += g->sign[label] == UNDECIDED;
    }
    size_t *original[2] = {g->original + fair_label(g, 0, 0), g->original + fair_label(g, 1, 0)};
    /* A vertex plays no two copies. */
    TRY(undecided != in_play ? distinct_find_originals(job, g->payoffs, original) : SADDLE_OK);
    for (size_t player = 0; player < 2; player++) {
        for (size_t k = 0; k < fair_actions(g, player); k++) {
            if (undecided == in_play || g->sign[fair_label(g, player, k)] != UNDECIDED ||
                g->sign[fair_label(g, player, original[player][k])] != UNDECIDED) {
                original[player][k] = k;
            }
        }
    }
    return SADDLE_OK;
}

saddle_status fair_game_init(task *job, matrix payoffs, resolution doubt, double tie,
                             const saddle_profile *equilibrium, fair_game *g) {
    size_t labels = payoffs.rows + payoffs.columns;
    size_t *indices = arena_indices(&job->scratch, 3 * labels);
    *g = (fair_game){.payoffs = payoffs, .scale = 1, .tie = tie, .original = indices};
    g->sign = arena_alloc(&job->scratch, labels, 1);
    g->weight = arena_doubles(&job->scratch, labels);
    TRY(task_allocated(job));
    g->copies = indices + labels;
    played at = {.weights = {equilibrium->p, equilibrium->q}};
    for (size_t player = 0; player < 2; player++) {
        size_t *support = indices + 2 * labels + fair_label(g, player, 0);
        at.support[player].indices = support;
        at.support[player].count =
            vector_support(at.weights[player], fair_actions(g, player), support);
    }
    choose_scale(g, &at);
    double size = 0;
    double gap = 0;
    TRY(expect(job, g, &at, &g->value[0], &size));
    TRY(expect(job, g, &at, &g->value[1], &gap));
    g->floor = FLOOR_SHARE * tie * gap + 2 * payoff_doubt(resolution_scaled(doubt, g->scale), size);
    double precision = tie + (gap > 0 ? g->floor / gap : 0);
    if (gap > 0 && equilibrium->relative > precision) {
        return OUTCOME_GAVE_UP;
    }
    TRY(mark_trailing(job, g, &at));
    TRY(find_copies(job, g, at.support[0].count + at.support[1].count));
    for (size_t player = 0; player < 2; player++) {
        mark_played(g, player, at.weights[player], SIGNIFICANCE * precision);
    }
    return SADDLE_OK;
}

bool fair_game_is_open(const fair_game *g) {
    for (size_t label = 0; label < g->payoffs.rows + g->payoffs.columns; label++) {
        if (g->sign[label] == UNDECIDED && g->copies[label] > 0) {
            return true;
        }
    }
    return false;
}

saddle_status fair_game_list(task *job, const fair_game *g, size_t player, unsigned signs,
                             saddle_index_list *list) {
    *list = (saddle_index_list){0, arena_indices(&job->scratch, fair_actions(g, player))};
    TRY(task_allocated(job));
    for (size_t k = 0; k < fair_actions(g, player); k++) {
        size_t label = fair_label(g, player, k);
        if (g->original[label] == k && (g->sign[label] & signs)) {
            list->indices[list->count++] = k;
        }
    }
    return SADDLE_OK;
}
