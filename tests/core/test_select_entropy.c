/* The equilibrium of greatest entropy and the ranges, against GLPK on the textbook program. */
#include "tests/support/awkward_games.h"
#include "tests/support/check.h"
#include "tests/support/judge.h"
#include "tests/support/optimal_strategies.h"

#include <stdlib.h>

static const double ACCURACY = 1e-9;
static const saddle_settings ENTROPY = {.select = SADDLE_SELECT_MAX_ENTROPY};
static const saddle_settings BOTH = {.select = SADDLE_SELECT_MAX_ENTROPY, .include_ranges = true};

static size_t actions_of(const saddle_game *game, size_t player) {
    return player == 0 ? game->rows : game->columns;
}

static const double *strategy_of(const saddle_result *result, size_t player) {
    return player == 0 ? result->profile.p : result->profile.q;
}

static saddle_result proven(const saddle_game *game, const saddle_settings *settings) {
    saddle_result result;
    assert_status(saddle_zerosum(game, settings, &result), SADDLE_OK);
    assert_true(result.selection.optimal && result.profile.is_equilibrium);
    assert_true(result.ranges.complete || !settings->include_ranges);
    assert_at_most(judge_profile(game, &result.profile).relative, ACCURACY);
    return result;
}

static void assert_all_near(const double *values, const double *expected, size_t count) {
    for (size_t k = 0; k < count; k++) {
        assert_near(values[k], expected[k], ACCURACY);
    }
}

static void assert_greatest_entropy(const saddle_game *game, const saddle_result *result) {
    assert_at_most(strategies_entropy_gap(game, 0, result->profile.p), ACCURACY);
    assert_at_most(strategies_entropy_gap(game, 1, result->profile.q), ACCURACY);
}

static test_game tied_game(random_stream *stream, size_t round, size_t largest) {
    static const game_family families[] = {FAMILY_TIED, FAMILY_SPARSE, FAMILY_DUPLICATES,
                                           FAMILY_LOW_RANK, FAMILY_BLOTTO};
    size_t rows = 1 + random_below(stream, largest);
    size_t columns = 1 + random_below(stream, largest);
    size_t kind = round % 7;
    return kind == 5   ? game_with_draws(stream, rows, random_uniform(stream))
           : kind == 6 ? game_vote_margins(stream, rows, columns)
                       : game_zero_sum(stream, families[kind], rows, columns);
}

static void copies_share_their_weight(void **state) {
    (void)state;
    const double a[] = {0, -1, 1, 1, 1, 0, -1, -1, -1, 1, 0, 0, -1, 1, 0, 0};
    const double expected[] = {1.0 / 3, 1.0 / 3, 1.0 / 6, 1.0 / 6};
    saddle_game game = {.rows = 4, .columns = 4, .a = a};
    saddle_result result = proven(&game, &BOTH);
    for (size_t player = 0; player < 2; player++) {
        assert_all_near(strategy_of(&result, player), expected, 4);
        assert_all_near(result.ranges.least[player], (double[]){1.0 / 3, 1.0 / 3, 0, 0}, 4);
        assert_all_near(result.ranges.most[player], (double[]){1.0 / 3, 1.0 / 3, 1.0 / 3, 1.0 / 3},
                        4);
        assert_false(result.selection.unique[player]);
    }
    saddle_result_clear(&result);
    assert_status(saddle_solve(&game, &ENTROPY, &result), SADDLE_OK);
    assert_true(result.selection.optimal);
    assert_all_near(result.profile.q, expected, 4);
    saddle_result_clear(&result);
}

static void blotto_plays_every_playable_plan(void **state) {
    (void)state;
    test_game game = game_colonel(4, 10, true);
    saddle_result result = proven(&game.view, &ENTROPY);
    size_t played = 0;
    for (size_t k = 0; k < game.view.rows; k++) {
        played += result.profile.p[k] > 0;
    }
    assert_int_equal(played, 146);
    assert_greatest_entropy(&game.view, &result);
    saddle_result_clear(&result);
    game_free(&game);
}

/* Its reduced tables are so degenerate that their rounding leaves no equilibrium in doubles. */
static void blotto_by_fields_needs_no_fallback(void **state) {
    (void)state;
    test_game game = game_colonel(4, 16, false);
    saddle_result result = proven(&game.view, &ENTROPY);
    assert_int_equal(result.fallbacks, 0);
    saddle_result_clear(&result);
    game_free(&game);
}

static void optimality_conditions_hold_among_ties(void **state) {
    (void)state;
    random_stream stream = {1};
    for (size_t round = 0; round < test_rounds(1500); round++) {
        test_game game = tied_game(&stream, round, round % 10 ? 12 : 50);
        saddle_result result = proven(&game.view, &ENTROPY);
        assert_greatest_entropy(&game.view, &result);
        saddle_result_clear(&result);
        game_free(&game);
    }
}

static void assert_ranges(const saddle_game *game, const saddle_result *result, size_t player) {
    glp_prob *program = strategies_program(game, player);
    double *objective = calloc(actions_of(game, player), sizeof(double));
    bool unique = true;
    for (size_t k = 0; k < actions_of(game, player); k++) {
        objective[k] = 1;
        double most = strategies_maximum(program, objective);
        objective[k] = -1;
        double least = -strategies_maximum(program, objective);
        objective[k] = 0;
        assert_near(result->ranges.most[player][k], most, ACCURACY);
        assert_near(result->ranges.least[player][k], least, ACCURACY);
        unique = unique && most - least <= ACCURACY;
    }
    assert_int_equal(result->selection.unique[player], unique);
    free(objective);
    glp_delete_prob(program);
}

static void ranges_agree_with_glpk(void **state) {
    (void)state;
    random_stream stream = {2};
    for (size_t round = 0; round < test_rounds(2000); round++) {
        test_game game = tied_game(&stream, round, round % 50 ? 8 : 30);
        saddle_result result = proven(&game.view, &(saddle_settings){.include_ranges = true});
        assert_ranges(&game.view, &result, 0);
        assert_ranges(&game.view, &result, 1);
        saddle_result_clear(&result);
        game_free(&game);
    }
}

/* In reverse order, in another unit, and in two of three rounds behind a disguise. */
static test_game restate(random_stream *stream, const test_game *game, size_t round) {
    size_t rows = game->view.rows;
    size_t columns = game->view.columns;
    double offset = round % 2 ? 0.3 : 1000.3;
    uint64_t seed = random_bits(stream);
    test_game other = game_blank(rows, columns, round % 3 > 0);
    for (size_t k = 0; k < rows * columns; k++) {
        double cell = game->a[rows * columns - 1 - k];
        other.a[k] = 0.1 * cell + offset;
        if (round % 3 == 1) {
            other.b[k] = 1 - other.a[k];
        } else if (round % 3 == 2) {
            other.a[k] += random_uniform(&(random_stream){seed + k % columns});
            other.b[k] = random_uniform(&(random_stream){seed - 1 - k / columns}) - 0.7 * cell;
        }
    }
    return other;
}

static void assert_same_in_reverse(const saddle_game *game, const saddle_game *other,
                                   const saddle_settings *settings) {
    saddle_result first = proven(game, &BOTH);
    saddle_result second;
    assert_status(saddle_zerosum(other, settings, &second), SADDLE_OK);
    assert_true(second.profile.is_equilibrium && second.selection.optimal &&
                second.ranges.complete);
    for (size_t player = 0; player < 2; player++) {
        size_t last = actions_of(game, player) - 1;
        for (size_t k = 0; k <= last; k++) {
            assert_near(strategy_of(&second, player)[last - k], strategy_of(&first, player)[k],
                        ACCURACY);
            assert_near(second.ranges.most[player][last - k], first.ranges.most[player][k],
                        ACCURACY);
        }
        assert_int_equal(second.selection.unique[player], first.selection.unique[player]);
    }
    saddle_result_clear(&first);
    saddle_result_clear(&second);
}

static void order_unit_and_disguise_change_nothing(void **state) {
    (void)state;
    random_stream stream = {3};
    for (size_t round = 0; round < test_rounds(1500); round++) {
        test_game game = tied_game(&stream, round, 16);
        test_game other = restate(&stream, &game, round);
        assert_same_in_reverse(&game.view, &other.view, &BOTH);
        game_free(&game);
        game_free(&other);
    }
}

/* With no offset, u is 0 but for its rounding, which must not break the ties. */
static void each_player_may_have_their_own_unit(void **state) {
    (void)state;
    const double units[][2] = {{1e-6, 1e6}, {0.1, 0.3}, {0.7, 0.01}, {1e150, 1e-150}};
    random_stream stream = {6};
    for (size_t round = 0; round < test_rounds(600); round++) {
        test_game game = game_with_draws(&stream, 3 + random_below(&stream, 6), 0.5);
        size_t count = game.view.rows * game.view.columns;
        test_game other = game_blank(game.view.rows, game.view.columns, true);
        for (size_t k = 0; k < count; k++) {
            other.a[k] = units[round % 4][0] * game.a[count - 1 - k];
            other.b[k] = -units[round % 4][1] * game.a[count - 1 - k];
        }
        saddle_settings settings = BOTH;
        settings.tolerance = round % 3 == 0 ? 1e-160 : 0;
        assert_same_in_reverse(&game.view, &other.view, &settings);
        game_free(&game);
        game_free(&other);
    }
}

/* A fourth action that trails by a hair is unplayable, unless rounding explains the hair. */
static void only_rounding_makes_a_tie(void **state) {
    (void)state;
    for (int digits = 3; digits <= 13; digits++) {
        double hair = pow(10, -digits);
        const double a[] = {0, -1, 1, 1, 0, -1, -1, 1, 0, 0.5 - hair, -0.5 - hair, -hair};
        saddle_result result = proven(&(saddle_game){.rows = 4, .columns = 3, .a = a}, &ENTROPY);
        assert_true(result.profile.p[3] == 0 && result.selection.unique[0]);
        saddle_result_clear(&result);
    }
    const double a[] = {0, -1, 1, 1, 0, -1, -1, 1, 0, nextafter(0.5, 0), nextafter(-0.5, -1), 0};
    saddle_result result = proven(&(saddle_game){.rows = 4, .columns = 3, .a = a}, &ENTROPY);
    assert_true(result.profile.p[3] > 0.1 && !result.selection.unique[0]);
    saddle_result_clear(&result);
}

/* Noise breaks every tie and leaves weights of its own size, and of its square. */
static void ties_broken_by_noise_agree_with_exact_arithmetic(void **state) {
    (void)state;
    random_stream stream = {5};
    for (size_t round = 0; round < test_rounds(100); round++) {
        test_game game = game_vote_margins(&stream, 12, 6);
        for (size_t k = 0; k < game.view.rows * game.view.columns; k++) {
            game.a[k] += 1e-7 * random_uniform(&stream);
        }
        saddle_result result = proven(&game.view, &BOTH);
        saddle_result exact;
        assert_status(saddle_zerosum(&game.view, &(saddle_settings){.exact = true}, &exact),
                      SADDLE_OK);
        for (size_t k = 0; k < game.view.rows; k++) {
            assert_at_most(result.ranges.least[0][k] - 1e-6, exact.profile.p[k]);
            assert_at_most(exact.profile.p[k], result.ranges.most[0][k] + 1e-6);
        }
        saddle_result_clear(&result);
        saddle_result_clear(&exact);
        game_free(&game);
    }
}

/* Rows 0 and 1 dominate. Column 2 is best only against a mixture of them, and column 3 never. */
static void separable_games_spread_the_dominant_actions(void **state) {
    (void)state;
    const double payoffs[2][12] = {{1, 2, 3, 4, 1, 2, 3, 4, 0, 1, 2, 3},
                                   {3, 0, 2, 1, 0, 3, 2, 1, 0, 0, 0, 9}};
    for (size_t leader = 0; leader < 2; leader++) {
        test_game game = game_blank(3 + leader, 4 - leader, true);
        for (size_t k = 0; k < 12; k++) {
            size_t cell = leader == 0 ? k : k % 4 * 3 + k / 4;
            game.a[cell] = payoffs[leader][k];
            game.b[cell] = payoffs[1 - leader][k];
        }
        saddle_result result = proven(&game.view, &BOTH);
        assert_int_equal(result.classification.kind, SADDLE_SEPARABLE);
        assert_all_near(strategy_of(&result, leader), (double[]){0.5, 0.5, 0}, 3);
        assert_all_near(strategy_of(&result, 1 - leader), (double[]){0, 0, 1, 0}, 4);
        assert_all_near(result.ranges.most[leader], (double[]){1, 1, 0}, 3);
        assert_all_near(result.ranges.most[1 - leader], (double[]){1, 1, 1, 0}, 4);
        assert_all_near(result.ranges.least[1 - leader], (double[]){0, 0, 0, 0}, 4);
        assert_false(result.selection.unique[0] || result.selection.unique[1]);
        saddle_result_clear(&result);
        game_free(&game);
    }
}

/* Against the two dominant rows, the third column ties with an even mixture of the others, or
 * trails it by 1. */
static void separable_games_keep_their_ties_and_their_leads(void **state) {
    (void)state;
    const double sizes[] = {2e9, 2e9, 200, 2e9};
    const double units[] = {1, 1, 10, 7};
    for (size_t round = 0; round < 8; round++) {
        bool trails = round % 2;
        double size = sizes[round / 2];
        double a[6] = {0};
        double b[] = {2 * size, 0, size, 0, 2 * size, size - trails};
        for (size_t k = 0; k < 6; k++) {
            b[k] = (b[k] + 1e6) / units[round / 2];
        }
        saddle_settings settings = BOTH;
        settings.exact = round < 2;
        saddle_result result;
        assert_status(saddle_zerosum(&(saddle_game){2, 3, .a = a, .b = b}, &settings, &result),
                      SADDLE_OK);
        assert_true(result.selection.optimal);
        assert_near(result.profile.q[2], trails ? 0 : 1.0 / 3, ACCURACY);
        assert_true(result.ranges.complete);
        assert_near(result.ranges.most[1][2], !trails, 0);
        saddle_result_clear(&result);
    }
}

/* Win rates that were rounded apart sum to 1 only nearly. */
static void a_tolerance_selects_in_the_nearby_game(void **state) {
    (void)state;
    const double a[] = {0.5, 0.333, 0.667, 0.667, 0.5, 0.333, 0.333, 0.667, 0.5, 0.333, 0.667, 0.5};
    const double b[] = {0.5, 0.666, 0.333, 0.333, 0.5, 0.667, 0.667, 0.334, 0.5, 0.667, 0.333, 0.5};
    saddle_settings settings = BOTH;
    settings.tolerance = 0.002;
    saddle_result result;
    assert_status(saddle_zerosum(&(saddle_game){4, 3, a, b, NULL, NULL}, &settings, &result),
                  SADDLE_OK);
    assert_true(result.selection.optimal && result.ranges.complete);
    assert_all_near(result.profile.p, (double[]){1.0 / 3, 1.0 / 3, 1.0 / 6, 1.0 / 6}, 4);
    saddle_result_clear(&result);
}

static void awkward_games_get_an_equilibrium_within_its_ranges(void **state) {
    (void)state;
    random_stream stream = {4};
    size_t rounds = test_rounds(20) * awkward_count();
    size_t optimal = 0;
    for (size_t round = 0; round < rounds; round++) {
        test_game game = game_awkward(&stream, round % awkward_count(),
                                      1 + random_below(&stream, 20), 1 + random_below(&stream, 20));
        saddle_result result;
        assert_status(saddle_zerosum(&game.view, &BOTH, &result), SADDLE_OK);
        assert_true(result.profile.is_equilibrium);
        assert_at_most(judge_profile(&game.view, &result.profile).relative, 1e-5);
        for (size_t k = 0; k < game.view.rows; k++) {
            assert_at_most(result.ranges.least[0][k], result.profile.p[k]);
            assert_at_most(result.profile.p[k], result.ranges.most[0][k]);
        }
        optimal += result.selection.optimal;
        saddle_result_clear(&result);
        game_free(&game);
    }
    assert_at_most(0.85 * (double)rounds, (double)optimal);
}

int main(void) {
    saddle_setup();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(copies_share_their_weight),
        cmocka_unit_test(blotto_plays_every_playable_plan),
        cmocka_unit_test(blotto_by_fields_needs_no_fallback),
        cmocka_unit_test(optimality_conditions_hold_among_ties),
        cmocka_unit_test(ranges_agree_with_glpk),
        cmocka_unit_test(order_unit_and_disguise_change_nothing),
        cmocka_unit_test(each_player_may_have_their_own_unit),
        cmocka_unit_test(only_rounding_makes_a_tie),
        cmocka_unit_test(ties_broken_by_noise_agree_with_exact_arithmetic),
        cmocka_unit_test(separable_games_spread_the_dominant_actions),
        cmocka_unit_test(separable_games_keep_their_ties_and_their_leads),
        cmocka_unit_test(a_tolerance_selects_in_the_nearby_game),
        cmocka_unit_test(awkward_games_get_an_equilibrium_within_its_ranges),
    };
    int failures = cmocka_run_group_tests(tests, NULL, NULL);
    glp_free_env();
    return failures;
}
