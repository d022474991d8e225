#include "core/linalg/matrix.h"
#include "tests/support/check.h"
#include "tests/support/lrsnash.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int compare_fractions(mpq_srcptr x, mpq_srcptr y, size_t count) {
    int order = 0;
    for (size_t k = 0; k < count && order == 0; k++) {
        order = mpq_cmp(x + k, y + k);
    }
    return order;
}

/* Every entry is an equilibrium, and they ascend strictly, so that none repeats. */
static saddle_result enumerate(const rational_game *game, const saddle_settings *settings) {
    saddle_result result;
    assert_status(saddle_enumerate(&game->view, settings, &result), SADDLE_OK);
    const saddle_profile *list = result.enumeration.equilibria;
    for (size_t k = 0; k < result.enumeration.count; k++) {
        assert_null(rational_fault(&game->view, list + k));
        assert_true(list[k].is_equilibrium);
        if (k > 0) {
            int order = compare_fractions(list[k - 1].exact_p, list[k].exact_p, game->view.rows);
            order =
                order ? order
                      : compare_fractions(list[k - 1].exact_q, list[k].exact_q, game->view.columns);
            assert_true(order < 0);
        }
    }
    return result;
}

/* Consumes the game. */
static void expect_list(rational_game game, size_t most, size_t count, size_t components,
                        bool complete) {
    saddle_result result = enumerate(&game, &(saddle_settings){.max_equilibria = most});
    assert_int_equal(result.enumeration.count, count);
    assert_int_equal(result.enumeration.component_count, components);
    assert_int_equal(result.enumeration.complete, complete);
    saddle_result_clear(&result);
    rational_game_free(&game);
}

/* ---- Known lists ---- */

static void write_decimal(FILE *stream, double value) {
    char text[64];
    int places = 0;
    do {
        snprintf(text, sizeof text, "%.*f", places++, value);
    } while (strtod(text, NULL) != value);
    fprintf(stream, "%s ", text);
}

/* The numbers or strings of an array of arrays, as one text for the caller to free. */
static char *flatten(const json_t *rows) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    for (size_t i = 0; i < json_array_size(rows); i++) {
        const json_t *row = json_array_get(rows, i);
        for (size_t j = 0; j < json_array_size(row); j++) {
            const json_t *cell = json_array_get(row, j);
            if (json_is_string(cell)) {
                fprintf(stream, "%s ", json_string_value(cell));
            } else {
                write_decimal(stream, json_number_value(cell));
            }
        }
    }
    fclose(stream);
    return text;
}

static void check_case(const json_t *example) {
    const json_t *a = json_object_get(json_object_get(example, "game"), "A");
    const json_t *b = json_object_get(json_object_get(example, "game"), "B");
    const json_t *expected = json_object_get(example, "extreme_equilibria");
    size_t rows = json_array_size(a);
    size_t columns = json_array_size(json_array_get(a, 0));
    char *texts[2] = {flatten(a), flatten(b)};
    rational_game game = rational_game_parse(rows, columns, texts[0], b ? texts[1] : NULL);
    saddle_result result = enumerate(&game, NULL);
    assert_true(result.enumeration.complete);
    assert_int_equal(result.enumeration.count, json_array_size(expected));
    for (size_t k = 0; k < result.enumeration.count; k++) {
        const saddle_profile *profile = result.enumeration.equilibria + k;
        char *text = flatten(json_array_get(expected, k));
        mpq_ptr both = fractions_parse(text, rows + columns);
        assert_int_equal(compare_fractions(both, profile->exact_p, rows), 0);
        assert_int_equal(compare_fractions(both + rows, profile->exact_q, columns), 0);
        fractions_free(both, rows + columns);
        free(text);
    }
    saddle_result_clear(&result);

    assert_status(saddle_solve(&game.view, &(saddle_settings){.exact = true}, &result), SADDLE_OK);
    assert_null(rational_fault(&game.view, &result.profile));
    assert_true(result.profile.is_equilibrium);
    assert_string_equal(saddle_class_name(result.classification.kind),
                        json_string_value(json_object_get(example, "class")));
    const char *value = json_string_value(json_object_get(example, "value"));
    assert_true(!value || fractions_are(result.profile.exact_payoffs, 1, value));
    saddle_result_clear(&result);
    rational_game_free(&game);
    free(texts[0]);
    free(texts[1]);
}

static void known_cases_get_their_lists(void **state) {
    (void)state;
    json_t *cases = json_load_file("tests/fixtures/cases.json", 0, NULL);
    assert_true(json_array_size(cases) > 0);
    for (size_t k = 0; k < json_array_size(cases); k++) {
        check_case(json_array_get(cases, k));
    }
    json_decref(cases);
}

static rational_game identity_game(size_t size) {
    test_game doubles = game_blank(size, size, true);
    for (size_t k = 0; k < size; k++) {
        doubles.a[k * size + k] = doubles.b[k * size + k] = 1;
    }
    return rational_game_from(doubles);
}

static void degenerate_games_get_their_counts(void **state) {
    (void)state;
    expect_list(identity_game(9), 0, 511, 511, true);
    expect_list(rational_game_from(game_blank(20, 25, true)), 0, 500, 1, true);
    expect_list(rational_game_from(game_blank(1, 300, false)), 0, 300, 1, true);
}

/* ---- Against lrsnash ---- */

typedef rational_game (*game_source)(random_stream *stream, size_t round);

static void compare_with_lrsnash(game_source source, size_t rounds) {
    random_stream stream = {5};
    char path[] = "/tmp/saddle-lrsnash-XXXXXX";
    assert_int_equal(close(mkstemp(path)), 0);
    char command[64];
    snprintf(command, sizeof command, "lrsnash -s %s 2>&1", path);
    size_t agreed = 0;
    for (bool agrees = true; agrees && agreed < rounds; agreed += agrees) {
        rational_game game = source(&stream, agreed);
        FILE *file = fopen(path, "w");
        lrsnash_write(file, &game.view, false);
        fclose(file);
        FILE *printed = popen(command, "r");
        saddle_result result = enumerate(&game, NULL);
        agrees = lrsnash_agrees(printed, &game.view, &result.enumeration);
        pclose(printed);
        assert_true(result.enumeration.complete);
        saddle_result_clear(&result);
        rational_game_free(&game);
    }
    unlink(path);
    assert_int_equal(agreed, rounds);
}

static rational_game small_game(random_stream *stream, size_t round) {
    static const size_t choices[] = {2, 3, 3, 4, 6, 1000};
    size_t rows = 1 + size_max(random_below(stream, 7), random_below(stream, 7));
    size_t columns = 1 + size_max(random_below(stream, 7), random_below(stream, 7));
    return rational_game_random(stream, rows, columns, round % 5 != 0, choices[round % 6]);
}

static void small_games_agree_with_lrsnash(void **state) {
    (void)state;
    compare_with_lrsnash(small_game, test_rounds(1000));
}

/* Payoffs of up to the 62 bits that lrsnash reads, so that pivots cross the limit of 128 bits in
 * both directions. Half of the games have ties, and half have many factors of 2. */
static rational_game wide_game(random_stream *stream, size_t round) {
    size_t rows = 2 + random_below(stream, 6);
    size_t columns = 2 + random_below(stream, 6);
    size_t bits = 10 + random_below(stream, 53);
    rational_game game = rational_game_random(stream, rows, columns, round % 7 != 0, 3);
    for (size_t k = 0; k < 2 * rows * columns; k++) {
        mpz_ptr cell = mpq_numref(game.cells + k);
        bool grows = round % 2 ? mpz_cmp_ui(cell, 2) == 0 : true;
        for (size_t bit = round % 4 < 2 ? 0 : bits / 2; bit < bits && grows; bit++) {
            if (round % 2 ? bit % 3 == 0 : random_below(stream, 2)) {
                mpz_setbit(cell, bit);
            }
        }
    }
    rational_game_refresh(&game);
    return game;
}

static void wide_payoffs_agree_with_lrsnash(void **state) {
    (void)state;
    compare_with_lrsnash(wide_game, test_rounds(300));
}

static rational_game larger_game(random_stream *stream, size_t round) {
    static const size_t shapes[][2] = {{2, 200}, {60, 3}, {4, 30}, {10, 10}};
    const size_t *shape = shapes[round % 4];
    return rational_game_random(stream, shape[0], shape[1], round % 3 != 0,
                                round % 8 < 4 ? 1000 : 9);
}

static void larger_games_agree_with_lrsnash(void **state) {
    (void)state;
    compare_with_lrsnash(larger_game, test_rounds(16));
}

/* Factors on A's columns and B's rows move the equilibria, but keep their number and their links.
 */
static void huge_factors_keep_the_structure(void **state) {
    (void)state;
    random_stream stream = {9};
    for (size_t round = 0; round < test_rounds(40); round++) {
        rational_game game = rational_game_random(&stream, 5, 5, true, 4);
        saddle_result plain = enumerate(&game, NULL);
        mpq_ptr factor = fractions_new(1);
        for (size_t k = 0; k < 50; k++) {
            size_t line = k < 25 ? k % 5 : k / 5;
            mpz_ui_pow_ui(mpq_numref(factor), 2 + line, 20 + 2 * round);
            mpq_mul(game.cells + k, game.cells + k, factor);
        }
        rational_game_refresh(&game);
        expect_list(game, 0, plain.enumeration.count, plain.enumeration.component_count, true);
        fractions_free(factor, 1);
        saddle_result_clear(&plain);
    }
}

/* ---- Components ---- */

static bool is_equilibrium(const saddle_game *game, mpq_srcptr p, mpq_srcptr q) {
    mpq_ptr figures = fractions_new(3);
    bool holds = rational_measure(game, p, q, figures, figures + 1) && mpq_sgn(figures) == 0;
    fractions_free(figures, 3);
    return holds;
}

/* Labels each equilibrium with the first that it reaches along segments of equilibria. A segment
 * is one if its ends may exchange strategies. */
static void label_by_segments(const saddle_game *game, const saddle_enumeration *list,
                              size_t *labels) {
    for (size_t k = 0; k < list->count; k++) {
        labels[k] = k;
        for (size_t other = 0; other < k; other++) {
            const saddle_profile *x = list->equilibria + k;
            const saddle_profile *y = list->equilibria + other;
            size_t low = size_min(labels[k], labels[other]);
            size_t high = size_max(labels[k], labels[other]);
            bool joins = low != high && is_equilibrium(game, x->exact_p, y->exact_q) &&
                         is_equilibrium(game, y->exact_p, x->exact_q);
            for (size_t seen = 0; seen <= k && joins; seen++) {
                labels[seen] = labels[seen] == high ? low : labels[seen];
            }
        }
    }
}

static void components_are_the_connected_sets(void **state) {
    (void)state;
    random_stream stream = {6};
    for (size_t round = 0; round < test_rounds(300); round++) {
        rational_game game = rational_game_random(&stream, 2 + round % 4, 2 + round % 5, true, 3);
        saddle_result result = enumerate(&game, NULL);
        const saddle_enumeration *list = &result.enumeration;
        size_t *labels = calloc(list->count, sizeof(size_t));
        label_by_segments(&game.view, list, labels);
        size_t listed = 0;
        for (size_t c = 0; c < list->component_count; c++) {
            const size_t *members = list->components[c].indices;
            assert_true(c == 0 || list->components[c - 1].indices[0] < members[0]);
            for (size_t k = 0; k < list->components[c].count; k++, listed++) {
                assert_int_equal(labels[members[k]], members[0]);
                assert_true(k == 0 || members[k - 1] < members[k]);
            }
        }
        assert_int_equal(listed, list->count);
        free(labels);
        saddle_result_clear(&result);
        rational_game_free(&game);
    }
}

/* ---- Large games and cut lists ---- */

static void a_cap_cuts_only_a_longer_list(void **state) {
    (void)state;
    expect_list(identity_game(4), 1, 1, 1, false);
    expect_list(identity_game(4), 14, 14, 14, false);
    expect_list(identity_game(4), 15, 15, 15, true);
    expect_list(identity_game(100), 150, 150, 150, false);
}

static void large_games_with_structure_are_finished(void **state) {
    (void)state;
    random_stream stream = {7};
    expect_list(rational_game_random(&stream, 60, 60, false, 1000), 0, 1, 1, true);
    /* Undercutting the other by one pays, and a larger claim earns less than a smaller one. */
    enum {
        CLAIMS = 40
    };
    test_game race = game_blank(CLAIMS, CLAIMS, true);
    for (size_t i = 0; i < CLAIMS; i++) {
        for (size_t j = 0; j < CLAIMS; j++) {
            double gap = (double)i - (j > 0 ? (double)j - 1 : 0);
            race.a[i * CLAIMS + j] = race.b[j * CLAIMS + i] = -gap * gap;
        }
    }
    expect_list(rational_game_from(race), 0, 1, 1, true);
}

static void a_game_too_large_to_finish_shows_some_equilibria(void **state) {
    (void)state;
    random_stream stream = {8};
    expect_list(rational_game_random(&stream, 50, 50, true, 1000), 5, 5, 5, false);
}

static void a_deadline_keeps_what_was_found(void **state) {
    (void)state;
    rational_game game = identity_game(40);
    size_t found = 0;
    for (int doublings = 0; found == 0; doublings++) {
        saddle_settings settings = {.limits.deadline = saddle_now() + ldexp(0.05, doublings)};
        saddle_result result;
        if (saddle_enumerate(&game.view, &settings, &result) == SADDLE_OK) {
            assert_false(result.enumeration.complete);
            found = result.enumeration.count;
            assert_int_equal(result.enumeration.component_count, found);
        }
        assert_true(doublings < 8);
        saddle_result_clear(&result);
    }
    rational_game_free(&game);
}

static void too_many_actions_are_refused(void **state) {
    (void)state;
    static const size_t shapes[][2] = {{200, 200}, {101, 101}, {2, 1001}};
    for (size_t k = 0; k < 3; k++) {
        test_game game = game_blank(shapes[k][0], shapes[k][1], true);
        saddle_result result;
        assert_status(saddle_enumerate(&game.view, NULL, &result), SADDLE_TOO_LARGE);
        assert_non_null(strstr(result.reason, "at most 100 actions"));
        saddle_result_clear(&result);
        game_free(&game);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(known_cases_get_their_lists),
        cmocka_unit_test(degenerate_games_get_their_counts),
        cmocka_unit_test(small_games_agree_with_lrsnash),
        cmocka_unit_test(wide_payoffs_agree_with_lrsnash),
        cmocka_unit_test(larger_games_agree_with_lrsnash),
        cmocka_unit_test(huge_factors_keep_the_structure),
        cmocka_unit_test(components_are_the_connected_sets),
        cmocka_unit_test(a_cap_cuts_only_a_longer_list),
        cmocka_unit_test(large_games_with_structure_are_finished),
        cmocka_unit_test(a_game_too_large_to_finish_shows_some_equilibria),
        cmocka_unit_test(a_deadline_keeps_what_was_found),
        cmocka_unit_test(too_many_actions_are_refused),
    };
    return saddle_setup() ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
}
