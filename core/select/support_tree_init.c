/* The scaled game that the tree of supports searches. */
#include "core/linalg/vector.h"
#include "core/proof/claims.h"
#include "core/select/support_tree.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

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
        if (k == 0 ||
            values[distinct - 1] - cell->welfare > POLYTOPE_ROUNDING * cell_size(game, index)) {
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

/* The least of a player's meant differences from the payoff in one cell, or infinity. */
static double finest_difference(const resolved_game *resolved, size_t player, size_t cell) {
    const saddle_game *meant = &resolved->meant;
    const double *payoffs = player == 0 ? meant->a : game_b(meant).cells;
    double finest = HUGE_VAL;
    for (size_t k = 0; k < meant->rows * meant->columns; k++) {
        double size = fabs(payoffs[k] - payoffs[cell]);
        if (size < finest &&
            size > difference_doubt(resolved->of_meant[player], payoffs[k], payoffs[cell])) {
            finest = size;
        }
    }
    return resolved->scales[player].step * finest / WELFARE_UNIT;
}

/* `centre` is the cell with the smallest payoffs, which are all offset and no penalty. */
static void find_scale(const task *job, const resolved_game *resolved, size_t centre,
                       double typical, welfare_scale *scale) {
    const saddle_game *game = resolved->given;
    *scale = (welfare_scale){payoff(game, 0, centre) + payoff(game, 1, centre), .least = typical,
                             .most = typical};
    for (size_t player = 0; player < 2; player++) {
        double size = fabs(payoff(game, player, centre));
        double doubt = payoff_doubt(resolved->of_given[player], size);
        bool is_magnified =
            !job->settings.exact && !resolution_is_exact(resolved->of_meant[player]);
        scale->least = smaller(scale->least, finest_difference(resolved, player, centre) *
                                                 (double)(game->rows * game->columns));
        scale->doubt += larger(doubt, DBL_EPSILON * size); /* even exact payoffs are summed */
        scale->magnified += is_magnified ? doubt : 0;
    }
}

void support_tree_weigh(support_tree *tree, double welfare) {
    const welfare_scale *scale = &tree->scale;
    double top = tree->cells ? tree->cells->welfare : 0;
    double distance = smaller(fabs(welfare - scale->centre), fabs(top - welfare));
    double size = smaller(larger(distance, scale->least), scale->most);
    tree->tolerance = claims_tolerance(size, scale->doubt);
    tree->leeway = claims_leeway(size, scale->magnified);
}

bool support_tree_is_blunt(const support_tree *tree, bool in_fractions) {
    double arithmetic =
        POLYTOPE_ROUNDING * (tree->shapes[0].range + tree->shapes[1].range) + DBL_TRUE_MIN;
    return (in_fractions ? tree->rounding : arithmetic) > tree->tolerance;
}

static saddle_status sort_cells(task *job, const resolved_game *resolved, support_tree *tree) {
    const saddle_game *game = tree->game;
    size_t count = game->rows * game->columns;
    tree->cells = arena_alloc(&job->scratch, count, sizeof(welfare_cell));
    arena_block *mark = job->scratch.top;
    double *values = arena_doubles(&job->scratch, count);
    TRY(task_allocated(job));
    size_t centre = 0;
    for (size_t k = 0; k < count; k++) {
        tree->cells[k] = (welfare_cell){payoff(game, 0, k) + payoff(game, 1, k),
                                        {k / game->columns, game->rows + k % game->columns}};
        centre = cell_size(game, k) < cell_size(game, centre) ? k : centre;
    }
    TRY(merge_sort(job, tree->cells, count));
    find_scale(job, resolved, centre, typical_difference(tree, values), &tree->scale);
    arena_rewind(&job->scratch, mark);
    return task_spend(job, 10 * count);
}

saddle_status support_tree_init(task *job, const resolved_game *resolved, support_tree *tree) {
    const saddle_game *game = tree->game = resolved->given;
    size_t labels = game->rows + game->columns;
    tree->rounding = 0;
    tree->probed = -HUGE_VAL;
    TRY(sort_cells(job, resolved, tree));
    for (size_t player = 0; player < 2; player++) {
        polytope_shape *shape = &tree->shapes[player];
        TRY(polytope_shape_new(job, resolved, player, shape));
        TRY(polytope_face_new(job, shape, &tree->root.faces[player]));
        tree->values[player] = arena_doubles(&job->scratch, labels);
        tree->rounding +=
            shape->range * shape->rounding + 2 * DBL_EPSILON * fabs(shape->low) + DBL_TRUE_MIN;
    }
    tree->most_levels = size_min(labels + 1, MOST_STACK_CELLS / 2 / (game->rows * game->columns));
    tree->stack = arena_alloc(&job->scratch, tree->most_levels, sizeof(tree_node));
    return task_allocated(job);
}
