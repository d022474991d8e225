#include "core/enumerate/enumerate.h"
#include "tests/support/check.h"
#include "tests/support/hard_games.h"
#include "tests/support/rationals.h"

#include <stdlib.h>
#include <string.h>

typedef saddle_status (*operation)(const saddle_game *, const saddle_settings *, saddle_result *);

static saddle_status verify_uniform(const saddle_game *game, const saddle_settings *settings,
                                    saddle_result *result) {
    double *weights = calloc(game->rows + game->columns, sizeof(double));
    for (size_t k = 0; k < game->rows + game->columns; k++) {
        weights[k] = 0.1;
    }
    saddle_status status =
        saddle_verify(game, &(saddle_strategies){.p = weights, .q = weights}, settings, result);
    free(weights);
    return status;
}

static const operation OPERATIONS[] = {saddle_classify, verify_uniform, saddle_zerosum,
                                       saddle_solve, saddle_enumerate};
enum {
    OPERATION_COUNT = sizeof OPERATIONS / sizeof *OPERATIONS,
    FIRST_SOLVER = 2
};

/* The operations from `first` on refuse the game, and the others take it. */
static void expect_refusal(const saddle_game *game, size_t first, saddle_status expected,
                           const char *words) {
    for (size_t k = 0; k < OPERATION_COUNT; k++) {
        saddle_result result;
        saddle_status status = OPERATIONS[k](game, &(saddle_settings){.exact = true}, &result);
        assert_status(status, k < first ? SADDLE_OK : expected);
        assert_true(k < first || strstr(result.reason, words));
        saddle_result_clear(&result);
    }
}

static void long_numbers_are_refused(void **state) {
    (void)state;
    for (size_t below = 0; below < 2; below++) {
        rational_game game = rational_game_parse(2, 2, "1 0 0 1", NULL);
        mpz_ptr part = below ? mpq_denref(game.cells) : mpq_numref(game.cells);
        mpz_ui_pow_ui(part, 10, 5000);
        mpz_sub_ui(part, part, 1);
        expect_refusal(&game.view, OPERATION_COUNT, SADDLE_OK, "");
        mpz_ui_pow_ui(part, 10, 1000000);
        expect_refusal(&game.view, 0, SADDLE_TOO_LARGE, "5000 digits");
        rational_game_free(&game);
    }
}

static void many_different_denominators_are_refused(void **state) {
    (void)state;
    rational_game game = rational_game_from(game_blank(60, 60, false));
    for (size_t k = 0; k < (size_t)60 * 60; k++) {
        mpq_set_ui(game.cells + k, 1, 1000000 + k);
    }
    expect_refusal(&game.view, 0, SADDLE_TOO_LARGE, "common denominator");
    rational_game_free(&game);
}

static void long_solutions_are_refused(void **state) {
    (void)state;
    random_stream stream = {1};
    rational_game game = rational_game_random(&stream, 30, 30, false, 10);
    mpz_ui_pow_ui(mpq_numref(game.cells), 10, 4000);
    expect_refusal(&game.view, FIRST_SOLVER, SADDLE_TOO_LARGE, "100000");
    rational_game_free(&game);
}

static void large_matrices_are_refused(void **state) {
    (void)state;
    static const size_t shapes[][2] = {{2001, 2000}, {1, 100001}};
    for (size_t k = 0; k < 2; k++) {
        test_game game = game_blank(shapes[k][0], shapes[k][1], false);
        expect_refusal(&game.view, 0, SADDLE_TOO_LARGE, "at most");
        game_free(&game);
    }
    rational_game game = rational_game_from(game_blank(460, 460, false));
    mpz_ui_pow_ui(mpq_numref(game.cells), 10, 4900);
    saddle_result result;
    assert_status(saddle_classify(&game.view, &(saddle_settings){.exact = true}, &result),
                  SADDLE_TOO_LARGE);
    assert_non_null(strstr(result.reason, "billion"));
    saddle_result_clear(&result);
    rational_game_free(&game);
}

static void what_is_no_number_is_refused(void **state) {
    (void)state;
    rational_game game = rational_game_parse(2, 2, "1 0 0 1", NULL);
    mpz_set_ui(mpq_denref(game.cells + 3), 0);
    expect_refusal(&game.view, 0, SADDLE_INVALID, "denominator");
    game.view.exact_a = NULL;
    game.doubles.a[2] = NAN;
    expect_refusal(&game.view, 0, SADDLE_INVALID, "finite");
    rational_game_free(&game);
}

static void a_tolerance_is_refused(void **state) {
    (void)state;
    rational_game game = rational_game_parse(2, 2, "1 0 0 1", NULL);
    saddle_settings settings = {.exact = true, .tolerance = 1e-9};
    for (size_t k = 0; k < 2; k++) {
        saddle_result result;
        assert_status((k ? saddle_zerosum : saddle_classify)(&game.view, &settings, &result),
                      SADDLE_INVALID);
        assert_non_null(strstr(result.reason, "tolerance"));
        saddle_result_clear(&result);
    }
    rational_game_free(&game);
}

/* ---- Memory and cancellation ---- */

/* Rows differ only in their last digits, so floating point is of no help. */
static rational_game long_game(size_t size, size_t digits, bool with_b) {
    random_stream stream = {2};
    rational_game game = rational_game_random(&stream, size, size, with_b, 1000);
    mpz_t scale;
    mpz_init(scale);
    mpz_ui_pow_ui(scale, 10, digits);
    for (size_t k = 0; k < 2 * size * size; k++) {
        mpz_addmul_ui(mpq_numref(game.cells + k), scale, k % size % 2 == k / size % 2);
    }
    mpz_clear(scale);
    rational_game_refresh(&game);
    return game;
}

/* GMP's hooks take no context. */
static struct { size_t held, reserved, worst_excess; } ledger;

static void note_change(size_t before, size_t after) {
    ledger.held += after - before;
    if (ledger.held > ledger.reserved + ledger.worst_excess) {
        ledger.worst_excess = ledger.held - ledger.reserved;
    }
}

static void *counted_allocate(size_t size) {
    note_change(0, size);
    return malloc(size);
}

static void *counted_reallocate(void *block, size_t before, size_t after) {
    note_change(before, after);
    return realloc(block, after);
}

static void counted_free(void *block, size_t size) {
    note_change(size, 0);
    free(block);
}

static bool reserve(void *context, size_t bytes) {
    (void)context;
    ledger.reserved += bytes;
    return true;
}

static void release(void *context, size_t bytes) {
    (void)context;
    ledger.reserved -= bytes;
}

static void gmp_takes_no_more_than_was_charged(void **state) {
    (void)state;
    saddle_settings settings = {.exact = true, .limits = {.reserve = reserve, .release = release}};
    for (size_t k = 0; k < (size_t)2 * OPERATION_COUNT; k++) {
        rational_game game = long_game(8, 250, k % 2 && OPERATIONS[k / 2] != saddle_zerosum);
        saddle_result result;
        mp_set_memory_functions(counted_allocate, counted_reallocate, counted_free);
        saddle_status status = OPERATIONS[k / 2](&game.view, &settings, &result);
        saddle_result_clear(&result);
        mp_set_memory_functions(NULL, NULL, NULL);
        assert_status(status, SADDLE_OK);
        assert_int_equal(ledger.worst_excess, 0);
        assert_true(ledger.held == 0 && ledger.reserved == 0);
        rational_game_free(&game);
    }
}

static bool count_down(void *context) {
    long *left = context;
    return --*left < 0;
}

static void cancelling_stops_every_phase(void **state) {
    (void)state;
    for (size_t k = (size_t)2 * FIRST_SOLVER; k < (size_t)2 * OPERATION_COUNT; k++) {
        rational_game game = long_game(8, 250, k % 2 && OPERATIONS[k / 2] != saddle_zerosum);
        long left = -1;
        size_t stops = 0;
        for (long allowed = 0; left < 0; allowed += 1 + allowed / 2) {
            left = allowed;
            saddle_settings settings = {.exact = true,
                                        .limits = {.cancelled = count_down, .context = &left}};
            saddle_result result;
            saddle_status status = OPERATIONS[k / 2](&game.view, &settings, &result);
            assert_status(status, left < 0 ? SADDLE_CANCELLED : SADDLE_OK);
            stops += left < 0;
            saddle_result_clear(&result);
        }
        assert_true(stops >= 3);
        rational_game_free(&game);
    }
}

/* Lets the deadline pass after some hundredths of a second's work, on any machine. */
static bool expire_early(void *context) {
    const uint64_t allowed = 20000000;
    task *job = context;
    job->settings.limits.deadline = job->work > allowed ? -1 : 0;
    return false;
}

static void a_list_that_is_cut_early_is_not_empty(void **state) {
    (void)state;
    random_stream stream = {9};
    for (size_t order = 12; order < 18; order++) {
        test_game game = game_correlated(&stream, order, order, -0.99);
        saddle_result result = {0};
        task job;
        task_begin(&job,
                   &(saddle_settings){.limits = {.cancelled = expire_early, .context = &job}});
        assert_status(enumerate_equilibria(&job, &game.view, &result), SADDLE_OK);
        task_end(&job, &result);
        assert_false(result.enumeration.complete);
        assert_true(result.enumeration.count > 0);
        saddle_result_clear(&result);
        game_free(&game);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(long_numbers_are_refused),
        cmocka_unit_test(many_different_denominators_are_refused),
        cmocka_unit_test(long_solutions_are_refused),
        cmocka_unit_test(large_matrices_are_refused),
        cmocka_unit_test(what_is_no_number_is_refused),
        cmocka_unit_test(a_tolerance_is_refused),
        cmocka_unit_test(gmp_takes_no_more_than_was_charged),
        cmocka_unit_test(cancelling_stops_every_phase),
        cmocka_unit_test(a_list_that_is_cut_early_is_not_empty),
    };
    return saddle_setup() ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
}
