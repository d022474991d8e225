/* JSON games: their spellings, exact numbers, and faults with their pointer, line and column. */
#include "tests/support/check.h"
#include "tests/support/parsed.h"

static void spellings(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("\uFEFF {\"b\":[[3,\"1/4\"]],\r\n\"\\u0041\":[[1e0,\" -0.5 \"]]}"),
         "{'A':[[1,-0.5]],'B':[[3,0.25]]}"},
        {"", BYTES("```json\n{\"A\": [[1]]}\n```\n"), "{'A':[[1]]}"},
        {"", BYTES("[[1],[2]]"), "{'A':[[1],[2]]}"},
        {"", BYTES("{\"Payoffs\":[[[1,2],[3,4]]]}"), "{'A':[[1,3]],'B':[[2,4]]}"},
        {"", BYTES("[[[1,2],[3,4]]]"), "{'A':[[1,3]],'B':[[2,4]]}"},
        {"", BYTES("[[[1,2]],[[3,4]]]"), "invalid_game 1:1 payoffs"},
        {"", BYTES("{\"A\":[[1]],\"B\":null,\"row_labels\":null}"), "{'A':[[1]]}"},
        {"",
         BYTES("{\"row_labels\":[\"a,]\\\"\\u00e9\"],\"A\":[[1,2]],\"column_labels\":[0,1.50]}"),
         "{'A':[[1,2]],'row_labels':['a,]\\'é'],'column_labels':['0','1.50']}"},
        {"", BYTES("[[0,0.0,-0,999999999999999999],[9007199254740993,-7,1.5,9999999999999999999]]"),
         "{'A':[[0,0,0,1e18],[9007199254740992,-7,1.5,1e19]]}"},
        {"", BYTES("[[123456789012345678901234567890,-0,0e999,5e-324]]"),
         "{'A':[[1.2345678901234568e29,0,0,5e-324]]}"},
    };
    assert_parse_cases(CASES);
}

static void exact_numbers(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("{\"A\":[[0.1,0.10000000000000001,1e-1,\"0.1\",-2.50]],\"exact\":true}"),
         "{'A':[['1/10','1/10','1/10','1/10','-5/2']]}"},
        {"exact", BYTES("[[9007199254740993,-18446744073709551617,9007199254740993.0]]"),
         "{'A':[['9007199254740993','-18446744073709551617','9007199254740993']]}"},
        {"exact", BYTES("[[0.30000000000000004,1e23,9.9999999999999992e22]]"),
         "{'A':[['7500000000000001/"
         "25000000000000000','100000000000000000000000','100000000000000000000000']]}"},
        {"exact", BYTES("[[\"0.10000000000000001\",\"6/-4\"]]"),
         "{'A':[['10000000000000001/100000000000000000','-3/2']]}"},
        {"exact", BYTES("[[1,0.10000000000000002,0.100000000000000001]]"),
         "invalid_game /0/2 1:25 as a string"},
        {"exact", BYTES("[[9007199254740993e0]]"), "invalid_game /0/0 as a string"},
        {"exact", BYTES("[[4e-324]]"), "invalid_game /0/0 as a string"},
        {"exact", BYTES("[[\"1e999999999\"]]"), "invalid_game /0/0 too large"},
        {"exact", BYTES("[[\"1e-999999999\"]]"), "invalid_game /0/0 too small"},
    };
    assert_parse_cases(CASES);
}

static void faulty_games(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("{\"A\":[[1,2],\n[3]]}"), "invalid_game /A/1 2:1 equally long"},
        {"", BYTES("{\"a\":[[1],[2,3]]}"), "invalid_game /a/1"},
        {"", BYTES("{\"A\":[]}"), "invalid_game /A empty"},
        {"", BYTES("{\"A\":[[]]}"), "invalid_game /A/0 empty"},
        {"", BYTES("{}"), "invalid_game /A missing"},
        {"", BYTES("{\"B\":[[1]]}"), "invalid_game /A missing"},
        {"", BYTES("{\"A\":[[1]],\"B\":[[1],[2]]}"), "invalid_game /B same shape"},
        {"", BYTES("{\"A\":[[1]],\"B\":[[1,2]]}"), "invalid_game /B/0"},
        {"", BYTES("{\"A\":[1,2]}"), "invalid_game /A/0 a row"},
        {"", BYTES("[{\"A\":[[1]]}]"), "invalid_game /0 `batch`"},
        {"", BYTES("{\"A\":3}"), "invalid_game /A a matrix"},
        {"", BYTES("{\"A\":{\"x\":[1]}}"), "invalid_game /A a matrix"},
        {"", BYTES("{\"A\":[[1,\"x\"]]}"), "invalid_game /A/0/1 1:10"},
        {"", BYTES("{\"A\":[[null]]}"), "invalid_game /A/0/0"},
        {"", BYTES("{\"A\":[[true]]}"), "invalid_game /A/0/0"},
        {"", BYTES("{\"A\":[[\"NaN\"]]}"), "invalid_game /A/0/0"},
        {"", BYTES("{\"A\":[[\"1,000\"]]}"), "invalid_game /A/0/0"},
        {"", BYTES("{\"A\":[[1,1e400]]}"), "invalid_game /A/0/1 too large"},
        {"", BYTES("{\"A\":[[1,1e-400]]}"), "invalid_game /A/0/1 too small"},
        {"", BYTES("{\"A\":[[\"1/0\"]]}"), "invalid_game /A/0/0 zero"},
        {"", BYTES("{\"A\":[[[1,2]]]}"), "invalid_game /A/0/0 `payoffs`"},
        {"", BYTES("{\"A\":[[1,{}]]}"), "invalid_game /A/0/1"},
        {"", BYTES("[[[[[[[[[[1]]]]]]]]]]"), "invalid_game /0/0/0"},
        {"", BYTES("{\"payoffs\":[[[1,2,3]]]}"), "invalid_game /payoffs/0/0 pair"},
        {"", BYTES("{\"payoffs\":[[1,2]]}"), "invalid_game /payoffs/0/0 pair"},
        {"", BYTES("{\"payoffs\":[[[1,\"x\"]]]}"), "invalid_game /payoffs/0/0/1"},
        {"", BYTES("{\"payoffs\":[[[1,2]]],\"B\":[[1]]}"), "invalid_game /payoffs not both"},
        {"", BYTES("{\"A\":[[1]],\"a\":[[2]]}"), "invalid_game /a 1:12 twice"},
        {"", BYTES("{\"A\":[[1]],\"exact\":true,\"EXACT\":true}"), "invalid_option /EXACT twice"},
        {"", BYTES("{\"A\":[[1]],\"options\":{\"x\":[1]}}"), "invalid_option /options"},
        {"", BYTES("{\"A\":[[1]],\"row_labels\":[\"a\",\"b\"]}"),
         "invalid_game /row_labels one label"},
        {"", BYTES("{\"A\":[[1]],\"row_labels\":[]}"), "invalid_game /row_labels one label"},
        {"", BYTES("{\"A\":[[1]],\"column_labels\":[null]}"), "invalid_game /column_labels/0"},
        {"", BYTES("{\"A\":[[1]],\"format\":\"csv\"}"), "invalid_option content is json"},
        {"format=xls", BYTES("[[1]]"), "invalid_option json, nfg, literal, lrs, csv"},
    };
    assert_parse_cases(CASES);
}

static void faulty_text(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES(""), "malformed_body 1:1 empty"},
        {"", BYTES("{\"A\":[[1,2],[3,"), "malformed_body /A/1/1 1:16 cut short"},
        {"", BYTES("{\"A\":[[1,\"2"), "malformed_body /A/0/1 cut short"},
        {"", BYTES("{\"A\":[[1]]"), "malformed_body 1:11 cut short"},
        {"", BYTES("{\"A\":[[1,NaN]]}"), "malformed_body /A/0/1 1:10 not JSON"},
        {"", BYTES("{\"A\":[[1/3]]}"), "malformed_body /A/0/0 a string"},
        {"", BYTES("{\"A\":[[01]]}"), "malformed_body /A/0/0"},
        {"", BYTES("{\"A\":[[1\000]]}"), "malformed_body /A/0/0"},
        {"", BYTES("{\"A\":[[\"\\x\"]]}"), "malformed_body /A/0/0 escape"},
        {"", BYTES("{\"A\":[[1,]]}"), "malformed_body /A/0/1"},
        {"", BYTES("{\"A\":[[1],]}"), "malformed_body /A/1"},
        {"", BYTES("{\"A\":[[1 2]]}"), "malformed_body /A/0/1 1:10"},
        {"", BYTES("{\"A\":[[1],\"B\":[[2]]}"), "invalid_game /A/1 1:11"},
        {"", BYTES("{\"A\":[[1]],}"), "malformed_body 1:12"},
        {"", BYTES("{'A':[[1]]}"), "malformed_body 1:2 double quotes"},
        {"", BYTES("{\"A\" [[1]]}"), "malformed_body 1:6"},
        {"", BYTES("{\"A\":[[1]]} x"), "malformed_body 1:13"},
        {"format=json", BYTES("[[1]]\r\n[[2]]"), "malformed_body 2:1"},
    };
    assert_parse_cases(CASES);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(spellings),
        cmocka_unit_test(exact_numbers),
        cmocka_unit_test(faulty_games),
        cmocka_unit_test(faulty_text),
    };
    return cmocka_run_group_tests(tests, parsed_setup, NULL);
}
