#include "tests/support/optimal_strategies.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_FIELDS = 8,
    RANKED_BY_A_VOTER = 3
};

static double solve(glp_prob *program) {
    glp_smcp parameters;
    glp_init_smcp(&parameters);
    parameters.msg_lev = GLP_MSG_OFF;
    parameters.it_lim = 100000;
    bool solved = glp_simplex(program, &parameters) == 0 && glp_get_status(program) == GLP_OPT;
    return solved ? glp_get_obj_val(program) : NAN;
}

/* The columns are the weights and then the value, which is fixed once it is known. */
glp_prob *strategies_program(const saddle_game *game, size_t player) {
    int own = (int)(player == 0 ? game->rows : game->columns);
    int other = (int)(player == 0 ? game->columns : game->rows);
    int *indices = calloc((size_t)own + 2, sizeof(int));
    double *values = calloc((size_t)own + 2, sizeof(double));
    glp_prob *program = glp_create_prob();
    glp_set_obj_dir(program, GLP_MAX);
    glp_add_cols(program, own + 1);
    glp_add_rows(program, other + 1);
    for (int k = 1; k <= own + 1; k++) {
        glp_set_col_bnds(program, k, k <= own ? GLP_LO : GLP_FR, 0, 0);
        indices[k] = k;
        values[k] = k <= own ? 1 : -1;
    }
    glp_set_mat_row(program, other + 1, own, indices, values);
    glp_set_row_bnds(program, other + 1, GLP_FX, 1, 1);
    for (int j = 0; j < other; j++) {
        for (int k = 0; k < own; k++) {
            values[k + 1] = player == 0 ? game->a[k * other + j] : -game->a[j * own + k];
        }
        glp_set_mat_row(program, j + 1, own + 1, indices, values);
        glp_set_row_bnds(program, j + 1, GLP_LO, 0, 0);
    }
    glp_set_obj_coef(program, own + 1, 1);
    double value = solve(program);
    glp_set_obj_coef(program, own + 1, 0);
    glp_set_col_bnds(program, own + 1, GLP_FX, value, value);
    free(indices);
    free(values);
    return program;
}

double strategies_maximum(glp_prob *program, const double *objective) {
    for (int k = 1; k < glp_get_num_cols(program); k++) {
        glp_set_obj_coef(program, k, objective[k - 1]);
    }
    return solve(program);
}

double strategies_entropy_gap(const saddle_game *game, size_t player, const double *strategy) {
    size_t count = player == 0 ? game->rows : game->columns;
    glp_prob *program = strategies_program(game, player);
    double *objective = calloc(count, sizeof(double));
    for (size_t k = 0; k < count; k++) {
        objective[k] = strategy[k] == 0;
    }
    double outside = strategies_maximum(program, objective);
    double entropy = 0;
    for (size_t k = 0; k < count; k++) {
        objective[k] = strategy[k] == 0 ? 0 : -log(strategy[k]);
        entropy += strategy[k] * objective[k];
    }
    double rise = fabs(strategies_maximum(program, objective) - entropy);
    free(objective);
    glp_delete_prob(program);
    return isnan(outside) || outside > rise ? outside : rise;
}

/* Steps through the ways to share the troops, from all in the first field to all in the last. */
static bool next_plan(size_t *plan, size_t fields) {
    size_t last = plan[fields - 1];
    plan[fields - 1] = 0;
    for (size_t k = fields - 1; k-- > 0;) {
        if (plan[k] > 0) {
            plan[k]--;
            plan[k + 1] = last + 1;
            return true;
        }
    }
    return false;
}

test_game game_colonel(size_t fields, size_t troops, bool majority) {
    size_t count = 1;
    for (size_t k = 1; k < fields; k++) {
        count = count * (troops + k) / k;
    }
    test_game game = game_blank(count, count, false);
    double *cell = game.a;
    size_t own[MOST_FIELDS] = {troops};
    do {
        size_t other[MOST_FIELDS] = {troops};
        do {
            int lead = 0;
            for (size_t k = 0; k < fields; k++) {
                lead += (own[k] > other[k]) - (own[k] < other[k]);
            }
            *cell++ = majority ? (lead > 0) - (lead < 0) : lead;
        } while (next_plan(other, fields));
    } while (next_plan(own, fields));
    return game;
}

test_game game_with_draws(random_stream *stream, size_t players, double draws) {
    test_game game = game_blank(players, players, false);
    for (size_t i = 0; i < players; i++) {
        for (size_t j = 0; j < i; j++) {
            double result = random_uniform(stream) < draws ? 0 : random_below(stream, 2) ? 1 : -1;
            game.a[i * players + j] = result;
            game.a[j * players + i] = -result;
        }
    }
    return game;
}

test_game game_vote_margins(random_stream *stream, size_t candidates, size_t voters) {
    test_game game = game_blank(candidates, candidates, false);
    for (size_t voter = 0; voter < voters; voter++) {
        size_t ranked[RANKED_BY_A_VOTER];
        for (size_t k = 0; k < RANKED_BY_A_VOTER; k++) {
            ranked[k] = random_below(stream, candidates);
            for (size_t better = 0; better < k; better++) {
                game.a[ranked[better] * candidates + ranked[k]]++;
                game.a[ranked[k] * candidates + ranked[better]]--;
            }
        }
    }
    return game;
}
