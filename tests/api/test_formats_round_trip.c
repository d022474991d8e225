/* Seeded games through every spelling, and back. */
#include "api/formats/input.h"
#include "tests/support/check.h"
#include "tests/support/games.h"
#include "tests/support/parsed.h"
#include "tests/support/spellings.h"

#include <stdlib.h>
#include <string.h>

static bool read_game(input *in, const input_settings *settings, problem *error) {
    return input_open(in, settings, error) && input_read(in, settings, error);
}

static input_settings settings_for(spelt_game spelt, bool exact) {
    return (input_settings){
        .body = spelt.bytes, .body_size = spelt.size, .exact = exact, .max_cells = 1000000};
}

static void assert_payoffs(const double *values, mpq_srcptr exact, const double *expected,
                           size_t cells) {
    assert_non_null(values);
    for (size_t k = 0; k < cells; k++) {
        assert_near(values[k], expected[k], 0);
        assert_true(!exact || saddle_nearest_double(exact + k) == expected[k]);
    }
}

/* Gives the option that a refusal asks for, if the spelling can truly be read in two ways. */
static bool settle_doubt(input_settings *settings, spelling which, const char *detail) {
    if ((which == SPELL_CSV || which == SPELL_SAVETXT || which == SPELL_XLSX) &&
        !settings->labels && strstr(detail, "labels=none")) {
        settings->labels = "none";
    } else if (which == SPELL_EXCEL_GERMAN && !settings->decimal &&
               (strstr(detail, "decimal=comma") || strstr(detail, "cells=numbers"))) {
        settings->decimal = "comma";
    } else if ((which == SPELL_SAVETXT || which == SPELL_LRS) && !settings->format &&
               strstr(detail, "size of an lrsnash game")) {
        settings->format = which == SPELL_LRS ? "lrs" : "csv";
    } else {
        return false;
    }
    return true;
}

/* Returns whether an option was needed. */
static bool round_trip(const saddle_game *game, spelling which, bool exact) {
    spelt_game spelt = spell_game(game, which);
    input_settings settings = settings_for(spelt, exact);
    input in;
    problem error;
    bool asked = false;
    while (!read_game(&in, &settings, &error)) {
        if (!settle_doubt(&settings, which, error.detail)) {
            fail_msg("%s: %s\n%.300s", spelling_name(which), error.detail, spelt.bytes);
        }
        asked = true;
        input_close(&in);
    }
    if (in.game.rows != game->rows || in.game.columns != game->columns) {
        fail_msg("%s: wrong shape\n%.300s", spelling_name(which), spelt.bytes);
    }
    assert_int_equal(in.game.exact_a != NULL, exact);
    assert_payoffs(in.game.a, in.game.exact_a, game->a, game->rows * game->columns);
    if (which < SPELL_CSV) {
        assert_payoffs(in.game.b, in.game.exact_b, game->b, game->rows * game->columns);
    } else {
        assert_null(in.game.b);
    }
    input_close(&in);
    free(spelt.bytes);
    return asked;
}

static void small_games(void **state) {
    (void)state;
    random_stream stream = {1};
    size_t rounds = test_rounds(1500);
    size_t doubts = 0;
    for (size_t round = 0; round < rounds; round++) {
        test_game game = game_general(&stream, (game_family)(round % FAMILY_COUNT),
                                      1 + random_below(&stream, 6), 1 + random_below(&stream, 6));
        for (spelling which = 0; which < SPELLING_COUNT; which++) {
            doubts += round_trip(&game.view, which, round % 4 == 0);
        }
        game_free(&game);
    }
    assert_at_most((double)doubts, (double)rounds);
}

static void long_rows_and_columns(void **state) {
    (void)state;
    static const size_t SHAPES[][2] = {{1, 9000}, {9000, 1}, {2, 3000}, {3000, 2}, {130, 140}};
    random_stream stream = {2};
    for (size_t i = 0; i < sizeof SHAPES / sizeof *SHAPES; i++) {
        test_game game = game_general(&stream, FAMILY_UNIFORM, SHAPES[i][0], SHAPES[i][1]);
        for (spelling which = 0; which < SPELLING_COUNT; which++) {
            round_trip(&game.view, which, false);
        }
        game_free(&game);
    }
}

static void native_doubles_are_not_copied(void **state) {
    (void)state;
    test_game game = game_blank(3, 4, true);
    spelt_game spelt = spell_game(&game.view, SPELL_NPY);
    input_settings settings = settings_for(spelt, false);
    input in;
    problem error;
    assert_true(read_game(&in, &settings, &error));
    assert_ptr_equal(in.game.b + 12, spelt.bytes + spelt.size);
    input_close(&in);

    const double infinite = INFINITY;
    memcpy(spelt.bytes + spelt.size - 2 * sizeof infinite, &infinite, sizeof infinite);
    assert_false(read_game(&in, &settings, &error));
    assert_string_equal(error.pointer, "/B/2/2");
    input_close(&in);
    free(spelt.bytes);
    game_free(&game);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_games),
        cmocka_unit_test(long_rows_and_columns),
        cmocka_unit_test(native_doubles_are_not_copied),
    };
    return cmocka_run_group_tests(tests, parsed_setup, NULL);
}
