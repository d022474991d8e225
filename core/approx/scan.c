#include "core/approx/scan.h"

#include "core/linalg/vector.h"

#include <math.h>

enum {
    /* Smaller bands would cost more to hand over and to merge than they save. */
    LEAST_BAND_CELLS = 1 << 14,
    LEAST_BAND_ROWS = 16,
    /* What each band scans between two looks at the limits: some hundred microseconds. */
    PIECE_CELLS = 1 << 17
};

extremes extremes_new(task *job, const centred_game *game) {
    size_t most =
        size_min(game->rows / LEAST_BAND_ROWS, game->rows * game->columns / LEAST_BAND_CELLS);
    extremes found = {.band_count = size_max(1, size_min(most, MOST_BANDS))};
    for (side s = HIGH; s < SIDES; s++) {
        found.value[s] = arena_doubles(&job->scratch, game->lines);
        found.partner[s] = arena_indices(&job->scratch, game->lines);
    }
    for (size_t b = 0; b < found.band_count; b++) {
        found.bands[b].row = arena_doubles(&job->scratch, game->columns);
        for (side s = HIGH; s < SIDES; s++) {
            found.bands[b].value[s] = arena_doubles(&job->scratch, game->columns);
            found.bands[b].partner[s] = arena_indices(&job->scratch, game->columns);
        }
    }
    return found;
}

/* Lets row i compete for each column's extremes. */
VECTORISED static void challenge_columns(size_t columns, size_t i, const band *own) {
    const double *row = own->row;
    double *high = own->value[HIGH];
    double *low = own->value[LOW];
    size_t *high_row = own->partner[HIGH];
    size_t *low_row = own->partner[LOW];
#pragma omp simd
    for (size_t j = 0; j < columns; j++) {
        high_row[j] = row[j] > high[j] ? i : high_row[j];
        low_row[j] = row[j] < low[j] ? i : low_row[j];
        high[j] = larger(row[j], high[j]);
        low[j] = smaller(row[j], low[j]);
    }
}

/* The search starts at the last scan's answer, which usually still stands. */
static void locate_in_row(const centred_game *game, size_t i, side s, const double *row,
                          extremes *found) {
    size_t *partner = found->partner[s] + i;
    size_t j = *partner >= game->rows ? *partner - game->rows : i % game->columns;
    for (size_t tried = 0; tried < game->columns && row[j] != found->value[s][i]; tried++) {
        j = j + 1 < game->columns ? j + 1 : 0;
    }
    *partner = game->rows + j;
}

typedef struct {
    const centred_game *game;
    const transform *map;
    extremes *found;
    size_t band_rows;
    size_t first, end; /* the rows to scan now, counted from the top of each band */
} scan;

static void scan_piece(void *argument, size_t index) {
    const scan *now = argument;
    const centred_game *game = now->game;
    extremes *found = now->found;
    const band *own = found->bands + index;
    for (size_t j = 0; j < game->columns && now->first == 0; j++) {
        own->value[HIGH][j] = -INFINITY;
        own->value[LOW][j] = INFINITY;
    }
    size_t top = index * now->band_rows;
    for (size_t i = top + now->first; i < size_min(top + now->end, game->rows); i++) {
        transform_row(game, now->map, i, own->row);
        vector_range(own->row, game->columns, found->value[LOW] + i, found->value[HIGH] + i);
        challenge_columns(game->columns, i, own);
        locate_in_row(game, i, HIGH, own->row, found);
        locate_in_row(game, i, LOW, own->row, found);
    }
}

/* The first of equal rows wins, as it does within a band. */
static void merge_bands(const centred_game *game, side s, extremes *found) {
    double sign = s == HIGH ? 1 : -1;
    for (size_t j = 0; j < game->columns; j++) {
        const band *best = found->bands;
        for (const band *other = best + 1; other < found->bands + found->band_count; other++) {
            best = sign * other->value[s][j] > sign * best->value[s][j] ? other : best;
        }
        found->value[s][game->rows + j] = best->value[s][j];
        found->partner[s][game->rows + j] = best->partner[s][j];
    }
}

saddle_status scan_extremes(task *job, const centred_game *game, transform *map, extremes *found) {
    scan now = {game, map, found, .band_rows = (game->rows - 1) / found->band_count + 1};
    for (; now.first < now.band_rows; now.first = now.end) {
        now.end = size_min(now.first + PIECE_CELLS / game->columns + 1, now.band_rows);
        task_parallel(job, found->band_count, scan_piece, &now);
        TRY(task_spend(job, 2 * found->band_count * (now.end - now.first) * game->columns));
    }
    merge_bands(game, HIGH, found);
    merge_bands(game, LOW, found);
    /* A line that is not finite shows in its own extremes. */
    double high = vector_magnitude(found->value[HIGH], game->lines);
    double low = vector_magnitude(found->value[LOW], game->lines);
    map->distance = isfinite(high + low) ? larger(high, low) : INFINITY;
    return SADDLE_OK;
}
