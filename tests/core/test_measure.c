#include "tests/support/check.h"
#include "tests/support/games.h"
#include "tests/support/judge.h"

#include <float.h>

static saddle_result verify(saddle_game game, const double *p, const double *q) {
    saddle_result result;
    assert_status(saddle_verify(&game, &(saddle_strategies){.p = p, .q = q}, NULL, &result),
                  SADDLE_OK);
    return result;
}

static void known_profile_has_known_figures(void **state) {
    (void)state;
    saddle_result result = verify((saddle_game){2, 2, .a = (double[]){3, -1, -2, 1}},
                                  (double[]){0.5, 0.5}, (double[]){1, 0});
    assert_near(result.profile.payoffs[0], 0.5, 0);
    assert_near(result.profile.payoffs[1], -0.5, 0);
    assert_near(result.profile.well_supported, 5, 0);
    assert_near(result.profile.nash, 2.5, 0);
    assert_near(result.profile.relative, 1, 0);
    assert_false(result.profile.is_equilibrium);
    assert_int_equal(result.best_responses[0].count, 1);
    assert_int_equal(result.best_responses[0].indices[0], 0);
    assert_int_equal(result.best_responses[1].count, 1);
    assert_int_equal(result.best_responses[1].indices[0], 1);
    saddle_result_clear(&result);
}

static void draw_weights(random_stream *stream, double *weights, size_t count) {
    for (size_t k = 0; k < count; k++) {
        weights[k] = k == count / 2 ? 1 : (double)random_below(stream, 3);
    }
}

static void figures_match_their_definitions(void **state) {
    (void)state;
    random_stream stream = {1};
    for (size_t round = 0; round < test_rounds(3000); round++) {
        size_t most = round % 101 == 0 ? 300 : 20; /* a large game is summed in several lanes */
        size_t rows = 1 + random_below(&stream, most);
        size_t columns = 1 + random_below(&stream, most);
        test_game game = (round % 2 ? game_general : game_zero_sum)(&stream, round % FAMILY_COUNT,
                                                                    rows, columns);
        double p[300];
        double q[300];
        draw_weights(&stream, p, rows);
        draw_weights(&stream, q, columns);
        saddle_result result = verify(game.view, p, q);
        saddle_profile truth = judge_profile(&game.view, &result.profile);
        double size = 0;
        for (size_t k = 0; k < rows * columns; k++) {
            size = fmax(size, fmax(fabs(game.a[k]), game.b ? fabs(game.b[k]) : 0));
        }
        /* An offset must cost no digits, so the error is judged against the spread. */
        double error = 1e-14 * (round % FAMILY_COUNT == FAMILY_OFFSET ? 10 : size);
        assert_near(result.profile.well_supported, truth.well_supported, error);
        assert_near(result.profile.nash, truth.nash, error);
        assert_near(result.profile.relative, truth.relative, 1e-14);
        assert_near(result.profile.payoffs[0], truth.payoffs[0], 1e-14 * size);
        assert_near(result.profile.payoffs[1], truth.payoffs[1], 1e-14 * size);
        assert_int_equal(result.profile.is_equilibrium, truth.is_equilibrium);
        saddle_result_clear(&result);
        game_free(&game);
    }
}

static void expect_shortfall(saddle_game game, const double *p, const double *q, double expected) {
    saddle_result result = verify(game, p, q);
    assert_false(result.profile.is_equilibrium);
    assert_near(result.profile.well_supported, expected, 1e-12 * expected);
    saddle_result_clear(&result);
}

static void extreme_payoffs_hide_no_shortfall(void **state) {
    (void)state;
    const double half[] = {0.5, 0.5, 0};
    expect_shortfall((saddle_game){2, 2, .a = (double[]){1e12 + 2, 1e12, 1e12, 1e12 + 1}}, half,
                     half, 0.5);
    expect_shortfall((saddle_game){3, 2, .a = (double[]){2, 0, 0, 1, -1e300, 0}}, half, half, 0.5);
    expect_shortfall((saddle_game){2, 2, .a = (double[]){2e-310, 0, 0, 1e-310}}, half, half,
                     0.5e-310);
    expect_shortfall((saddle_game){2, 2, .a = (double[]){DBL_MAX, -DBL_MAX, -DBL_MAX, DBL_MAX}},
                     half, (double[]){0.625, 0.375}, DBL_MAX / 2);
    expect_shortfall((saddle_game){2, 2, .a = (double[]){0, 0, 0, DBL_MAX}, .b = (double[4]){0}},
                     (double[]){1, 0}, (double[]){1, DBL_TRUE_MIN}, DBL_MAX * DBL_TRUE_MIN);
}

static void a_ruinous_favourite_hides_no_best_response(void **state) {
    (void)state;
    saddle_result result = verify((saddle_game){3, 1, .a = (double[]){-1e30, 1, 2}},
                                  (double[]){1, 0, 0}, (double[]){1});
    assert_int_equal(result.best_responses[0].count, 1);
    assert_int_equal(result.best_responses[0].indices[0], 2);
    saddle_result_clear(&result);
}

static void huge_payoffs_that_cancel_hide_no_best_response(void **state) {
    (void)state;
    saddle_game game = {3, 2, .a = (double[]){1e15, -1e15, 0, 0, 1e-6, 1e-6}, .b = (double[6]){0}};
    expect_shortfall(game, (double[]){0.75, 0.25, 0}, (double[]){0.5, 0.5}, 1e-6);
}

static void bad_weights_and_payoffs_are_refused(void **state) {
    (void)state;
    const double good[] = {1, 1};
    const double bad[][2] = {{0, 0}, {-1, 2}, {NAN, 1}, {INFINITY, 1}};
    saddle_result result;
    for (size_t k = 0; k < 4; k++) {
        assert_status(saddle_verify(&(saddle_game){1, 2, .a = good},
                                    &(saddle_strategies){.p = good, .q = bad[k]}, NULL, &result),
                      SADDLE_INVALID);
        saddle_result_clear(&result);
    }
    for (size_t k = 2; k < 4; k++) {
        assert_status(saddle_verify(&(saddle_game){1, 2, .a = good, .b = bad[k]},
                                    &(saddle_strategies){.p = good, .q = good}, NULL, &result),
                      SADDLE_INVALID);
        saddle_result_clear(&result);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(known_profile_has_known_figures),
        cmocka_unit_test(figures_match_their_definitions),
        cmocka_unit_test(extreme_payoffs_hide_no_shortfall),
        cmocka_unit_test(a_ruinous_favourite_hides_no_best_response),
        cmocka_unit_test(huge_payoffs_that_cancel_hide_no_best_response),
        cmocka_unit_test(bad_weights_and_payoffs_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
