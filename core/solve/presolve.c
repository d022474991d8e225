#include "core/solve/presolve.h"

#include <string.h>

enum {
    /* The effort allowed: this many passes over the game, and a fixed sum for small ones. */
    PASSES = 24,
    FREE_WORK = 1 << 16,
    /* Reading down a column misses the cache, and costs about this much for each cell. */
    COLUMN_READ_WORK = 4
};

typedef struct {
    task *job;
    uint64_t stop; /* the value of job->work at which to give up */
    bool *removed;
    size_t *best_row; /* for each action, the row in which it is nearest to the best payoff */
    double *best_gap;
} dominance_scan;

static saddle_status find_best_rows(dominance_scan *scan, matrix payoffs) {
    for (size_t j = 0; j < payoffs.rows; j++) {
        const double *row = matrix_row(payoffs, j);
        double best = row[0];
#pragma omp simd reduction(max : best)
        for (size_t i = 0; i < payoffs.columns; i++) {
            best = row[i] > best ? row[i] : best;
        }
        for (size_t i = 0; i < payoffs.columns; i++) {
            if (j == 0 || best - row[i] < scan->best_gap[i]) {
                scan->best_gap[i] = best - row[i];
                scan->best_row[i] = j;
            }
        }
        TRY(task_spend(scan->job, payoffs.columns));
    }
    return SADDLE_OK;
}

/* Few rivals match an action in its best row, so the rest of a column is seldom read. */
static bool is_dominated(const dominance_scan *scan, matrix payoffs, size_t action, size_t *work) {
    const double *best_row = matrix_row(payoffs, scan->best_row[action]);
    for (size_t rival = 0; rival < payoffs.columns; rival++) {
        ++*work;
        if (best_row[rival] < best_row[action] || rival == action || scan->removed[rival]) {
            continue;
        }
        size_t j = 0;
        while (j < payoffs.rows &&
               matrix_row(payoffs, j)[rival] >= matrix_row(payoffs, j)[action]) {
            j++;
        }
        *work += COLUMN_READ_WORK * j;
        if (j == payoffs.rows) {
            return true;
        }
    }
    return false;
}

/* Closes the gaps that the removed actions leave: columns of one matrix, rows of the other. */
static saddle_status compact(dominance_scan *scan, player_regrets *own, matrix *other) {
    matrix payoffs = own->regrets;
    size_t kept = 0;
    for (size_t i = 0; i < payoffs.columns; i++) {
        if (!scan->removed[i]) {
            memmove(matrix_row(*other, kept), matrix_row(*other, i), payoffs.rows * sizeof(double));
            own->actions[kept++] = own->actions[i];
            TRY(task_spend(scan->job, payoffs.rows));
        }
    }
    double *next = payoffs.cells;
    for (size_t j = 0; j < payoffs.rows; j++) {
        for (size_t i = 0; i < payoffs.columns; i++) {
            if (!scan->removed[i]) {
                *next++ = matrix_row(payoffs, j)[i];
            }
        }
        TRY(task_spend(scan->job, payoffs.columns));
    }
    own->regrets.columns = other->rows = kept;
    return SADDLE_OK;
}

/* From the last action down, so that the first of several duplicates stays. */
static saddle_status remove_for(dominance_scan *scan, regret_game *reduced, size_t player,
                                bool *changed) {
    matrix payoffs = reduced->players[player].regrets;
    memset(scan->removed, 0, payoffs.columns * sizeof(bool));
    TRY(find_best_rows(scan, payoffs));
    *changed = false;
    for (size_t i = payoffs.columns; i > 0 && scan->job->work < scan->stop; i--) {
        size_t work = 0;
        scan->removed[i - 1] = is_dominated(scan, payoffs, i - 1, &work);
        *changed = *changed || scan->removed[i - 1];
        TRY(task_spend(scan->job, work));
    }
    return *changed
               ? compact(scan, &reduced->players[player], &reduced->players[1 - player].regrets)
               : SADDLE_OK;
}

saddle_status presolve_dominated(task *job, regret_game *reduced) {
    size_t rows = regrets_actions(reduced, 0);
    size_t columns = regrets_actions(reduced, 1);
    size_t most = size_max(rows, columns);
    arena_block *mark = job->scratch.top;
    dominance_scan scan = {.job = job, .stop = job->work + PASSES * rows * columns + FREE_WORK};
    scan.removed = arena_alloc(&job->scratch, most, sizeof(bool));
    scan.best_row = arena_indices(&job->scratch, most);
    scan.best_gap = arena_doubles(&job->scratch, most);
    TRY(task_allocated(job));
    bool changed = true;
    for (size_t turn = 0; (changed || turn == 1) && job->work < scan.stop; turn++) {
        TRY(remove_for(&scan, reduced, turn % 2, &changed));
    }
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}
