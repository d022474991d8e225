#include "core/dominance/subgame.h"

#include "core/linalg/vector.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum {
    /* Rows transposed together, so that each cache line is written once. */
    TRANSPOSED_ROWS = 16,
    /* Longer integers are scaled down to this length, so that products of them stay finite. */
    LONGEST_BITS = 256,
    /* Of one comparison in a sort, times the depth of a usual sort. */
    SORT_WORK = 100
};

static saddle_status allocate(task *job, size_t rows, size_t columns, subgame *s) {
    size_t counts[2] = {rows, columns};
    for (size_t player = 0; player < 2; player++) {
        size_t count = counts[player];
        s->payoffs[player] = matrix_new(&job->scratch, counts[1 - player], count);
        s->doubt[player] = RESOLUTION_EXACT;
        s->removed[player] = arena_alloc(&job->scratch, count, sizeof(bool));
        s->kept[player] = (saddle_index_list){count, arena_indices(&job->scratch, count)};
        s->best[player] = arena_doubles(&job->scratch, counts[1 - player]);
        s->best_row[player] = arena_indices(&job->scratch, count);
        TRY(task_allocated(job));
        for (size_t action = 0; action < count; action++) {
            s->kept[player].indices[action] = action;
        }
    }
    return SADDLE_OK;
}

static saddle_status find_best_rows(task *job, subgame *s, size_t player) {
    matrix payoffs = s->payoffs[player];
    arena_block *mark = job->scratch.top;
    double *least_regret = arena_doubles(&job->scratch, payoffs.columns);
    TRY(task_allocated(job));
    for (size_t j = 0; j < payoffs.rows; j++) {
        const double *row = matrix_row(payoffs, j);
        double worst = 0;
        double best = 0;
        vector_range(row, payoffs.columns, &worst, &best);
        s->best[player][j] = best;
        for (size_t i = 0; i < payoffs.columns; i++) {
            if (j == 0 || best - row[i] < least_regret[i]) {
                least_regret[i] = best - row[i];
                s->best_row[player][i] = j;
            }
        }
        TRY(task_spend(job, payoffs.columns));
    }
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

saddle_status subgame_read(task *job, const saddle_game *game, subgame *s) {
    TRY(allocate(job, game->rows, game->columns, s));
    matrix a = game_a(game);
    double sign = game_b_sign(game);
    for (size_t top = 0; top < a.rows; top += TRANSPOSED_ROWS) {
        size_t bottom = size_min(top + TRANSPOSED_ROWS, a.rows);
        for (size_t j = 0; j < a.columns; j++) {
            for (size_t i = top; i < bottom; i++) {
                matrix_row(s->payoffs[0], j)[i] = matrix_row(a, i)[j];
            }
        }
        for (size_t k = top * a.columns; k < bottom * a.columns; k++) {
            s->payoffs[1].cells[k] = sign * game_b(game).cells[k];
        }
        TRY(task_spend(job, 4 * (bottom - top) * a.columns));
    }
    TRY(find_best_rows(job, s, 0));
    return find_best_rows(job, s, 1);
}

typedef struct {
    mpz_srcptr payoff;
    double *rounded;
} rounding;

static int by_payoff(const void *left, const void *right) {
    return mpz_cmp(((const rounding *)left)->payoff, ((const rounding *)right)->payoff);
}

/* Where rounding has merged two payoffs, moves the greater one up to the next double. */
static void restore_order(rounding *cells, size_t count) {
    qsort(cells, count, sizeof *cells, by_payoff);
    for (size_t k = 1; k < count; k++) {
        double below = *cells[k - 1].rounded;
        *cells[k].rounded = by_payoff(cells + k - 1, cells + k) == 0
                                ? below
                                : larger(*cells[k].rounded, nextafter(below, HUGE_VAL));
    }
}

static saddle_status round_payoffs(task *job, const integer_matrix *m, matrix out) {
    arena_block *mark = job->scratch.top;
    rounding *cells = arena_alloc(&job->scratch, m->rows, sizeof(rounding));
    TRY(task_allocated(job));
    long excess = m->bits > LONGEST_BITS ? (long)m->bits - LONGEST_BITS : 0;
    for (size_t j = 0; j < m->columns; j++) {
        for (size_t i = 0; i < m->rows; i++) {
            cells[i] = (rounding){integer_cell(m, i, j), matrix_row(out, j) + i};
            long exponent = 0;
            double mantissa = mpz_get_d_2exp(&exponent, cells[i].payoff);
            *cells[i].rounded = ldexp(mantissa, (int)(exponent - excess));
        }
        if (m->bits > DBL_MANT_DIG) {
            restore_order(cells, m->rows);
        }
        TRY(task_spend(job, SORT_WORK * m->rows));
    }
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

saddle_status subgame_read_integers(task *job, const integer_game *reduced, subgame *s) {
    TRY(allocate(job, reduced->payoffs[0].rows, reduced->payoffs[0].columns, s));
    for (size_t player = 0; player < 2; player++) {
        TRY(round_payoffs(job, &reduced->payoffs[player], s->payoffs[player]));
        TRY(find_best_rows(job, s, player));
    }
    return SADDLE_OK;
}

void subgame_update(subgame *s, size_t player) {
    saddle_index_list before = s->kept[player];
    s->kept[player].count = 0;
    for (size_t k = 0; k < before.count; k++) {
        if (!s->removed[player][before.indices[k]]) {
            list_append(&s->kept[player], before.indices[k]);
        }
    }
}

size_t subgame_best_row(subgame *s, size_t player, size_t action, size_t *work) {
    size_t *found = &s->best_row[player][action];
    if (!s->removed[1 - player][*found]) {
        return *found;
    }
    saddle_index_list rows = s->kept[1 - player];
    double least = 0;
    for (size_t k = 0; k < rows.count; k++) {
        size_t j = rows.indices[k];
        double regret = s->best[player][j] - matrix_row(s->payoffs[player], j)[action];
        if (k == 0 || regret < least) {
            least = regret;
            *found = j;
        }
    }
    *work += COLUMN_READ_WORK * rows.count;
    return *found;
}
