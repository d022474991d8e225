/* Gambit, lrsnash and NumPy files, forms, and the files that are turned away. */
#include "tests/support/check.h"
#include "tests/support/parsed.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define TWO "{'A':[[1,2],[3,4]],'B':[[5,6],[7,8]]}"
#define PROLOGUE "NFG 1 R \"A game\" { \"One\" \"Two\" } "
#define PART(disposition, content)                                                                 \
    "--b\r\nContent-Disposition: form-data; " disposition "\r\n\r\n" content "\r\n"
#define END "--b--\r\n"

static void gambit(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES(PROLOGUE "{ 2 2 }\n1 5 3 7 2 6 4 8"), TWO},
        {"",
         BYTES("NFG 1 D \"\"{\"\" \"\"}{2 2}\"A } comment\"{{\"\" 4,8}{\"x\" 1 5}{\"\" 2, 6}{\"\" "
               "3 7}}2 4 3 1"),
         TWO},
        {"", BYTES(PROLOGUE "{ { \"a \\\"b\\\"\" } { \"c\" \"d\" } } 1/3 2 3 4\n"),
         "{'A':[[0.3333333333333333,3]],'B':[[2,4]],'row_labels':['a "
         "\\'b\\''],'column_labels':['c','d']}"},
        {"exact", BYTES(PROLOGUE "{ 1 2 } { { \"\" 0.1, 2/3 } } 0 1"),
         "{'A':[['0','1/10']],'B':[['0','2/3']]}"},
        {"", BYTES("NFG 1 R \"\" { \"a\" \"b\" \"c\" } { 1 1 1 } 1 2 3"),
         "invalid_game 1:12 exactly two players"},
        {"", BYTES(PROLOGUE "{ 2 2 }\n1 5 3 7 2 6 4    \n"), "invalid_game fewer"},
        {"", BYTES(PROLOGUE "{ 1 1 }\n1 2 3"), "invalid_game 2:5 more"},
        {"", BYTES(PROLOGUE "{ 2 2 }1 5 3 72 6 4 8"), "invalid_game --data-binary"},
        {"", BYTES(PROLOGUE "{ 1 1 }\n1 x"), "invalid_game 2:3 `x`"},
        {"", BYTES(PROLOGUE "{ 0 1 }"), "invalid_game at least one"},
        {"", BYTES(PROLOGUE "{ 1 1 } { { \"\" 1 2 } }\n2"), "invalid_game 2:1 from 0 to 1"},
        {"", BYTES(PROLOGUE "{ 1 1 } { { \"\" 1 } } 1"), "malformed_body a payoff"},
        {"", BYTES(PROLOGUE "{ { \"a } }"), "malformed_body never closed"},
        {"", BYTES(PROLOGUE "{ 99999999999999999999999 2 }"), "too_large --max-cells"},
    };
    assert_parse_cases(CASES);
}

static void lrsnash(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("2 2\n\n1 2\n3 4\n\n5 6\n7 8\n"), TWO},
        {"", BYTES("2 2\n1 2\n3 4\n\n5 6\n7 8"), TWO},
        {"", BYTES("A title\n2 2\n1 2 3 4\n# B\n5 6 7 8\n"), TWO},
        {"format=lrs", BYTES("2 2 1 2 3 4 5 6 7 8"), TWO},
        {"", BYTES("1 1\n\n3\n\n4\n"), "{'A':[[3]],'B':[[4]]}"},
        {"", BYTES("1 2\n\n3 4\n\n5 6\n"), "{'A':[[3,4]],'B':[[5,6]]}"},
        {"", BYTES("2 2\n1 2\n3 4\n\n5 6\n7 8\n\n-----\nFrom page 12\n"), TWO},
        {"", BYTES("2 2\n1 2 3 4\n5 6 7 8\nTwo equilibria\n"), TWO},
        {"", BYTES("2 2\n1 2 3 4\n5 6 7 8 / 3\n"), "invalid_game 3:9 more"},
        {"", BYTES("2 2 1 2 3 4 5 6 7 8\n"),
         "invalid_game 1:1 format=lrs for 2 by 2 pairs, or format=csv"},
        {"", BYTES("2 2 1 2\n"), "{'A':[[2,2,1,2]]}"},
        {"", BYTES("2 2\n1 2\n3 4\n\nFrom page 12\n"), "{'A':[[2,2],[1,2],[3,4]]}"},
        {"", BYTES("%%MatrixMarket matrix coordinate\n2 2 1\n1 1 5\n"), "unsupported_media_type"},
        /* Tables that start with two whole numbers. */
        {"", BYTES("2 2\n1 2\n3 4\n5 6\n7 8\n"),
         "invalid_game 1:1 format=lrs for 2 by 2 pairs, or format=csv"},
        {"format=csv", BYTES("2 2\n1 2\n3 4\n5 6\n7 8\n"), "{'A':[[2,2],[1,2],[3,4],[5,6],[7,8]]}"},
        {"", BYTES("1 2\n3 4\n5 6\n"), "{'A':[[1,2],[3,4],[5,6]]}"},
        {"", BYTES("1 1\n3 4\n"), "{'A':[[1,1],[3,4]]}"},
        {"", BYTES("3 2\n\n1 4\n"), "{'A':[[3,2],[1,4]]}"},
        {"", BYTES("2 2\n\n1 2\n3 4\n\n5 6\n"), "invalid_game fewer"},
        {"", BYTES("1 3\n1 2 3\n4 5 6\n7\n"), "invalid_game 4:1 read as lrsnash"},
        {"format=lrs", BYTES("x"), "malformed_body starts with"},
    };
    assert_parse_cases(CASES);
}

static void numpy(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"",
         BYTES("\223NUMPY\002\000>\000\000\000{'descr': '|i1', 'fortran_order': True, 'shape': (2, "
               "2, 2), }\n\001\005\003\007\002\006\004\010"),
         TWO},
        {"",
         BYTES("\223NUMPY\001\000<\000{'descr': '>i2', 'fortran_order': False, 'shape': (1, 2), "
               "}\n\377\376\001\002"),
         "{'A':[[-2,258]]}"},
        {"",
         BYTES("\223NUMPY\001\000<\000{'descr': '<f2', 'fortran_order': False, 'shape': (1, 2), "
               "}\n\000\276\001\000"),
         "{'A':[[-1.5,5.9604644775390625e-8]]}"},
        {"exact",
         BYTES("\223NUMPY\001\000<\000{'descr': '<f8', 'fortran_order': False, 'shape': (1, 1), "
               "}\n\232\231\231\231\231\231\271?"),
         "{'A':[['1/10']]}"},
        {"exact",
         BYTES("\223NUMPY\001\000<\000{'descr': '<f4', 'fortran_order': False, 'shape': (1, 2), "
               "}\n\315\314\314=\000\000\000\000"),
         "{'A':[['1/10','0']]}"},
        {"exact",
         BYTES("\223NUMPY\001\000<\000{'descr': '<f2', 'fortran_order': False, 'shape': (1, 1), "
               "}\nf\256"),
         "{'A':[['-1/10']]}"},
        {"exact",
         BYTES("\223NUMPY\001\000<\000{'descr': '<u8', 'fortran_order': False, 'shape': (1, 1), "
               "}\n\377\377\377\377\377\377\377\377"),
         "{'A':[['18446744073709551615']]}"},
        {"",
         BYTES("\223NUMPY\001\000?\000{'descr': '<f4', 'fortran_order': False, 'shape': (2, 1, 1), "
               "}\n\000\000\200?\000\000\200\177"),
         "invalid_game /B/0/0 finite"},
        {"",
         BYTES(
             "\223NUMPY\001\000<\000{'descr': '<c8', 'fortran_order': False, 'shape': (1, 1), }\n"),
         "invalid_game `<c8`"},
        {"",
         BYTES("\223NUMPY\001\000:\000{'descr': '|u1', 'fortran_order': False, 'shape': (3,), "
               "}\nabc"),
         "invalid_game `(3,)`"},
        {"",
         BYTES(
             "\223NUMPY\001\000<\000{'descr': '|u1', 'fortran_order': False, 'shape': (0, 2), }\n"),
         "invalid_game at least 1"},
        {"",
         BYTES("\223NUMPY\001\000<\000{'descr': '|u1', 'fortran_order': False, 'shape': (2, 2), "
               "}\nabc"),
         "malformed_body promises 4 bytes"},
        {"",
         BYTES("\223NUMPY\001\000<\000{'descr': '|u1', 'fortran_order': False, 'shape': (1, 2), "
               "}\nabc"),
         "malformed_body promises 2 bytes"},
        {"", BYTES("\223NUMPY\001"), "malformed_body --data-binary"},
        {"format=npy", BYTES("1,2\n"), "malformed_body header"},
    };
    assert_parse_cases(CASES);
}

static void forms(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"decimal=comma", BYTES(PART("name=A", "[[1]]") PART("name=B", "1,000") END),
         "{'A':[[1]],'B':[[1]]}"},
        {"",
         BYTES(PART("name=\"b\"; filename=\"b.json\"", "[[5,6],[7,8]]")
                   PART("name=\"A\"; filename=\"a.csv\"", "1,2\n3,4\n") END),
         TWO},
        {"",
         BYTES(PART("name=\"upload\"; filename=\"g.txt\"", "2 2\n1 2 3 4 5 6 7 8")
                   PART("name=\"B\"; filename=\"\"", "") PART("name=\"decimal\"", "") END),
         TWO},
        {"",
         BYTES(PART("name=\"A\"", "1,000;2") PART("name=\"decimal\"", "point")
                   PART("name=\"exact\"", "true") PART("name=\"row_labels\"", "[\"U\"]") END),
         "{'A':[['1000','2']],'row_labels':['U']}"},
        {"", BYTES(PART("name=\"game\"", "{\"A\":[[0.5]],\"exact\":true}") END), "{'A':[['1/2']]}"},
        {"", BYTES(PART("name=\"A\"", "1") PART("name=\"B\"", "L\n2") END),
         "{'A':[[1]],'B':[[2]],'column_labels':['L']}"},
        {"", BYTES(PART("name=\"A\"", "L,R\n1,2") PART("name=\"B\"", "R,L\n3,4") END),
         "invalid_game same labels"},
        {"", BYTES(PART("name=\"A\"", "1,2") PART("name=\"B\"", "1\n2") END),
         "invalid_game /B same shape"},
        {"", BYTES(PART("name=\"A\"", "1,2") PART("name=\"B\"", "3,4\n5,x") END),
         "invalid_game 2:2 part `B`"},
        {"", BYTES(PART("name=\"A\"", "(1,2)") PART("name=\"B\"", "3") END),
         "invalid_game both players"},
        {"", BYTES(PART("name=\"A\"", "1") PART("name=\"a\"", "2") END), "invalid_game same thing"},
        {"", BYTES(PART("name=\"B\"", "1") END), "invalid_game no game"},
        {"", BYTES(PART("name=\"A\"", "1") PART("name=\"B\"; filename=\"b.csv\"", "") END),
         "malformed_body empty"},
        {"", BYTES(PART("name=\"A\"", "1") PART("name=\"exat\"", "true") END),
         "invalid_option `exact`"},
        {"", BYTES(PART("name=\"A\"", "1")), "malformed_body cut short"},
    };
    assert_parse_cases(CASES);
}

static void forms_as_rfc_7578_allows(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"",
         BYTES("--b\r\nMIME-Version: 1.0\r\ncontent-disposition: form-data;\r\n"
               " filename=\"a\\\"b; name=B\"; NAME = \"A\"\r\n\r\n1\r\n" END),
         "{'A':[[1]]}"},
        {"",
         BYTES(PART("name=A", "\xCB\xE5\xE2\xEE\n1") PART("name=row_labels", "[\"\xDF\"]")
                   PART("name=_charset_", "windows-1251") END),
         "{'A':[[1]],'row_labels':['Я'],'column_labels':['Лево']}"},
        {"",
         BYTES(PART("name=_charset_", "koi8-r") PART(
             "name=A\r\nContent-Type: text/csv; charset=\"Shift_JIS\"", "\x8D\xB6\n1") END),
         "{'A':[[1]],'column_labels':['左']}"},
    };
    assert_parse_cases(CASES);
}

static void a_declared_charset_is_honoured(void **state) {
    (void)state;
    static const struct {
        const char *type, *body, *path, *expected;
    } CASES[] = {
        {"text/csv; charset=ISO-8859-2",
         "\xA3\xF3"
         "d\xBC\n1\n",
         "column_labels/0", "Łódź"},
        {"text/csv;charset=latin1", "L\xC3\xA9\x80\n1\n", "column_labels/0", "LÃ©€"},
        {"text/csv; charset=koi8-r", "\uFEFFLé\n1\n", "column_labels/0", "Lé"},
        {"text/csv; charset=utf-8", "L\xE9\n1\n", "notes/0/code", "convention"},
        {"text/csv; charset=binary", "Lé\n1\n", "column_labels/0", "Lé"},
        {"text/csv; charset=binary", "L\xE9\n1\n", "code", "unsupported_media_type"},
        {"text/csv; charset=euc-jp", "L\xFF\n1\n", "code", "malformed_body"},
        {"multipart/form-data; boundary=\"b\"",
         "--a\r\nContent-Type: x\r\n" PART("name=A", "L\n1") END, "column_labels/0", "L"},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        direct_call call;
        direct_open(&call, "/parse", CASES[i].body, strlen(CASES[i].body));
        call.request.content_type = CASES[i].type;
        direct_run(&call);
        assert_string_equal(json_string_at(call.json, CASES[i].path), CASES[i].expected);
        assert_int_equal(direct_close(&call), 0);
    }
}

static void unsupported_files(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("\037\213\010\000"), "malformed_body gzip data is cut short"},
        {"", BYTES("PK\003\004\024\000"), "unsupported_media_type .xlsx or CSV"},
        {"", BYTES("\320\317\021\340\241"), "unsupported_media_type .xls"},
        {"", BYTES("\uFEFF\nEFG 2 R \"A tree\""), "unsupported_media_type .nfg"},
    };
    assert_parse_cases(CASES);
}

static void the_content_type_is_not_trusted_but_an_encoding_is(void **state) {
    (void)state;
    static const struct {
        const char *type, *encoding;
        unsigned status;
    } CASES[] = {{"application/json", NULL, 200},
                 {"multipart/form-data; boundary=b", "identity", 200},
                 {"text/csv", "br", 415}};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        direct_call call;
        direct_open(&call, "/parse", BYTES("-1,2\n3,4\n"));
        call.request.content_type = CASES[i].type;
        call.request.content_encoding = CASES[i].encoding;
        direct_run(&call);
        assert_int_equal(call.reply.status, CASES[i].status);
        assert_int_equal(direct_close(&call), 0);
    }
}

static void the_time_limit_is_found_without_decoding(void **state) {
    (void)state;
    static const struct {
        const char *body;
        double seconds;
    } CASES[] = {
        {"\uFEFF{\"A\":[[1]],\"row_labels\":[\"time_limit\"],\"Time_Limit\": 2.5}", 2.5},
        {"{\"time_limit\":\"1/2\"}", 0.5},
        {PART("name=A", "1") PART("name=time_limit", "7") END, 7},
        {PART("name=A", "{\"time_limit\":8}") END, 8},
        {"{\"x\":{\"time_limit\":1}}", 30},
        {"{\"row_labels\":[\"a:b\",\"\\\"time_limit\\\":1\"],\"time_limit\"\n:\t9\n}", 9},
        {"time_limit,1\n", 30},
        {"\"time_limit\":1\n", 30},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        direct_call call;
        direct_open(&call, "/parse", CASES[i].body, strlen(CASES[i].body));
        assert_near(api_time_limit(&call.request), CASES[i].seconds, 0);
        assert_int_equal(call.reservations, 0);
        direct_close(&call);
    }
}

static void the_time_limit_is_found_in_wide_text(void **state) {
    (void)state;
    static const char TEXT[] = "{\"A\": [[1]], \"time_limit\": 2.5, \"B\": [[1]]}";
    static const struct { size_t unit, low_byte; } ENCODINGS[] = {{2, 0}, {2, 1}, {4, 0}, {4, 3}};
    for (size_t i = 0; i < sizeof ENCODINGS / sizeof *ENCODINGS; i++) {
        char body[4 * sizeof TEXT] = "";
        for (size_t k = 0; TEXT[k]; k++) {
            body[k * ENCODINGS[i].unit + ENCODINGS[i].low_byte] = TEXT[k];
        }
        direct_call call;
        direct_open(&call, "/parse", body, strlen(TEXT) * ENCODINGS[i].unit);
        assert_near(api_time_limit(&call.request), 2.5, 0);
        direct_close(&call);
    }
}

static void check_sample(const char *name, json_t *expected) {
    char path[256];
    char body[4096];
    snprintf(path, sizeof path, "tests/fixtures/inputs/%s", name);
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    size_t size = fread(body, 1, sizeof body - 1, file);
    body[size] = '\0';
    fclose(file);
    if (json_object_get(expected, "error")) {
        bool is_hole = strcmp(name, "hole.csv") == 0;
        const char *fault = is_hole ? "invalid_game 1:2 empty" : "malformed_body --data-binary";
        assert_true(parses_as_expected(&(parse_case){"", body, size, fault}));
        return;
    }
    direct_call call;
    direct_open(&call, "/parse", body, size);
    direct_run(&call);
    assert_true(json_equal(json_at(call.json, "A"), json_at(expected, "A")));
    json_t *b = json_at(call.json, "B");
    assert_true(b ? json_equal(b, json_at(expected, "B")) : !json_at(expected, "B"));
    assert_int_equal(direct_close(&call), 0);
}

static void sample_files(void **state) {
    (void)state;
    json_t *samples = json_load_file("tests/fixtures/inputs/expected.json", 0, NULL);
    assert_true(json_object_size(samples) >= 15);
    const char *name = NULL;
    json_t *expected = NULL;
    json_object_foreach(samples, name, expected) {
        check_sample(name, expected);
    }
    json_decref(samples);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gambit),
        cmocka_unit_test(lrsnash),
        cmocka_unit_test(numpy),
        cmocka_unit_test(forms),
        cmocka_unit_test(forms_as_rfc_7578_allows),
        cmocka_unit_test(a_declared_charset_is_honoured),
        cmocka_unit_test(unsupported_files),
        cmocka_unit_test(the_content_type_is_not_trusted_but_an_encoding_is),
        cmocka_unit_test(the_time_limit_is_found_without_decoding),
        cmocka_unit_test(the_time_limit_is_found_in_wide_text),
        cmocka_unit_test(sample_files),
    };
    return cmocka_run_group_tests(tests, parsed_setup, NULL);
}
