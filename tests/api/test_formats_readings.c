/* Games as people typed them, and the readings that a reply offers: each must work as it says. */
#include "tests/support/check.h"
#include "tests/support/games.h"
#include "tests/support/parsed.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static json_t *parse(const char *query, const char *body, const char *content_type) {
    char target[512];
    snprintf(target, sizeof target, "/parse%s%s", *query ? "?" : "", query);
    direct_call call;
    direct_open(&call, target, body, strlen(body));
    call.request.content_type = *content_type ? content_type : NULL;
    direct_run(&call);
    json_t *reply =
        json_loadb(call.reply.body.bytes, call.reply.body.size, JSON_DECODE_INT_AS_REAL, NULL);
    assert_non_null(reply);
    assert_int_equal(direct_close(&call), 0);
    return reply;
}

static json_t *readings_of(json_t *reply) {
    json_t *readings = json_at(reply, "readings");
    for (size_t i = 0; !readings && i < json_array_size(json_at(reply, "notes")); i++) {
        readings = json_at(json_array_get(json_at(reply, "notes"), i), "readings");
    }
    return readings;
}

static bool same_member(json_t *left, json_t *right, const char *key) {
    json_t *member = json_at(left, key);
    return member == json_at(right, key) || json_equal(member, json_at(right, key));
}

static bool same_game(json_t *left, json_t *right) {
    return json_at(left, "A") && same_member(left, right, "A") && same_member(left, right, "B");
}

static void assert_top_left(json_t *shown, json_t *whole) {
    assert_int_equal(shown != NULL, whole != NULL);
    for (size_t i = 0; i < json_array_size(shown); i++) {
        json_t *row = json_array_get(shown, i);
        for (size_t j = 0; j < json_array_size(row); j++) {
            assert_true(
                json_equal(json_array_get(row, j), json_array_get(json_array_get(whole, i), j)));
        }
    }
}

/* Tries every reading of a reply, and returns whether one gives the game that was meant. */
static bool try_readings(json_t *reply, const char *body, const char *content_type, json_t *meant) {
    bool is_offered = false;
    json_t *readings = readings_of(reply);
    for (size_t i = 0; i < json_array_size(readings); i++) {
        json_t *reading = json_array_get(readings, i);
        char query[400] = "";
        const char *name = NULL;
        json_t *value = NULL;
        json_object_foreach(json_at(reading, "options"), name, value) {
            size_t size = strlen(query);
            snprintf(query + size, sizeof query - size, "%s%s=%s", size ? "&" : "", name,
                     json_string_value(value));
        }
        json_t *other = parse(query, body, content_type);
        if (!json_at(other, "A") || same_game(other, reply)) {
            fail_msg("%s gives no other game with\n%s", query, body);
        }
        assert_true(same_member(reading, other, "rows") && same_member(reading, other, "columns"));
        assert_top_left(json_at(reading, "A"), json_at(other, "A"));
        assert_top_left(json_at(reading, "B"), json_at(other, "B"));
        is_offered |= meant && same_game(other, meant);
        json_decref(other);
    }
    return is_offered;
}

static bool behaves_as_it_must(json_t *typed) {
    const char *body = json_string_at(typed, "body");
    const char *must = json_string_at(typed, "must");
    const char *content_type = json_string_at(typed, "content_type");
    json_t *reply = parse(json_string_at(typed, "query"), body, content_type);
    bool is_offered = try_readings(reply, body, content_type, typed);
    bool fine = same_game(typed, reply) &&
                (!json_at(typed, "row_labels") || same_member(typed, reply, "row_labels")) &&
                (!json_at(typed, "column_labels") || same_member(typed, reply, "column_labels"));
    if (strcmp(must, "refuse") == 0) {
        fine = json_number_at(reply, "status") == 400 &&
               strstr(json_string_at(reply, "detail"), json_string_at(typed, "says"));
    }
    json_decref(reply);
    return fine || (is_offered && strcmp(must, "read or offer") == 0);
}

static void typed_games_are_read_offered_or_refused(void **state) {
    (void)state;
    json_t *cases = json_load_file("tests/fixtures/typed.json", JSON_DECODE_INT_AS_REAL, NULL);
    assert_true(json_array_size(cases) > 0);
    for (size_t i = 0; i < json_array_size(cases); i++) {
        json_t *typed = json_array_get(cases, i);
        if (!behaves_as_it_must(typed)) {
            fail_msg("%s: must %s", json_string_at(typed, "name"), json_string_at(typed, "must"));
        }
    }
    json_decref(cases);
}

static void readings_of_damaged_texts_work(void **state) {
    (void)state;
    static const char SPECIAL[] = "\n\t ,;|\"()#-.0019x%";
    static const char *const QUERIES[] = {"",           "", "exact", "labels=both", "cells=pairs",
                                          "layout=long"};
    json_t *cases = json_load_file("tests/fixtures/typed.json", 0, NULL);
    random_stream stream = {6};
    size_t offers = 0;
    for (size_t round = test_rounds(8000); round > 0; round--) {
        char *body =
            strdup(json_string_at(json_array_get(cases, round % json_array_size(cases)), "body"));
        for (size_t count = 1 + random_below(&stream, 3); count > 0; count--) {
            body[random_below(&stream, strlen(body))] =
                SPECIAL[random_below(&stream, sizeof SPECIAL - 1)];
        }
        json_t *reply =
            parse(QUERIES[random_below(&stream, sizeof QUERIES / sizeof *QUERIES)], body, "");
        try_readings(reply, body, "", NULL);
        offers += json_array_size(readings_of(reply));
        json_decref(reply);
        free(body);
    }
    assert_true(offers > 100);
    json_decref(cases);
}

static void no_reading_has_an_option_that_its_format_refuses(void **state) {
    (void)state;
    const char *body = "C=[3 -1\t-2 1];";
    json_t *reply = parse("", body, "");
    assert_non_null(readings_of(reply));
    json_decref(reply);
    reply = parse("layout=long", body, "");
    try_readings(reply, body, "", NULL);
    json_decref(reply);
}

static void each_doubt_offers_the_other_game(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"10,20\n3,-1\n-2,1\n", "{\"A\":[[3,-1],[-2,1]]}"},
        {"0,1,2\n3,-1,5\n", "{\"A\":[[3,-1,5]]}"},
        {"call fold\n10 3 -1\n20 -2 1\n", "{\"A\":[[3,-1],[-2,1]]}"},
        {"Bid 10    3 -1\nRaise 20 -2  1\n", "{\"A\":[[3,-1],[-2,1]]}"},
        {"call fold\nCheck 1 2\nBet 10 3 4\n", "{\"A\":[[1,2],[3,4]]}"},
        {"| 3 | -1 |\n|---|---|\n| -2 | 1 |\n", "{\"A\":[[-2,1]]}"},
        {"\t120 250\n\t300 410\n", "{\"A\":[[120250],[300410]]}"},
        {"U,3,-1\n# M,0,0\nD,-2,1\n", "{\"A\":[[3,-1],[0,0],[-2,1]]}"},
        {"U,3,-1\nD,-2,5\nRazem,1,4\n", "{\"A\":[[3,-1],[-2,5]]}"},
        {"U,1,2\nD,3,4\nTotal,4,7\n", "{\"A\":[[1,2],[3,4],[4,7]]}"},
        {",A,B\nA,5/5,6/4\nB,4/6,5/5\n", "{\"A\":[[5,6],[4,5]],\"B\":[[5,4],[6,5]]}"},
        {"0,0,3\n0,1,-1\n1,0,-2\n1,1,1\n", "{\"A\":[[3,-1],[-2,1]]}"},
        {"A\n3 0\n0 2\n\nB\n2 0\n1 3\n", "{\"A\":[[3,0],[0,2]],\"B\":[[2,0],[1,3]]}"},
        /* One option only uncovers the next doubt. */
        {"0;1;2\n3,5;1,5;2,5\n4,5;0,5;7,5\n0,5;9,5;1,5\n",
         "{\"A\":[[3.5,1.5,2.5],[4.5,0.5,7.5],[0.5,9.5,1.5]]}"},
        {"U: [3, -1]\nD: [-2, 1]\n", "{\"A\":[[3],[-2]],\"B\":[[-1],[1]]}"},
        {"U (3, -1)\nD (-2, 1)\n", "{\"A\":[[3,-1],[-2,1]]}"},
        {"profile,u1,u2\nU-L,3,2\nU-R,0,0\nD-L,0,1\nD-R,2,3\n",
         "{\"A\":[[3,0],[0,2]],\"B\":[[2,0],[1,3]]}"},
        {"CC 3\nCD -1\nDC -2\nDD 1", "{\"A\":[[3,-1],[-2,1]]}"},
        {"\"(U, L)\",3\n\"(U, R)\",-1\n\"(D, L)\",-2\n\"(D, R)\",1\n", "{\"A\":[[3,-1],[-2,1]]}"},
        {",L,R\nU,3,-1\nD,-2,1\nProbability,0.3,0.7\n", "{\"A\":[[3,-1],[-2,1]]}"},
        {"\t120\u00A0250\n\t300\u00A0410\n", "{\"A\":[[120,250],[300,410]]}"},
        {"U L 3\nU R -1\nD L -2\n", "{\"A\":[[3],[-1],[-2]]}"},
        {",L,R,Prob\nU,3,-1,0.4\nD,-2,1,0.6\nProb,0.3,0.7,\n", "{\"A\":[[3,-1],[-2,1]]}"},
        {"Payoff\n3,5\n-2,25\n", "{\"A\":[[3.5],[-2.25]]}"},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        json_t *meant = json_loads(CASES[i][1], JSON_DECODE_INT_AS_REAL, NULL);
        json_t *reply = parse("", CASES[i][0], "");
        if (!try_readings(reply, CASES[i][0], "", meant)) {
            fail_msg("%s is not offered for\n%s", CASES[i][1], CASES[i][0]);
        }
        json_decref(reply);
        json_decref(meant);
    }
}

/* An option applies to both files, so it is no advice if only one can take it. */
static void a_reading_of_a_form_fits_both_parts(void **state) {
    (void)state;
    static const char FORM[] = "--x\r\nContent-Disposition: form-data; name=A\r\n\r\n"
                               "\"1,000\",2\n\r\n--x\r\nContent-Disposition: form-data; name=B\r\n"
                               "\r\n0.5,2\n\r\n--x--\r\n";
    json_t *reply = parse("", FORM, "");
    assert_int_equal(json_array_size(readings_of(reply)), 1);
    assert_string_equal(json_string_at(reply, "readings/0/options/decimal"), "point");
    assert_null(strstr(json_string_at(reply, "detail"), "decimal=comma"));
    json_decref(reply);
}

static void labels_and_numbers_are_read_up_to_their_limits(void **state) {
    (void)state;
    enum {
        MOST = 1000
    };
    char label[MOST + 1] = "";
    char digits[MOST + 2] = "1.";
    memset(label, 'x', MOST);
    memset(digits + 2, '5', MOST - 1);
    for (const char *mark = ",;\t| "; *mark; mark++) {
        char body[8 * MOST];
        snprintf(body, sizeof body, "P%c%s%cR\n%s%c%s%c2\nD%c3%c%s\n", *mark, label, *mark, label,
                 *mark, digits, *mark, *mark, *mark, digits);
        json_t *reply = parse("", body, "");
        assert_string_equal(json_string_at(reply, "row_labels/0"), label);
        assert_string_equal(json_string_at(reply, "column_labels/0"), label);
        assert_near(json_number_at(reply, "A/0/0"), 14.0 / 9, 0);
        assert_near(json_number_at(reply, "A/1/1"), 14.0 / 9, 0);
        json_decref(reply);
    }
}

static void notes_are_capped_and_keep_the_doubt(void **state) {
    (void)state;
    char body[1024] = "";
    char *end = body;
    for (size_t i = 0; i < 12; i++) {
        end = stpcpy(end, "# a comment\nA title\n");
    }
    end = stpcpy(end, "\n$10,$20\n$3,**($1)**\n-$2,$1\n\n");
    for (size_t i = 0; i < 12; i++) {
        end = stpcpy(end, "A remark\n");
    }
    json_t *reply = parse("", body, "");
    assert_int_equal(json_array_size(json_at(reply, "notes")), 21);
    assert_string_equal(json_string_at(reply, "notes/19/code"), "ambiguous");
    assert_near(json_number_at(reply, "notes/19/line"), 26, 0);
    assert_string_equal(json_string_at(reply, "notes/20/code"), "more_notes");
    json_decref(reply);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(typed_games_are_read_offered_or_refused),
        cmocka_unit_test(readings_of_damaged_texts_work),
        cmocka_unit_test(no_reading_has_an_option_that_its_format_refuses),
        cmocka_unit_test(each_doubt_offers_the_other_game),
        cmocka_unit_test(a_reading_of_a_form_fits_both_parts),
        cmocka_unit_test(labels_and_numbers_are_read_up_to_their_limits),
        cmocka_unit_test(notes_are_capped_and_keep_the_doubt),
    };
    return cmocka_run_group_tests(tests, parsed_setup, NULL);
}
