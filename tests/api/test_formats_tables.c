/* Tables as programs and people write them: each is read as meant, or refused with its place. */
#include "tests/support/check.h"
#include "tests/support/parsed.h"

#define PAYOFFS "'A':[[3,-1,0.5],[-2,1,4]]"
#define ROWS "'row_labels':['U','D']"
#define COLUMNS "'column_labels':['L','M','R']"

#define GAME "{" PAYOFFS "}"
#define HEADED "{" PAYOFFS "," COLUMNS "}"
#define SIDED "{" PAYOFFS "," ROWS "}"
#define LABELLED "{" PAYOFFS "," ROWS "," COLUMNS "}"
#define NUMBERED "{" PAYOFFS ",'row_labels':['0','1'],'column_labels':['0','1','2']}"
#define PAIRS "{'A':[[3,0.5],[-2,1]],'B':[[1,2],[0,-1]]}"

static void separators_and_line_ends(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("3,-1,0.5\r-2,1,4"), GAME},
        {"", BYTES("3;-1;0,5\r\n-2;1;4\r\n"), GAME},
        {"", BYTES("3\t-1\t0,5\n-2\t1\t4\n"), GAME},
        {"", BYTES("  3  -1 0.5 \n -2\t1   4\n"), GAME},
        {"", BYTES("3 -1 0,5\n-2 1 4\n"), GAME},
        {"", BYTES("3, -1, 0.5\n-2,\t1, 4\n"), GAME},
        {"", BYTES("3|-1|1/2\n-2|1|4\n"), GAME},
        {"", BYTES("\n3,-1,.5,,\n,,,,\n\n-2,+1,4.,\n \n"), GAME},
        {"", BYTES("sep=;\r\n3;-1;0,5\r\n-2;1;4\r\n"), GAME},
        {"", BYTES("\"3\",\"-1\",\"0,5\"\n\"\",\"\",\"\"\n\"-2\",\"1\",\"4\"\n"), GAME},
        {"", BYTES("3,−1,\u00A05E-01\n–2,1,4\u00A0\n\032"), GAME},
        {"", BYTES(",,\n,3,-1,0.5\n,-2,1,4\n"), GAME},
        {"",
         BYTES("| | L | M | R |\n|---|--:|:-:|---|\n| U | 3 | -1 | 0.5 |\n| D | -2 | 1 | 4 |\n"),
         LABELLED},
        {"", BYTES("```\n+---+---+---+\n| 3 | -1 | 0.5 |\n+---+---+---+\n| -2 | 1 | 4 |\n```\n"),
         GAME},
        {"", BYTES("3\n-2\n"), "{'A':[[3],[-2]]}"},
        {"", BYTES("3,5\n2,1\n"), "{'A':[[3,5],[2,1]]}"},
        {"decimal=comma", BYTES("3,5\n2,1\n"), "{'A':[[3.5],[2.1]]}"},
        {"", BYTES("1 2,5\n3 4,5\n"), "{'A':[[1,2.5],[3,4.5]]}"},
        {"", BYTES("1,5 100,5\n2,5 200,5\n0 1\n"), "{'A':[[1.5,100.5],[2.5,200.5],[0,1]]}"},
        {"", BYTES("3,-1,0.5\n"), "{'A':[[3,-1,0.5]]}"},
        {"format=csv", BYTES("3,-1,0.5"), "{'A':[[3,-1,0.5]]}"},
        {"", BYTES("3,-1,0.5-2,1,4"), "malformed_body 1:1 --data-binary"},
        {"", BYTES("\"{\\\"A\\\":[[1]]}\""), "malformed_body encoded twice"},
        {"", BYTES("A=%5B%5B1%5D%5D"), "malformed_body URL-encoded"},
    };
    assert_parse_cases(CASES);
}

static void titles_comments_and_notes(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("My game\n3,-1,0.5\n-2,1,4\n"), GAME},
        {"", BYTES("Payoffs; in euros, 2024\n\n3,-1,0.5\n-2,1,4\n"), GAME},
        {"", BYTES("Game 1\n3 -1 0.5\n-2 1 4\n"), GAME},
        {"", BYTES("Player 1 payoffs\n3 -1 0.5\n-2 1 4\n"), GAME},
        {"", BYTES("Year,2024\n,L,M,R\nU,3,-1,0.5\nD,-2,1,4\n"), LABELLED},
        {"", BYTES("\"A title\n,L,M,R\nU,3,-1,0.5\nD,-2,1,4\n"), LABELLED},
        {"", BYTES("# L M R\n3 -1 0.5\n# 9 9 9\n-2 1 4\n#the end\n"), GAME},
        {"", BYTES("3,-1,0.5\n-2,1,4\n\nFrom the lecture\n"), GAME},
        {"", BYTES("U,3,-1,0.5\nD,-2,1,4\nSource: a book,,,\n"), SIDED},
        {"", BYTES(",,Player 2\n,,L,M,R\nPlayer 1,U,3,-1,0.5\n,D,-2,1,4\n"), LABELLED},
        {"", BYTES("Payoffs\n1,2\n2,3\n"), "{'A':[[1,2],[2,3]]}"},
        {"", BYTES("#1,3\n#2,4\n"), "invalid_game 1:1 labels=rows"},
        {"labels=rows", BYTES("#1,3\n#2,4\n"), "{'A':[[3],[4]],'row_labels':['#1','#2']}"},
    };
    assert_parse_cases(CASES);
}

static void labels(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("L,M,R\n3,-1,0.5\n-2,1,4\n"), HEADED},
        {"", BYTES("U,3,-1,0.5\nD,-2,1,4\n"), SIDED},
        {"", BYTES("P1\\P2;L;M;R\nU;3;-1;0,5\nD;-2;1;4\n"), LABELLED},
        {"", BYTES("L M R\nU 3 -1 0.5\nD -2 1 4\n"), LABELLED},
        {"", BYTES("\"a, \"\"b\"\"\",1\n\"c\nd\",2\n"),
         "{'A':[[1],[2]],'row_labels':['a, \\'b\\'','c\\nd']}"},
        {"", BYTES("Plan 1\t3\t4\nPlan 2\t5\t6\n"),
         "{'A':[[3,4],[5,6]],'row_labels':['Plan 1','Plan 2']}"},
        {"", BYTES(",10,20\nU,1,2\nD,3,4\n"),
         "{'A':[[1,2],[3,4]],'row_labels':['U','D'],'column_labels':['10','20']}"},
        {"", BYTES(",5%,None\n5%,1,2\nNone,3,4\n"),
         "{'A':[[1,2],[3,4]],'row_labels':['5%','None'],'column_labels':['5%','None']}"},
        /* pandas: to_csv, a named index, index=False, and print. */
        {"", BYTES(",0,1,2\n0,3,-1,0.5\n1,-2,1,4\n"), NUMBERED},
        {"", BYTES("id,0,1,2\n0,3,-1,0.5\n1,-2,1,4\n"), NUMBERED},
        {"", BYTES("0,1,2\n3.0,-1.0,0.5\n-2.0,1.0,4.0\n"),
         "{'A':[[3,-1,0.5],[-2,1,4]],'column_labels':['0','1','2']}"},
        {"", BYTES("0,1,2\n3.0,4.0,5.0\n"), "{'A':[[3,4,5]],'column_labels':['0','1','2']}"},
        {"", BYTES("   0  1    2\n0  3 -1  0.5\n1 -2  1  4.0\n"), NUMBERED},
        {"", BYTES(",0,1,2\n7,3,4,5\n"),
         "{'A':[[3,4,5]],'row_labels':['7'],'column_labels':['0','1','2']}"},
        {"", BYTES("#\tL\n1\t3\n2\t4\n"),
         "{'A':[[3],[4]],'row_labels':['1','2'],'column_labels':['L']}"},
        {"", BYTES("state,0,1,2\n0,3,-1,0.5\n1,-2,1,4\n"), NUMBERED},
        /* R: write.csv and write.table. */
        {"", BYTES("\"\",\"V1\"\n\"1\",3\n\"2\",4\n"),
         "{'A':[[3],[4]],'row_labels':['1','2'],'column_labels':['V1']}"},
        {"", BYTES("\"V1\" \"V2\"\n\"1\" 3 5\n\"2\" 4 6\n"),
         "{'A':[[3,5],[4,6]],'row_labels':['1','2'],'column_labels':['V1','V2']}"},
        {"", BYTES("     [,1] [,2]\n[1,]    3   -1\n[2,]   -2    1\n"),
         "{'A':[[3,-1],[-2,1]],'row_labels':['[1,]','[2,]'],'column_labels':['[,1]','[,2]']}"},
        /* Small games whose payoffs happen to count up. */
        {"", BYTES("0,1\n1,0\n"), "{'A':[[0,1],[1,0]]}"},
        {"", BYTES("1,2,3\n2,5,6\n3,8,9\n"), "{'A':[[1,2,3],[2,5,6],[3,8,9]]}"},
        {"", BYTES("0,1,-1\n-1,0,1\n1,-1,0"), "{'A':[[0,1,-1],[-1,0,1],[1,-1,0]]}"},
        {"", BYTES("0,-1,-2\n1,0,-1\n2,1,0\n"), "{'A':[[0,-1,-2],[1,0,-1],[2,1,0]]}"},
        {"", BYTES("Distance\n0 1 2\n1 0 1\n2 1 0\n"), "{'A':[[0,1,2],[1,0,1],[2,1,0]]}"},
        {"", BYTES("0,1,2\n2,0,1\n1,2,0\n"), "{'A':[[0,1,2],[2,0,1],[1,2,0]]}"},
        {"", BYTES("0,1,2\n3,4,5\n"), "{'A':[[0,1,2],[3,4,5]]}"},
        {"", BYTES("U,1,2,3\nD,4,5,6\n"), "{'A':[[1,2,3],[4,5,6]],'row_labels':['U','D']}"},
        {"", BYTES("L,R\n0,1\n1,0\n"), "{'A':[[0,1],[1,0]],'column_labels':['L','R']}"},
    };
    assert_parse_cases(CASES);
}

static void doubtful_labels_need_the_option(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("0,1,2\n3,-1,5\n-2,1,4\n"), "invalid_game 1:1 labels=columns"},
        {"labels=none", BYTES("0,1\n3,4\n5,6\n"), "{'A':[[0,1],[3,4],[5,6]]}"},
        {"labels=columns", BYTES("0,1\n3,4\n"), "{'A':[[3,4]],'column_labels':['0','1']}"},
        {"", BYTES("0,3.0,1.5\n1,2.0,4.0\n"), "invalid_game 1:1 labels=rows"},
        {"labels=rows", BYTES("0,3.0\n1,2.0\n"), "{'A':[[3],[2]],'row_labels':['0','1']}"},
        {"", BYTES(",10,20\n10,1,2\n20,3,4\n"),
         "{'A':[[1,2],[3,4]],'row_labels':['10','20'],'column_labels':['10','20']}"},
        {"labels=both", BYTES("Prices\n,10,20\n10,1,2\n"),
         "{'A':[[1,2]],'row_labels':['10'],'column_labels':['10','20']}"},
        {"", BYTES("V1 V2\n1 3 5\n2 4 6\n"), "invalid_game 2:1 labels=both"},
        {"labels=both", BYTES("L M R\nU 3 -1 0.5\nD -2 1 4\n"), LABELLED},
        {"", BYTES("Region,2019,2020\nU,1,2\nD,3,4\n"), "invalid_game 1:1 labels=both"},
        {"", BYTES("0,1,2\n1,3,4\n2,5,6\n"), "invalid_game 1:1 labels=columns"},
        {"", BYTES("P1/P2,1,2\nU,3,4\nD,5,6\n"), "invalid_game 1:1 labels=both"},
        {"", BYTES("Payoff;1;2\nU;3;4\nD;5;6\n"), "invalid_game 1:1 labels=both"},
        {"", BYTES("move,0,1,2\nU,3,4,5\nD,5,6,9\n"), "invalid_game 1:1 labels=both"},
        {"", BYTES("Plan 1 3 4\nPlan 2 5 6\n"),
         "{'A':[[3,4],[5,6]],'row_labels':['Plan 1','Plan 2']}"},
        {"labels=rows", BYTES("U 1\nU 2\n"), "{'A':[[1],[2]],'row_labels':['U','U']}"},
        {"", BYTES("id,L,R\n7,1,2\n9,3,4\n"), "invalid_game 2:1 labels=both"},
        {"", BYTES("U,1,2\nD,3,4\nTotal,4,7\n"), "invalid_game 3:1 summary"},
        {"", BYTES("L,R,Row min\n1,2,1\n4,3,9\n"), "invalid_game 1:3 summary"},
        {"labels=all", BYTES("1,2\n"), "invalid_option /labels none, rows, columns, both"},
        {"labels=columns", BYTES("1,2\n"), "invalid_game 1:1 No payoffs"},
    };
    assert_parse_cases(CASES);
}

static void decimal_marks_and_thousands(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("\"1,000\",2\n3,4\n"), "invalid_game 1:1 decimal=point"},
        {"decimal=point", BYTES("\"1,000\",2\n"), "{'A':[[1000,2]]}"},
        {"decimal=comma", BYTES("\"1,000\",2\n"), "{'A':[[1,2]]}"},
        {"", BYTES("\"1,000\",0.5\n"), "{'A':[[1000,0.5]]}"},
        {"", BYTES("\"1,234,567\",2\n"), "{'A':[[1234567,2]]}"},
        {"", BYTES("1.234,5;1.000\n"), "{'A':[[1234.5,1000]]}"},
        {"", BYTES("1\u202F000;1'000;1 000\n"), "{'A':[[1000,1000,1000]]}"},
        {"", BYTES("2;1.234\n"), "invalid_game 1:2 decimal=comma"},
        {"", BYTES("1.234,2\n"), "{'A':[[1.234,2]]}"},
        {"", BYTES("1.125\t2\n"), "{'A':[[1.125,2]]}"},
        {"", BYTES("1.500\t250\n"), "invalid_game 1:1 decimal=comma"},
        {"", BYTES("0.5;1\n2;0,5\n"), "invalid_game 2:2 `0.5` at line 1, column 1"},
        {"decimal=point", BYTES("0,5;1\n"), "invalid_game 1:2"},
        {"decimal=comma", BYTES("0.5;1\n"), "invalid_game 1:1 does not fit"},
        {"", BYTES("1,000,2\n3,000,4\n"), "invalid_game 1:2 cells=numbers"},
        {"", BYTES("1 000 2 000\n3 000 4 500\n"), "invalid_game 1:2 cells=numbers"},
        {"", BYTES("01 02\n03 04\n"), "{'A':[[1,2],[3,4]]}"},
        {"cells=numbers", BYTES("1,02\n"), "{'A':[[1,2]]}"},
        {"exact", BYTES("0,1;1/3;12345678901234567891\n"),
         "{'A':[['1/10','1/3','12345678901234567891']]}"},
    };
    assert_parse_cases(CASES);
}

static void pairs(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("(3, 1),(0.5, 2)\n(-2, 0),(1, -1)\n"), PAIRS},
        {"", BYTES("\"3,1\",\"0.5,2\"\n\"-2,0\",\"1,-1\"\n"), PAIRS},
        {"", BYTES("3,1 0.5,2\n-2,0 1,-1\n"), PAIRS},
        {"", BYTES("3, 1   0.5, 2\n-2, 0   1, -1\n"), PAIRS},
        {"", BYTES("(3; 1);(0,5; 2)\n(-2; 0);(1; -1)\n"), PAIRS},
        {"", BYTES("(3 1)\t(1/2 2)\n[-2, 0]\t(1,-1)\n"), PAIRS},
        {"", BYTES("[3, 1],[0.5, 2]\n[-2, 0],[1, -1]\n"), PAIRS},
        {"", BYTES("[3, 1],[0.5, 2]\n"), "malformed_body JSON"},
        {"", BYTES("3,1;0.5,2\n-2,0;1,-1\n"), PAIRS},
        {"", BYTES("3,-1;-2,1\n"), "invalid_game 1:1 cells=pairs"},
        {"", BYTES("3,1;\n2,-1;\n"), "invalid_game 2:1 cells=pairs"},
        {"", BYTES("(3,-1);(-2,1)\n"), "{'A':[[3,-2]],'B':[[-1,1]]}"},
        {"", BYTES("3,5;2,1\n1,5;0,2\n"), "invalid_game 1:1 cells=pairs"},
        {"cells=pairs", BYTES("3,5;2,1\n"), "{'A':[[3,2]],'B':[[5,1]]}"},
        {"cells=numbers", BYTES("3,5;2,1\n"), "{'A':[[3.5,2.1]]}"},
        {"", BYTES("-0,5;2,1\n"), "{'A':[[-0.5,2.1]]}"},
        {"", BYTES("3,05;2,1\n"), "{'A':[[3.05,2.1]]}"},
        {"", BYTES("(3, 1),(2, 2)\n(1, 0),4\n"), "invalid_game 2:2 not written like"},
        {"", BYTES("\"(1, 2, 3)\",1\n1,2\n"), "invalid_game 1:1"},
    };
    assert_parse_cases(CASES);
}

static void faults_are_not_taken_for_titles_or_labels(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("3,x,0.5\n-2,1,4\n"), "invalid_game 1:2 `x`"},
        {"", BYTES("x,-1,0.5\n-2,1,4\n"), "invalid_game 1:1 `x`"},
        {"", BYTES("3,-1,0.5\nx,1,4\n"), "invalid_game 2:1 `x`"},
        {"", BYTES(",-1,0.5\n-2,1,4\n"), "invalid_game 1:1 empty"},
        {"", BYTES("3,-1,0.5\n,1,4\n"), "invalid_game 2:1 empty"},
        {"", BYTES("3,-1,\n-2,1,4\n"), "invalid_game 1:3 empty"},
        {"", BYTES("3,-1,0.5\n-2,1\n"), "invalid_game 2:3 equally long"},
        {"", BYTES("3,-1\n-2,1,4\n"), "invalid_game 2:3 equally long"},
        {"", BYTES("U,3\nD,1,4\n"), "invalid_game 2:3"},
        {"", BYTES("NaN,NaN\n1,2\n"), "invalid_game 1:1 `NaN`"},
        {"", BYTES("U,NaN,NaN\nD,1,2\n"), "invalid_game 1:2"},
        {"", BYTES("#N/A,2\n1,2\n"), "invalid_game 1:1"},
        {"", BYTES("1,2\n#DIV/0!,2\n"), "invalid_game 2:1"},
        {"", BYTES("$3,4\n$5,6\n"), "invalid_game 1:1"},
        {"", BYTES("$3,$4\n5,6\n"), "invalid_game 1:1"},
        {"", BYTES(",L,R\nU,,\nD,1,2\n"), "invalid_game 2:2 empty"},
        {"", BYTES(",L,R\nU,1,2\nD,,\n"), "invalid_game 3:2 empty"},
        {"", BYTES("L,M,R\n1,2\n3,4\n"), "invalid_game 1:1 one label"},
        {"", BYTES("1,1e999\n"), "invalid_game 1:2 too large"},
        {"", BYTES("1,1e-999\n"), "invalid_game 1:2 too small"},
        {"", BYTES("1,1/0\n"), "invalid_game 1:2 divides by zero"},
        {"", BYTES("hello\nworld\n"), "malformed_body No row of numbers"},
        {"", BYTES("1,2\n3,4\n\n5,6\n7,8\n"), "invalid_game 4:1 second matrix"},
        {"cells=numbers", BYTES("1\n2\n\n3\n4\n"), "{'A':[[1],[2],[3],[4]]}"},
        {"", BYTES(",L,R\nU,1,2\nD,3,4\n\n,L,R\nU,5,6\nD,7,8\n"), "invalid_game 5:2 second table"},
        {"", BYTES("1,2,,5,6\n3,4,,7,8\n"), "invalid_game 1:3 empty"},
    };
    assert_parse_cases(CASES);
}

static void encodings(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"",
         BYTES(
             "\0003\000,\000-\0001\000,\0000\000.\0005\000\n\000-\0002\000,\0001\000,\0004\000\n"),
         GAME},
        {"", BYTES("\377\376=\330\000\336,\0001\000\n\000"), "{'A':[[1]],'row_labels':['😀']}"},
        {"", BYTES("\377\376\000\0007\000\000\000\n\000\000\000"), "{'A':[[7]]}"},
        {"", BYTES("Caf\351 \200,\2261\n"), "{'A':[[-1]],'row_labels':['Café €']}"},
        {"", BYTES("\377\3761\000\n"), "malformed_body UTF-16"},
        {"", BYTES("\377\376\000\3301\000"), "malformed_body UTF-16"},
        {"", BYTES("\uFEFFé\353,1\n"), "{'A':[[1]],'row_labels':['éë']}"},
        {"", BYTES("U,1\n\302\355\350\347,2\n"), "malformed_body 2:1 Save the file as UTF-8"},
    };
    assert_parse_cases(CASES);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(separators_and_line_ends),
        cmocka_unit_test(titles_comments_and_notes),
        cmocka_unit_test(labels),
        cmocka_unit_test(doubtful_labels_need_the_option),
        cmocka_unit_test(decimal_marks_and_thousands),
        cmocka_unit_test(pairs),
        cmocka_unit_test(faults_are_not_taken_for_titles_or_labels),
        cmocka_unit_test(encodings),
    };
    return cmocka_run_group_tests(tests, parsed_setup, NULL);
}
