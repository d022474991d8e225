#include "core/correlated/incentive_lp.h"

#include "core/linalg/vector.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <string.h>

enum {
    /* The largest scaled payoff. Its square is finite, and payoffs 1e400 times smaller survive. */
    TOP_EXPONENT = 400,
    /* A number that ends in this many zero bits is taken to be exact, as whole numbers are. */
    SPARE_BITS = 4
};

/* A few roundings of each of two payoffs, and less than `is_equilibrium` allows. */
static const double OFFSET_NOISE = 4 * DBL_EPSILON;

/* The definition of `optimal`: the bound may pass cᵀx by this share of Σ|c|x. */
static const double OPTIMALITY_SHARE = 1e-9;

static bool looks_rounded(double payoff) {
    uint64_t bits = 0;
    memcpy(&bits, &payoff, sizeof bits);
    return bits % (1U << SPARE_BITS) != 0;
}

static saddle_status survey_payoffs(task *job, matrix payoffs, bool has_exact, payoff_view *who) {
    double most = 0;
    double offset = INFINITY;
    bool rounded = false;
    for (size_t i = 0; i < payoffs.rows; i++) {
        const double *row = matrix_row(payoffs, i);
        double magnitude = vector_magnitude(row, payoffs.columns);
        if (isnan(magnitude)) {
            return task_refuse(job, SADDLE_INVALID, NOT_FINITE_REASON);
        }
        most = larger(most, magnitude);
        for (size_t j = 0; j < payoffs.columns; j++) {
            offset = smaller(offset, fabs(row[j]));
            rounded |= looks_rounded(row[j]);
        }
        TRY(task_spend(job, payoffs.columns));
    }
    double scale = smaller(ldexp(unit_scale(most), TOP_EXPONENT), 1 / DBL_MIN);
    who->scale *= scale;
    who->largest = scale * most;
    who->offset_noise = rounded ? OFFSET_NOISE * (scale * offset) : 0;
    who->input_error = has_exact ? DBL_EPSILON * (scale * most) + scale * DBL_TRUE_MIN : 0;
    return SADDLE_OK;
}

/* Gives both weights one power of two, in which the larger is about 1. */
static void scale_weights(incentive_lp *lp, const double weights[2]) {
    int exponents[2];
    lp->exponent = weights[0] == 0 && weights[1] == 0 ? 0 : INT_MIN;
    for (size_t player = 0; player < 2; player++) {
        exponents[player] = -ilogb(lp->players[player].scale);
        if (weights[player] != 0 && exponents[player] + ilogb(weights[player]) > lp->exponent) {
            lp->exponent = exponents[player] + ilogb(weights[player]);
        }
    }
    for (size_t player = 0; player < 2; player++) {
        lp->weights[player] = ldexp(weights[player], exponents[player] - lp->exponent);
    }
}

static compensated weighted_payoffs(const incentive_lp *lp, saddle_cell cell) {
    compensated sum = {0, 0};
    for (size_t player = 0; player < 2; player++) {
        if (lp->weights[player] != 0) {
            sum = compensated_add_product(sum, lp->weights[player], cell_payoff(lp, player, cell));
        }
    }
    return sum;
}

/* The objective nearest to 0 is all of an offset, and is never a penalty. */
static saddle_status find_centre(task *job, incentive_lp *lp) {
    saddle_cell centre = {0};
    double least = INFINITY;
    for (saddle_cell cell = {0}; cell.row < lp->players[0].actions; cell.row++) {
        for (cell.column = 0; cell.column < lp->players[1].actions; cell.column++) {
            double size = fabs(lp->weights[0] * cell_payoff(lp, 0, cell) +
                               lp->weights[1] * cell_payoff(lp, 1, cell));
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

static saddle_status begin(task *job, const saddle_game *game, size_t row_player, size_t width,
                           const double weights[2], incentive_lp *lp) {
    payoff_view *a = &lp->players[row_player];
    payoff_view *b = &lp->players[1 - row_player];
    *a = (payoff_view){game->a, game->rows, game->columns, 1, .scale = 1};
    *b = (payoff_view){game_b(game).cells, game->columns,      1,
                       game->columns,      game_b(game).cells, .scale = game_b_sign(game)};
    lp->objective = matrix_new(&job->scratch, lp->players[0].actions, width);
    TRY(task_allocated(job));
    bool exact = job->settings.exact;
    TRY(survey_payoffs(job, game_a(game), exact && game->exact_a, a));
    TRY(survey_payoffs(job, game_b(game), exact && (game->b ? game->exact_b : game->exact_a), b));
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

saddle_status incentive_lp_of_mediator(task *job, const saddle_game *game, bool coarse,
                                       const double weights[2], incentive_lp *lp) {
    *lp = (incentive_lp){.coarse = coarse};
    TRY(begin(job, game, 0, game->columns, weights, lp));
    TRY(transpose(job, game_a(game), &lp->players[0].by_reply));
    return incentive_lp_focus(job, lp, 0);
}

saddle_status incentive_lp_of_leader(task *job, const saddle_game *game, size_t leader,
                                     incentive_lp *lp) {
    *lp = (incentive_lp){.coarse = true, .first_player = 1};
    TRY(begin(job, game, leader, 1, (const double[]){1, 0}, lp));
    /* Each program reads the follower's payoffs both ways, many times. */
    payoff_view *follower = &lp->players[1];
    TRY(leader == 0 ? transpose(job, game_b(game), &follower->cells)
                    : transpose(job, game_a(game), &follower->by_reply));
    follower->action_step = lp->players[0].actions;
    follower->reply_step = 1;
    return SADDLE_OK;
}

saddle_status incentive_lp_focus(task *job, incentive_lp *lp, size_t first_column) {
    const size_t work_per_cell = 8;
    matrix c = lp->objective;
    lp->first_column = first_column;
    for (size_t i = 0; i < c.rows; i++) {
        for (size_t j = 0; j < c.columns; j++) {
            compensated sum = weighted_payoffs(lp, (saddle_cell){i, first_column + j, 0});
            matrix_row(c, i)[j] = (sum.high - lp->centre.high) + (sum.low - lp->centre.low);
        }
        TRY(task_spend(job, work_per_cell * c.columns));
    }
    return SADDLE_OK;
}

double incentive_lp_upper_figure(const incentive_lp *lp, double value) {
    compensated sum = compensated_add_product(lp->centre, value, 1);
    double rounded = sum.high + sum.low;
    double figure = ldexp(rounded, lp->exponent);
    bool fell_short = rounded - sum.high < sum.low || ldexp(figure, -lp->exponent) < rounded;
    return fell_short ? nextafter(figure, INFINITY) : figure;
}

objective_value incentive_lp_value(const incentive_lp *lp, const saddle_cell *cells, size_t count) {
    compensated value = {0, 0};
    double size = 0;
    for (size_t k = 0; k < count; k++) {
        value = compensated_add_product(value, cells[k].probability, cell_objective(lp, cells[k]));
        size += cells[k].probability * fabs(cell_objective(lp, cells[k]));
    }
    double noise = fabs(lp->weights[0]) * lp->players[0].offset_noise +
                   fabs(lp->weights[1]) * lp->players[1].offset_noise;
    return (objective_value){value.high + value.low, OPTIMALITY_SHARE * size + noise};
}
