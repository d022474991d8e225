#include "core/solve/regrets.h"

#include "core/base/random.h"
#include "core/dominance/pure.h"
#include "core/linalg/vector.h"

#include <float.h>
#include <math.h>

enum {
    /* Removing dominated actions may take this many passes over the game, and a fixed sum. */
    PRESOLVE_PASSES = 24,
    PRESOLVE_FREE_WORK = 1 << 16,
    SAMPLE_SIZE = 64
};

/* Regrets start out below 8, so they stay finite. */
static const double LEAST_DIVISOR = 1e-304;
/* Keeps rounding from deciding between two equal ratios, as of 1 to 2 and 2 to 4. */
static const double TIE_BREAK = 1 + 1e-6;

/* Closes the gaps that removed actions leave, in place. */
static saddle_status compact(task *job, matrix *payoffs, saddle_index_list rows,
                             saddle_index_list columns) {
    matrix whole = *payoffs;
    *payoffs = (matrix){rows.count, columns.count, whole.cells};
    if (rows.count == whole.rows && columns.count == whole.columns) {
        return SADDLE_OK;
    }
    for (size_t j = 0; j < rows.count; j++) {
        for (size_t i = 0; i < columns.count; i++) {
            matrix_row(*payoffs, j)[i] = matrix_row(whole, rows.indices[j])[columns.indices[i]];
        }
        TRY(task_spend(job, columns.count));
    }
    return SADDLE_OK;
}

/* Overwrites payoffs with their regrets, and returns the unit that those are in. */
VECTORISED static long double subtract_from_best(double *row, size_t count) {
    double low = 0;
    double high = 0;
    vector_range(row, count, &low, &high);
    double scale = unit_scale(larger(-low, high));
#pragma omp simd
    for (size_t k = 0; k < count; k++) {
        row[k] = scale * high - scale * row[k];
    }
    return 1.0L / scale;
}

/* The upper quartile of the positive regrets in a sample. A few penalties do not move it, and nor
 * do many ties that rounding has split. Infinite if the sample has none. */
static long double typical_regret(const player_regrets *player) {
    matrix regrets = player->regrets;
    size_t cells = regrets.rows * regrets.columns;
    random_stream stream = {0};
    long double sorted[SAMPLE_SIZE];
    size_t found = 0;
    for (size_t k = 0; k < size_min(cells, SAMPLE_SIZE); k++) {
        size_t cell = cells <= SAMPLE_SIZE ? k : random_below(&stream, cells);
        long double regret = regrets.cells[cell] * player->units[cell / regrets.columns];
        if (regret > 0) {
            size_t place = found++;
            for (; place > 0 && sorted[place - 1] > regret; place--) {
                sorted[place] = sorted[place - 1];
            }
            sorted[place] = regret;
        }
    }
    return found > 0 ? sorted[(found - 1) * 3 / 4] : INFINITY;
}

/* The positive entry that is nearest to `target` by ratio, or 0 if there is none. */
VECTORISED static double nearest_regret(const double *row, size_t count, double target) {
    double below = 0;
    double above = INFINITY;
#pragma omp simd reduction(max : below) reduction(min : above)
    for (size_t k = 0; k < count; k++) {
        below = larger(below, row[k] <= target ? row[k] : 0);
        above = smaller(above, row[k] > target ? row[k] : INFINITY);
    }
    bool takes_below = isinf(above) || target / below < TIE_BREAK * (above / target);
    return takes_below ? below : above;
}

/* Divides a row of regrets by one of them, and updates the row's unit. */
static void rescale_row(double *row, size_t count, long double typical, long double *unit) {
    double divisor = nearest_regret(row, count, (double)fminl(typical / *unit, DBL_MAX));
    if (divisor == 0) {
        /* A row of ties could have any unit. This one keeps the answer free of the caller's. */
        *unit = isinf(typical) ? 1 : typical;
        return;
    }
    /* A row that is large throughout holds no penalties: it is only in a larger unit. */
    double small_entry =
        smaller(smaller(row[0], row[count / 3]), smaller(row[2 * count / 3], row[count - 1]));
    divisor = larger(larger(divisor, small_entry), LEAST_DIVISOR);
    double factor = 1 / divisor;
#pragma omp simd
    for (size_t k = 0; k < count; k++) {
        row[k] *= factor;
    }
    *unit *= divisor;
}

static saddle_status normalise(task *job, player_regrets *player) {
    matrix regrets = player->regrets;
    for (size_t j = 0; j < regrets.rows; j++) {
        player->units[j] = subtract_from_best(matrix_row(regrets, j), regrets.columns);
        TRY(task_spend(job, regrets.columns));
    }
    long double typical = typical_regret(player);
    for (size_t j = 0; j < regrets.rows; j++) {
        rescale_row(matrix_row(regrets, j), regrets.columns, typical, player->units + j);
        TRY(task_spend(job, regrets.columns));
    }
    return SADDLE_OK;
}

saddle_status regrets_build(task *job, const saddle_game *game, bool symmetric,
                            regret_game *reduced) {
    subgame rest;
    TRY(subgame_read(job, game, &rest));
    uint64_t most_work = PRESOLVE_PASSES * game->rows * game->columns + PRESOLVE_FREE_WORK;
    TRY(pure_eliminate(job, &rest, (pure_elimination){DOMINANCE_VERY_WEAK, most_work, symmetric}));
    reduced->symmetric = symmetric;
    for (size_t player = 0; player < 2; player++) {
        player_regrets *own = &reduced->players[player];
        own->regrets = rest.payoffs[player];
        own->actions = rest.kept[player].indices;
        own->units = arena_alloc(&job->scratch, rest.kept[1 - player].count, sizeof(long double));
        TRY(task_allocated(job));
        TRY(compact(job, &own->regrets, rest.kept[1 - player], rest.kept[player]));
        TRY(normalise(job, own));
    }
    return SADDLE_OK;
}

void regrets_to_strategy(const regret_game *reduced, size_t player, const double *weights,
                         double *strategy) {
    const long double *units = reduced->players[1 - player].units;
    size_t count = regrets_actions(reduced, player);
    long double sum = 0;
    for (size_t k = 0; k < count; k++) {
        sum += weights[k] > 0 ? weights[k] / units[k] : 0;
    }
    for (size_t k = 0; k < count; k++) {
        if (weights[k] > 0) {
            strategy[reduced->players[player].actions[k]] = (double)(weights[k] / units[k] / sum);
        }
    }
}

void regrets_from_strategy(const regret_game *reduced, size_t player, const double *strategy,
                           double *weights) {
    const long double *units = reduced->players[1 - player].units;
    const size_t *actions = reduced->players[player].actions;
    size_t count = regrets_actions(reduced, player);
    long double sum = 0;
    for (size_t k = 0; k < count; k++) {
        sum += strategy[actions[k]] * units[k];
    }
    for (size_t k = 0; k < count; k++) {
        weights[k] = sum > 0 ? (double)(strategy[actions[k]] * units[k] / sum) : 0;
    }
}
