/* Each step is replayed on the game, and GLPK's exact simplex decides what each round should do. */
#include "tests/support/check.h"
#include "tests/support/faults.h"
#include "tests/support/hard_games.h"
#include "tests/support/rationals.h"

#include <glpk.h>
#include <string.h>

enum {
    MOST_ACTIONS = 400
};

typedef struct {
    const saddle_game *game;
    saddle_settings settings;
    size_t counts[2];
    bool gone[2][MOST_ACTIONS];
} replay;

static double payoff(const replay *r, size_t player, size_t action, size_t reply) {
    const saddle_game *game = r->game;
    size_t cell = player == 0 ? action * game->columns + reply : reply * game->columns + action;
    return player == 0 ? game->a[cell] : game->b ? game->b[cell] : -game->a[cell];
}

/* Maximises the sum of the mixture's leads, or for strict dominance the least of them. `only` is
 * the one rival that it may use, or SIZE_MAX for any. */
static bool glpk_finds_mixture(const replay *r, size_t player, size_t action, size_t only) {
    int count = (int)r->counts[player];
    int indices[MOST_ACTIONS + 2];
    double values[MOST_ACTIONS + 2];
    glp_prob *lp = glp_create_prob();
    glp_set_obj_dir(lp, GLP_MAX);
    glp_add_cols(lp, count);
    for (int k = 1; k <= count; k++) {
        bool usable = !r->gone[player][k - 1] && (only == SIZE_MAX || only == (size_t)k - 1);
        glp_set_col_bnds(lp, k, usable ? GLP_LO : GLP_FX, 0, 0);
        indices[k] = k;
        values[k] = 1;
    }
    glp_set_mat_row(lp, glp_add_rows(lp, 1), count, indices, values);
    glp_set_row_bnds(lp, 1, GLP_FX, 1, 1);
    for (size_t reply = 0, leads = 0; reply < r->counts[1 - player]; reply++) {
        if (r->gone[1 - player][reply]) {
            continue;
        }
        if (r->settings.weak || leads++ == 0) {
            indices[count + 1] = glp_add_cols(lp, 1);
            glp_set_col_bnds(lp, indices[count + 1], GLP_LO, 0, 0);
            glp_set_obj_coef(lp, indices[count + 1], 1);
        }
        for (int k = 1; k <= count; k++) {
            values[k] = payoff(r, player, (size_t)k - 1, reply);
        }
        values[count + 1] = -1;
        int row = glp_add_rows(lp, 1);
        glp_set_mat_row(lp, row, count + 1, indices, values);
        glp_set_row_bnds(lp, row, GLP_LO, payoff(r, player, action, reply), 0);
    }
    glp_smcp parameters;
    glp_init_smcp(&parameters);
    parameters.msg_lev = GLP_MSG_OFF;
    assert_int_equal(glp_exact(lp, &parameters), 0);
    bool found = glp_get_status(lp) == GLP_OPT && glp_get_obj_val(lp) > 0;
    glp_delete_prob(lp);
    return found;
}

static bool is_dominated(const replay *r, size_t player, size_t action) {
    bool found = !r->settings.pure_dominators && glpk_finds_mixture(r, player, action, SIZE_MAX);
    for (size_t k = 0; r->settings.pure_dominators && !found && k < r->counts[player]; k++) {
        found = glpk_finds_mixture(r, player, action, k);
    }
    return found;
}

/* The sign of the mixture's lead against the reply. Doubles may miss a tie by their rounding. */
static int sign_of_lead(const replay *r, const saddle_elimination *step, size_t reply) {
    mpq_ptr x = fractions_new(3);
    double gap = 0;
    double own = payoff(r, step->player - 1, step->action, reply);
    for (size_t k = 0; k < step->by.count; k++) {
        double rival = payoff(r, step->player - 1, step->by.indices[k], reply);
        mpq_set_d(x + 1, rival);
        mpq_set_d(x + 2, own);
        mpq_sub(x + 1, x + 1, x + 2);
        mpq_set_d(x + 2, step->weights[k]);
        mpq_mul(x + 1, x + 1, r->settings.exact ? step->exact_weights + k : x + 2);
        mpq_add(x, x, x + 1);
        gap += step->weights[k] * fabs(rival - own);
    }
    int sign = r->settings.exact || fabs(mpq_get_d(x)) > 1e-9 * gap ? mpq_sgn(x) : 0;
    fractions_free(x, 3);
    return sign;
}

static void take_step(replay *r, const saddle_elimination *step) {
    size_t player = step->player - 1;
    assert_false(r->gone[player][step->action]);
    r->gone[player][step->action] = true;
    assert_true(step->by.count == 1 || !r->settings.pure_dominators);
    double total = 0;
    for (size_t k = 0; k < step->by.count; k++) {
        assert_false(r->gone[player][step->by.indices[k]]);
        assert_true(k == 0 || step->by.indices[k - 1] < step->by.indices[k]);
        assert_true(step->weights[k] > 0);
        total += step->weights[k];
    }
    assert_near(total, 1, 1e-14);
    bool ever_better = false;
    for (size_t reply = 0; reply < r->counts[1 - player]; reply++) {
        if (!r->gone[1 - player][reply]) {
            int sign = sign_of_lead(r, step, reply);
            assert_true(sign >= (r->settings.weak ? 0 : 1));
            ever_better |= sign > 0;
        }
    }
    assert_true(ever_better);
}

/* The steps of `round` must be exactly the dominated actions of those who move in it. */
static void check_round(const replay *r, const saddle_reduction *found, size_t round) {
    bool listed[2][MOST_ACTIONS] = {0};
    bool moves[2] = {false, false};
    for (size_t k = 0; k < found->step_count; k++) {
        if (found->steps[k].round == round) {
            listed[found->steps[k].player - 1][found->steps[k].action] = true;
            moves[found->steps[k].player - 1] = true;
        }
    }
    assert_false(r->settings.weak && moves[0] && moves[1]);
    for (size_t player = 0; player < (r->settings.weak && moves[0] ? 1U : 2U); player++) {
        for (size_t action = 0; action < r->counts[player]; action++) {
            assert_int_equal(listed[player][action],
                             !r->gone[player][action] && is_dominated(r, player, action));
        }
    }
}

/* Returns the number of steps that needed a mixture. */
static size_t check_reduction(const saddle_game *game, saddle_settings settings, bool with_glpk) {
    saddle_result result;
    assert_status(saddle_dominance(game, &settings, &result), SADDLE_OK);
    assert_int_equal(result.fallbacks, 0);
    const saddle_reduction *found = &result.reduction;
    replay r = {game, settings, {game->rows, game->columns}, {{0}}};
    size_t mixtures = 0;
    for (size_t k = 0, round = 0; k <= found->step_count; k++) {
        if (k == found->step_count || found->steps[k].round != round) {
            round++;
            if (with_glpk) {
                check_round(&r, found, round);
            }
        }
        if (k < found->step_count) {
            assert_int_equal(found->steps[k].round, round);
            take_step(&r, found->steps + k);
            mixtures += found->steps[k].by.count > 1;
        }
    }
    for (size_t player = 0; player < 2; player++) {
        size_t kept = 0;
        for (size_t action = 0; action < r.counts[player]; action++) {
            assert_true(r.gone[player][action] ||
                        found->surviving[player].indices[kept++] == action);
        }
        assert_int_equal(found->surviving[player].count, kept);
    }
    saddle_result_clear(&result);
    return mixtures;
}

static test_game whole_game(random_stream *stream, size_t most, size_t choices) {
    size_t rows = 1 + random_below(stream, most);
    test_game game = game_blank(rows, 1 + random_below(stream, most), random_below(stream, 4));
    for (size_t k = 0; k < rows * game.view.columns; k++) {
        game.a[k] = (double)random_below(stream, choices);
        if (game.b) {
            game.b[k] = (double)random_below(stream, choices);
        }
    }
    return game;
}

static void small_games_agree_with_glpk(void **state) {
    (void)state;
    static const size_t choices[] = {2, 3, 5, 9, 100};
    random_stream stream = {1};
    size_t rounds = test_rounds(2000);
    size_t mixtures = 0;
    for (size_t round = 0; round < rounds; round++) {
        test_game game = whole_game(&stream, 6, choices[round % 5]);
        saddle_settings settings = {
            .weak = round % 2, .exact = round % 3 == 0, .pure_dominators = round % 13 == 0};
        mixtures += check_reduction(&game.view, settings, true);
        game_free(&game);
    }
    assert_true(mixtures > rounds / 20);
}

static void expect_same_survivors(const saddle_game *game, saddle_settings settings,
                                  const saddle_game *exact_game) {
    saddle_result results[2];
    assert_status(saddle_dominance(game, &settings, results), SADDLE_OK);
    settings.exact = true;
    assert_status(saddle_dominance(exact_game, &settings, results + 1), SADDLE_OK);
    for (size_t player = 0; player < 2; player++) {
        saddle_index_list found = results[0].reduction.surviving[player];
        saddle_index_list wanted = results[1].reduction.surviving[player];
        assert_int_equal(found.count, wanted.count);
        assert_memory_equal(found.indices, wanted.indices, found.count * sizeof(size_t));
    }
    saddle_result_clear(results);
    saddle_result_clear(results + 1);
}

/* Rounding splits the ties of mixtures, and each reply may have a unit of its own. */
static void units_and_offsets_change_nothing(void **state) {
    (void)state;
    static const double units[] = {0.1, 1e-290, 1e290 / 3, 1e-7, 7e5};
    random_stream stream = {2};
    for (size_t round = 0; round < test_rounds(1500); round++) {
        random_stream again = stream;
        test_game game = whole_game(&stream, 12, 3 + round % 7);
        test_game moved = whole_game(&again, 12, 3 + round % 7);
        size_t columns = game.view.columns;
        for (size_t k = 0; k < game.view.rows * columns; k++) {
            moved.a[k] = units[(round + (game.b ? k % columns : 0)) % 5] * (game.a[k] + 3);
            if (game.b) {
                moved.b[k] = units[k / columns % 5] * (game.b[k] - 30);
            }
        }
        expect_same_survivors(&moved.view, (saddle_settings){.weak = round % 2}, &game.view);
        game_free(&game);
        game_free(&moved);
    }
}

/* A pivot on a huge payoff must not hide a mixture of the ordinary ones. */
static void huge_payoffs_hide_no_mixture(void **state) {
    (void)state;
    random_stream stream = {7};
    for (size_t round = 0; round < 200; round++) {
        test_game game = game_blank(10 + round % 25, 2 + round % 4, true);
        for (size_t k = 0; k < game.view.rows * game.view.columns; k++) {
            double huge = random_below(&stream, 3) ? -1e12 : 1e9;
            game.a[k] = random_below(&stream, 20) == 0 ? huge : random_uniform(&stream);
        }
        expect_same_survivors(&game.view, (saddle_settings){.weak = round % 3 > 0}, &game.view);
        game_free(&game);
    }
}

static void every_step_holds_in_every_family(void **state) {
    (void)state;
    random_stream stream = {3};
    for (size_t round = 0; round < test_rounds(220); round++) {
        size_t rows = 2 + random_below(&stream, 30);
        test_game game =
            game_general(&stream, round % FAMILY_COUNT, rows, 2 + random_below(&stream, 8));
        check_reduction(&game.view, (saddle_settings){.weak = round % 2, .exact = round % 4 > 1},
                        false);
        game_free(&game);
    }
}

static void each_step_comes_with_its_mixture(void **state) {
    (void)state;
    rational_game game = rational_game_parse(3, 2, "3 0 0 3 1 1", "1 0 1 0 0 5");
    for (int exact = 0; exact < 2; exact++) {
        saddle_result result;
        assert_status(saddle_dominance(&game.view, &(saddle_settings){.exact = exact}, &result),
                      SADDLE_OK);
        const saddle_elimination *steps = result.reduction.steps;
        assert_int_equal(result.reduction.step_count, 3);
        assert_memory_equal(steps[0].weights, ((double[]){0.5, 0.5}), 2 * sizeof(double));
        assert_true(!exact || fractions_are(steps[0].exact_weights, 2, "1/2 1/2"));
        saddle_result_clear(&result);
    }
    rational_game_free(&game);
}

static void exact_sees_what_doubles_cannot(void **state) {
    (void)state;
    const char *hairs[] = {"3 0 0 3 1.499999999999999999999 1.5",
                           "3 0 0 3 2.999999999999999999999 0"};
    for (size_t k = 0; k < 2; k++) {
        rational_game game = rational_game_parse(3, 2, hairs[k], "0 0 0 0 0 0");
        for (int exact = 0; exact < 2; exact++) {
            saddle_result result;
            saddle_settings settings = {.exact = exact, .weak = k == 1, .pure_dominators = k == 1};
            assert_status(saddle_dominance(&game.view, &settings, &result), SADDLE_OK);
            assert_int_equal(result.reduction.step_count, exact);
            saddle_result_clear(&result);
        }
        rational_game_free(&game);
    }
}

/* The lower claim is paid to both, with 2 more to the one who made it and 2 less to the other. */
static void the_travellers_dilemma_unravels(void **state) {
    (void)state;
    size_t n = 16;
    test_game game = game_blank(n, n, true);
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++) {
            game.a[i * n + j] = game.b[j * n + i] =
                fmin((double)i, (double)j) + 2 * ((i < j) - (i > j));
        }
    }
    for (int k = 0; k < 4; k++) {
        saddle_result result;
        assert_status(saddle_dominance(&game.view,
                                       &(saddle_settings){.weak = k % 2, .exact = k / 2}, &result),
                      SADDLE_OK);
        assert_int_equal(result.reduction.step_count, 2 * (n - 1));
        assert_int_equal(result.reduction.surviving[0].indices[0], 0);
        saddle_result_clear(&result);
    }
    game_free(&game);
}

static void limits_and_faults_end_it_cleanly(void **state) {
    (void)state;
    random_stream stream = {4};
    test_game game = game_general(&stream, FAMILY_UNIFORM, 24, 3);
    for (int k = 0; k < 4; k++) {
        saddle_settings settings = {.weak = k % 2, .exact = k / 2};
        sweep_allocations(saddle_dominance, &game.view, settings);
    }
    game_free(&game);
    game = game_general(&stream, FAMILY_UNIFORM, 60, 5);
    saddle_result result;
    for (int exact = 0; exact < 2; exact++) {
        saddle_settings settings = {.exact = exact, .limits.deadline = saddle_now()};
        assert_status(saddle_dominance(&game.view, &settings, &result), SADDLE_TIME_LIMIT);
        saddle_result_clear(&result);
        sweep_cancellations(saddle_dominance, &game.view, settings);
    }
    game.b[7] = NAN;
    assert_status(saddle_dominance(&game.view, NULL, &result), SADDLE_INVALID);
    saddle_result_clear(&result);
    game_free(&game);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_games_agree_with_glpk),
        cmocka_unit_test(units_and_offsets_change_nothing),
        cmocka_unit_test(huge_payoffs_hide_no_mixture),
        cmocka_unit_test(every_step_holds_in_every_family),
        cmocka_unit_test(each_step_comes_with_its_mixture),
        cmocka_unit_test(exact_sees_what_doubles_cannot),
        cmocka_unit_test(the_travellers_dilemma_unravels),
        cmocka_unit_test(limits_and_faults_end_it_cleanly),
    };
    int failed = saddle_setup() ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
    glp_free_env();
    return failed;
}
