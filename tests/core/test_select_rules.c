/* Which rule fits which game, the same strategy for both players, and selection in fractions. */
#include "tests/support/check.h"
#include "tests/support/faults.h"
#include "tests/support/optimal_strategies.h"
#include "tests/support/rationals.h"

#include <string.h>

static const saddle_settings EXACT_ENTROPY = {
    .select = SADDLE_SELECT_MAX_ENTROPY, .include_ranges = true, .exact = true};

/* `fitting` is the advice, which follows what the rule needs. */
static void assert_refused(public_operation call, const saddle_game *game, saddle_rule rule,
                           const char *fitting) {
    for (int exact = 0; exact < 2; exact++) {
        saddle_result result;
        assert_status(call(game, &(saddle_settings){.select = rule, .exact = exact}, &result),
                      SADDLE_NOT_SELECTABLE);
        assert_non_null(strstr(result.reason, fitting));
        saddle_result_clear(&result);
    }
}

static void a_refusal_names_the_rules_that_fit(void **state) {
    (void)state;
    const double hawk[] = {0, 3, 1, 2};
    const double dove[] = {0, 1, 3, 2};
    const double coordinate[] = {2, 0, 0, 1};
    saddle_game symmetric = {.rows = 2, .columns = 2, .a = hawk, .b = dove};
    saddle_game general = {.rows = 2, .columns = 2, .a = (double[]){1, 0, 0, 2}, .b = coordinate};
    saddle_game zero_sum = {.rows = 2, .columns = 2, .a = coordinate};
    assert_refused(saddle_solve, &symmetric, SADDLE_SELECT_MAX_ENTROPY, "select `symmetric`, `wel");
    assert_refused(saddle_solve, &general, SADDLE_SELECT_MAX_ENTROPY, "select `welfare` or");
    assert_refused(saddle_solve, &general, SADDLE_SELECT_SYMMETRIC, "select `welfare` or");
    assert_refused(saddle_solve, &zero_sum, SADDLE_SELECT_SYMMETRIC, "select `max_entropy`, `wel");
    assert_refused(saddle_zerosum, &zero_sum, SADDLE_SELECT_SYMMETRIC, "select `max_entropy` or");
    assert_refused(saddle_zerosum, &zero_sum, SADDLE_SELECT_WELFARE, "select `max_entropy` or");

    saddle_result result;
    assert_status(saddle_zerosum(&general, &EXACT_ENTROPY, &result), SADDLE_NOT_ZERO_SUM);
    saddle_result_clear(&result);
    assert_status(saddle_solve(&general, &(saddle_settings){.select = 99}, &result),
                  SADDLE_INVALID);
    saddle_result_clear(&result);
    assert_status(
        saddle_solve(&symmetric, &(saddle_settings){.select = SADDLE_SELECT_SYMMETRIC}, &result),
        SADDLE_OK);
    assert_true(result.selection.optimal);
    assert_near(result.profile.p[0], 0.5, 1e-15);
    assert_near(result.profile.q[0], 0.5, 1e-15);
    saddle_result_clear(&result);
}

/* Margins, win rates in one matrix, and win rates in two. Tenths are exact only as fractions. */
static test_game symmetric_game(random_stream *stream, size_t kind, bool exact) {
    size_t count = 1 + random_below(stream, 14);
    test_game margins = game_vote_margins(stream, count, 1 + random_below(stream, count));
    test_game game = game_blank(count, count, kind == 2);
    double unit = exact ? 0.125 : 0.1;
    for (size_t k = 0; k < count * count; k++) {
        game.a[k] = kind == 0 ? margins.a[k] : 0.5 + unit * margins.a[k];
        if (game.b) {
            game.b[k] = 0.5 - unit * margins.a[k];
        }
    }
    game_free(&margins);
    return game;
}

static void symmetric_zero_sum_games_get_one_strategy(void **state) {
    (void)state;
    random_stream stream = {1};
    for (size_t round = 0; round < test_rounds(2100); round++) {
        saddle_settings settings = {.exact = round % 5 == 0};
        settings.select = round % 7 < 4 ? (saddle_rule)(round % 7 % 3) : SADDLE_SELECT_ANY;
        test_game game = symmetric_game(&stream, round % 3, settings.exact);
        saddle_result result;
        assert_status((round % 2 ? saddle_solve : saddle_zerosum)(&game.view, &settings, &result),
                      SADDLE_OK);
        const saddle_profile *found = &result.profile;
        assert_true(found->is_equilibrium);
        assert_true(result.selection.optimal || settings.select == SADDLE_SELECT_MAX_ENTROPY);
        assert_memory_equal(found->p, found->q, game.view.rows * sizeof(double));
        for (size_t k = 0; k < game.view.rows && settings.exact; k++) {
            assert_true(mpq_equal(found->exact_p + k, found->exact_q + k));
        }
        saddle_result_clear(&result);
        game_free(&game);
    }
}

static void assert_fractions(rational_game game, const char *p, bool optimal) {
    saddle_result result;
    assert_status(saddle_zerosum(&game.view, &EXACT_ENTROPY, &result), SADDLE_OK);
    assert_true(result.profile.is_equilibrium);
    assert_null(rational_fault(&game.view, &result.profile));
    assert_true(fractions_are(result.profile.exact_p, game.view.rows, p));
    assert_int_equal(result.selection.optimal, optimal);
    saddle_result_clear(&result);
    rational_game_free(&game);
}

static void fractions_are_optimal_only_where_that_is_proven(void **state) {
    (void)state;
    assert_fractions(
        rational_game_parse(4, 3, "0.3 0.2 0.4 0.4 0.3 0.2 0.2 0.4 0.3 0.2 0.4 0.3", NULL),
        "1/3 1/3 1/6 1/6", true);
    assert_fractions(rational_game_parse(3, 2, "1 -1 -1 1 0 0", NULL), "1/3 1/3 1/3", true);
    assert_fractions(rational_game_parse(3, 2, "1 1 1 1 0 0", "0 1 2 0 5 5"), "1/2 1/2 0", true);
    /* The last two rows differ only against a column that is never played. */
    assert_fractions(rational_game_parse(3, 3, "1 -1 5 -1 1 5 -1 1 6", NULL), "1/2 1/4 1/4", true);
    /* The second column holds the first row to at most a quarter. */
    assert_fractions(rational_game_parse(2, 2, "0 -3 0 1", NULL), "1/4 3/4", false);
    /* A tie that only the doubles see. */
    assert_fractions(rational_game_parse(3, 2, "1 -1 -1 1 0 -0.000000000000000000001", NULL),
                     "1/2 1/2 0", true);
}

static void fractions_follow_floating_point(void **state) {
    (void)state;
    random_stream stream = {2};
    saddle_settings floating = EXACT_ENTROPY;
    floating.exact = false;
    for (size_t round = 0; round < test_rounds(1000); round++) {
        size_t rows = 1 + random_below(&stream, round % 20 ? 8 : 30);
        rational_game game = rational_game_from(
            round % 2 ? game_with_draws(&stream, rows, 0.6)
                      : game_zero_sum(&stream, FAMILY_TIED, rows, 1 + random_below(&stream, 8)));
        saddle_result exact;
        saddle_result near;
        assert_status(saddle_zerosum(&game.view, &EXACT_ENTROPY, &exact), SADDLE_OK);
        assert_status(saddle_zerosum(&game.view, &floating, &near), SADDLE_OK);
        assert_true(exact.profile.is_equilibrium && exact.ranges.complete);
        assert_null(rational_fault(&game.view, &exact.profile));
        for (size_t k = 0; k < rows; k++) {
            assert_near(exact.profile.p[k], near.profile.p[k],
                        exact.selection.optimal ? 1e-14 : 1e-9);
            assert_int_equal(mpq_sgn(exact.profile.exact_p + k), near.profile.p[k] > 0);
            assert_near(exact.ranges.most[0][k], near.ranges.most[0][k], 1e-9);
        }
        assert_memory_equal(exact.selection.unique, near.selection.unique,
                            sizeof near.selection.unique);
        assert_true(exact.selection.optimal || !near.selection.unique[0] ||
                    !near.selection.unique[1]);
        saddle_result_clear(&exact);
        saddle_result_clear(&near);
        rational_game_free(&game);
    }
}

int main(void) {
    saddle_setup();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_refusal_names_the_rules_that_fit),
        cmocka_unit_test(symmetric_zero_sum_games_get_one_strategy),
        cmocka_unit_test(fractions_are_optimal_only_where_that_is_proven),
        cmocka_unit_test(fractions_follow_floating_point),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
