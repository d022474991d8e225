#include "tests/support/whole_lp.h"

#include "core/linalg/matrix.h"
#include "tests/support/check.h"
#include "tests/support/hard_games.h"

#include <glpk.h>
#include <stdlib.h>

/* ---- Games ---- */

static void penalise(random_stream *stream, test_game *game, size_t count) {
    static const double penalties[] = {-1e12, -1e12, -1e9, -1e6, 1e9, 1e12};
    size_t kinds = 1 + random_below(stream, sizeof penalties / sizeof *penalties);
    for (size_t k = 0; k < count; k++) {
        size_t cell = random_below(stream, game->view.rows * game->view.columns);
        size_t who = random_below(stream, 3);
        double penalty = penalties[random_below(stream, kinds)];
        game->a[cell] = who != 1 ? penalty : game->a[cell];
        game->b[cell] = who != 0 ? penalty : game->b[cell];
    }
}

static double draw_whole(random_stream *stream, whole_kind kind, double payoff, size_t i,
                         size_t j) {
    switch (kind) {
    case WHOLE_SPREAD:
        return round(1e4 * payoff);
    case WHOLE_TIED:
        return (double)random_below(stream, 3);
    case WHOLE_SCALED_LINES:
        return round(10 * payoff) * pow(10, (double)(3 * i % 5 + 2 * j % 5));
    default:
        return round(3 * payoff);
    }
}

test_game game_whole(random_stream *stream, whole_kind kind, size_t rows, size_t columns) {
    if (kind == WHOLE_OPPOSED_TIES) {
        return game_opposed_ties(stream, rows, columns, 4);
    }
    test_game game = game_correlated(stream, rows, columns, -0.99 * random_uniform(stream));
    for (size_t k = 0; k < rows * columns; k++) {
        size_t i = k / columns;
        size_t j = k % columns;
        game.a[k] = draw_whole(stream, kind, game.a[k], i, j);
        game.b[k] = draw_whole(stream, kind, game.b[k], i, j);
        if (kind == WHOLE_DUPLICATES) {
            size_t original = (i - i % 2) * columns + j - (j % 3 == 2);
            game.a[k] = game.a[original];
            game.b[k] = game.b[original];
        } else if (kind == WHOLE_ZERO_SUM) {
            game.b[k] = -game.a[k];
        } else if (kind == WHOLE_DISGUISED) {
            game.b[k] = (double)(5 * i % 7) - 2 * game.a[k];
            game.a[k] += (double)(3 * j % 5);
        }
    }
    if (kind == WHOLE_FEW_PENALTIES || kind == WHOLE_MANY_PENALTIES) {
        size_t most = kind == WHOLE_FEW_PENALTIES ? 5 : size_max(rows * columns, 1);
        penalise(stream, &game, 1 + random_below(stream, most));
    }
    return game;
}

static double payoff(const saddle_game *game, size_t player, size_t row, size_t column) {
    size_t k = row * game->columns + column;
    return player == 0 ? game->a[k] : game->b ? game->b[k] : -game->a[k];
}

test_game game_rescaled(const saddle_game *game, const double units[2], const double offsets[2]) {
    test_game copy = game_blank(game->rows, game->columns, true);
    for (size_t k = 0; k < game->rows * game->columns; k++) {
        copy.a[k] = units[0] * payoff(game, 0, k / game->columns, k % game->columns) + offsets[0];
        copy.b[k] = units[1] * payoff(game, 1, k / game->columns, k % game->columns) + offsets[1];
    }
    return copy;
}

/* ---- Programs ---- */

static size_t actions_of(const saddle_game *game, size_t player) {
    return player == 0 ? game->rows : game->columns;
}

static size_t action_in(saddle_cell cell, size_t player) {
    return player == 0 ? cell.row : cell.column;
}

static double payoff_on_switch(const saddle_game *game, size_t player, saddle_cell cell,
                               size_t action) {
    return player == 0 ? payoff(game, 0, action, cell.column) : payoff(game, 1, cell.row, action);
}

/* Cell k is column k + 1. An advice beyond the player's actions stands for any advice. */
static void add_deviation(glp_prob *lp, const saddle_game *game, size_t player, size_t advice,
                          size_t action) {
    size_t cells = game->rows * game->columns;
    int *columns = calloc(cells + 1, sizeof(int));
    double *gains = calloc(cells + 1, sizeof(double));
    assert_true(columns && gains);
    int count = 0;
    for (size_t k = 0; columns && gains && k < cells; k++) {
        saddle_cell cell = {k / game->columns, k % game->columns, 0};
        if (advice >= actions_of(game, player) || advice == action_in(cell, player)) {
            columns[++count] = (int)k + 1;
            gains[count] = payoff_on_switch(game, player, cell, action) -
                           payoff(game, player, cell.row, cell.column);
        }
    }
    int row = glp_add_rows(lp, 1);
    glp_set_row_bnds(lp, row, GLP_UP, 0, 0);
    glp_set_mat_row(lp, row, count, columns, gains);
    free(columns);
    free(gains);
}

static glp_prob *distributions_over(const saddle_game *game, const double weights[2]) {
    glp_prob *lp = glp_create_prob();
    glp_set_obj_dir(lp, GLP_MAX);
    glp_add_rows(lp, 1);
    glp_set_row_bnds(lp, 1, GLP_FX, 1, 1);
    for (size_t i = 0; i < game->rows; i++) {
        for (size_t j = 0; j < game->columns; j++) {
            int column = glp_add_cols(lp, 1);
            glp_set_col_bnds(lp, column, GLP_LO, 0, 0);
            glp_set_obj_coef(lp, column,
                             weights[0] * payoff(game, 0, i, j) +
                                 weights[1] * payoff(game, 1, i, j));
            glp_set_mat_col(lp, column, 1, (const int[]){0, 1}, (const double[]){0, 1});
        }
    }
    return lp;
}

/* −∞ if there is none. Floating point only finds a basis for the rational method to start from. */
static double take_optimum(glp_prob *lp) {
    glp_smcp parameters;
    glp_init_smcp(&parameters);
    parameters.msg_lev = GLP_MSG_OFF;
    parameters.it_lim = 10 * glp_get_num_rows(lp) + glp_get_num_cols(lp);
    glp_simplex(lp, &parameters);
    parameters.it_lim = 100;
    /* The rational method can cycle, so it gets other starts, each with twice the pivots. */
    for (int start = 0; glp_exact(lp, &parameters) != 0; start++) {
        assert_true(start < 10);
        parameters.it_lim *= 2;
        glp_std_basis(lp);
        glp_smcp some = parameters;
        some.meth = start % 2 ? GLP_DUAL : GLP_PRIMAL;
        some.it_lim = 5 * start;
        glp_simplex(lp, &some);
    }
    assert_true(glp_get_status(lp) == GLP_OPT || glp_get_status(lp) == GLP_NOFEAS);
    double optimum = glp_get_status(lp) == GLP_OPT ? glp_get_obj_val(lp) : -INFINITY;
    glp_delete_prob(lp);
    return optimum;
}

double whole_lp_correlated(const saddle_game *game, bool coarse, const double weights[2]) {
    glp_prob *lp = distributions_over(game, weights);
    for (size_t player = 0; player < 2; player++) {
        size_t actions = actions_of(game, player);
        for (size_t k = 0; k < (coarse ? 1 : actions) * actions; k++) {
            add_deviation(lp, game, player, coarse ? actions : k / actions, k % actions);
        }
    }
    return take_optimum(lp);
}

double whole_lp_stackelberg(const saddle_game *game, unsigned leader) {
    size_t follower = 2 - leader;
    double best = -INFINITY;
    for (size_t reply = 0; reply < actions_of(game, follower); reply++) {
        glp_prob *lp = distributions_over(game, (const double[]){leader == 1, leader == 2});
        for (size_t k = 0; k < game->rows * game->columns; k++) {
            if (action_in((saddle_cell){k / game->columns, k % game->columns, 0}, follower) !=
                reply) {
                glp_set_col_bnds(lp, (int)k + 1, GLP_FX, 0, 0);
            }
        }
        for (size_t action = 0; action < actions_of(game, follower); action++) {
            add_deviation(lp, game, follower, reply, action);
        }
        best = fmax(best, take_optimum(lp));
    }
    return best;
}

/* ---- The judge ---- */

static void judge_deviation(const saddle_game *game, const saddle_cell *cells, size_t count,
                            size_t player, size_t action, judged_cells *verdict) {
    long double gain = 0;
    long double gap = 0;
    long double sizes[2] = {0, 0};
    for (size_t k = 0; k < count; k++) {
        long double obedient = payoff(game, player, cells[k].row, cells[k].column);
        long double deviant = payoff_on_switch(game, player, cells[k], action);
        gain += cells[k].probability * (deviant - obedient);
        gap += cells[k].probability * fabsl(deviant - obedient);
        sizes[0] += cells[k].probability * fabsl(obedient);
        sizes[1] += cells[k].probability * fabsl(deviant);
    }
    verdict->epsilon = fmax(verdict->epsilon, (double)gain);
    verdict->is_equilibrium &= gain <= 1e-9L * gap + 1e-15L * fmaxl(sizes[0], sizes[1]);
}

static void judge_player(const saddle_game *game, const saddle_cell *cells, size_t count,
                         bool coarse, size_t player, judged_cells *verdict) {
    saddle_cell *advised = calloc(count + 1, sizeof(saddle_cell));
    assert_non_null(advised);
    for (size_t advice = 0; advised && advice < (coarse ? 1 : actions_of(game, player)); advice++) {
        size_t listed = 0;
        for (size_t k = 0; k < count; k++) {
            advised[listed] = cells[k];
            listed += coarse || action_in(cells[k], player) == advice;
        }
        for (size_t action = 0; listed > 0 && action < actions_of(game, player); action++) {
            judge_deviation(game, advised, listed, player, action, verdict);
        }
    }
    free(advised);
}

judged_cells judge_cells(const saddle_game *game, const saddle_cell *cells, size_t count,
                         bool coarse, unsigned only) {
    judged_cells verdict = {.is_equilibrium = true};
    for (size_t player = 0; player < 2; player++) {
        long double total = 0;
        long double mean = 0;
        for (size_t k = 0; k < count; k++) {
            long double term = (long double)cells[k].probability *
                               payoff(game, player, cells[k].row, cells[k].column);
            total += cells[k].probability;
            mean += term;
            verdict.sizes[player] += (double)fabsl(term);
            verdict.is_equilibrium &= cells[k].probability > 0;
        }
        verdict.payoffs[player] = (double)(mean / total);
        verdict.is_equilibrium &= fabsl(total - 1) <= 1e-10L;
        if (only == 0 || only == player + 1) {
            judge_player(game, cells, count, coarse, player, &verdict);
        }
    }
    return verdict;
}
