/* The unknowns of the distance LP, and the matrix E that they leave.
 *
 * A "line" is a row or a column: row i is line i, and column j is line rows + j. A row owns its
 * payoffs in B and a column its payoffs in A. Each line has a factor (d2 or d1) and a shift (v or
 * u), and a cell of E is the sum of factor · payoff − shift over its two lines. */
#ifndef CORE_APPROX_TRANSFORM_H
#define CORE_APPROX_TRANSFORM_H

#include "core/base/task.h"
#include "core/linalg/matrix.h"

/* The game as the distance LP sees it: each payoff less its line's centre, times `scale`. No digit
 * is lost. */
typedef struct {
    matrix a, b;
    size_t rows, columns, lines;
    double scale;   /* a power of two that brings the largest centred payoff near 1 */
    double *centre; /* for each line, in the caller's units */
    double *size;   /* each line's largest centred payoff, in the caller's units */
} centred_game;

typedef struct {
    double *factor, *shift; /* for each line */
    double distance;        /* ‖E‖max, as of the last scan_extremes */
} transform;

saddle_status centred_game_init(task *job, const saddle_game *original, centred_game *game);

/* What `line` owns in the cell that it shares with `partner`. */
static inline double centred_payoff(const centred_game *game, size_t line, size_t partner) {
    double payoff = line < game->rows ? matrix_row(game->b, line)[partner - game->rows]
                                      : matrix_row(game->a, partner)[line - game->rows];
    return (payoff - game->centre[line]) * game->scale;
}

/* What `line` contributes to that cell: an entry of C for a row, and of R for a column. */
static inline double transform_term(const centred_game *game, const transform *map, size_t line,
                                    size_t partner) {
    return centred_payoff(game, line, partner) * map->factor[line] - map->shift[line];
}

static inline double transform_cell(const centred_game *game, const transform *map, size_t line,
                                    size_t partner) {
    return transform_term(game, map, line, partner) + transform_term(game, map, partner, line);
}

/* Takes scratch memory, and leaves a refusal for task_allocated to report. */
transform transform_new(task *job, const centred_game *game);

/* All factors 1 and all shifts 0. */
void transform_reset(const centred_game *game, transform *map);
void transform_copy(const centred_game *game, transform *to, const transform *from);

/* Row i of E. */
void transform_row(const centred_game *game, const transform *map, size_t i, double *out);

/* The most by which rounding can move a cell of E, or of the zero-sum game. */
double transform_rounding(const centred_game *game, const transform *map);

/* A line's u or v for the caller's own payoffs. */
double transform_original_shift(const centred_game *game, const transform *map, size_t line);

/* Whether t, u, v and the zero-sum game are all finite in the caller's units. */
bool transform_is_representable(const centred_game *game, const transform *map);

/* A figure such as 2 or 1.75, if a positive `value` misses one by at most `noise`. */
double round_if_simple(double value, double noise);

/* Fills `zero_sum` with (R − C)/2, and with 0 where only rounding is left. */
saddle_status transform_zero_sum_game(task *job, const centred_game *game, const transform *map,
                                      matrix zero_sum);

#endif
