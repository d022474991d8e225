#include "core/glpk/glpk.h"
#include "core/linalg/dense.h"
#include "tests/support/check.h"
#include "tests/support/games.h"

#include <stdio.h>
#include <stdlib.h>

static void fractions_round_as_strtod_does(void **state) {
    (void)state;
    random_stream stream = {12};
    mpq_t value;
    mpz_t power;
    mpq_init(value);
    mpz_init(power);
    for (size_t round = 0; round < test_rounds(20000); round++) {
        /* Odd 54-bit numbers with no exponent are exact ties. */
        long digits = (long)(random_bits(&stream) >> (round % 4 ? 1 + round % 60 : 10));
        int exponent = round % 4 ? (int)random_below(&stream, 680) - 360 : 0;
        digits = round % 3 ? digits : -digits;
        char text[64];
        snprintf(text, sizeof text, "%lde%d", digits, exponent);
        mpq_set_si(value, digits, 1);
        mpz_ui_pow_ui(power, 10, (unsigned long)abs(exponent));
        mpz_ptr scaled = exponent < 0 ? mpq_denref(value) : mpq_numref(value);
        mpz_mul(scaled, scaled, power);
        mpq_canonicalize(value);
        if (saddle_nearest_double(value) != strtod(text, NULL)) {
            fail_msg("%s became %.17g", text, saddle_nearest_double(value));
        }
    }
    mpq_clear(value);
    mpz_clear(power);
}

static void assert_same_vector(const double *x, const double *y, size_t count) {
    for (size_t k = 0; k < count; k++) {
        assert_near(x[k], y[k], 1e-9);
    }
}

/* The orders lie on both sides of each block size. */
static void factorisations_solve_their_systems(void **state) {
    (void)state;
    const size_t orders[] = {1, 7, 33, 128, 300};
    random_stream stream = {13};
    for (size_t k = 0; k < sizeof orders / sizeof *orders; k++) {
        size_t n = orders[k];
        test_game game = game_zero_sum(&stream, FAMILY_UNIFORM, 2 * n + 1, n);
        matrix tall = {2 * n, n, game.a};
        const double *x = game.a + 2 * n * n;
        task job;
        task_begin(&job, NULL);
        matrix gram = matrix_new(&job.scratch, n, n);
        double *image = arena_doubles(&job.scratch, 2 * n);
        double *back = arena_doubles(&job.scratch, n);
        assert_status(dense_multiply(&job, tall, x, image), SADDLE_OK);
        assert_status(dense_multiply_transposed(&job, tall, image, back), SADDLE_OK);
        assert_status(dense_add_gram(&job, gram, 1, tall), SADDLE_OK);
        assert_status(dense_cholesky(&job, gram), SADDLE_OK);
        assert_status(dense_cholesky_solve(&job, gram, back), SADDLE_OK);
        assert_same_vector(back, x, n);

        dense_lu lu;
        matrix square = {n, n, game.a};
        assert_status(dense_multiply_transposed(&job, square, x, image), SADDLE_OK);
        assert_status(dense_lu_factor(&job, square, &lu), SADDLE_OK);
        assert_status(dense_lu_solve_transposed(&job, &lu, image), SADDLE_OK);
        assert_same_vector(image, x, n);
        task_end(&job, &(saddle_result){0});
        game_free(&game);
    }
}

static void cholesky_refuses_nan(void **state) {
    (void)state;
    task job;
    task_begin(&job, NULL);
    assert_status(dense_cholesky(&job, (matrix){2, 2, (double[]){1, NAN, 0, 1}}), OUTCOME_GAVE_UP);
    task_end(&job, &(saddle_result){0});
}

static saddle_status add_rows(task *job, glp_prob *lp, void *count) {
    (void)job;
    glp_add_rows(lp, *(int *)count);
    return SADDLE_OK;
}

static void an_error_inside_glpk_is_a_status(void **state) {
    (void)state;
    task job;
    task_begin(&job, NULL);
    assert_status(glpk_run(&job, 1, 1, add_rows, &(int){0}), OUTCOME_GAVE_UP);
    assert_status(glpk_run(&job, 1, 1, add_rows, &(int){1}), SADDLE_OK);
    task_end(&job, &(saddle_result){0});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fractions_round_as_strtod_does),
        cmocka_unit_test(factorisations_solve_their_systems),
        cmocka_unit_test(cholesky_refuses_nan),
        cmocka_unit_test(an_error_inside_glpk_is_a_status),
    };
    return saddle_setup() ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
}
