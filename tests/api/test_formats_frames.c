/* Data frames, in each orient of pandas' JSON, and bare arrays of three axes. */
#include "tests/support/check.h"
#include "tests/support/parsed.h"

#define TWO(notes) "{'A':[[3,0],[0,2]],'B':[[2,0],[1,3]],'notes':[" notes "]}"
#define LABELS "'row_labels':['U','D'],'column_labels':['L','R']"
#define LABELLED "{'A':[[3,-1],[-2,1]]," LABELS "}"

static void orients(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("{\"L\":{\"U\":3,\"D\":-2},\"R\":{\"U\":-1,\"D\":1}}"),
         "{'A':[[3,-1],[-2,1]],'notes':['ambiguous']," LABELS "}"},
        {"orient=index", BYTES("{\"U\":{\"L\":3,\"R\":-1},\"D\":{\"L\":-2,\"R\":1}}"), LABELLED},
        {"", BYTES("{\"columns\":[\"L\",\"R\"],\"index\":[\"U\",\"D\"],\"data\":[[3,-1],[-2,1]]}"),
         LABELLED},
        {"", BYTES("{\"data\":[[0.10000000000000001,\"1/3\"]],\"exact\":true,\"columns\":[10,20]}"),
         "{'A':[['1/10','1/3']],'column_labels':['10','20']}"},
        {"", BYTES("[{\"P1\":\"U\",\"L\":3,\"R\":-1},{\"P1\":\"D\",\"L\":-2,\"R\":1}]"), LABELLED},
        {"", BYTES("{\"0\":3,\"1\":-1}\n{\"0\":-2,\"1\":1}\n"),
         "{'A':[[3,-1],[-2,1]],'column_labels':['0','1']}"},
        {"",
         BYTES("{\"schema\":{\"fields\":[],\"primaryKey\":[\"index\"]},\"data\":[{\"index\":10,"
               "\"L\":3},{\"index\":20,\"L\":-2}]}"),
         "{'A':[[3],[-2]],'row_labels':['10','20'],'column_labels':['L']}"},
        {"", BYTES("{\"L\":[3,-2],\"R\":[-1,1]}"),
         "{'A':[[3,-1],[-2,1]],'column_labels':['L','R']}"},
        {"", BYTES("{\"A\":{\"A\":0,\"B\":-1},\"B\":{\"A\":1.5,\"B\":0}}"),
         "{'A':[[0,1.5],[-1,0]],'row_labels':['A','B'],'column_labels':['A','B']}"},
        {"", BYTES("{\"L\":{\"U\":[3,2],\"D\":[0,1]},\"R\":{\"U\":[0,0],\"D\":[2,3]}}"),
         "{'A':[[3,0],[0,2]],'B':[[2,0],[1,3]]," LABELS "}"},
    };
    assert_parse_cases(CASES);
}

static void faulty_frames(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("{\"L\":{\"U\":3,\"D\":-2},\"R\":{\"D\":1,\"U\":-1}}"),
         "invalid_game 1:26 same order"},
        {"", BYTES("{\"columns\":[\"L\",\"R\"],\"data\":[[3,-1],[-2]]}"),
         "invalid_game 1:37 one entry"},
        {"", BYTES("{\"columns\":[\"L\"],\"index\":[\"U\"],\"data\":[[3],[-2]]}"),
         "invalid_game one entry"},
        {"", BYTES("[{\"L\":3,\"R\":-1},7]"), "invalid_game 1:17"},
        {"", BYTES("[{\"L\":3,\"R\":1},{\"L\":null,\"R\":null},{\"L\":3,\"R\":2}]"),
         "invalid_game `null`"},
        {"", BYTES("{\"L\":{\"U\":3,\"D\":NaN}}"), "malformed_body 1:17 not JSON"},
        {"", BYTES("{\"A\":[[1]],\"columns\":[\"L\"],\"data\":[[1]]}"), "invalid_option /columns"},
    };
    assert_parse_cases(CASES);
}

static void three_axes(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("[[[1,2,3]],[[4,5,6]]]"), "{'A':[[1,2,3]],'B':[[4,5,6]]}"},
        {"cells=numbers", BYTES("[[[3,0],[0,2]],[[2,0],[1,3]]]"), TWO("")},
        {"cells=pairs", BYTES("[[[3,2],[0,0]],[[0,1],[2,3]]]"), TWO("")},
        {"", BYTES("[[[3,2],[0,0]],[[0,1],[2,3]]]"),
         "invalid_game cells=pairs for 2 by 2 pairs, or cells=numbers"},
    };
    assert_parse_cases(CASES);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(orients),
        cmocka_unit_test(faulty_frames),
        cmocka_unit_test(three_axes),
    };
    return cmocka_run_group_tests(tests, parsed_setup, NULL);
}
