/* The scaled game that the tree of supports searches. */
#include "core/linalg/vector.h"
#include "core/select/support_tree.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Of the typical difference between two cells' welfare. */
static const double TOLERANCE = 1e-9;
/* Of a scaled payoff and of the sums that it enters. */
static const double ROUNDING = 16 * DBL_EPSILON;

enum {
    /* A pivot on this many takes about a millisecond. */
    MOST_CELLS = 1 << 20,
    /* Cells that are sorted with no look at the limits. */
    FIRST_RUN = 256,
    MOST_STACK_CELLS = 1 << 24
};

bool support_tree_fits(const saddle_game *game) {
    return game->rows * game->columns <= MOST_CELLS;
}

static double payoff(const saddle_game *game, size_t player, size_t cell) {
    return (player == 0 ? game->a[cell] : game_b_sign(game) * game_b(game).cells[cell]) /
           WELFARE_UNIT;
}

static double cell_size(const saddle_game *game, size_t cell) {
    return fabs(payoff(game, 0, cell)) + fabs(payoff(game, 1, cell));
}

/* Maps the player's payoffs into [1, 2], for the opponent's polytope. */
static saddle_status scale_payoffs(task *job, support_tree *tree, size_t player) {
    const saddle_game *game = tree->game;
    size_t actions[2] = {game->rows, game->columns};
    polytope *shape = &tree->shapes[1 - player];
    *shape = (polytope){.payoffs = matrix_new(&job->scratch, actions[player], actions[1 - player]),
                        .first_weight = player == 0 ? game->rows : 0,
                        .first_slack = player == 0 ? 0 : game->rows};
    shape->work = arena_doubles(&job->scratch, actions[1 - player]);
    TRY(task_allocated(job));
    size_t count = game->rows * game->columns;
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (size_t cell = 0; cell < count; cell++) {
        low = smaller(low, payoff(game, player, cell));
        high = larger(high, payoff(game, player, cell));
    }
    /* Fractions have lost digits to their doubles, and subnormal payoffs to the unit. */
    double lost = DBL_TRUE_MIN + (job->settings.exact ? DBL_EPSILON * larger(high, -low) : 0);
    tree->low[player] = low;
    tree->range[player] = high - low;
    double range = high > low ? high - low : larger(fabs(low), 1);
    shape->rounding = ROUNDING + 2 * lost / range;
    for (size_t i = 0; i < game->rows; i++) {
        for (size_t j = 0; j < game->columns; j++) {
            double *scaled =
                player == 0 ? matrix_row(shape->payoffs, i) + j : matrix_row(shape->payoffs, j) + i;
            *scaled = 1 + (payoff(game, player, i * game->columns + j) - low) / range;
        }
    }
    return task_spend(job, 4 * count);
}

static int best_first(const void *left, const void *right) {
    const welfare_cell *x = left;
    const welfare_cell *y = right;
    return (x->welfare < y->welfare) - (x->welfare > y->welfare);
}

/* Merges the sorted runs before and after `middle`. `spare` has room for the first. */
static void merge_runs(welfare_cell *cells, size_t middle, size_t end, welfare_cell *spare) {
    memcpy(spare, cells, middle * sizeof(welfare_cell));
    for (size_t left = 0, right = middle, out = 0; left < middle; out++) {
        bool from_right = right < end && cells[right].welfare > spare[left].welfare;
        cells[out] = from_right ? cells[right++] : spare[left++];
    }
}

/* Unlike one call of qsort, this heeds the limits. */
static saddle_status merge_sort(task *job, welfare_cell *cells, size_t count) {
    welfare_cell *spare = arena_alloc(&job->scratch, count, sizeof(welfare_cell));
    TRY(task_allocated(job));
    for (size_t top = 0; top < count; top += FIRST_RUN) {
        size_t length = size_min(FIRST_RUN, count - top);
        qsort(cells + top, length, sizeof(welfare_cell), best_first);
        TRY(task_spend(job, 50 * length));
    }
    for (size_t run = FIRST_RUN; run < count; run *= 2) {
        for (size_t top = 0; top + run < count; top += 2 * run) {
            size_t length = size_min(2 * run, count - top);
            merge_runs(cells + top, run, length, spare);
            TRY(task_spend(job, 4 * length));
        }
    }
    return SADDLE_OK;
}

/* The width of the narrowest run of cells that holds a quarter of the distinct values, or two of
 * them. Neither huge penalties nor many cells that are equal but for rounding move it. `values` is
 * room to work in. */
static double typical_difference(const support_tree *tree, double *values) {
    const saddle_game *game = tree->game;
    size_t distinct = 0;
    for (size_t k = 0; k < game->rows * game->columns; k++) {
        const welfare_cell *cell = tree->cells + k;
        size_t index = cell->labels[0] * game->columns + cell->labels[1] - game->rows;
        if (k == 0 || values[distinct - 1] - cell->welfare > ROUNDING * cell_size(game, index)) {
            values[distinct++] = cell->welfare;
        }
    }
    size_t run = 1 + distinct / 4;
    double width = values[0] - values[distinct - 1];
    for (size_t k = run; k < distinct; k++) {
        width = smaller(width, values[k - run] - values[k]);
    }
    return width;
}

static saddle_status sort_cells(task *job, support_tree *tree) {
    const saddle_game *game = tree->game;
    size_t count = game->rows * game->columns;
    tree->cells = arena_alloc(&job->scratch, count, sizeof(welfare_cell));
    arena_block *mark = job->scratch.top;
    double *values = arena_doubles(&job->scratch, count);
    TRY(task_allocated(job));
    double offset = HUGE_VAL;
    for (size_t k = 0; k < count; k++) {
        tree->cells[k] = (welfare_cell){payoff(game, 0, k) + payoff(game, 1, k),
                                        {k / game->columns, game->rows + k % game->columns}};
        offset = smaller(offset, cell_size(game, k));
    }
    TRY(merge_sort(job, tree->cells, count));
    tree->tolerance = TOLERANCE * typical_difference(tree, values) + 4 * DBL_EPSILON * offset;
    arena_rewind(&job->scratch, mark);
    return task_spend(job, 10 * count);
}

saddle_status support_tree_init(task *job, const saddle_game *game, support_tree *tree) {
    size_t labels = game->rows + game->columns;
    tree->game = game;
    tree->rounding = 0;
    TRY(scale_payoffs(job, tree, 0));
    TRY(scale_payoffs(job, tree, 1));
    TRY(sort_cells(job, tree));
    for (size_t player = 0; player < 2; player++) {
        TRY(polytope_face_new(job, &tree->shapes[player], &tree->root.faces[player]));
        tree->values[player] = arena_doubles(&job->scratch, labels);
        tree->rounding += tree->range[player] * tree->shapes[1 - player].rounding +
                          2 * DBL_EPSILON * fabs(tree->low[player]);
    }
    tree->most_levels = size_min(labels + 1, MOST_STACK_CELLS / 2 / (game->rows * game->columns));
    tree->stack = arena_alloc(&job->scratch, tree->most_levels, sizeof(tree_node));
    return task_allocated(job);
}
