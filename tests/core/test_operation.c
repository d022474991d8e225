/* The settings that every operation shares: `include_actions` and `minimize`. */
#include "tests/support/check.h"
#include "tests/support/faults.h"
#include "tests/support/hard_games.h"
#include "tests/support/rationals.h"

static saddle_status verify_evenly(const saddle_game *game, const saddle_settings *settings,
                                   saddle_result *result) {
    static const double ones[] = {1, 1, 1, 1, 1, 1};
    return saddle_verify(game, &(saddle_strategies){.p = ones, .q = ones}, settings, result);
}

static saddle_status solve_for_welfare(const saddle_game *game, const saddle_settings *settings,
                                       saddle_result *result) {
    saddle_settings selecting = *settings;
    selecting.select = SADDLE_SELECT_WELFARE;
    return saddle_solve(game, &selecting, result);
}

static const public_operation OPERATIONS[] = {
    saddle_classify, saddle_zerosum,   saddle_approx,    saddle_solve,      solve_for_welfare,
    verify_evenly,   saddle_enumerate, saddle_dominance, saddle_correlated, saddle_stackelberg};
enum {
    OPERATION_COUNT = sizeof OPERATIONS / sizeof *OPERATIONS
};

static double payoff(const saddle_game *game, size_t player, size_t action, size_t reply) {
    size_t cell = player == 0 ? action * game->columns + reply : reply * game->columns + action;
    return player == 0 ? game->a[cell] : game->b ? game->b[cell] : -game->a[cell];
}

/* `sign` is −1 for costs. */
static void check_actions(const saddle_game *game, const saddle_profile *profile, int sign) {
    size_t counts[2] = {game->rows, game->columns};
    mpq_ptr x = fractions_new(4);
    for (size_t player = 0; player < 2; player++) {
        const double *other = player == 0 ? profile->q : profile->p;
        mpq_srcptr exact_other = player == 0 ? profile->exact_q : profile->exact_p;
        double least = INFINITY;
        for (size_t action = 0; action < counts[player]; action++) {
            mpq_set_ui(x, 0, 1);
            for (size_t reply = 0; reply < counts[1 - player]; reply++) {
                mpq_set_d(x + 1, payoff(game, player, action, reply));
                mpq_set_d(x + 2, other[reply]);
                mpq_mul(x + 1, x + 1, exact_other ? exact_other + reply : x + 2);
                mpq_add(x, x, x + 1);
            }
            double found = profile->action_payoffs[player][action];
            double shortfall = profile->shortfalls[player][action];
            assert_near(found, mpq_get_d(x), 1e-13);
            assert_false(signbit(shortfall) || (found == 0 && signbit(found)));
            assert_near(found + sign * shortfall,
                        profile->action_payoffs[player][0] + sign * profile->shortfalls[player][0],
                        1e-13);
            least = fmin(least, shortfall);
            if (exact_other) {
                assert_true(mpq_equal(x, profile->exact_action_payoffs[player] + action));
                assert_near(saddle_nearest_double(profile->exact_shortfalls[player] + action),
                            shortfall, 0);
            }
        }
        assert_near(least, 0, 0);
    }
    fractions_free(x, 4);
}

static void expect_negated(const double *costs, const double *payoffs, size_t count) {
    assert_int_equal(costs == NULL, payoffs == NULL);
    for (size_t k = 0; costs && payoffs && k < count; k++) {
        assert_near(costs[k], -payoffs[k], 0);
        assert_false(costs[k] == 0 && signbit(costs[k]));
    }
}

static void check_profiles(const saddle_game *costs, const saddle_game *payoffs,
                           const saddle_profile *x, const saddle_profile *y) {
    assert_memory_equal(x->p, y->p, costs->rows * sizeof(double));
    assert_memory_equal(x->q, y->q, costs->columns * sizeof(double));
    assert_near(x->well_supported, y->well_supported, 0);
    expect_negated(x->payoffs, y->payoffs, 2);
    assert_true(!x->exact_payoffs || saddle_nearest_double(x->exact_payoffs + 1) == x->payoffs[1]);
    check_actions(costs, x, -1);
    check_actions(payoffs, y, 1);
}

static void check_results(const saddle_game *costs, const saddle_game *payoffs,
                          const saddle_result *x, const saddle_result *y) {
    if (x->profile.p) {
        check_profiles(costs, payoffs, &x->profile, &y->profile);
    }
    assert_int_equal(x->enumeration.count, y->enumeration.count);
    for (size_t k = 0; k < x->enumeration.count; k++) {
        check_profiles(costs, payoffs, x->enumeration.equilibria + k,
                       y->enumeration.equilibria + k);
    }
    assert_int_equal(x->reduction.step_count, y->reduction.step_count);
    expect_negated(x->classification.u, y->classification.u, costs->columns);
    expect_negated(x->classification.v, y->classification.v, costs->rows);
    expect_negated(&x->classification.witness[0].a, &y->classification.witness[0].a, 1);
    expect_negated(x->transform.u, y->transform.u, costs->columns);
    expect_negated(x->zero_sum_game, y->zero_sum_game, costs->rows * costs->columns);
    expect_negated(&x->selection.bound, &y->selection.bound, 1);
    expect_negated(x->correlation.payoffs, y->correlation.payoffs, 2);
    expect_negated(&x->correlation.bound, &y->correlation.bound, 1);
    assert_near(x->bound, y->bound, 0);
}

static void costs_mirror_payoffs_in_every_operation(void **state) {
    (void)state;
    random_stream stream = {1};
    for (size_t round = 0; round < test_rounds(90); round++) {
        size_t rows = 1 + random_below(&stream, 5);
        size_t columns = 1 + random_below(&stream, 5);
        random_stream again = stream;
        rational_game costs = rational_game_random(&stream, rows, columns, round % 3, 4);
        rational_game payoffs = rational_game_random(&again, rows, columns, round % 3, 4);
        for (size_t k = 0; k < (round % 3 ? 2 : 1) * rows * columns; k++) {
            mpq_neg(payoffs.cells + k, payoffs.cells + k);
        }
        rational_game_refresh(&payoffs);
        for (size_t k = 0; k < OPERATION_COUNT; k++) {
            saddle_settings settings = {
                .exact = round % 2, .include_actions = true, .include_game = true};
            saddle_result x;
            saddle_result y;
            saddle_status status = OPERATIONS[k](&payoffs.view, &settings, &y);
            assert_true(status == SADDLE_OK || status == SADDLE_NOT_ZERO_SUM);
            settings.minimize = true;
            assert_status(OPERATIONS[k](&costs.view, &settings, &x), status);
            check_results(&costs.view, &payoffs.view, &x, &y);
            saddle_result_clear(&x);
            saddle_result_clear(&y);
        }
        rational_game_free(&costs);
        rational_game_free(&payoffs);
    }
}

static void with_one_matrix_player_1_pays_player_2(void **state) {
    (void)state;
    rational_game game = rational_game_parse(3, 2, "1 4 3 2 5 6", NULL);
    saddle_settings settings = {.exact = true, .minimize = true, .include_actions = true};
    saddle_result result;
    assert_status(saddle_zerosum(&game.view, &settings, &result), SADDLE_OK);
    assert_true(fractions_are(result.profile.exact_p, 3, "1/4 3/4 0"));
    assert_true(fractions_are(result.profile.exact_payoffs, 2, "5/2 -5/2"));
    assert_true(fractions_are(result.profile.exact_action_payoffs[0], 3, "5/2 5/2 11/2"));
    assert_true(fractions_are(result.profile.exact_shortfalls[0], 3, "0 0 3"));
    saddle_result_clear(&result);
    rational_game_free(&game);
}

static void a_passed_deadline_keeps_its_answer(void **state) {
    (void)state;
    random_stream stream = {2};
    test_game game = game_correlated(&stream, 200, 200, -0.9);
    saddle_settings settings = {
        .limits.deadline = saddle_now(), .minimize = true, .include_actions = true};
    saddle_result result;
    assert_status(saddle_solve(&game.view, &settings, &result), SADDLE_OK);
    assert_true(result.timed_out);
    check_actions(&game.view, &result.profile, -1);
    saddle_result_clear(&result);
    game_free(&game);
}

static void faults_end_both_cleanly(void **state) {
    (void)state;
    random_stream stream = {3};
    rational_game game = rational_game_random(&stream, 4, 5, true, 9);
    saddle_settings settings = {.minimize = true, .include_actions = true};
    sweep_allocations(saddle_solve, &game.view, settings);
    sweep_allocations(saddle_enumerate, &game.view, settings);
    settings.exact = true;
    sweep_allocations(saddle_solve, &game.view, settings);
    rational_game_free(&game);
    game = rational_game_random(&stream, 70, 70, true, 9);
    for (int exact = 0; exact < 2; exact++) {
        settings.exact = exact;
        sweep_cancellations(saddle_solve, &game.view, settings);
    }
    rational_game_free(&game);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(costs_mirror_payoffs_in_every_operation),
        cmocka_unit_test(with_one_matrix_player_1_pays_player_2),
        cmocka_unit_test(a_passed_deadline_keeps_its_answer),
        cmocka_unit_test(faults_end_both_cleanly),
    };
    return saddle_setup() ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
}
