#include "core/resolution/resolution.h"

#include "core/base/random.h"
#include "core/linalg/vector.h"
#include "core/resolution/grid.h"

#include <string.h>

/* In doubts: enough to pass the rounding of several payoffs together. */
static const double JITTER = 4;

static saddle_status resolve_fractions(task *job, mpq_srcptr fractions, matrix doubles,
                                       resolution *found) {
    *found = RESOLUTION_EXACT;
    for (size_t k = 0; fractions && k < doubles.rows * doubles.columns; k++) {
        mpz_srcptr denominator = mpq_denref(fractions + k);
        if (mpz_popcount(denominator) != 1 || mpz_sizeinbase(denominator, 2) > DBL_MAX_EXP ||
            mpz_sizeinbase(mpq_numref(fractions + k), 2) > DBL_MANT_DIG) {
            *found = (resolution){0, DBL_TRUE_MIN};
            break;
        }
        TRY(task_spend(job, 8));
    }
    return SADDLE_OK;
}

static saddle_status resolve_player(task *job, size_t player, resolved_game *r) {
    const saddle_game *game = r->given;
    matrix payoffs = player == 0 ? game_a(game) : game_b(game);
    r->scales[player].step = 1;
    if (job->settings.exact) {
        TRY(resolve_fractions(job, player == 0 ? game->exact_a : game->exact_b, payoffs,
                              &r->of_given[player]));
        r->of_meant[player] = r->of_given[player];
        return SADDLE_OK;
    }
    grid found;
    TRY(grid_find(job, payoffs, GRID_ONE_ORIGIN, &found));
    /* With one matrix, a term for each column would change player 2's preferences. */
    if (!found.counts && game->b) {
        TRY(grid_find(job, payoffs, player == 0 ? GRID_BY_COLUMN : GRID_BY_ROW, &found));
    }
    r->of_given[player] = found.whole ? RESOLUTION_EXACT : RESOLUTION_ROUNDED;
    r->of_meant[player] = found.counts ? found.doubt : RESOLUTION_ROUNDED;
    if (found.counts) {
        *(player == 0 ? &r->meant.a : &r->meant.b) = found.counts;
        r->scales[player] = found.scale;
    }
    return SADDLE_OK;
}

saddle_status resolve_game(task *job, const saddle_game *game, resolved_game *resolved) {
    *resolved = (resolved_game){.given = game, .meant = *game};
    if (!job->settings.exact) {
        resolved->meant.exact_a = resolved->meant.exact_b = NULL;
    }
    TRY(resolve_player(job, 0, resolved));
    if (game->b) {
        return resolve_player(job, 1, resolved);
    }
    resolved->of_given[1] = resolved->of_given[0];
    resolved->of_meant[1] = resolved->of_meant[0];
    resolved->scales[1] = resolved->scales[0];
    return SADDLE_OK;
}

/* The move depends on the payoff's size alone, as rounding does, so equal ones stay equal. */
static saddle_status jitter(task *job, matrix payoffs, resolution r, double size,
                            const double **cells) {
    matrix moved = matrix_new(&job->scratch, payoffs.rows, payoffs.columns);
    TRY(task_allocated(job));
    for (size_t k = 0; k < moved.rows * moved.columns; k++) {
        double payoff = fabs(payoffs.cells[k]);
        random_stream stream;
        memcpy(&stream.state, &payoff, sizeof payoff);
        payoff += size * (2 * random_uniform(&stream) - 1) * payoff_doubt(r, payoff);
        moved.cells[k] = (payoffs.cells[k] < 0 ? -1 : 1) * smaller(payoff, DBL_MAX);
    }
    *cells = moved.cells;
    return task_spend(job, 8 * moved.rows * moved.columns);
}

saddle_status resolved_game_jitter(task *job, const resolved_game *resolved, double direction,
                                   saddle_game *moved) {
    const saddle_game *meant = &resolved->meant;
    *moved = (saddle_game){.rows = meant->rows, .columns = meant->columns};
    TRY(jitter(job, game_a(meant), resolved->of_meant[0], direction * JITTER, &moved->a));
    return meant->b
               ? jitter(job, game_b(meant), resolved->of_meant[1], direction * JITTER, &moved->b)
               : SADDLE_OK;
}
