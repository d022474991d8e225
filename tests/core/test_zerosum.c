#include "tests/support/awkward_games.h"
#include "tests/support/benchmark_games.h"
#include "tests/support/check.h"
#include "tests/support/judge.h"

#include <string.h>

typedef struct {
    double value;
    unsigned fallbacks;
    saddle_method method;
} outcome;

/* Solves, and has the independent judge confirm the equilibrium. */
static outcome solve(const test_game *game, saddle_engine engine, const char *name) {
    saddle_result result;
    saddle_status status =
        saddle_zerosum(&game->view, &(saddle_settings){.engine = engine}, &result);
    if (status != SADDLE_OK || !result.profile.is_equilibrium ||
        !judge_profile(&game->view, &result.profile).is_equilibrium) {
        fail_msg("%s, %zu by %zu, engine %d: %s, and no equilibrium", name, game->view.rows,
                 game->view.columns, (int)engine, saddle_status_name(status));
    }
    outcome found = {result.profile.payoffs[0], result.fallbacks, result.method};
    saddle_result_clear(&result);
    return found;
}

static void engines_agree_on_disguised_games_at_every_scale(void **state) {
    (void)state;
    const game_family families[] = {FAMILY_UNIFORM, FAMILY_TIED, FAMILY_DUPLICATES, FAMILY_LOW_RANK,
                                    FAMILY_BLOTTO};
    random_stream stream = {5};
    for (size_t round = 0; round < test_rounds(1300); round++) {
        double scale = pow(10, (double)(round % 13) - 6);
        test_game game = game_disguised(&stream, families[round % 5], 1 + random_below(&stream, 24),
                                        1 + random_below(&stream, 24), scale);
        outcome found[3];
        for (int engine = SADDLE_ENGINE_AUTO; engine <= SADDLE_ENGINE_SIMPLEX; engine++) {
            found[engine] = solve(&game, engine, family_name(families[round % 5]));
        }
        /* Only a unique equilibrium fixes the payoff in a game that is not zero-sum as it stands.
         */
        if (families[round % 5] == FAMILY_UNIFORM) {
            assert_near(found[1].value, found[0].value, 1e-11 * scale);
            assert_near(found[2].value, found[0].value, 1e-11 * scale);
        }
        game_free(&game);
    }
}

static void engines_agree_on_the_value_in_every_family(void **state) {
    (void)state;
    random_stream stream = {6};
    for (size_t round = 0; round < test_rounds(660); round++) {
        game_family family = round % FAMILY_COUNT;
        size_t least = round < FAMILY_COUNT ? 110 : 12;
        test_game game = game_zero_sum(&stream, family, least + random_below(&stream, 20),
                                       least + random_below(&stream, 20));
        double unit = family == FAMILY_HUGE ? 1e200 : family == FAMILY_TINY ? 1e-200 : 1;
        double value = solve(&game, SADDLE_ENGINE_AUTO, family_name(family)).value;
        double error = 1e-10 * unit + 1e-15 * fabs(value);
        outcome interior = solve(&game, SADDLE_ENGINE_INTERIOR, family_name(family));
        assert_true(interior.method == SADDLE_METHOD_INTERIOR_POINT ||
                    interior.method == SADDLE_METHOD_PURE);
        assert_near(interior.value, value, error);
        assert_near(solve(&game, SADDLE_ENGINE_SIMPLEX, family_name(family)).value, value, error);
        game_free(&game);
    }
}

static void small_games_of_every_kind_are_solved(void **state) {
    (void)state;
    random_stream stream = {7};
    for (size_t round = 0; round < test_rounds(6000); round++) {
        size_t rows = 1 + random_below(&stream, round % 10 ? 8 : 40);
        size_t columns = 1 + random_below(&stream, round % 10 ? 8 : 40);
        game_family family = round % FAMILY_COUNT;
        size_t kind = round % awkward_count();
        test_game games[] = {game_zero_sum(&stream, family, rows, columns),
                             game_disguised(&stream, family, rows, columns, 1),
                             game_awkward(&stream, kind, rows, columns)};
        for (size_t k = 0; k < 3; k++) {
            solve(&games[k], SADDLE_ENGINE_AUTO, k < 2 ? family_name(family) : awkward_name(kind));
            game_free(&games[k]);
        }
    }
}

static void large_games_of_every_family_stay_on_the_fast_path(void **state) {
    (void)state;
    const size_t shapes[][2] = {{400, 400}, {120, 900}, {1, 20000}, {5, 20000}, {20000, 5}};
    random_stream stream = {8};
    for (game_family family = 0; family < FAMILY_COUNT; family++) {
        for (size_t k = 0; k < sizeof shapes / sizeof *shapes; k++) {
            test_game game = game_zero_sum(&stream, family, shapes[k][0], shapes[k][1]);
            assert_int_equal(solve(&game, SADDLE_ENGINE_AUTO, family_name(family)).fallbacks, 0);
            game_free(&game);
        }
    }
}

static void large_awkward_games_are_solved(void **state) {
    (void)state;
    random_stream stream = {9};
    for (size_t kind = 0; kind < awkward_count(); kind++) {
        test_game game = game_awkward(&stream, kind, 200, 220);
        solve(&game, SADDLE_ENGINE_AUTO, awkward_name(kind));
        game_free(&game);
    }
    test_game game = game_zero_sum(&stream, FAMILY_NEARLY_SINGULAR, 800, 800);
    assert_int_equal(solve(&game, SADDLE_ENGINE_AUTO, "nearly singular").fallbacks, 0);
    game_free(&game);
}

static void every_kind_of_the_benchmark_stays_on_the_fast_path(void **state) {
    (void)state;
    for (size_t round = 0; round < test_rounds(benchmark_kind_count()); round++) {
        size_t kind = round % benchmark_kind_count();
        test_game game = game_benchmark(kind, 300, round);
        assert_int_equal(solve(&game, SADDLE_ENGINE_AUTO, benchmark_kind_name(kind)).fallbacks, 0);
        game_free(&game);
    }
}

/* Without the continuation, every engine fails on most of these. */
static void large_games_with_outliers_of_both_signs_are_solved(void **state) {
    (void)state;
    random_stream stream = {11};
    for (size_t round = 0; round < test_rounds(6); round++) {
        test_game game = game_of_outliers(&stream, 300, 1e9, 1e12);
        assert_int_equal(solve(&game, SADDLE_ENGINE_AUTO, "outliers").fallbacks, 0);
        game_free(&game);
    }
}

/* Which games defeat an engine depends on the processor's rounding, so this looks among many. */
static void each_fallback_solves_games_that_the_engines_before_it_do_not(void **state) {
    (void)state;
    random_stream stream = {12};
    size_t solved_by[SADDLE_METHOD_EXACT_PIVOTING + 1] = {0};
    for (size_t round = 0; round < 2000; round++) {
        test_game game = game_of_outliers(&stream, 6 + round % 6, 1e30, 1e18);
        solved_by[solve(&game, SADDLE_ENGINE_AUTO, "outliers").method]++;
        game_free(&game);
    }
    assert_true(solved_by[SADDLE_METHOD_INTERIOR_POINT] > 0);
    assert_true(solved_by[SADDLE_METHOD_EXACT_PIVOTING] > 0);
}

/* One player's payoffs are blurred by an offset, and the other's are sharp. */
static void an_offset_for_one_player_spoils_neither_strategy(void **state) {
    (void)state;
    random_stream stream = {10};
    for (int player = 0; player < 2; player++) {
        test_game game = game_disguised(&stream, FAMILY_UNIFORM, 150, 150, 1);
        for (size_t k = 0; k < game.view.rows * game.view.columns; k++) {
            (player ? game.b : game.a)[k] += 1e10;
        }
        assert_int_equal(solve(&game, SADDLE_ENGINE_AUTO, "offset").fallbacks, 0);
        game_free(&game);
    }
}

static void simple_answers_come_out_correctly_rounded(void **state) {
    (void)state;
    saddle_game game = {3, 3, .a = (double[]){3, -1, 0, -2, 1, 4, 5, -1e12, 2}};
    saddle_result result;
    assert_status(saddle_zerosum(&game, NULL, &result), SADDLE_OK);
    assert_memory_equal(result.profile.p, ((double[]){3.0 / 7, 4.0 / 7, 0}), 3 * sizeof(double));
    assert_memory_equal(result.profile.q, ((double[]){2.0 / 7, 5.0 / 7, 0}), 3 * sizeof(double));
    assert_near(result.profile.payoffs[0], 1.0 / 7, 0);
    saddle_result_clear(&result);
}

static void an_equilibrium_below_the_doubles_is_refused_with_its_reason(void **state) {
    (void)state;
    saddle_game game = {2, 2, .a = (double[]){1e-200, 0, 0, 1e200}};
    saddle_result result;
    assert_status(saddle_zerosum(&game, NULL, &result), SADDLE_INVALID);
    assert_non_null(strstr(result.reason, "too small for a double"));
    saddle_result_clear(&result);
    assert_status(saddle_zerosum(&game, &(saddle_settings){.exact = true}, &result), SADDLE_OK);
    assert_int_equal(mpq_sgn(result.profile.exact_p + 1), 1);
    assert_int_equal(mpq_sgn(result.profile.exact_epsilon), 0);
    saddle_result_clear(&result);
}

static void a_general_game_needs_a_tolerance(void **state) {
    (void)state;
    saddle_game game = {2, 3, .a = (double[]){3, -1, 0, -2, 1, 4},
                        .b = (double[]){-3, 1.01, 0, 2, -1, -4}};
    saddle_result result;
    assert_status(saddle_zerosum(&game, NULL, &result), SADDLE_NOT_ZERO_SUM);
    assert_true(result.classification.witness_count > 0);
    saddle_result_clear(&result);
    assert_status(saddle_zerosum(&game, &(saddle_settings){.tolerance = 0.02}, &result), SADDLE_OK);
    assert_at_most(judge_profile(&game, &result.profile).well_supported, 0.04);
    saddle_result_clear(&result);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(engines_agree_on_disguised_games_at_every_scale),
        cmocka_unit_test(engines_agree_on_the_value_in_every_family),
        cmocka_unit_test(small_games_of_every_kind_are_solved),
        cmocka_unit_test(large_games_of_every_family_stay_on_the_fast_path),
        cmocka_unit_test(large_awkward_games_are_solved),
        cmocka_unit_test(every_kind_of_the_benchmark_stays_on_the_fast_path),
        cmocka_unit_test(large_games_with_outliers_of_both_signs_are_solved),
        cmocka_unit_test(each_fallback_solves_games_that_the_engines_before_it_do_not),
        cmocka_unit_test(an_offset_for_one_player_spoils_neither_strategy),
        cmocka_unit_test(simple_answers_come_out_correctly_rounded),
        cmocka_unit_test(an_equilibrium_below_the_doubles_is_refused_with_its_reason),
        cmocka_unit_test(a_general_game_needs_a_tolerance),
    };
    return saddle_setup() ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
}
