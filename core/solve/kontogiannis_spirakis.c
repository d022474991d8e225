#include "core/solve/kontogiannis_spirakis.h"

#include "core/linalg/matrix.h"
#include "core/linalg/vector.h"
#include "core/zerosum/zerosum.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Player 1's regret in a cell is (column_best − A) / spread, and player 2's is alike. */
typedef struct {
    const saddle_game *game;
    double *column_best, *row_best;
    /* Powers of two that keep differences finite and spreads normal. */
    double scales[2];
    double inverse_spreads[2];
    double *regrets[2]; /* one row at a time */
} regret_scan;

static void set_spread(regret_scan *scan, size_t player, const double *best, const double *worst,
                       size_t count) {
    double scale =
        unit_scale(larger(vector_magnitude(best, count), vector_magnitude(worst, count)));
    double spread = DBL_MIN;
    for (size_t k = 0; k < count; k++) {
        spread = larger(spread, scale * best[k] - scale * worst[k]);
    }
    scan->scales[player] = scale;
    scan->inverse_spreads[player] = 1 / spread;
}

static saddle_status begin_scan(task *job, const saddle_game *game, regret_scan *scan) {
    size_t rows = game->rows;
    size_t columns = game->columns;
    arena *memory = &job->scratch;
    *scan = (regret_scan){.game = game};
    scan->column_best = arena_doubles(memory, columns);
    scan->row_best = arena_doubles(memory, rows);
    scan->regrets[0] = arena_doubles(memory, columns);
    scan->regrets[1] = arena_doubles(memory, columns);
    double *column_worst = arena_doubles(memory, columns);
    double *row_worst = arena_doubles(memory, rows);
    TRY(task_allocated(job));
    memcpy(scan->column_best, game->a, columns * sizeof(double));
    memcpy(column_worst, game->a, columns * sizeof(double));
    for (size_t i = 0; i < rows; i++) {
        vector_widen_ranges(matrix_row(game_a(game), i), columns, column_worst, scan->column_best);
        double low = 0;
        double high = 0;
        vector_range(matrix_row(game_b(game), i), columns, &low, &high);
        scan->row_best[i] = game->b ? high : -low;
        row_worst[i] = game->b ? low : -high;
        TRY(task_spend(job, 2 * columns));
    }
    set_spread(scan, 0, scan->column_best, column_worst, columns);
    set_spread(scan, 1, scan->row_best, row_worst, rows);
    return SADDLE_OK;
}

/* Fills in scan->regrets, and returns the least relative ε of a cell in the row. */
VECTORISED static double scan_row(const regret_scan *scan, size_t row) {
    const double *a = matrix_row(game_a(scan->game), row);
    const double *b = matrix_row(game_b(scan->game), row);
    double a_scale = scan->scales[0];
    double b_scale = scan->scales[1] * game_b_sign(scan->game);
    double b_best = scan->scales[1] * scan->row_best[row];
    regret_scan local = *scan; /* which the stores cannot change, so that the loop is vectorised */
    size_t count = scan->game->columns;
    double least = INFINITY;
#pragma omp simd reduction(min : least)
    for (size_t j = 0; j < count; j++) {
        double first = (a_scale * local.column_best[j] - a_scale * a[j]) * local.inverse_spreads[0];
        double second = (b_best - b_scale * b[j]) * local.inverse_spreads[1];
        local.regrets[0][j] = first;
        local.regrets[1][j] = second;
        least = smaller(least, larger(first, second));
    }
    return least;
}

saddle_status kontogiannis_spirakis_pure(search_state *search) {
    task *job = search->job;
    const saddle_game *game = search->game;
    arena_block *mark = job->scratch.top;
    regret_scan scan;
    TRY(begin_scan(job, game, &scan));
    double least = INFINITY;
    size_t row = 0;
    for (size_t i = 0; i < game->rows && least > 0; i++) {
        double epsilon = scan_row(&scan, i);
        epsilon = search->symmetric ? larger(scan.regrets[0][i], scan.regrets[1][i]) : epsilon;
        row = epsilon < least ? i : row;
        least = smaller(epsilon, least);
        TRY(task_spend(job, 2 * game->columns));
    }
    scan_row(&scan, row);
    size_t column = search->symmetric ? row : 0;
    while (larger(scan.regrets[0][column], scan.regrets[1][column]) > least) {
        column++;
    }
    arena_rewind(&job->scratch, mark);
    search_clear_trial(search);
    search->trial.p[row] = search->trial.q[column] = 1;
    return search_offer(search, SADDLE_METHOD_PURE);
}

saddle_status kontogiannis_spirakis_difference(search_state *search) {
    task *job = search->job;
    const saddle_game *game = search->game;
    arena_block *mark = job->scratch.top;
    matrix difference = matrix_new(&job->scratch, game->rows, game->columns);
    regret_scan scan;
    TRY(begin_scan(job, game, &scan));
    for (size_t i = 0; i < game->rows; i++) {
        scan_row(&scan, i);
        double *row = matrix_row(difference, i);
        for (size_t j = 0; j < game->columns; j++) {
            row[j] = scan.regrets[1][j] - scan.regrets[0][j];
        }
        TRY(task_spend(job, 3 * game->columns));
    }
    TRY(forgiving(zerosum_saddle_point(job, difference, search->trial.p, search->trial.q)));
    arena_rewind(&job->scratch, mark);
    return search_offer(search, SADDLE_METHOD_DIFFERENCE_GAME);
}
