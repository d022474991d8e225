#include "core/approx/scan.h"

#include "core/linalg/bands.h"
#include "core/linalg/vector.h"

#include <math.h>

enum {
    /* Against these, merging a band's lane costs little. */
    LEAST_BAND_ROWS = 16,
    CELL_WORK = 2
};

typedef struct {
    const centred_game *game;
    const transform *map;
    extremes *found;
} scan;

static band_loop loop_over(const centred_game *game) {
    return (band_loop){game->rows, CELL_WORK * game->columns, LEAST_BAND_ROWS};
}

extremes extremes_new(task *job, const centred_game *game) {
    size_t width = bands_lanes(loop_over(game)) * game->columns;
    extremes found = {.rows = arena_doubles(&job->scratch, width)};
    for (side s = HIGH; s < SIDES; s++) {
        found.value[s] = arena_doubles(&job->scratch, game->rows + width);
        found.partner[s] = arena_indices(&job->scratch, game->rows + width);
    }
    return found;
}

/* Lets row i compete for each column's extremes. */
VECTORISED static void challenge_columns(const centred_game *game, size_t i, size_t lane,
                                         extremes *found) {
    const double *row = found->rows + lane;
    double *high = found->value[HIGH] + game->rows + lane;
    double *low = found->value[LOW] + game->rows + lane;
    size_t *high_row = found->partner[HIGH] + game->rows + lane;
    size_t *low_row = found->partner[LOW] + game->rows + lane;
    size_t columns = game->columns;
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

static void scan_band(void *context, band rows) {
    const scan *now = context;
    const centred_game *game = now->game;
    extremes *found = now->found;
    size_t lane = rows.lane * game->columns;
    double *row = found->rows + lane;
    for (size_t i = rows.top; i < rows.end; i++) {
        transform_row(game, now->map, i, row);
        vector_range(row, game->columns, found->value[LOW] + i, found->value[HIGH] + i);
        challenge_columns(game, i, lane, found);
        locate_in_row(game, i, HIGH, row, found);
        locate_in_row(game, i, LOW, row, found);
    }
}

/* The first of equal rows wins, as it does within a lane. */
static void merge_lanes(const centred_game *game, side s, size_t end, extremes *found) {
    double sign = s == HIGH ? 1 : -1;
    double *value = found->value[s];
    size_t *partner = found->partner[s];
    for (size_t k = game->rows; k < game->lines; k++) {
        for (size_t other = k + game->columns; other < end; other += game->columns) {
            if (sign * value[other] > sign * value[k] ||
                (value[other] == value[k] && partner[other] < partner[k])) {
                value[k] = value[other];
                partner[k] = partner[other];
            }
        }
    }
}

saddle_status scan_extremes(task *job, const centred_game *game, transform *map, extremes *found) {
    size_t end = game->rows + bands_lanes(loop_over(game)) * game->columns;
    for (size_t k = game->rows; k < end; k++) {
        found->value[HIGH][k] = -INFINITY;
        found->value[LOW][k] = INFINITY;
    }
    TRY(bands_run(job, loop_over(game), scan_band, &(scan){game, map, found}));
    merge_lanes(game, HIGH, end, found);
    merge_lanes(game, LOW, end, found);
    /* A line that is not finite shows in its own extremes. */
    double high = vector_magnitude(found->value[HIGH], game->lines);
    double low = vector_magnitude(found->value[LOW], game->lines);
    map->distance = isfinite(high + low) ? larger(high, low) : INFINITY;
    return SADDLE_OK;
}
