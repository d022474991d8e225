/* Matrices as source code and print-out. */
#include "tests/support/check.h"
#include "tests/support/parsed.h"

#define ONE(notes) "{'A':[[3,-1],[-2,1]],'notes':[" notes "]}"
#define TWO(notes) "{'A':[[3,0],[0,2]],'B':[[2,0],[1,3]],'notes':[" notes "]}"
#define LABELS "'row_labels':['U','D'],'column_labels':['L','R']"
#define LABELLED "{'A':[[3,-1],[-2,1]]," LABELS "}"

static void python(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("[[ 3. -1.]\n [-2.  1.]]\n"), ONE("")},
        {"", BYTES("[\n  [3., -1,],\n  [-2, +1,],\n]\n"), ONE("")},
        {"", BYTES("((3, -1), (-2, 1))"), ONE("")},
        {"", BYTES("array([[ 3, -1],\n       [-2,  1]], dtype=int32)"), ONE("")},
        {"", BYTES("np.matrix('3 -1; -2 1')"), ONE("")},
        {"", BYTES("{{3, −1}, {-2,\u00A01}}"), ONE("")},
        {"", BYTES("[3, -1]\n[-2, 1]\n"), ONE("")},
        {"", BYTES("[ 3 -1]\n[-2  1]"), ONE("")},
        {"", BYTES("```python\nM = torch.tensor([[3.0, -1.0], [-2.0, 1.0]])\n```\n"), ONE("")},
        {"", BYTES("[[np.float64(3.0), np.int64(-1)], [Fraction(-4, 2), '1']]"), ONE("")},
        {"", BYTES("A = [[3, -1],  # up\n     [-2, 1]]\n"), ONE("'passed_over'")},
        {"exact", BYTES("[[1_000, 1 / 3, 0.1,]]"), "{'A':[['1000','1/3','1/10']]}"},
        {"", BYTES("[[0.10000001 0.10000002 0.10000003 0.10000004\n  0.5]]"),
         "{'A':[[0.10000001,0.10000002,0.10000003,0.10000004,0.5]]}"},
        {"", BYTES("pd.DataFrame([[3, -1], [-2, 1]], index=['U', 'D'], columns=[\"L\", \"R\"])"),
         LABELLED},
        {"", BYTES("df = pd.DataFrame({'L': [3, -2], 'R': [-1, 1]}, index=['U', 'D'])"), LABELLED},
        {"",
         BYTES(">>> A = np.array([[3, -1],\n...               [-2, 1]])\n>>> A\narray([[ 3, -1],\n "
               "      [-2,  1]])\n"),
         "{'A':[[3,-1],[-2,1]]}"},
        {"", BYTES("In [2]: A\nOut[2]:\narray([[ 3, -1],\n       [-2,  1]])\n"),
         ONE("'passed_over'")},
        {"", BYTES("p = [0.5, 0.5]\nM = [[3, -1], [-2, 1]]\n"), ONE("'passed_over'")},
    };
    assert_parse_cases(CASES);
}

static void two_players(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("col_u = [[1, 2]]\nrow_u = [[3, 4]]\n"), "{'A':[[3,4]],'B':[[1,2]]}"},
        {"", BYTES("pay_B = [[1, 2]]\npay_A = [[3, 4]]\n"), "{'A':[[3,4]],'B':[[1,2]]}"},
        {"", BYTES("B = np.array([[2, 0], [1, 3]])\nA = np.array([[3, 0], [0, 2]])\n"), TWO("")},
        {"", BYTES("A, B = [[3, 0], [0, 2]], [[2, 0], [1, 3]]"), TWO("")},
        {"", BYTES("[[(3, 2), (0, 0)], [(0, 1), (2, 3)]]"), TWO("")},
        {"", BYTES("[(3, 2), (0, 0)]\n[(0, 1), (2, 3)]\n"), TWO("")},
        {"", BYTES("[(3,2) (0,0); (0,1) (2,3)]"), TWO("")},
        {"", BYTES("([[3, 0], [0, 2]], [[2, 0], [1, 3]])"), TWO("")},
        {"", BYTES("g = nash.Game(np.array([[3, 0], [0, 2]]), [[2, 0], [1, 3]])"), TWO("")},
        {"",
         BYTES("import nashpy as nash\nY = [[2, 0], [1, 3]]\nX = [[3, 0], [0, 2]]\ngame = "
               "nash.Game(X, Y)\n"),
         TWO("'passed_over'")},
        {"", BYTES("[[3 0]\n [0 2]]\n[[2 0]\n [1 3]]\n"), TWO("'convention'")},
        {"", BYTES("P2 = [2 0; 1 3]; P1 = [3 0; 0 2];"), TWO("'convention'")},
        {"",
         BYTES("Bi matrix game with payoff matrices:\n\nRow player:\n[[3 0]\n [0 2]]\n\nColumn "
               "player:\n[[2 0]\n [1 3]]\n"),
         "{'A':[[3,0],[0,2]],'B':[[2,0],[1,3]]}"},
        {"", BYTES("A:\n3 0\n0 2\nB:\n2 0\n1 3\n"), TWO("")},
        {"", BYTES(">>> B\narray([[2, 0],\n       [1, 3]])\n>>> print(A)\n[[3 0]\n [0 2]]\n"),
         "{'A':[[3,0],[0,2]],'B':[[2,0],[1,3]]}"},
        {"", BYTES("[[[3 0]\n  [0 2]]\n\n [[2 0]\n  [1 3]]]\n"),
         "invalid_game cells=pairs for 2 by 2 pairs, or cells=numbers"},
        {"cells=numbers", BYTES("[[[3 0]\n  [0 2]]\n\n [[2 0]\n  [1 3]]]\n"), TWO("")},
        {"", BYTES("[[[1]\n  [2]]\n\n [[3]\n  [4]]]"), "{'A':[[1],[2]],'B':[[3],[4]]}"},
        {"", BYTES("[(3, -1), (-2, 1)]"), ONE("'ambiguous'")},
        {"cells=pairs", BYTES("[(3, -1), (-2, 1)]"), "{'A':[[3,-2]],'B':[[-1,1]]}"},
        {"", BYTES("A = [[1, 2]]\nB = [[1], [2]]\n"), "invalid_game /B same shape"},
        {"", BYTES("X = [[1]]\nY = [[2]]\nZ = [[3]]\n"), "invalid_game there are 3"},
    };
    assert_parse_cases(CASES);
}

static void matlab_and_octave(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("C=[3 -1;-2 1];"), ONE("")},
        {"", BYTES("[3,-1;-2,1]"), ONE("")},
        {"", BYTES("A = [ 3 -1   % up\r\n     -2  1 ];\r\n"), ONE("'passed_over'")},
        {"", BYTES("A = [3 ...\n -1; ...\n -2 1;]"), ONE("")},
        {"", BYTES("%{\nB = [1 1; 1 1]\n%}\nA = [3 -1; -2 1]\n"), ONE("'passed_over'")},
        {"", BYTES("clear; A = [[3 -1]; [-2 1]]"), ONE("'passed_over'")},
        {"", BYTES("A =\n\n     3    -1\n    -2     1\n\n"), ONE("")},
        {"", BYTES(">> A = [3 0; 0 2]\n\nA =\n\n   3   0\n   0   2\n\n>> B = [2 0; 1 3];\n"),
         TWO("'passed_over'")},
        {"", BYTES("A = 2×2\n103 ×\n\n  3.0  -1.0\n -2.0   1.5\n"),
         "{'A':[[3000,-1000],[-2000,1500]]}"},
        {"", BYTES("Game = 2×2\n3,-1\n-2,1\n"), "{'A':[[3,-1],[-2,1]]}"},
        {"", BYTES("A = 1×2\n10^-1 ×\n\n  3  -1\n"), "{'A':[[0.3,-0.1]]}"},
        {"exact", BYTES("S =\n\n  1.0e+03 *\n\n   1.5005  -0.2000\n        0   4.0000\n"),
         "{'A':[['3001/2','-200'],['0','4000']],'notes':['convention']}"},
        {"", BYTES("   1.0e-03 *\n\n    1.5000    2.0000\n"), "{'A':[[0.0015,0.002]]}"},
        {"",
         BYTES("ans =\n\n Columns 1 and 2:\n\n   3  -1\n  -2   1\n\n Column 3:\n\n   2\n   0\n"),
         "{'A':[[3,-1,2],[-2,1,0]]}"},
        {"", BYTES("A(:,:,1) =\n\n 3 0\n 0 2\n\nA(:,:,2) =\n\n 2 0\n 1 3\n"), TWO("'convention'")},
        {"",
         BYTES("# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n 3 0\n 0 2\n\n\n# name: B\n# "
               "type: matrix\n# rows: 2\n# columns: 2\n 2 0\n 1 3\n"),
         TWO("")},
        {"", BYTES("# name: A\n# type: int32 matrix\n# ndims: 2\n 1 2\n  3\n  4\n"),
         "invalid_game plain matrix"},
        {"", BYTES("A =\n  Columns 3 through 4\n 1 2\n 3 4\n"), "invalid_game 2:3 whole display"},
        {"", BYTES("A = [3 -1 2]\n"), "{'A':[[3,-1,2]]}"},
        {"", BYTES(" Columns 1 and 2:\n\n 3 -1\n\n Column 3:\n\n 2\n"), "{'A':[[3,-1,2]]}"},
        {"", BYTES("A = [3 12 1]"), "malformed_body --data-binary"},
    };
    assert_parse_cases(CASES);
}

static void julia_and_r(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"exact", BYTES("A = Rational{Int64}[1//3 2; 1.5f0 4]"), "{'A':[['1/3','2'],['3/2','4']]}"},
        {"", BYTES("2×2 Matrix{Int64}:\n  3  -1\n -2   1\n"), ONE("")},
        {"", BYTES("2×2 Matrix{Tuple{Int64, Int64}}:\n (3, 2)  (0, 0)\n (0, 1)  (2, 3)\n"),
         TWO("")},
        {"", BYTES("3×2 Matrix{Int64}:\n 1  2\n 3  4\n"), "invalid_game whole display"},
        {"", BYTES("julia> A = [3 -1\n       -2 1]\n2×2 Matrix{Int64}:\n  3  -1\n -2   1\n"),
         ONE("'passed_over'")},
        {"", BYTES("matrix(c(3, -2, -1, 1, 2, 0), nrow = 2)"), "{'A':[[3,-1,2],[-2,1,0]]}"},
        {"", BYTES("A <- matrix(c(3, -1, 2,\n  -2, 1, 0), ncol=3, byrow=TRUE)"),
         "{'A':[[3,-1,2],[-2,1,0]]}"},
        {"", BYTES("matrix(c(3,-1,2,-2,1,0), 2, 3, T)"), "{'A':[[3,-1,2],[-2,1,0]]}"},
        {"", BYTES("structure(c(3L, -2L, -1L, 1L, 2L, 0L), dim = 2:3)"),
         "{'A':[[3,-1,2],[-2,1,0]]}"},
        {"", BYTES("cbind(c(3, -2), c(-1, 1), c(2, 0))"), "{'A':[[3,-1,2],[-2,1,0]]}"},
        {"",
         BYTES("structure(c(3, -2, -1, 1), .Dim = c(2L, 2L), .Dimnames = list(\n P1 = c(\"U\", "
               "\"D\"), P2 = c(\"L\", \"R\")))"),
         LABELLED},
        {"", BYTES("rbind(U = c(3, -1), D = c(-2, 1))"),
         "{'A':[[3,-1],[-2,1]],'row_labels':['U','D']}"},
        {"", BYTES("data.frame(L = c(3, -2), R = c(-1, 1), row.names = c('U', 'D'))"), LABELLED},
        {"",
         BYTES("> A <- matrix(c(3, -2,\n+ -1, 1), 2)\n> A\n     [,1] [,2]\n[1,]    3   -1\n[2,]   "
               "-2    1\n"),
         "{'A':[[3,-1],[-2,1]]}"},
        {"", BYTES("matrix(c(1, 2, 3), nrow = 2)"), "invalid_game do not fill"},
        {"", BYTES("matrix(c(1, 2), ncol = 5)"), "invalid_game do not fill"},
        {"", BYTES("matrix(c(1:4), nrow = 2)"), "invalid_game `1:4`"},
    };
    assert_parse_cases(CASES);
}

static void nothing_is_evaluated_or_guessed(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("A = [1 2; 3 4]'"), "malformed_body 1:15 Nothing is evaluated"},
        {"", BYTES("A = np.array([[1, 2]]).T"), "malformed_body `.T`"},
        {"", BYTES("A = [[1, 2], [3, 4]]\nB = -A\n"), "invalid_game 2:1 nothing is evaluated"},
        {"", BYTES("A = [[1, 2], [3, 4]]\nA[0][0] = 5\n"), "invalid_game 2:1 nothing is evaluated"},
        {"", BYTES("A = [[1, 2], [3, 4]]\ngame = nash.Game(A, A.T)\n"),
         "malformed_body 2:18 Nothing is evaluated"},
        {"", BYTES("X = [1 2; 3 4]\nY = 2 * [1 2; 3 4]\n"),
         "invalid_game 2:1 nothing is evaluated"},
        {"", BYTES("A = [1 2; 3 4]\nA = [5 6; 7 8]\n"), "invalid_game 2:1 twice"},
        {"", BYTES("A = -[\n1 2\n3 4\n]\n"), "invalid_game 1:1 nothing is evaluated"},
        {"", BYTES("X = [[1]]\nY = [[r, s]]\n"), "invalid_game 2:1 nothing is evaluated"},
        {"", BYTES("np.array([[1.5, 2]], dtype=int)"), "invalid_game drop the fractions"},
        {"", BYTES("np.stack([[[1, 2]], [[3, 4]]], 2)"), "malformed_body a type"},
        {"", BYTES("A = [1 - 2; 3 - 4]"), "invalid_game `-`"},
        {"", BYTES("A = [1+2 3; 4 5]"), "invalid_game `1+2`"},
        {"", BYTES("A = [[1 -2, 3], [4 -5, 6]]"), "malformed_body in doubt"},
        {"", BYTES("A = [0,5 1,5; 2,5 3,5]"), "malformed_body in doubt"},
        {"", BYTES("A = [[1,000, 2,000], [3,000, 4,000]]"), "invalid_game `000`"},
        {"", BYTES("A = [[1, 2] [3, 4]]"), "malformed_body in doubt"},
        {"", BYTES("A = [[1 2\n3 4]]"), "malformed_body in doubt"},
        {"", BYTES("A = [55% 40%\n45% 60%\n]"), "invalid_game `55%`"},
        {"", BYTES("A = [1 2; 3]"), "invalid_game equally long"},
        {"", BYTES("A = [[1, nan]]"), "malformed_body `nan]]`"},
        {"", BYTES("A = [1 2; 3 4]\n5 6\n"), "malformed_body 2:1"},
        {"", BYTES("from cvxopt import matrix\nA = matrix([[1, 2], [3, 4]])"),
         "invalid_game columns"},
        {"", BYTES("[1, 2, 3]"), "invalid_game /0 a row"},
        {"", BYTES("[[ 3 -1 ...  2  2]\n [-2  1 ...  0  4]]\n"),
         "invalid_game abridged with `...`"},
        {"", BYTES("array([[1, 2],\n       ...,\n       [3, 4]])"), "invalid_game abridged"},
        {"", BYTES("[[1, 2, ..., 3]]"), "invalid_game abridged"},
        {"", BYTES("[[1 2 ...\n  3]]"), "invalid_game abridged"},
        {"", BYTES("A = [1 2\n...\n3 4]"), "invalid_game abridged"},
        {"", BYTES("9×2 Matrix{Int64}:\n 1  2\n ⋮\n 3  4\n"), "invalid_game abridged"},
        {"format=json", BYTES("[[1 2]]"), "malformed_body /0/1"},
    };
    assert_parse_cases(CASES);
}

static void tables_stay_tables(void **state) {
    (void)state;
    static const parse_case CASES[] = {
        {"", BYTES("Payoffs = (row, column)\n(3,2) (0,0)\n(0,1) (2,3)\n"),
         "{'A':[[3,0],[0,2]],'B':[[2,0],[1,3]]}"},
        {"", BYTES("[3,2] [0,0]\n[0,1] [2,3]\n"), "{'A':[[3,0],[0,2]],'B':[[2,0],[1,3]]}"},
        {"", BYTES("scale = [0 to 10]\n\n3,-1\n-2,1\n"), "{'A':[[3,-1],[-2,1]]}"},
        {"", BYTES("Payoffs:\n3,-1\n-2,1\n"), "{'A':[[3,-1],[-2,1]]}"},
    };
    assert_parse_cases(CASES);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(python),
        cmocka_unit_test(two_players),
        cmocka_unit_test(matlab_and_octave),
        cmocka_unit_test(julia_and_r),
        cmocka_unit_test(nothing_is_evaluated_or_guessed),
        cmocka_unit_test(tables_stay_tables),
    };
    return cmocka_run_group_tests(tests, parsed_setup, NULL);
}
