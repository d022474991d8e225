/* Every reader on damaged files, on long bodies, and with the limits running out. */
#include "tests/support/check.h"
#include "tests/support/games.h"
#include "tests/support/parsed.h"
#include "tests/support/spellings.h"

#include <stdlib.h>
#include <string.h>

/* ---- Damage ---- */

static void damage(random_stream *stream, spelt_game *spelt) {
    static const char SPECIAL[] = "\n\r\t ,;|\"()[]{}#-.0e/\\x\xC3";
    size_t at = random_below(stream, spelt->size);
    size_t kind = random_below(stream, 8);
    if (kind == 0) {
        spelt->size = at + 1;
    } else if (kind == 1 && spelt->size > 1) {
        memmove(spelt->bytes + at, spelt->bytes + at + 1, --spelt->size - at);
    } else {
        spelt->bytes[at] = SPECIAL[random_below(stream, sizeof SPECIAL)];
    }
    spelt->bytes[spelt->size] = '\0';
}

static void damaged_files_give_a_game_or_a_clear_refusal(void **state) {
    (void)state;
    static const char *const TARGETS[] = {"/parse",
                                          "/parse?exact",
                                          "/parse?labels=both",
                                          "/parse?labels=rows",
                                          "/parse?cells=pairs",
                                          "/parse?labels=columns",
                                          "/parse?format=csv",
                                          "/parse?format=lrs"};
    random_stream stream = {3};
    for (size_t round = test_rounds(30000); round > 0; round--) {
        test_game game = game_general(&stream, round % 3 ? FAMILY_TIED : FAMILY_UNIFORM,
                                      1 + random_below(&stream, 4), 1 + random_below(&stream, 4));
        spelt_game spelt = spell_game(&game.view, (spelling)(round % SPELLING_COUNT));
        for (size_t count = 1 + random_below(&stream, 4); count > 0; count--) {
            damage(&stream, &spelt);
        }
        direct_call call;
        direct_open(&call, TARGETS[random_below(&stream, 8)], spelt.bytes, spelt.size);
        direct_run(&call);
        assert_non_null(call.json);
        if (call.reply.status == 200) {
            assert_true(isfinite(json_number_at(call.json, "rows")) && call.reply.columns > 0);
        } else {
            assert_in_range(call.reply.status, 400, 415);
            assert_true(strlen(json_string_at(call.json, "detail")) > 10);
        }
        assert_int_equal(direct_close(&call), 0);
        free(spelt.bytes);
        game_free(&game);
    }
}

/* ---- Limits ---- */

/* Runs /parse with one reservation refused or one check cancelled, and says if it came to that. */
static bool is_interrupted(spelt_game spelt, const char *target, size_t reservation, size_t check) {
    direct_call call;
    direct_open(&call, target, spelt.bytes, spelt.size);
    call.refused_reservation = reservation;
    call.cancelling_check = check;
    direct_run(&call);
    bool reached = reservation ? call.reservations >= reservation : call.checks >= check;
    saddle_status cause = reservation ? SADDLE_NO_MEMORY : SADDLE_CANCELLED;
    assert_status(call.reply.interrupted, reached ? cause : SADDLE_OK);
    assert_true(reached || call.reply.status == 200);
    assert_int_equal(direct_close(&call), 0);
    return reached;
}

static void each_reservation_and_check_can_fail(void **state) {
    (void)state;
    random_stream stream = {4};
    test_game small = game_general(&stream, FAMILY_UNIFORM, 12, 15);
    test_game large = game_general(&stream, FAMILY_UNIFORM, 70, 70);
    for (spelling which = 0; which < SPELLING_COUNT; which++) {
        spelt_game spelt = spell_game(&small.view, which);
        size_t turn = 1;
        while (is_interrupted(spelt, "/parse?exact", turn, 0)) {
            turn++;
        }
        assert_true(turn > 2);
        free(spelt.bytes);

        spelt = spell_game(&large.view, which);
        for (turn = 1; is_interrupted(spelt, "/parse", 0, turn);) {
            turn++;
        }
        assert_true(turn > 1);
        free(spelt.bytes);
    }
    game_free(&small);
    game_free(&large);
}

static void max_cells_is_obeyed_before_the_payoffs_are_allocated(void **state) {
    (void)state;
    random_stream stream = {5};
    test_game game = game_general(&stream, FAMILY_UNIFORM, 50, 60);
    for (spelling which = 0; which < SPELLING_COUNT; which++) {
        spelt_game spelt = spell_game(&game.view, which);
        for (size_t most = 2999; most <= 3000; most++) {
            direct_call call;
            direct_open(&call, "/parse", spelt.bytes, spelt.size);
            call.request.max_cells = most;
            if (most < 3000 && !spelling_is_converted(which)) {
                call.budget = most * sizeof(double);
            }
            direct_run(&call);
            assert_int_equal(call.reply.status, most < 3000 ? 413 : 200);
            assert_true(most == 3000 || json_number_at(call.json, "limit") == 2999);
            assert_int_equal(direct_close(&call), 0);
        }
        free(spelt.bytes);
    }
    game_free(&game);
}

typedef struct {
    const char *before, *repeated, *after, *expected;
} long_body;

static void check_long_body(const long_body *body) {
    enum {
        SIZE = 3000000
    };
    char *text = malloc(SIZE + 256);
    assert_non_null(text);
    char *next = stpcpy(text, body->before);
    while (next < text + SIZE) {
        next = stpcpy(next, body->repeated);
    }
    size_t size = (size_t)(stpcpy(next, body->after) - text);
    assert_true(parses_as_expected(&(parse_case){"exact", text, size, body->expected}));

    /* It takes next to no memory, and heeds the limits at least once in each 256 kB. */
    direct_call call;
    direct_open(&call, "/parse?exact", text, size);
    call.budget = 65536;
    direct_run(&call);
    assert_status(call.reply.interrupted, SADDLE_OK);
    assert_true(call.checks >= size / 262144);
    assert_int_equal(direct_close(&call), 0);
    free(text);
}

static void long_bodies_that_hold_no_large_game(void **state) {
    (void)state;
    static const long_body BODIES[] = {
        {"", "[", "", "invalid_game /0/0/0"},
        {"", "{}", "", "malformed_body 1:3"},
        {"{\"A\":[", "{},", "{}]}", "invalid_game /A/0"},
        {"{\"x\":", "[", "", "malformed_body /x too deeply"},
        {"{", "\"x\":1,", "}", "invalid_option more than 32 fields"},
        {"{\"", "x", "\":1}", "malformed_body too long"},
        {"[[", "7", "]]", "invalid_game /0/0 than 1000 digits"},
        {"[[\"", "7", "\"]]", "invalid_game /0/0 than 1000 digits"},
        {"[[1,", " ", "2]]", "{'A':[['1','2']]}"},
        {"1,", "7", "\n", "invalid_game 1:2 than 1000 digits"},
        {"1,2", ",", "\n3,4\n", "{'A':[['1','2'],['3','4']]}"},
        {"1,2", "\n", "3,4\n", "{'A':[['1','2'],['3','4']]}"},
        {"", "x", ",1\ny,2\n", "invalid_game 1:1 longer than 1000 bytes"},
        {"1 1\n", "7", "\n1\n", "invalid_game 2:1 than 1000 digits"},
        {"A = [1 2 ", " ", "]\n", "{'A':[['1','2']]}"},
        {"A = [", "7", "]\n", "invalid_game 1:6 than 1000 digits"},
        {"A = [[1]]\n", "# c\n", "", "{'A':[['1']]}"},
        {"A = [[1]]\n", "a:/*)\n", "", "{'A':[['1']]}"},
        {"\\begin{pmatrix} 1 ", "{}", "\\end{pmatrix}", "{'A':[['1']]}"},
        {"NFG 1 R \"", "\\\"", "\" { \"\" \"\" } { 1 1 } 1 2", "{'A':[['1']],'B':[['2']]}"},
        {"NFG 1 R \"\" { \"\" \"\" } { 5000 5000 }", " ", "", "invalid_game fewer"},
        {"--b\nContent-Disposition: form-data; name=A\n\n", "-", "", "malformed_body cut short"},
    };
    for (size_t i = 0; i < sizeof BODIES / sizeof *BODIES; i++) {
        check_long_body(&BODIES[i]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(damaged_files_give_a_game_or_a_clear_refusal),
        cmocka_unit_test(each_reservation_and_check_can_fail),
        cmocka_unit_test(max_cells_is_obeyed_before_the_payoffs_are_allocated),
        cmocka_unit_test(long_bodies_that_hold_no_large_game),
    };
    return cmocka_run_group_tests(tests, parsed_setup, NULL);
}
