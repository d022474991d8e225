#include "core/zerosum/distinct.h"

#include "core/base/random.h"
#include "core/linalg/bands.h"
#include "core/linalg/vector.h"
#include "core/zerosum/tableau.h"

#include <stdlib.h>
#include <string.h>

/* With more of the cells left than this, the copy costs more than it saves. */
static const double MOST_SHARE_KEPT = 0.9;

typedef struct {
    uint64_t hash;
    size_t action;
} hashed_action;

/* A line's hash is the sum of its entries' bits, each times a random key. */
typedef struct {
    matrix payoffs;
    uint32_t *keys;
    hashed_action *hashed[2];
    uint64_t *column_sums; /* for each lane */
} hashing;

VECTORISED static void hash_rows(void *context, band rows) {
    const hashing *h = context;
    size_t count = h->payoffs.columns;
    const uint32_t *keys = h->keys;
    uint64_t *column_sums = h->column_sums + rows.lane * count;
    for (size_t i = rows.top; i < rows.end; i++) {
        const double *row = matrix_row(h->payoffs, i);
        uint32_t row_key = keys[i];
        uint64_t sum = 0;
#pragma omp simd reduction(+ : sum)
        for (size_t j = 0; j < count; j++) {
            uint64_t bits = 0;
            double entry = row[j] + 0.0; /* −0 becomes 0 */
            memcpy(&bits, &entry, sizeof bits);
            uint64_t folded = (uint32_t)(bits ^ (bits >> 32));
            sum += folded * keys[j];
            column_sums[j] += folded * row_key;
        }
        h->hashed[ROWS][i] = (hashed_action){sum, i};
    }
}

static saddle_status hash_actions(task *job, matrix m, hashing *h) {
    band_loop loop = {m.rows, m.columns, 0};
    size_t lanes = bands_lanes(loop);
    size_t longer = size_max(m.rows, m.columns);
    *h = (hashing){m, arena_alloc(&job->scratch, longer, sizeof(uint32_t)),
                   .column_sums = arena_alloc(&job->scratch, lanes * m.columns, sizeof(uint64_t))};
    h->hashed[ROWS] = arena_alloc(&job->scratch, m.rows, sizeof(hashed_action));
    h->hashed[COLUMNS] = arena_alloc(&job->scratch, m.columns, sizeof(hashed_action));
    TRY(task_allocated(job));
    random_stream random = {0};
    for (size_t k = 0; k < longer; k++) {
        h->keys[k] = (uint32_t)random_bits(&random);
    }
    TRY(bands_run(job, loop, hash_rows, h));
    for (size_t j = 0; j < m.columns; j++) {
        h->hashed[COLUMNS][j].action = j;
        for (size_t lane = 0; lane < lanes; lane++) {
            h->hashed[COLUMNS][j].hash += h->column_sums[lane * m.columns + j];
        }
    }
    return SADDLE_OK;
}

static int by_hash_then_action(const void *x, const void *y) {
    const hashed_action *a = x;
    const hashed_action *b = y;
    return a->hash != b->hash ? (a->hash > b->hash) - (a->hash < b->hash)
                              : (a->action > b->action) - (a->action < b->action);
}

static bool are_equal(matrix m, int side, size_t first, size_t second) {
    size_t count = side == ROWS ? m.columns : m.rows;
    size_t apart = side == ROWS ? m.columns : 1;
    size_t stride = side == ROWS ? 1 : m.columns;
    size_t k = 0;
    while (k < count &&
           m.cells[first * apart + k * stride] == m.cells[second * apart + k * stride]) {
        k++;
    }
    return k == count;
}

static saddle_status match_hashes(task *job, const hashing *h, int side, size_t *original) {
    size_t count = side == ROWS ? h->payoffs.rows : h->payoffs.columns;
    hashed_action *sorted = h->hashed[side];
    qsort(sorted, count, sizeof *sorted, by_hash_then_action);
    for (size_t k = 0; k < count; k++) {
        size_t action = sorted[k].action;
        original[action] = action;
        if (k > 0 && sorted[k].hash == sorted[k - 1].hash) {
            size_t before = original[sorted[k - 1].action];
            original[action] = are_equal(h->payoffs, side, before, action) ? before : action;
            TRY(task_spend(job, h->payoffs.rows * h->payoffs.columns / count));
        }
    }
    return SADDLE_OK;
}

saddle_status distinct_find_originals(task *job, matrix payoffs, size_t *const original[2]) {
    arena_block *mark = job->scratch.top;
    hashing h;
    TRY(hash_actions(job, payoffs, &h));
    TRY(match_hashes(job, &h, ROWS, original[ROWS]));
    TRY(match_hashes(job, &h, COLUMNS, original[COLUMNS]));
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

/* Turns the originals of `count` actions into the list of those that are their own. */
static saddle_index_list list_originals(size_t *original, size_t count) {
    saddle_index_list list = {0, original};
    for (size_t k = 0; k < count; k++) {
        if (original[k] == k) {
            list.indices[list.count++] = k;
        }
    }
    return list;
}

saddle_status distinct_game_find(task *job, matrix payoffs, distinct_game *found) {
    size_t *original[2] = {arena_indices(&job->scratch, payoffs.rows),
                           arena_indices(&job->scratch, payoffs.columns)};
    TRY(task_allocated(job));
    TRY(distinct_find_originals(job, payoffs, original));
    *found = (distinct_game){.kept = {list_originals(original[ROWS], payoffs.rows),
                                      list_originals(original[COLUMNS], payoffs.columns)}};
    const saddle_index_list *kept = found->kept;
    if ((double)(kept[ROWS].count * kept[COLUMNS].count) >
        MOST_SHARE_KEPT * (double)(payoffs.rows * payoffs.columns)) {
        return SADDLE_OK;
    }
    found->payoffs = matrix_new(&job->scratch, kept[ROWS].count, kept[COLUMNS].count);
    TRY(task_allocated(job));
    for (size_t i = 0; i < kept[ROWS].count; i++) {
        const double *row = matrix_row(payoffs, kept[ROWS].indices[i]);
        for (size_t j = 0; j < kept[COLUMNS].count; j++) {
            matrix_row(found->payoffs, i)[j] = row[kept[COLUMNS].indices[j]];
        }
        TRY(task_spend(job, kept[COLUMNS].count));
    }
    return SADDLE_OK;
}
