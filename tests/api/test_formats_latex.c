/* LaTeX's matrices and tables. */
#include "tests/support/check.h"
#include "tests/support/parsed.h"

#define ONE(notes) "{'A':[[3,-1],[-2,1]],'notes':[" notes "]}"
#define TWO(notes) "{'A':[[3,0],[0,2]],'B':[[2,0],[1,3]],'notes':[" notes "]}"
#define LABELS "'row_labels':['U','D'],'column_labels':['L','R']"
#define LABELLED "{'A':[[3,-1],[-2,1]]," LABELS "}"
#define PAIRS "{'A':[[3,0],[0,2]],'B':[[2,0],[1,3]]," LABELS "}"

static void matrices(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("\\begin{pmatrix} 3 & -1 \\\\ -2 & 1 \\end{pmatrix}"), ONE("")},
        {"",
         BYTES("\\begin{array}{|c|c|}\\hline 3 & -1 \\\\ \\hline -2 & 1 \\\\ \\hline\\end{array}"),
         ONE("")},
        {"",
         BYTES("\\begin{tabular}{rr}\\toprule 10 & 20 \\\\ \\midrule 3 & -1 \\\\ -2 & "
               "1\\end{tabular}"),
         "{'A':[[3,-1],[-2,1]],'column_labels':['10','20']}"},
        {"", BYTES("\\begin{array}{c|cc} 10 & 3 & -1 \\\\ 20 & -2 & 1\\end{array}"),
         "{'A':[[10,3,-1],[20,-2,1]],'notes':['ambiguous']}"},
        {"", BYTES("\\begin{pmatrix} 0,5 & 1,5 \\end{pmatrix}"),
         "{'A':[[0,1]],'B':[[5,5]],'notes':['ambiguous']}"},
        {"", BYTES("3 & -1 \\\\ -2 & 1"), ONE("")},
        {"",
         BYTES("\\[ A = \\left[\\begin{array}{rr} \\phantom{-}3 & - 1 \\\\[2pt] {-2} & \\mathbf{1} "
               "\\\\ \\end{array}\\right]. \\]"),
         ONE("")},
        {"",
         BYTES("$$B=\\begin{bmatrix}2&0\\\\1&3\\end{bmatrix},\\quad "
               "A=\\begin{bmatrix}3&0\\\\0&2\\end{bmatrix}$$"),
         TWO("")},
        {"exact",
         BYTES(
             "\\begin{bmatrix} \\frac{1}{3} & -\\tfrac12 \\\\ 0.1 & \\dfrac{-3}{4} \\end{bmatrix}"),
         "{'A':[['1/3','-1/2'],['1/10','-3/4']]}"},
        {"", BYTES("\\begin{pmatrix} 0{,}5 & 1 \\\\ 2 & 3 \\end{pmatrix}"),
         "{'A':[[0.5,1],[2,3]]}"},
        {"", BYTES("Solve the game $\\begin{pmatrix} 3 & -1 \\\\ -2 & 1 \\end{pmatrix}$"),
         ONE("'passed_over'")},
    };
    assert_parse_cases(CASES);
}

static void tables(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"",
         BYTES("\\begin{array}{c|cc}\n & L & R \\\\ \\hline\nU & 3,2 & 0,0 \\\\\nD & 0,1 & "
               "2,3\n\\end{array}\n"),
         PAIRS},
        {"",
         BYTES("\\begin{game}{2}{2}[One][Two]\n & $L$ & $R$\\\\\n$U$ & $\\underline{3},\\,2^*$ & "
               "$0,0$\\\\ % 1 & 2\n$D$ & $0,1$ & $2,3$\n\\end{game}"),
         PAIRS},
        {"",
         BYTES("\\begin{table}[h]\\centering\n\\begin{tabular}{lrr}\n\\toprule\n{} & L & R "
               "\\\\\n\\midrule\nU & 3 & $-$1 \\\\\nD & --2 & 1 "
               "\\\\\n\\bottomrule\n\\end{tabular}\\caption{Game 1}\\end{table}"),
         LABELLED},
    };
    assert_parse_cases(CASES);
}

static void refusals(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("\\frac{1}{2}\\begin{pmatrix} 3 & 1 \\\\ 2 & 1 \\end{pmatrix}"),
         "invalid_game nothing is evaluated"},
        {"", BYTES("A = -\\left(\\begin{matrix} 3 & 1 \\\\ 2 & 1 \\end{matrix}\\right)"),
         "invalid_game nothing is evaluated"},
        {"", BYTES("\\begin{pmatrix} 3 & 1 \\\\ 2 & 1 \\end{pmatrix}^T"),
         "invalid_game nothing is evaluated"},
        {"", BYTES("\\begin{pmatrix} 3 & \\cdots \\\\ 2 & 1 \\end{pmatrix}"),
         "invalid_game abridged"},
        {"", BYTES("\\begin{pmatrix} 3 & 2\\frac{1}{2} \\\\ 2 & 1 \\end{pmatrix}"),
         "invalid_game 1:35 not a finite number"},
        {"", BYTES("\\begin{array}{cc} L & R \\\\ \\hline 1 & 2 \\\\ 3 & ? \\end{array}"),
         "invalid_game row 3, cell 2"},
        {"", BYTES("\\begin{pmatrix} a & b \\\\ 2 & 1 \\end{pmatrix}"), "invalid_game `a`"},
        {"", BYTES("\\begin{pmatrix} 3 & 1 \\\\ 2 & 1"), "malformed_body cut short"},
    };
    assert_parse_cases(CASES);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matrices),
        cmocka_unit_test(tables),
        cmocka_unit_test(refusals),
    };
    return cmocka_run_group_tests(tests, parsed_setup, NULL);
}
