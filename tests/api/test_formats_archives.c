/* Workbooks, NumPy's archives and gzip, with the limits on what they inflate to. */
#include "tests/support/archives.h"
#include "tests/support/bodies.h"
#include "tests/support/check.h"
#include "tests/support/parsed.h"

#include <stdlib.h>
#include <string.h>

#define ROW(cells) "<row>" cells "</row>"
#define NUMBER(value) "<c><v>" #value "</v></c>"
#define STYLED(style, value) "<c s='" #style "'><v>" #value "</v></c>"
#define SHARED(index) "<c t='s'><v>" #index "</v></c>"
#define TEXT(text) "<c t='inlineStr'><is><t>" text "</t></is></c>"
#define FIRST ROW(NUMBER(1) NUMBER(2)) ROW(NUMBER(3) NUMBER(4))
#define SECOND ROW(NUMBER(5) NUMBER(6)) ROW(NUMBER(7) NUMBER(8))
#define NPY(shape, entries)                                                                        \
    BYTES("\223NUMPY\001\000\077\000{'descr': '|i1', 'fortran_order': False, 'shape': " shape      \
          ", }\n" entries)

static bool packed_parses(const char *query, spelt_game packed, const char *expected) {
    bool same = parses_as_expected(&(parse_case){query, packed.bytes, packed.size, expected});
    free(packed.bytes);
    return same;
}

typedef struct {
    const char *query;
    test_sheet sheets[5];
    const char *expected;
} workbook_case;

static void check_workbooks(const workbook_case *cases, size_t count) {
    size_t wrong = 0;
    for (size_t i = 0; i < count; i++) {
        wrong += !packed_parses(cases[i].query, pack_xlsx(cases[i].sheets), cases[i].expected);
    }
    assert_int_equal(wrong, 0);
}

static void cells_of_a_sheet(void **state) {
    (void)state;
    static const workbook_case CASES[] = {
        {"",
         {{"S", "<row r='3'><c r='C3' t='s'><v>0</v></c>" SHARED(1) "</row>" ROW(
                    "<c/>" SHARED(2) NUMBER(1.234) STYLED(4, -1))
                    ROW("<c/>" SHARED(3) "<c><f>1/0</f><v>2E-3</v></c>" TEXT("1/4"))}},
         "{'A':[[1.234,-1],[0.002,0.25]],'row_labels':['U','D'],'column_labels':['L','R']}"},
        {"exact", {{"S", ROW(NUMBER(0.55000000000000004) NUMBER(7))}}, "{'A':[['11/20','7']]}"},
        {"decimal=comma", {{"S", ROW(NUMBER(1.234) TEXT("0,5"))}}, "{'A':[[1.234,0.5]]}"},
        {"", {{"S", ROW(TEXT("(3, 1)") TEXT("(0, 2)"))}}, "{'A':[[3,0]],'B':[[1,2]]}"},
        {"",
         {{"S", ROW(TEXT("# \"a\"\nb") NUMBER(5)) ROW(TEXT("c") NUMBER(7))}},
         "{'A':[[5],[7]],'row_labels':['# \\'a\\' b','c']}"},
        {"",
         {{"S", ROW(STYLED(2, 10) STYLED(2, 20)) FIRST}},
         "{'A':[[10,20],[1,2],[3,4]],'notes':['ambiguous']}"},
        {"", {{"S", FIRST ROW(NUMBER(5) STYLED(1, 45447))}}, "invalid_game 3:2 2024-06-04"},
        {"", {{"S", FIRST ROW(NUMBER(5) STYLED(3, 0.125))}}, "invalid_game 3:2 has dates"},
        {"", {{"S", FIRST ROW(NUMBER(5) "<c t='e'><v>#N/A</v></c>")}}, "invalid_game cell B3"},
        {"", {{"S", FIRST ROW(NUMBER(5) "<c t='b'><v>1</v></c>")}}, "invalid_game TRUE"},
        {"", {{"S", FIRST ROW("<c><f>A1</f><v/></c>")}}, "invalid_game 3:1 no stored value"},
        {"", {{"S", ROW(NUMBER(5) "<c><f>A1</f><v>0</v></c>")}}, "invalid_game no stored value"},
        {"", {{"S", ROW(SHARED(4))}}, "malformed_body not there"},
        {"", {{"S", "<c r='B1'><v>1</v></c><c r='A1'><v>1</v></c>"}}, "malformed_body order"},
        {"", {{"S", "<c r='ZZZZ1'><v>1</v></c>"}}, "malformed_body range"},
        {"", {{"S", ROW(TEXT("&secret;"))}}, "malformed_body undefined entity"},
    };
    check_workbooks(CASES, sizeof CASES / sizeof *CASES);
}

static void the_choice_of_sheet(void **state) {
    (void)state;
    static const workbook_case CASES[] = {
        {"",
         {{"Notes", ROW(TEXT("Version") NUMBER(2))}, {"Game", FIRST}, {".Old", SECOND}},
         "{'A':[[1,2],[3,4]],'notes':['passed_over','passed_over']}"},
        {"", {{"b", SECOND}, {"A", FIRST}}, "{'A':[[1,2],[3,4]],'B':[[5,6],[7,8]],'notes':[]}"},
        {"", {{"X", FIRST}, {"Y", SECOND}}, "invalid_game sheet=X for 2 by 2, or sheet=Y"},
        {"sheet=Y", {{"X", FIRST}, {".Y", SECOND}}, "{'A':[[5,6],[7,8]],'notes':[]}"},
        {"sheet=Z", {{"X", FIRST}, {"Y", SECOND}}, "invalid_option /sheet `X`, `Y`"},
        {"", {{"A", FIRST}, {"B", ROW(NUMBER(1))}}, "invalid_game same shape"},
        {"", {{"X", ""}}, "invalid_game No sheet"},
    };
    check_workbooks(CASES, sizeof CASES / sizeof *CASES);
}

static void no_entity_is_expanded(void **state) {
    (void)state;
    static const zip_member MEMBERS[] = {
        {"xl/workbook.xml",
         BYTES("<!DOCTYPE w [<!ENTITY a 'aaaa'><!ENTITY b '&a;&a;'>]><w>&b;</w>")},
        {"xl/workbook.xml", BYTES("<!DOCTYPE w SYSTEM 'absent.dtd'><w/>")},
    };
    for (size_t i = 0; i < sizeof MEMBERS / sizeof *MEMBERS; i++) {
        assert_true(packed_parses("", pack_zip(&MEMBERS[i], 1), "malformed_body DOCTYPE"));
    }
}

static void numpy_archives(void **state) {
    (void)state;
    static const zip_member MEMBERS[] = {
        {"arr_0.npy", NPY("(1, 2)   ", "\1\2")}, {"arr_1.npy", NPY("(1, 2)   ", "\3\4")},
        {"B.npy", NPY("(1, 2)   ", "\5\6")},     {"A.npy", NPY("(1, 2)   ", "\7\10")},
        {"p.npy", NPY("(1,)     ", "\1")},       {"game.npy", NPY("(2, 1, 2)", "\1\2\3\4")},
    };
    static const struct {
        size_t first, count;
        const char *expected;
    } CASES[] = {
        {0, 1, "{'A':[[1,2]],'notes':[]}"},
        {0, 2, "{'A':[[1,2]],'B':[[3,4]],'notes':['convention']}"},
        {0, 3, "invalid_game there are 3"},
        {1, 3, "{'A':[[7,8]],'B':[[5,6]],'notes':['passed_over']}"},
        {4, 1, "invalid_game `(1,)`"},
        {4, 2, "{'A':[[1,2]],'B':[[3,4]],'notes':['passed_over','ambiguous']}"},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        spelt_game packed = pack_zip(MEMBERS + CASES[i].first, CASES[i].count);
        assert_true(packed_parses("", packed, CASES[i].expected));
    }
}

static void arrays_whose_last_axis_could_hold_pairs(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", NPY("(2, 1, 2)", "\1\2\3\4"), "{'A':[[1,2]],'B':[[3,4]],'notes':['ambiguous']}"},
        {"cells=numbers", NPY("(2, 1, 2)", "\1\2\3\4"), "{'A':[[1,2]],'B':[[3,4]],'notes':[]}"},
        {"cells=pairs", NPY("(2, 1, 2)", "\1\2\3\4"), "{'A':[[1],[3]],'B':[[2],[4]],'notes':[]}"},
        {"", NPY("(1, 2, 2)", "\1\2\3\4"), "invalid_game cells=pairs for 1 by 2"},
        {"", NPY("(3, 1, 1)", "\1\2\3"), "invalid_game `batch`"},
    };
    assert_parse_cases(CASES);
}

static void gzip_files_and_encodings(void **state) {
    (void)state;
    spelt_game first = pack_gzip(BYTES("1,2\n"));
    spelt_game second = pack_gzip(BYTES("3,4\n"));
    char joined[256] = "";
    memcpy(mempcpy(joined, first.bytes, first.size), second.bytes, second.size);
    size_t size = first.size + second.size;
    const parse_case cases[] = {
        {"", joined, size, "{'A':[[1,2],[3,4]]}"},
        {"", joined, size + 3, "{'A':[[1,2],[3,4]]}"},
        {"", joined, size - 1, "malformed_body cut short"},
        {"", joined, first.size + 1, "malformed_body damaged"},
    };
    assert_parse_cases(cases);

    static const char *const ENCODINGS[] = {"gzip", "X-GZIP", "deflate"};
    for (size_t i = 0; i < sizeof ENCODINGS / sizeof *ENCODINGS; i++) {
        direct_call call;
        direct_open(&call, "/parse", joined, size);
        call.request.content_encoding = ENCODINGS[i];
        direct_run(&call);
        assert_near(json_number_at(call.json, "A/1/1"), 4, 0);
        assert_int_equal(direct_close(&call), 0);
    }
    free(first.bytes);
    free(second.bytes);
}

static void assert_status_under(spelt_game packed, size_t max_body, size_t budget,
                                unsigned status) {
    direct_call call;
    direct_open(&call, "/parse", packed.bytes, packed.size);
    call.request.max_body = max_body;
    call.budget = budget;
    direct_run(&call);
    assert_int_equal(call.reply.status, status);
    assert_string_equal(json_string_at(call.json, "flag"), status == 413 ? "--max-body" : "");
    assert_int_equal(direct_close(&call), 0);
}

static void the_limit_holds_for_the_inflated_size(void **state) {
    (void)state;
    const size_t size = 24 << 20;
    const size_t small = 1 << 20;
    char *text = body_padded("[[1]]", size);
    spelt_game packed = pack_gzip(text, size);
    assert_status_under(packed, size, 2 * size, 200);
    assert_status_under(packed, size - 1, 2 * size, 413);
    /* A size that the file states is refused early, and a false one as the limit is passed. */
    assert_status_under(packed, size / 2, size / 4, 413);
    memset(packed.bytes + packed.size - 4, 0, 4);
    assert_status_under(packed, small, 2 * small, 413);
    free(packed.bytes);

    packed = pack_xlsx((test_sheet[]){{"S", text}, {0}});
    assert_status_under(packed, size / 2, small, 413);
    /* The last entry of the directory is the sheet's, and bytes 24 to 27 state its size. */
    char *entry = packed.bytes + packed.size - 4;
    while (memcmp(entry, "PK\1\2", 4) != 0) {
        entry--;
    }
    entry[27] = entry[26] = 0;
    assert_status_under(packed, small, small, 413);
    free(packed.bytes);
    free(text);

    packed = pack_xlsx((test_sheet[]){{"S", "<c r='A1000000'><v>1</v></c>"}, {0}});
    assert_status_under(packed, small / 2, small, 413);
    free(packed.bytes);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cells_of_a_sheet),
        cmocka_unit_test(the_choice_of_sheet),
        cmocka_unit_test(no_entity_is_expanded),
        cmocka_unit_test(numpy_archives),
        cmocka_unit_test(arrays_whose_last_axis_could_hold_pairs),
        cmocka_unit_test(gzip_files_and_encodings),
        cmocka_unit_test(the_limit_holds_for_the_inflated_size),
    };
    return cmocka_run_group_tests(tests, parsed_setup, NULL);
}
