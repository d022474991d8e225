#include "core/proof/polytope.h"

#include "core/linalg/vector.h"

#include <string.h>

/* The meant payoff in the caller's unit, but for one offset. */
static long double payoff_of(const resolved_game *game, size_t player, size_t own, size_t reply) {
    const saddle_game *meant = &game->meant;
    grid_scale scale = game->scales[player];
    double count = player == 0 ? matrix_row(game_a(meant), own)[reply]
                               : game_b_sign(meant) * matrix_row(game_b(meant), reply)[own];
    return (long double)scale.step * count +
           ((long double)grid_origin(scale, reply) - grid_origin(scale, 0));
}

saddle_status polytope_shape_new(task *job, const resolved_game *game, size_t player,
                                 polytope_shape *shape) {
    const saddle_game *given = game->given;
    size_t opponent = 1 - player;
    size_t actions[2] = {given->rows, given->columns};
    matrix n = matrix_new(&job->scratch, actions[opponent], actions[player]);
    *shape = (polytope_shape){n, .first_weight = player == 0 ? 0 : given->rows,
                              .first_slack = player == 0 ? given->rows : 0,
                              .work = arena_doubles(&job->scratch, n.columns)};
    TRY(task_allocated(job));
    size_t cells = n.rows * n.columns;
    long double low = INFINITY;
    long double high = -INFINITY;
    for (size_t r = 0; r < n.rows; r++) {
        for (size_t c = 0; c < n.columns; c++) {
            long double payoff = payoff_of(game, opponent, r, c);
            low = payoff < low ? payoff : low;
            high = payoff > high ? payoff : high;
        }
    }
    long double factor = high > low ? 1 / (high - low) : 0;
    for (size_t r = 0; r < n.rows; r++) {
        for (size_t c = 0; c < n.columns; c++) {
            matrix_row(n, r)[c] = (double)(1 + (payoff_of(game, opponent, r, c) - low) * factor);
        }
    }
    double least = 0;
    double most = 0;
    vector_range(opponent == 0 ? given->a : game_b(given).cells, cells, &least, &most);
    shape->low = (opponent == 0 || given->b ? least : -most) / WELFARE_UNIT;
    shape->range = (double)((high - low) / WELFARE_UNIT);
    double largest =
        vector_magnitude(opponent == 0 ? game->meant.a : game_b(&game->meant).cells, cells);
    double doubt = game->scales[opponent].step * payoff_doubt(game->of_meant[opponent], largest);
    shape->rounding = POLYTOPE_ROUNDING + (double)(2 * doubt * factor);
    return task_spend(job, 8 * cells);
}

/* With multipliers d on the slacks, not negative unless the slack is fixed,
 *
 *     Σx ≥ Σx − d · slacks = −Σd + (1 + Nᵀd) · x,
 *
 * and Σx ≤ 1 limits what a negative coefficient can take away (Neumaier and Shcherbina, 2004). */
double polytope_least_sum(const polytope_shape *shape, const bool *zero, const size_t *labels,
                          const double *multipliers, size_t count) {
    size_t columns = shape->payoffs.columns;
    double bound = 0;
    double size = 1;
    memset(shape->work, 0, columns * sizeof(double));
    for (size_t k = 0; k < count; k++) {
        size_t slack = labels[k] - shape->first_slack; /* wraps round for a weight */
        double d = multipliers[k];
        if (slack < shape->payoffs.rows && (d > 0 || zero[labels[k]])) {
            vector_add_scaled(shape->work, d, matrix_row(shape->payoffs, slack), columns);
            bound -= d;
            size += fabs(d);
        }
    }
    double lowest = 0;
    for (size_t k = 0; k < columns; k++) {
        lowest = zero[shape->first_weight + k] ? lowest : smaller(lowest, 1 + shape->work[k]);
    }
    return bound + lowest - shape->rounding * size;
}
