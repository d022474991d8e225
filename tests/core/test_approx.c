#include "tests/support/approximation.h"
#include "tests/support/awkward_games.h"
#include "tests/support/check.h"
#include "tests/support/hard_games.h"
#include "tests/support/known_games.h"

#include <string.h>

static const saddle_engine ENGINES[] = {SADDLE_ENGINE_AUTO, SADDLE_ENGINE_INTERIOR,
                                        SADDLE_ENGINE_SIMPLEX};

enum {
    ENGINE_COUNT = sizeof ENGINES / sizeof *ENGINES,
    KIND_COUNT = FAMILY_COUNT + STRAIN_COUNT
};

static const saddle_game COUNTER_EXAMPLE = {.rows = 3,
                                            .columns = 3,
                                            .a = (const double[]){0, 5, 1, 3, 4, 1, 1, 2, 1},
                                            .b = (const double[]){5, 1, 5, 4, 5, 0, 2, 3, 2}};

static test_game game_of_kind(random_stream *stream, size_t kind, size_t rows, size_t columns) {
    return kind < FAMILY_COUNT ? game_general(stream, kind, rows, columns)
                               : game_strained(stream, kind - FAMILY_COUNT, rows, columns);
}

/* Checks the answer, frees the game, and returns the result without its arrays. */
static saddle_result approximate_once(test_game game) {
    saddle_result result = checked_approximation(&game.view, SADDLE_ENGINE_AUTO);
    saddle_result figures = {.transform.distance = result.transform.distance,
                             .profile.is_equilibrium = result.profile.is_equilibrium,
                             .bound = result.bound,
                             .fallbacks = result.fallbacks};
    saddle_result_clear(&result);
    game_free(&game);
    return figures;
}

static void known_games_get_their_distance(void **state) {
    (void)state;
    json_t *cases = known_cases();
    assert_true(json_array_size(cases) > 0);
    for (size_t k = 0; k < json_array_size(cases) * ENGINE_COUNT; k++) {
        json_t *known = json_array_get(cases, k / ENGINE_COUNT);
        test_game game = known_game(known);
        saddle_result result = checked_approximation(&game.view, ENGINES[k % ENGINE_COUNT]);
        double distance = json_number_value(json_object_get(known, "distance"));
        /* The file gives nine digits. Its round figures are expected to the last bit. */
        bool round = distance * 4 == floor(distance * 4) && k % ENGINE_COUNT == 0;
        assert_near(result.transform.distance, distance, round ? 0 : 1e-8 * distance);
        if (distance == 0) {
            assert_true(result.profile.is_equilibrium);
            assert_at_most(result.bound, 1e-12);
        }
        saddle_result_clear(&result);
        game_free(&game);
    }
    json_decref(cases);
}

static void the_papers_epsilon_is_no_bound(void **state) {
    (void)state;
    saddle_result result = checked_approximation(&COUNTER_EXAMPLE, SADDLE_ENGINE_AUTO);
    double largest_factor = 1;
    for (size_t k = 0; k < 3; k++) {
        largest_factor = fmax(largest_factor, fmax(result.transform.d1[k], result.transform.d2[k]));
    }
    assert_near(result.transform.distance, 1.75, 0);
    double promised = result.transform.distance / largest_factor;
    assert_at_most(1.5 * promised, result.profile.well_supported);
    assert_at_most(result.bound, 1.75 + 1e-12);
    saddle_result_clear(&result);
}

static void the_bound_holds_on_thousands_of_games(void **state) {
    (void)state;
    random_stream stream = {1};
    for (size_t round = 0; round < test_rounds(6000); round++) {
        size_t rows = 1 + random_below(&stream, 12);
        size_t columns = 1 + random_below(&stream, 12);
        size_t kind = round % 3 == 0 ? FAMILY_TIED : random_below(&stream, KIND_COUNT);
        approximate_once(game_of_kind(&stream, kind, rows, columns));
    }
}

/* The automatic choice adds a third route on most games: the worst cycle alone. */
static void the_engines_agree_on_the_distance(void **state) {
    (void)state;
    random_stream stream = {2};
    for (size_t round = 0; round < test_rounds(700); round++) {
        size_t most = round % 10 == 0 ? 30 : 8;
        size_t rows = 2 + random_below(&stream, most);
        size_t columns = 2 + random_below(&stream, most);
        test_game game = game_of_kind(&stream, round % KIND_COUNT, rows, columns);
        saddle_result usual = checked_approximation(&game.view, SADDLE_ENGINE_AUTO);
        for (size_t e = 1; e < ENGINE_COUNT && usual.method == SADDLE_METHOD_AFFINE; e++) {
            saddle_result forced = checked_approximation(&game.view, ENGINES[e]);
            double rounding = recomputation_error(&game.view, &usual.transform) +
                              recomputation_error(&game.view, &forced.transform);
            assert_near(forced.transform.distance, usual.transform.distance,
                        2e-9 * usual.transform.distance + 4 * rounding);
            saddle_result_clear(&forced);
        }
        saddle_result_clear(&usual);
        game_free(&game);
    }
}

/* With payoffs of many sizes, each engine proves some distances that the other cannot. */
static void each_engine_has_games_that_need_it(void **state) {
    (void)state;
    random_stream stream = {12};
    size_t proved_alone[2] = {0, 0};
    for (size_t round = 0; round < 300; round++) {
        test_game game = game_of_many_sizes(&stream, 12, 9);
        bool proved[2];
        for (size_t e = 0; e < 2; e++) {
            saddle_result result;
            assert_status(
                saddle_approx(&game.view, &(saddle_settings){.engine = ENGINES[1 + e]}, &result),
                SADDLE_OK);
            proved[e] = result.fallbacks == 0;
            saddle_result_clear(&result);
        }
        proved_alone[0] += proved[0] && !proved[1];
        proved_alone[1] += proved[1] && !proved[0];
        game_free(&game);
    }
    assert_true(proved_alone[0] > 0 && proved_alone[1] > 0);
}

static void large_games_stay_on_the_fast_path(void **state) {
    (void)state;
    static const size_t shapes[][2] = {{200, 170}, {2, 500}, {300, 12}};
    random_stream stream = {3};
    for (size_t k = 0; k < KIND_COUNT * sizeof shapes / sizeof *shapes; k++) {
        const size_t *shape = shapes[k / KIND_COUNT];
        test_game game = game_of_kind(&stream, k % KIND_COUNT, shape[0], shape[1]);
        assert_int_equal(approximate_once(game).fallbacks, 0);
    }
}

static void very_lopsided_games_stay_on_the_fast_path(void **state) {
    (void)state;
    static const size_t kinds[] = {FAMILY_UNIFORM, FAMILY_TIED, FAMILY_PENALTIES,
                                   FAMILY_COUNT + STRAIN_OPPOSED};
    random_stream stream = {4};
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++) {
        assert_int_equal(approximate_once(game_of_kind(&stream, kinds[k], 5, 20000)).fallbacks, 0);
        assert_int_equal(approximate_once(game_of_kind(&stream, kinds[k], 20000, 5)).fallbacks, 0);
    }
}

static void a_game_that_scales_to_zero_sum_is_solved(void **state) {
    (void)state;
    random_stream stream = {5};
    for (size_t size = 2; size < 60; size += size / 2) {
        saddle_result result =
            approximate_once(game_strained(&stream, STRAIN_SCALABLE, size, size + 1));
        assert_at_most(result.transform.distance, 1e-10);
        assert_at_most(result.bound, 1e-10);
        assert_true(result.profile.is_equilibrium);
    }
}

static void the_distance_follows_the_unit_and_ignores_offsets(void **state) {
    (void)state;
    static const int exponents[] = {-1000, -660, 0, 660, 960};
    for (size_t round = 0; round < test_rounds(100); round++) {
        size_t size = 2 + round % 13;
        int exponent = exponents[round % (sizeof exponents / sizeof *exponents)];
        test_game plain = game_general(&(random_stream){round}, FAMILY_TIED, size, size);
        test_game moved = game_blank(size, size, true);
        for (size_t k = 0; k < size * size; k++) {
            size_t row = k / size;
            moved.a[k] = ldexp(plain.a[k] + 1e12 * (double)(1 + k % size), exponent);
            moved.b[k] = ldexp(plain.b[k] - 1e12 * (double)(1 + row), exponent);
        }
        double distance = approximate_once(plain).transform.distance;
        assert_near(ldexp(approximate_once(moved).transform.distance, -exponent), distance, 1e-8);
    }
}

static void payoffs_at_the_ends_of_the_doubles_get_a_bound(void **state) {
    (void)state;
    static const double units[][2] = {{1e308, 1e308},  {1e308, -1e308}, {1e308, 1},
                                      {1e200, 1e-200}, {1e-150, 1e100}, {1e-320, 1e-320},
                                      {1e-300, 1e-320}};
    random_stream stream = {6};
    for (size_t round = 0; round < test_rounds(700); round++) {
        const double *unit = units[round % (sizeof units / sizeof *units)];
        size_t rows = 2 + random_below(&stream, 12);
        size_t columns = 2 + random_below(&stream, 12);
        test_game game = game_general(&stream, FAMILY_UNIFORM, rows, columns);
        for (size_t k = 0; k < rows * columns; k++) {
            game.a[k] *= unit[0];
            game.b[k] *= unit[1];
        }
        approximate_once(game);
    }
}

/* Factors near 1e8 bring the small payoffs up to the penalties, which then cancel. */
static void penalties_do_not_hide_the_least_distance(void **state) {
    (void)state;
    saddle_game game = {.rows = 3,
                        .columns = 3,
                        .a = (const double[]){7, 3, 5, -1e8, 3, 6, 3, -1e8, 4},
                        .b = (const double[]){3, 4, 2, 1e8, 8, 4, 4, -1e8, 3}};
    saddle_result result = checked_approximation(&game, SADDLE_ENGINE_AUTO);
    assert_at_most(result.transform.distance, 1);
    saddle_result_clear(&result);
}

static void a_distance_beyond_the_doubles_is_refused(void **state) {
    (void)state;
    const double payoffs[] = {1.5e308, -1.5e308, -1.5e308, 1.5e308};
    saddle_game game = {.rows = 2, .columns = 2, .a = payoffs, .b = payoffs};
    saddle_result result;
    assert_status(saddle_approx(&game, NULL, &result), SADDLE_TOO_LARGE);
    assert_non_null(strstr(result.reason, "Divide"));
    saddle_result_clear(&result);
}

static void awkward_payoffs_get_a_bound(void **state) {
    (void)state;
    random_stream stream = {7};
    for (size_t round = 0; round < test_rounds(30) * awkward_count(); round++) {
        size_t most = round < awkward_count() ? 80 : 12;
        size_t rows = 2 + random_below(&stream, most);
        size_t columns = 2 + random_below(&stream, most);
        size_t kinds[2] = {round % awkward_count(), round % awkward_count()};
        kinds[1] = random_below(&stream, 2) ? kinds[1] : random_below(&stream, awkward_count());
        test_game game = game_blank(rows, columns, true);
        for (size_t player = 0; player < 2; player++) {
            test_game own = game_awkward(&stream, kinds[player], rows, columns);
            for (size_t k = 0; k < rows * columns; k++) {
                /* A quarter keeps the distance of the largest payoffs within the doubles. */
                (player == 0 ? game.a : game.b)[k] = own.a[k] / 4;
            }
            game_free(&own);
        }
        approximate_once(game);
    }
}

static void equivalent_games_are_solved_and_bounded(void **state) {
    (void)state;
    random_stream stream = {8};
    for (size_t size = 1; size < 40; size++) {
        test_game games[] = {game_zero_sum(&stream, FAMILY_UNIFORM, size, 9),
                             game_disguised(&stream, FAMILY_TIED, 7, size, 1)};
        for (size_t k = 0; k < 2; k++) {
            saddle_result result = approximate_once(games[k]);
            assert_true(result.profile.is_equilibrium);
            assert_at_most(result.bound, 1e-10);
        }
    }
}

static bool count_down(void *context) {
    long *checks_left = context;
    return --*checks_left < 0;
}

static void cancellation_stops_every_phase(void **state) {
    (void)state;
    test_game game = game_strained(&(random_stream){9}, STRAIN_OPPOSED, 90, 90);
    long stops = 0;
    for (saddle_status status = SADDLE_CANCELLED; status != SADDLE_OK; stops++) {
        long checks_left = stops * stops;
        saddle_settings settings = {.limits = {.cancelled = count_down, .context = &checks_left}};
        saddle_result result;
        status = saddle_approx(&game.view, &settings, &result);
        assert_status(status, checks_left < 0 ? SADDLE_CANCELLED : SADDLE_OK);
        assert_true(checks_left >= -1);
        saddle_result_clear(&result);
    }
    assert_true(stops > 5);
    game_free(&game);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(known_games_get_their_distance),
        cmocka_unit_test(the_papers_epsilon_is_no_bound),
        cmocka_unit_test(the_bound_holds_on_thousands_of_games),
        cmocka_unit_test(the_engines_agree_on_the_distance),
        cmocka_unit_test(each_engine_has_games_that_need_it),
        cmocka_unit_test(large_games_stay_on_the_fast_path),
        cmocka_unit_test(very_lopsided_games_stay_on_the_fast_path),
        cmocka_unit_test(a_game_that_scales_to_zero_sum_is_solved),
        cmocka_unit_test(the_distance_follows_the_unit_and_ignores_offsets),
        cmocka_unit_test(payoffs_at_the_ends_of_the_doubles_get_a_bound),
        cmocka_unit_test(penalties_do_not_hide_the_least_distance),
        cmocka_unit_test(a_distance_beyond_the_doubles_is_refused),
        cmocka_unit_test(awkward_payoffs_get_a_bound),
        cmocka_unit_test(equivalent_games_are_solved_and_bounded),
        cmocka_unit_test(cancellation_stops_every_phase),
    };
    return saddle_setup() ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
}
