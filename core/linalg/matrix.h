/* The core's one matrix type: dense doubles, stored by rows. */
#ifndef CORE_LINALG_MATRIX_H
#define CORE_LINALG_MATRIX_H

#include "core/base/arena.h"

typedef struct {
    size_t rows, columns;
    double *cells;
} matrix;

/* Zeroed; `cells` is NULL on a refusal. */
static inline matrix matrix_new(arena *memory, size_t rows, size_t columns) {
    return (matrix){rows, columns, arena_doubles(memory, rows * columns)};
}

static inline double *matrix_row(matrix m, size_t row) {
    return m.cells + row * m.columns;
}

/* The row with the largest entry in `column`; `incumbent` keeps a tie. */
static inline size_t matrix_best_row(matrix a, size_t column, size_t incumbent) {
    for (size_t i = 0; i < a.rows; i++) {
        incumbent = matrix_row(a, i)[column] > matrix_row(a, incumbent)[column] ? i : incumbent;
    }
    return incumbent;
}

/* Views of the caller's payoffs, for reading only. B is game_b_sign(game) · game_b(game), which
 * spares a zero-sum game a negated copy. */
static inline matrix game_a(const saddle_game *game) {
    return (matrix){game->rows, game->columns, (double *)game->a};
}

static inline matrix game_b(const saddle_game *game) {
    return (matrix){game->rows, game->columns, (double *)(game->b ? game->b : game->a)};
}

static inline double game_b_sign(const saddle_game *game) {
    return game->b ? 1.0 : -1.0;
}

static inline size_t size_min(size_t x, size_t y) {
    return x < y ? x : y;
}

static inline size_t size_max(size_t x, size_t y) {
    return x > y ? x : y;
}

#endif
