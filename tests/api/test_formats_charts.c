/* Charts, print-outs and the long layout, with the notes that each must come with. */
#include "tests/support/check.h"
#include "tests/support/parsed.h"

#define NAMES(rows, columns) "'row_labels':[" rows "],'column_labels':[" columns "]"
#define SIDES NAMES("'U','D'", "'L','R'")
#define ABC NAMES("'A','B','C'", "'A','B','C'")
#define NOTES(codes) ",'notes':[" codes "]}"

#define PENNIES "{'A':[[3,-1],[-2,1]],"
#define BATTLE "{'A':[[3,0],[0,2]],'B':[[2,0],[1,3]],"
#define CHART "{'A':[[5,3,8],[7,5,4],[2,6,5]]"

static void units_and_emphasis(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"exact", BYTES("55%\t0\n12.5 %\t-1%\n"),
         "{'A':[['11/20','0'],['1/8','-1/100']]" NOTES("'percent'")},
        {"", BYTES("60,5%;40,5%\n"), "{'A':[[0.605,0.405]]}"},
        {"", BYTES("\"$1,200\",($300)\n$ -,\"$4,100.50\"\n"),
         "{'A':[[1200,-300],[0,4100.5]]" NOTES("'currency','accounting'")},
        {"", BYTES("1.200,50 €;-3 €\n"), "{'A':[[1200.5,-3]]}"},
        {"", BYTES("   L     R\nU  $ 3   -$1\nD  (2)   $1\n"), PENNIES SIDES "}"},
        {"", BYTES("500,\"(1,200)\"\n3,4\n"), "{'A':[[500,-1200],[3,4]]" NOTES("'accounting'")},
        {"", BYTES("(1,200) (3,400)\n"), "{'A':[[1,3]],'B':[[200,400]]" NOTES("")},
        {"", BYTES("($1,200, $800)\t($5, $0)\n"), "{'A':[[1200,5]],'B':[[800,0]]}"},
        {"",
         BYTES("| | **L** | R |\n|:-|:-:|:-:|\n| **U** | (**3**, 2*) | $0, 0$ |\n| D | 0, 1 | "
               "**2**, **3** |\n"),
         BATTLE SIDES NOTES("'emphasis'")},
        {"", BYTES("| \\$3 | \\-**1** |\n| &minus;2 | 1\\* |\n"), "{'A':[[3,-1],[-2,1]]}"},
        {"", BYTES("$1,500\t($2,300)\n$400\t$ -\n"), "{'A':[[1500,-2300],[400,0]]}"},
        {"", BYTES("| n | L | R |\n|-|-|-|\n| **7** | 3 | -1 |\n| **2** | -2 | 1 |\n"),
         "{'A':[[7,3,-1],[2,-2,1]],'column_labels':['n','L','R']" NOTES("'emphasis','ambiguous'")},
        {"", BYTES("3/2;0/0\n0/1;2/3\n"), "invalid_game 1:2 Set cells=pairs"},
        {"", BYTES("$3,€4\n"), "invalid_game 1:2 same unit"},
        {"", BYTES("U,40,55%\n"), "invalid_game 1:3 Write %"},
        {"", BYTES("(3,1) 4\n5 6\n"), "invalid_game 1:1 `(3,1)`"},
        {"", BYTES("  | L | R\nU | 3 2 | 0 0\nD | 0 1 | 2 3\n"), BATTLE SIDES NOTES("'pairs'")},
    };
    assert_parse_cases(CASES);
}

static void blank_diagonals(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("\tA\tB\tC\nA\t\t3\t8\nB\t7\t\t4\nC\t2\t6\n"),
         CHART "," ABC NOTES("'diagonal'")},
        {"", BYTES("A B C\nA 3 8\nB 7 4\nC 2 6\n"), CHART "," ABC "}"},
        {"", BYTES("     A    B    C\nA  NaN  3.0  8.0\nB  7.0  NaN  4.0\nC  2.0  6.0  NaN\n"),
         CHART "," ABC "}"},
        {"", BYTES(",3,8\n7,,4\n2,6,\n"), CHART "}"},
        {"", BYTES("x 3 8\n7 x 4\n2 6 x\n"), CHART "}"},
        {"", BYTES("   3  8\n7     4\n2  6\n"), CHART "}"},
        {"", BYTES("   1  2  3\n1     3  8\n2  7     4\n3  2  6\n"),
         CHART "," NAMES("'1','2','3'", "'1','2','3'") "}"},
        {"exact", BYTES("-,55%,0.1%\n45%,-,70%\n99.9%,30%,-\n"),
         "{'A':[['1/2','11/20','1/1000'],['9/20','1/2','7/10'],['999/1000','3/10','1/2']]}"},
        {"", BYTES("— 6–4\n4–6 —\n"),
         "{'A':[[5,6],[4,5]],'B':[[5,4],[6,5]]" NOTES("'pairs','diagonal'")},
        {"diagonal=-1/2", BYTES("1,3,8\n7,,4\n5,1,x\n"),
         "{'A':[[1,3,8],[7,-0.5,4],[5,1,-0.5]]" NOTES("'diagonal'")},
        {"diagonal=50", BYTES("-,30%\n70%,-\n"), "invalid_option /diagonal percentages"},
        {"", BYTES("-,3,8\n7,5,4\n2,6,-\n"), "invalid_game 1:1 `-`"},
        {"", BYTES("-,3,8\n7,-,4\n"), "invalid_game 1:1 `-`"},
        {"", BYTES("    A   B   C\nA   5   3\nB   7       4\nC       6   5\n"),
         "invalid_game 2:1 not on the diagonal"},
    };
    assert_parse_cases(CASES);
}

static void totals_and_captions(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES(",L,R,Row min\nU,3,-1,-1\nD,-2,1,-2\nColumn max,3,1,\n"),
         PENNIES SIDES NOTES("'totals','totals'")},
        {"", BYTES(",A,B,C,Avg,Total\nA,-,3,8,5.5,11\nB,7,-,4,5.5,11\nC,2,6,-,4,8\n"),
         CHART "," ABC NOTES("'diagonal','totals'")},
        {"", BYTES("P1,0,1,All\n0,3,-1,2\n1,-2,1,-1\nAll,1,0,1\n"),
         PENNIES NAMES("'0','1'", "'0','1'") "}"},
        {"totals=both", BYTES("3,-1,9\n-2,1,9\n9,9,9\n"),
         "{'A':[[3,-1],[-2,1]]" NOTES("'totals','totals'")},
        {"labels=rows", BYTES("U,1\nD,2\nTotal,3\n"),
         "{'A':[[1],[2],[3]],'row_labels':['U','D','Total']" NOTES("'ambiguous'")},
        {"", BYTES(",,Bob,\n,,L,R\nAlice,U,3,-1\n,D,-2,1\n"),
         PENNIES SIDES NOTES("'title','caption'")},
        {"",
         BYTES("         Player 2\n         L      R\n    U   3, 2   0, 0\nPlayer 1\n    D   0, 1  "
               " 2, 3\n"),
         BATTLE SIDES NOTES("'title','caption'")},
        {"", BYTES(",name,L,R\n0,U,3,-1\n1,D,-2,1\n"), PENNIES SIDES NOTES("'caption'")},
    };
    assert_parse_cases(CASES);
}

static void print_outs(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES(">>> df\n    10  20\n10   3  -1\n20  -2   1\n>>>\n"),
         PENNIES NAMES("'10','20'", "'10','20'") NOTES("'title','footer','labels'")},
        {"", BYTES("call  fold\n0     3    -1\n1    -2     1\n"),
         PENNIES NAMES("'0','1'", "'call','fold'") NOTES("")},
        {"", BYTES("   Bid 10\nU       3\nD      -2\n"),
         "{'A':[[3],[-2]]," NAMES("'U','D'", "'Bid 10'") "}"},
        {"", BYTES("    P2\nP1   Bid 10 Plan C\n  10      3     -1\n  20     -2      1\n"),
         PENNIES NAMES("'10','20'", "'Bid 10','Plan C'") "}"},
        {"", BYTES("   L  \\\nU  3   \nD -2   \n\n   R  \nU -1  \nD  1  \n"),
         PENNIES SIDES NOTES("'wrapped'")},
        {"",
         BYTES("     L  R\nU    3 -1\nD   -2  1\nSum  1  0\n    Sum\nU     2\nD    -1\nSum   1\n"),
         PENNIES SIDES NOTES("'wrapped','totals'")},
        {"",
         BYTES("┌───┬────┬────┐\n│   │ L  │ R  │\n╞═══╪════╪════╡\n│ U │ 3  │ -1 │\n│ D │ -2 │ 1  "
               "│\n└───┴────┴────┘\n"),
         PENNIES SIDES NOTES("")},
        {"", BYTES("\t\tL\tR\nUp\t\t3\t-1\nDown below\t-2\t1\n"),
         PENNIES NAMES("'Up','Down below'", "'L','R'") "}"},
        {"", BYTES("   0  1  ...  8  9\n0  3 -1  ...  2  2\n"), "invalid_game 1:3 `...`"},
        {"", BYTES("  L  R\n1 3 -1\n [ reached getOption(\"max.print\") -- omitted 3 rows ]\n"),
         "invalid_game 3:1 left out"},
    };
    assert_parse_cases(CASES);
}

static void slips_are_not_explained_away(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("P,L,R,Remarks\nU,3,-1,fine\nD,-2,1,fine\n"), "invalid_game 2:4 `fine`"},
        {"", BYTES("P,L,R\nU,3,1-\nD,2-,1\n"), "invalid_game 2:3 `1-`"},
        {"", BYTES("P,L,R\nU,pending,later\nD,-2,1\n"), "invalid_game 2:2 `pending`"},
        {"", BYTES("U x 1\nD 3 2\n"), "invalid_game 1:2 `x`"},
        {"", BYTES("L R\nU 3 -1\nD 2 1 4\n"), "invalid_game 3:4 `4`"},
        {"", BYTES("A  364  121    x\nB   61  324  305\n"), "invalid_game 1:4 `x`"},
        {"", BYTES("| 5 | 1 |\n| x | 5 |\n"), "invalid_game"},
        {"", BYTES("L,M,R\n,197,27\n161,307,49\n86,133,38\n"), "invalid_game 2:1 empty"},
        {"", BYTES("a, b, c, d\n1, 5, 1O, 0\n1, 3, 4, 5\n"), "invalid_game 2:3 `1O`"},
        {"", BYTES("3\t\t5\n4\t1\t\n"), "invalid_game 1:2 empty"},
    };
    assert_parse_cases(CASES);
}

static void long_layout(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES(",,0\nU,L,3\nD,L,-2\nU,R,-1\nD,R,1\n"), PENNIES SIDES NOTES("'long_layout'")},
        {"", BYTES(",a,b,x,y\n0,U,L,3,2\n1,U,R,0,0\n2,D,R,2,3\n3,D,L,0,1\n"), BATTLE SIDES "}"},
        {"", BYTES("U;L;(3, 2)\nU;R;(0, 0)\nD;L;(0, 1)\nD;R;(2, 3)\n"), BATTLE SIDES "}"},
        {"", BYTES("U  L    3\n   R   -1\nD  L   -2\n   R    1\ndtype: int64\n"),
         PENNIES SIDES NOTES("'footer','long_layout'")},
        {"",
         BYTES("  P1        P2 Freq\n1  U Dive left    3\n2  D Dive left   -2\n3  U         R   "
               "-1\n4  D         R    1\n"),
         PENNIES NAMES("'U','D'", "'Dive left','R'") "}"},
        {"layout=long", BYTES("7,5,3\n7,6,-1\n"),
         "{'A':[[3,-1]]," NAMES("'7'", "'5','6'") NOTES("")},
        {"", BYTES("         L  R\nGo left  3 -1\nGo back  0  0\nUp left  1  1\nUp back -2  1\n"),
         "{'A':[[3,-1],[0,0],[1,1],[-2,1]]," NAMES("'Go left','Go back','Up left','Up back'",
                                                   "'L','R'") "}"},
        {"", BYTES("U,L,3\nU,R,-1\nD,L,-2\n"), "invalid_game 3:1 `D` against `R`"},
        {"", BYTES("U,L,3\nU,R,-1\nD,L,-2\nD,L,1\n"),
         "invalid_game 4:1 `D` against `L` is given a second"},
        {"", BYTES("U,L,3\nU,R,-1\nD,L,-2\nD,R,x\n"), "invalid_game 4:3 `x`"},
        {"", BYTES("a,b,c\nU,L,NaN\nU,R,-1\nD,L,-2\nD,R,1\n"), "invalid_game 2:3 `NaN`"},
        {"", BYTES("U,L,3\nU,R,-1\nD,L,-2\nD,R,1\nTotal,,1\n"),
         PENNIES SIDES NOTES("'footer','long_layout'")},
        {"layout=long", BYTES("1,2\n3,4\n"), "invalid_game each line has"},
    };
    assert_parse_cases(CASES);
}

static void labels_with_another_separator(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("U: 3, -1\nD: -2, 1\n"), PENNIES "'row_labels':['U','D']" NOTES("")},
        {"", BYTES("Row 1 | 3; -1\nRow 2 | -2; 1\n"), PENNIES "'row_labels':['Row 1','Row 2']}"},
        {"", BYTES("U 3,-1\nD -2,1\n"),
         "{'A':[[-1],[1]],'row_labels':['U 3','D -2']" NOTES("'ambiguous'")},
        {"payoff_columns=2", BYTES("U 3,-1\nD -2,1\n"), PENNIES "'row_labels':['U','D']}"},
        {"", BYTES("k = 1,3,-1\nk = 2,-2,1\n"), PENNIES "'row_labels':['k = 1','k = 2']" NOTES("")},
        {"", BYTES(",L,R\nU: 1,3,-1\nD: 2,-2,1\n"),
         PENNIES NAMES("'U: 1','D: 2'", "'L','R'") NOTES("")},
        {"", BYTES("U: 5\t3\t-1\nD: 9\t-2\t1\n"),
         PENNIES "'row_labels':['U: 5','D: 9']" NOTES("'ambiguous'")},
        {"", BYTES("(2,0): 3 -1\n(1,1): -2 1\n"), PENNIES "'row_labels':['(2,0):','(1,1):']}"},
        {"", BYTES("1. 3 -1\n2. -2 1\n"), PENNIES "'row_labels':['1.','2.']}"},
        {"", BYTES("120 250;\n300 410;\n"), "{'A':[[120,250],[300,410]]}"},
        {"", BYTES("  | L R\nU | 120 250\nD | 300 410\n"), "{'A':[[120,250],[300,410]]," SIDES "}"},
        {"", BYTES(",L,R\nU,USD 3,USD 1\nD,USD 2,USD 1\n"), "invalid_game 2:2 `USD 3`"},
    };
    assert_parse_cases(CASES);
}

static void cells_that_are_named(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("(U, L): (3, 2)\n(U, R): (0, 0)\n(D, L): (0, 1)\n(D, R): (2, 3)\n"),
         BATTLE SIDES "}"},
        {"", BYTES("U vs L = 3\r\nU vs R = -1\r\nD vs L = -2\r\nD vs R = 1"), PENNIES SIDES "}"},
        {"", BYTES("(U,L) -> 3\n(U,R) -> -1\n(D,L) -> -2\n"), "invalid_game `D` against `R`"},
        {"", BYTES("i,j,payoff\n0,0,3\n0,1,-1\n1,0,-2\n"), "invalid_game `1` against `1`"},
        {"", BYTES("i,j,value\n0,0,3\n0,1,-1\n1,0,-2\n1,1,1\n0,1,5\n"), "invalid_game second time"},
    };
    assert_parse_cases(CASES);
}

static void lists_margins_and_spaces(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("U: [3, -1]\nD: [-2, 1]\n"), PENNIES "'row_labels':['U','D']}"},
        {"", BYTES("U: [3,-1,2]\r\nD: [-2  1 0]"),
         "{'A':[[3,-1,2],[-2,1,0]],'row_labels':['U','D']}"},
        {"", BYTES(",L,R,Worst case,Best case\nU,3,-1,-1,3\nD,-2,1,-2,1\n"), PENNIES SIDES "}"},
        {"", BYTES(",Best,Likely,Worst\nU,3,1,0\nD,5,2,-2\n"),
         "{'A':[[3,1,0],[5,2,-2]],'row_labels':['U','D'],'column_labels':['Best','Likely','Worst']"
         "}"},
        {"", BYTES("3\u00A0-1\n-2\u00A01\n"), "{'A':[[3,-1],[-2,1]]}"},
        {"", BYTES("1\u00A0200 3\n4 5\u00A0000\n"), "{'A':[[1200,3],[4,5000]]}"},
        {"", BYTES("a d gain\ngo up L 3\ngo up R -1\nwait L -2\nwait R 1\n"),
         PENNIES "'row_labels':['go up','wait'],'column_labels':['L','R']}"},
        {"", BYTES("U go left 3\nU stay put -1\nD go left -2\nD stay put 1\n"),
         PENNIES "'row_labels':['U','D'],'column_labels':['go left','stay put']}"},
        {"", BYTES("U L 3\nU R -1\nD L -2\n"), "invalid_game `D` against `R`"},
    };
    assert_parse_cases(CASES);
}

#define TRIO ",'row_labels':['A','B','C'],'column_labels':['A','B','C']}"

static void long_tables_without_a_diagonal(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("a,d,win\nA,B,55\nA,C,40\nB,A,45\nB,C,70\nC,A,60\nC,B,30\n"),
         "{'A':[[50,55,40],[45,50,70],[60,30,50]]" TRIO},
        {"", BYTES("a,d,u,v\nA,B,1,4\nA,C,2,5\nB,A,3,2\nB,C,0,6\nC,A,2,1\nC,B,4,0\n"),
         "{'A':[[2,1,2],[3,2,0],[2,4,2]],'B':[[3,4,5],[2,3,6],[1,0,3]]" TRIO},
        {"diagonal=0", BYTES("A,B,1\nA,C,2\nB,A,3\nB,C,4\nC,A,5\nC,B,6\n"),
         "{'A':[[0,1,2],[3,0,4],[5,6,0]]" TRIO},
        {"", BYTES("A,B,1\nA,C,2\nB,A,3\nB,C,4\nC,A,5\nC,B,6\n"), "invalid_game option `diagonal`"},
        {"diagonal=0", BYTES("A,A,1\nA,C,2\nB,A,3\nB,C,4\nC,A,5\nC,B,6\n"),
         "invalid_game `A` against `B`"},
    };
    assert_parse_cases(CASES);
}

static void totals_that_come_first(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES(",L,R\nProbability,0.3,0.7\nU,3,-1\nD,-2,1\n"), PENNIES SIDES NOTES("'totals'")},
        {"", BYTES(",Total,L,R\nTotal,1,1,0\nU,2,3,-1\nD,-1,-2,1\n"),
         PENNIES SIDES NOTES("'totals','totals'")},
        {"", BYTES(",Overall,A,B,C\nA,5.3,5,3,8\nB,5.3,7,5,4\nC,4.3,2,6,5\n"),
         CHART "," ABC NOTES("'totals'")},
        {"", BYTES(",L,R\nAll,3,-1\nD,-2,1\n"), PENNIES NAMES("'All','D'", "'L','R'") NOTES("")},
        {"", BYTES(",L,R\nAverage,2,2\nU,3,1\nD,1,3\n"),
         "{'A':[[2,2],[3,1],[1,3]]," NAMES("'Average','U','D'", "'L','R'") "}"},
        {"totals=none", BYTES(",L,R\nSum,1,0\nU,3,-1\nD,-2,1\n"),
         "{'A':[[1,0],[3,-1],[-2,1]]," NAMES("'Sum','U','D'", "'L','R'") "}"},
    };
    assert_parse_cases(CASES);
}

static void plain_games_get_no_note(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("1,2\n3,4\n"), "{'A':[[1,2],[3,4]]" NOTES("")},
        {"", BYTES("3 0\n5 1\n"), "{'A':[[3,0],[5,1]]" NOTES("")},
        {"", BYTES("1,2,3\n4,5,6\n7,8,9\n"), "{'A':[[1,2,3],[4,5,6],[7,8,9]]" NOTES("")},
        {"", BYTES("0,-1,1\n1,0,-1\n-1,1,0\n"), "{'A':[[0,-1,1],[1,0,-1],[-1,1,0]]" NOTES("")},
        {"", BYTES(",L,R\nU,3,-1\nD,-2,1\n"), PENNIES SIDES NOTES("")},
    };
    assert_parse_cases(CASES);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(units_and_emphasis),
        cmocka_unit_test(blank_diagonals),
        cmocka_unit_test(totals_and_captions),
        cmocka_unit_test(print_outs),
        cmocka_unit_test(slips_are_not_explained_away),
        cmocka_unit_test(long_layout),
        cmocka_unit_test(labels_with_another_separator),
        cmocka_unit_test(cells_that_are_named),
        cmocka_unit_test(lists_margins_and_spaces),
        cmocka_unit_test(long_tables_without_a_diagonal),
        cmocka_unit_test(totals_that_come_first),
        cmocka_unit_test(plain_games_get_no_note),
    };
    return cmocka_run_group_tests(tests, parsed_setup, NULL);
}
