#include "core/proof/incentive_lp.h"

#include "core/linalg/vector.h"
#include "core/proof/claims.h"

#include <float.h>
#include <limits.h>
#include <math.h>

enum {
    /* The largest scaled payoff. Its square is finite, and payoffs 1e400 times smaller survive. */
    TOP_EXPONENT = 400
};

/* Of Σ|c|x. A tolerance on less would be lost in the rounding of c. */
static const double LEAST_SIZE_SHARE = 1e-3;

static saddle_status survey_payoffs(task *job, matrix payoffs, resolution doubt, payoff_view *who) {
    double most = 0;
    for (size_t i = 0; i < payoffs.rows; i++) {
        double magnitude = vector_magnitude(matrix_row(payoffs, i), payoffs.columns);
        if (isnan(magnitude)) {
            return task_refuse(job, SADDLE_INVALID, NOT_FINITE_REASON);
        }
        most = larger(most, magnitude);
        TRY(task_spend(job, payoffs.columns));
    }
    double scale = smaller(ldexp(unit_scale(most), TOP_EXPONENT), 1 / DBL_MIN);
    who->scale *= scale;
    who->largest = scale * most;
    who->doubt = resolution_scaled(doubt, scale);
    /* Scaling down may round the smallest payoffs. */
    for (size_t k = 0; scale < 1 && k < payoffs.rows * payoffs.columns; k++) {
        if (scale * payoffs.cells[k] / scale != payoffs.cells[k]) {
            who->doubt = (resolution){0, DBL_TRUE_MIN};
        }
    }
    return SADDLE_OK;
}

/* Gives both weights one power of two, in which the larger is about 1. */
static void scale_weights(incentive_lp *lp, const double weights[2]) {
    int exponents[2];
    lp->exponent = weights[0] == 0 && weights[1] == 0 ? 0 : INT_MIN;
    for (size_t player = 0; player < 2; player++) {
        exponents[player] = -ilogb(lp->given[player].scale);
        if (weights[player] != 0 && exponents[player] + ilogb(weights[player]) > lp->exponent) {
            lp->exponent = exponents[player] + ilogb(weights[player]);
        }
    }
    for (size_t player = 0; player < 2; player++) {
        lp->weights[player] = ldexp(weights[player], exponents[player] - lp->exponent);
    }
}

/* Counts keep the ties between cells, which noise in c would make the pivots chase. */
static compensated weighted_payoffs(const incentive_lp *lp, saddle_cell cell) {
    compensated sum = {0, 0};
    for (size_t player = 0; player < 2; player++) {
        grid_scale grid = lp->grids[player];
        double weight = lp->weights[player];
        if (weight != 0 && grid.origins) {
            size_t reply = cell_action(cell, 1 - player);
            double scale = lp->given[player].scale;
            double count = raw_payoff(&lp->players[player], cell_action(cell, player), reply);
            sum = compensated_add_product(sum, weight, scale * grid_origin(grid, reply));
            sum = compensated_add_product(sum, weight * (scale * grid.step), count);
        } else if (weight != 0) {
            sum = compensated_add_product(sum, weight, cell_payoff(lp->given, player, cell));
        }
    }
    return sum;
}

static double objective_doubt(const incentive_lp *lp, saddle_cell cell) {
    double doubt = 0;
    for (size_t player = 0; player < 2; player++) {
        if (lp->weights[player] != 0) {
            doubt += fabs(lp->weights[player]) *
                     payoff_doubt(lp->given[player].doubt, cell_payoff(lp->given, player, cell));
        }
    }
    return doubt;
}

/* The cell with the smallest payoffs is all of an offset, and costs the others no digits. */
static saddle_status find_centre(task *job, incentive_lp *lp) {
    saddle_cell centre = {0};
    double least = INFINITY;
    for (saddle_cell cell = {0}; cell.row < lp->players[0].actions; cell.row++) {
        for (cell.column = 0; cell.column < lp->players[1].actions; cell.column++) {
            double size = fabs(lp->weights[0] * cell_payoff(lp->given, 0, cell)) +
                          fabs(lp->weights[1] * cell_payoff(lp->given, 1, cell));
            if (size < least) {
                least = size;
                centre = cell;
            }
        }
        TRY(task_spend(job, 2 * lp->players[1].actions));
    }
    lp->centre = weighted_payoffs(lp, centre);
    return SADDLE_OK;
}

static void view_game(const saddle_game *game, payoff_view *a, payoff_view *b) {
    *a = (payoff_view){game->a, game->rows, game->columns, 1, .scale = 1};
    *b = (payoff_view){game_b(game).cells, game->columns,      1,
                       game->columns,      game_b(game).cells, .scale = game_b_sign(game)};
}

static saddle_status begin(task *job, size_t row_player, size_t width, const double weights[2],
                           incentive_lp *lp) {
    const resolved_game *game = lp->game;
    view_game(game->given, &lp->given[row_player], &lp->given[1 - row_player]);
    view_game(&game->meant, &lp->players[row_player], &lp->players[1 - row_player]);
    lp->objective = matrix_new(&job->scratch, lp->players[0].actions, width);
    TRY(task_allocated(job));
    for (size_t player = 0; player < 2; player++) {
        payoff_view *given = &lp->given[player ^ row_player];
        payoff_view *meant = &lp->players[player ^ row_player];
        matrix payoffs = {game->given->rows, game->given->columns, (double *)given->cells};
        TRY(survey_payoffs(job, payoffs, game->of_given[player], given));
        if (meant->cells == given->cells) {
            *meant = *given;
        } else {
            payoffs.cells = (double *)meant->cells;
            lp->grids[player ^ row_player] = game->scales[player];
            TRY(survey_payoffs(job, payoffs, game->of_meant[player], meant));
        }
    }
    scale_weights(lp, weights);
    return find_centre(job, lp);
}

static saddle_status transpose(task *job, matrix from, const double **cells) {
    matrix to = matrix_new(&job->scratch, from.columns, from.rows);
    TRY(task_allocated(job));
    *cells = to.cells;
    const size_t band = 8; /* rows, so that each cache line of `to` is written at once */
    for (size_t top = 0; top < from.rows; top += band) {
        for (size_t j = 0; j < from.columns; j++) {
            for (size_t i = top; i < size_min(top + band, from.rows); i++) {
                matrix_row(to, j)[i] = matrix_row(from, i)[j];
            }
        }
        TRY(task_spend(job, band * from.columns));
    }
    return SADDLE_OK;
}

saddle_status incentive_lp_of_mediator(task *job, const resolved_game *game, bool coarse,
                                       const double weights[2], incentive_lp *lp) {
    *lp = (incentive_lp){game, .coarse = coarse};
    TRY(begin(job, 0, game->given->columns, weights, lp));
    TRY(transpose(job, game_a(&game->meant), &lp->players[0].by_reply));
    return incentive_lp_focus(job, lp, 0);
}

saddle_status incentive_lp_of_leader(task *job, const resolved_game *game, size_t leader,
                                     incentive_lp *lp) {
    *lp = (incentive_lp){game, .coarse = true, .first_player = 1};
    TRY(begin(job, leader, 1, (const double[]){1, 0}, lp));
    /* Each program reads the follower's payoffs both ways, many times. */
    payoff_view *follower = &lp->players[1];
    TRY(leader == 0 ? transpose(job, game_b(&game->meant), &follower->cells)
                    : transpose(job, game_a(&game->meant), &follower->by_reply));
    follower->action_step = lp->players[0].actions;
    follower->reply_step = 1;
    return SADDLE_OK;
}

saddle_status incentive_lp_focus(task *job, incentive_lp *lp, size_t first_column) {
    const size_t work_per_cell = 8;
    matrix c = lp->objective;
    lp->first_column = first_column;
    double finest = DBL_MAX;
    double top = -INFINITY;
    for (size_t i = 0; i < c.rows; i++) {
        for (size_t j = 0; j < c.columns; j++) {
            saddle_cell cell = {i, first_column + j, 0};
            compensated sum = weighted_payoffs(lp, cell);
            double value = (sum.high - lp->centre.high) + (sum.low - lp->centre.low);
            matrix_row(c, i)[j] = value + objective_doubt(lp, cell);
            top = larger(top, value);
            finest = value != 0 ? smaller(finest, fabs(value)) : finest;
        }
        TRY(task_spend(job, work_per_cell * c.columns));
    }
    lp->top = top;
    lp->finest = finest < DBL_MAX ? finest : 0;
    return SADDLE_OK;
}

double incentive_lp_upper_figure(const incentive_lp *lp, double value) {
    compensated sum = compensated_add_product(lp->centre, value, 1);
    double rounded = sum.high + sum.low;
    double figure = ldexp(rounded, lp->exponent);
    bool fell_short = rounded - sum.high < sum.low || ldexp(figure, -lp->exponent) < rounded;
    return isinf(value) ? value : fell_short ? nextafter(figure, INFINITY) : figure;
}

objective_value incentive_lp_value(const incentive_lp *lp, const saddle_cell *cells, size_t count) {
    compensated value = {0, 0};
    compensated total = {0, 0};
    double size = 0;
    double doubt = 0;
    for (size_t k = 0; k < count; k++) {
        value = compensated_add_product(value, cells[k].probability, cell_objective(lp, cells[k]));
        total = compensated_add_product(total, cells[k].probability, 1);
        size += cells[k].probability * fabs(cell_objective(lp, cells[k]));
        doubt += cells[k].probability * objective_doubt(lp, cells[k]);
    }
    double mean = (value.high + value.low) / (total.high + total.low);
    /* A penalty that cancels an offset makes c large. The way up to the best cell shows that. */
    size = smaller(larger(lp->top - mean, LEAST_SIZE_SHARE * size), size);
    /* Where c is 0 on all the cells, this much is left of prices that are right to 512 bits. */
    double unresolved = DBL_EPSILON * DBL_EPSILON * lp->finest;
    return (objective_value){
        mean, claims_tolerance(size, doubt) + unresolved,
        resolved_game_is_exact(lp->game) ? 0 : claims_leeway(size + lp->finest, doubt)};
}
