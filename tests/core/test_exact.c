#include "core/measure/measure.h"
#include "core/rational/equilibrium.h"
#include "core/rational/rescue.h"
#include "tests/support/check.h"
#include "tests/support/rationals.h"

#include <float.h>

typedef saddle_status (*operation)(const saddle_game *, const saddle_settings *, saddle_result *);

static const saddle_settings EXACT = {.exact = true};

static saddle_result answer(operation solve, const rational_game *game,
                            const saddle_settings *settings) {
    saddle_result result;
    assert_status(solve(&game->view, settings, &result), SADDLE_OK);
    assert_null(rational_fault(&game->view, &result.profile));
    return result;
}

/* Consumes the game. `p` and `q` may be NULL. */
static void expect_equilibrium(operation solve, rational_game game, const char *p, const char *q) {
    saddle_result result = answer(solve, &game, &EXACT);
    assert_true(result.profile.is_equilibrium);
    assert_false(result.timed_out);
    assert_true(!p || fractions_are(result.profile.exact_p, game.view.rows, p));
    assert_true(!q || fractions_are(result.profile.exact_q, game.view.columns, q));
    saddle_result_clear(&result);
    rational_game_free(&game);
}

/* ---- Classifying ---- */

static void the_papers_example_gets_its_terms(void **state) {
    (void)state;
    rational_game game =
        rational_game_parse(3, 3, "-5 -6 10 -1 -2 2 -9 2 6", "8 10 6 -5 -3 -1 13 9 11");
    saddle_result result;
    saddle_settings settings = {.exact = true, .include_game = true};
    assert_status(saddle_classify(&game.view, &settings, &result), SADDLE_OK);
    const saddle_classification *found = &result.classification;
    assert_int_equal(found->kind, SADDLE_STRATEGICALLY_ZERO_SUM);
    assert_true(fractions_are(found->exact_gamma, 1, "2"));
    assert_true(fractions_are(found->exact_u, 3, "11 14 22"));
    assert_true(fractions_are(found->exact_v, 3, "0 -22 6"));
    assert_true(found->gamma == 2 && found->residual == 0 && found->u[2] == 22);
    assert_true(found->v[1] == -22 && found->witness_count == 0);
    const double zero_sum[] = {-16, -20, -12, -12, -16, -20, -20, -12, -16};
    assert_memory_equal(result.zero_sum_game, zero_sum, sizeof zero_sum);
    saddle_result_clear(&result);
    rational_game_free(&game);
}

static void classes_are_decided_beyond_doubles(void **state) {
    (void)state;
    static const struct {
        const char *a, *b, *kind;
        size_t witnesses;
    } cases[] = {
        {"1/3 0 0 1/7", "-1/3 0 0 -1/7", "zero_sum", 0},
        {"0.1 0.2 0.3 0.7", "0.9 0.8 0.7 0.3", "constant_sum", 0},
        {"1 2 3 4", "-1 -2 -3 -4", "zero_sum", 0},
        {"1 2 3 4", "1 2 3 4", "separable", 0},
        {"1 4 3 6", "2 0 0 5", "separable", 1},
        {"2 0 0 5", "1 4 3 6", "separable", 1},
        {"1 0 0 1", "-1 0 0 -1.000000000000000000001", "strategically_zero_sum", 0},
        {"100000000000000000001 100000000000000000000 100000000000000000000 100000000000000000000",
         "1 0 0 0", "general", 1},
    };
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        rational_game game = rational_game_parse(2, 2, cases[k].a, cases[k].b);
        saddle_result result;
        assert_status(saddle_classify(&game.view, &EXACT, &result), SADDLE_OK);
        assert_string_equal(saddle_class_name(result.classification.kind), cases[k].kind);
        assert_int_equal(result.classification.witness_count, cases[k].witnesses);
        saddle_result_clear(&result);
        expect_equilibrium(saddle_solve, game, NULL, NULL);
    }
}

static double cross_difference(const double *cells, size_t columns, const saddle_witness *w) {
    const double *top = cells + w->rows[0] * columns;
    const double *bottom = cells + w->rows[1] * columns;
    return top[w->columns[0]] - top[w->columns[1]] - bottom[w->columns[0]] + bottom[w->columns[1]];
}

static void check_verdict(const saddle_game *game, const saddle_classification *found) {
    for (size_t k = 0; k < game->rows * game->columns && found->zero_sum_equivalent; k++) {
        assert_near(game->a[k] + found->gamma * game->b[k],
                    found->u[k % game->columns] + found->v[k / game->columns], 1e-12);
    }
    const saddle_witness *w = found->witness;
    for (size_t k = 0; k < found->witness_count; k++) {
        assert_true(w[k].a == cross_difference(game->a, game->columns, w + k));
        assert_true(w[k].b == cross_difference(game->b, game->columns, w + k));
    }
    bool convincing = found->witness_count == 1
                          ? w[0].a * w[0].b >= 0 && w[0].a + w[0].b != 0
                          : found->witness_count == 2 && w[0].a * w[1].b != w[1].a * w[0].b;
    assert_int_equal(convincing, !found->zero_sum_equivalent);
}

static void verdicts_can_be_checked_and_match_floating_point(void **state) {
    (void)state;
    random_stream stream = {1};
    for (size_t round = 0; round < test_rounds(3000); round++) {
        rational_game game =
            rational_game_random(&stream, 1 + round % 3, 1 + round % 4, true, 2 + round % 5);
        saddle_result exact;
        saddle_result floating;
        assert_status(saddle_classify(&game.view, &EXACT, &exact), SADDLE_OK);
        assert_status(saddle_classify(&game.view, NULL, &floating), SADDLE_OK);
        assert_int_equal(exact.classification.kind, floating.classification.kind);
        check_verdict(&game.view, &exact.classification);
        saddle_result_clear(&exact);
        saddle_result_clear(&floating);
        expect_equilibrium(saddle_solve, game, NULL, NULL);
    }
}

/* ---- Solving ---- */

static void differences_that_doubles_lose_still_count(void **state) {
    (void)state;
    const char *a = "1000000000000000000003 999999999999999999999 "
                    "999999999999999999998 1000000000000000000001";
    rational_game game = rational_game_parse(2, 2, a, NULL);
    saddle_result result = answer(saddle_zerosum, &game, &EXACT);
    assert_int_not_equal(result.method, SADDLE_METHOD_EXACT_PIVOTING);
    saddle_result_clear(&result);
    expect_equilibrium(saddle_zerosum, game, "3/7 4/7", "2/7 5/7");
    expect_equilibrium(saddle_solve, rational_game_parse(2, 2, a, "0 1 2 0"), "2/3 1/3", "2/7 5/7");
    /* No offset explains this one: the third row wins by 1e-30. */
    a = "1 0 0 1 0.500000000000000000000000000001 0.500000000000000000000000000001";
    expect_equilibrium(saddle_zerosum, rational_game_parse(3, 2, a, NULL), "0 0 1", NULL);
}

static void every_family_gets_an_exact_equilibrium(void **state) {
    (void)state;
    random_stream stream = {2};
    for (size_t round = 0; round < test_rounds((size_t)40 * FAMILY_COUNT); round++) {
        game_family family = round % FAMILY_COUNT;
        size_t most = round < FAMILY_COUNT ? 45 : 12;
        size_t rows = 1 + random_below(&stream, most);
        size_t columns = 1 + random_below(&stream, most);
        expect_equilibrium(saddle_zerosum,
                           rational_game_from(game_zero_sum(&stream, family, rows, columns)), NULL,
                           NULL);
        expect_equilibrium(saddle_solve,
                           rational_game_from(game_general(&stream, family, rows, columns)), NULL,
                           NULL);
    }
}

static void a_good_hint_needs_no_pivot(void **state) {
    (void)state;
    random_stream stream = {3};
    rational_game game = rational_game_random(&stream, 100, 100, false, 1000);
    saddle_result result = answer(saddle_zerosum, &game, &EXACT);
    assert_true(result.profile.is_equilibrium);
    assert_int_not_equal(result.method, SADDLE_METHOD_EXACT_PIVOTING);
    saddle_result_clear(&result);
    rational_game_free(&game);
}

static void a_general_game_is_not_zero_sum(void **state) {
    (void)state;
    rational_game game = rational_game_parse(2, 2, "2 0 0 1", "1 0 0 2");
    saddle_result result;
    assert_status(saddle_zerosum(&game.view, &EXACT, &result), SADDLE_NOT_ZERO_SUM);
    assert_int_equal(result.classification.witness_count, 1);
    saddle_result_clear(&result);
    rational_game_free(&game);
}

static rational_game hard_game(size_t size) {
    random_stream stream = {4};
    test_game doubles = game_general(&stream, FAMILY_UNIFORM, size, size);
    for (size_t k = 0; k < size * size; k++) {
        doubles.a[k] = round(1000 * doubles.a[k]);
        doubles.b[k] = round(500 * doubles.b[k]) - doubles.a[k];
    }
    return rational_game_from(doubles);
}

static void stopping_at_max_epsilon_gives_short_fractions(void **state) {
    (void)state;
    rational_game game = hard_game(150);
    saddle_result result =
        answer(saddle_solve, &game, &(saddle_settings){.exact = true, .max_epsilon = 100});
    assert_false(result.profile.is_equilibrium || result.timed_out);
    assert_at_most(result.profile.well_supported, 100);
    for (size_t k = 0; k < game.view.rows; k++) {
        assert_true(mpz_cmp_ui(mpq_denref(result.profile.exact_p + k), 1000000) <= 0);
    }
    saddle_result_clear(&result);
    rational_game_free(&game);
}

static void running_out_of_time_still_gives_exact_figures(void **state) {
    (void)state;
    rational_game game = hard_game(300);
    saddle_status status = SADDLE_TIME_LIMIT;
    for (int doublings = 0; status == SADDLE_TIME_LIMIT && doublings < 8; doublings++) {
        saddle_settings settings = {.exact = true,
                                    .limits.deadline = saddle_now() + ldexp(0.1, doublings)};
        saddle_result result;
        status = saddle_solve(&game.view, &settings, &result);
        if (status == SADDLE_OK) {
            assert_null(rational_fault(&game.view, &result.profile));
            assert_true(result.timed_out && !result.profile.is_equilibrium);
        }
        saddle_result_clear(&result);
    }
    assert_status(status, SADDLE_OK);
    rational_game_free(&game);
}

/* ---- Pivoting from bad hints ---- */

static void draw_bad_hint(random_stream *stream, size_t kind, double *hint, size_t count) {
    static const double nonsense[] = {NAN, -1, HUGE_VAL, 0, DBL_MAX, DBL_TRUE_MIN};
    for (size_t k = 0; k < count; k++) {
        double sparse = random_below(stream, 2) ? random_uniform(stream) : 0;
        hint[k] = kind == 0 ? 1 : kind == 1 ? sparse : nonsense[random_below(stream, 6)];
    }
}

static test_game draw_game(random_stream *stream, size_t round, size_t rows, size_t columns) {
    game_family family = round % FAMILY_COUNT;
    return round % 2 ? game_zero_sum(stream, family, rows, columns)
                     : game_general(stream, family, rows, columns);
}

static void pivoting_recovers_from_any_hint(void **state) {
    (void)state;
    random_stream stream = {5};
    size_t pivoted = 0;
    size_t rounds = test_rounds(1500);
    for (size_t round = 0; round < rounds; round++) {
        size_t rows = 1 + random_below(&stream, 10);
        size_t columns = 1 + random_below(&stream, 10);
        rational_game game = rational_game_from(draw_game(&stream, round, rows, columns));
        double hints[2][10];
        draw_bad_hint(&stream, round % 3, hints[0], rows);
        draw_bad_hint(&stream, round % 3, hints[1], columns);
        task job;
        integer_game integers;
        integer_game reduced;
        equilibrium_search search;
        saddle_result result = {0};
        task_begin(&job, NULL);
        assert_status(integer_game_read(&job, &game.view, &integers), SADDLE_OK);
        assert_status(integer_game_reduce(&job, &integers, &reduced), SADDLE_OK);
        assert_status(equilibrium_search_init(&job, &reduced, UINT64_MAX, &search), SADDLE_OK);
        assert_status(equilibrium_near(&job, &search, hints[0], hints[1]), SADDLE_OK);
        assert_status(mixtures_report(&job, &integers, search.found, &result.profile, NULL),
                      SADDLE_OK);
        assert_null(rational_fault(&game.view, &result.profile));
        assert_true(result.profile.is_equilibrium);
        pivoted += search.pivoted;
        task_end(&job, &result);
        saddle_result_clear(&result);
        rational_game_free(&game);
    }
    assert_true(pivoted >= rounds / 2);
}

/* Consumes the game. A refusal must leave the hint alone, which is then no distribution. */
static void expect_rescue(test_game game, saddle_status expected) {
    task job;
    saddle_result result = {0};
    task_begin(&job, NULL);
    assert_status(measure_new_profile(&job.output, &game.view, &result.profile), SADDLE_OK);
    for (size_t k = 0; k < game.view.rows * game.view.columns; k++) {
        result.profile.p[k / game.view.columns] = result.profile.q[k % game.view.columns] = 1;
    }
    assert_status(rational_rescue(&job, &game.view, result.profile.p, result.profile.q), expected);
    assert_status(measure_profile(&job, &game.view, &result.profile), expected);
    assert_int_equal(result.profile.is_equilibrium, expected == SADDLE_OK);
    assert_null(job.reason);
    task_end(&job, &result);
    saddle_result_clear(&result);
    game_free(&game);
}

static test_game game_of_all_exponents(random_stream *stream, size_t size, bool with_b) {
    test_game game = game_blank(size, size, with_b);
    for (size_t k = 0; k < size * size * (with_b ? 2 : 1); k++) {
        double *cell = k < size * size ? game.a + k : game.b + k - size * size;
        *cell = ldexp(2 * random_uniform(stream) - 1, (int)random_below(stream, 800) - 400);
    }
    return game;
}

static void rescue_finds_doubles_that_pass_the_measure(void **state) {
    (void)state;
    random_stream stream = {6};
    for (size_t round = 0; round < (size_t)2 * FAMILY_COUNT; round++) {
        expect_rescue(draw_game(&stream, round, 20, 24), SADDLE_OK);
    }
    for (size_t round = 0; round < test_rounds(10); round++) {
        expect_rescue(game_of_all_exponents(&stream, 6, round % 2), SADDLE_OK);
    }
    /* From so poor a hint the first path wanders, and must not use up all the work. */
    expect_rescue(game_general(&stream, FAMILY_TINY, 60, 60), SADDLE_OK);
    expect_rescue(game_zero_sum(&stream, FAMILY_UNIFORM, 3, 3000), SADDLE_OK);
    expect_rescue(game_of_all_exponents(&stream, 450, false), OUTCOME_GAVE_UP);
    expect_rescue(game_blank(1001, 1000, false), OUTCOME_GAVE_UP);
}

/* ---- Verifying ---- */

static saddle_status verify(const rational_game *game, const char *p, const char *q,
                            saddle_result *result) {
    const double unused[3] = {0};
    mpq_ptr exact_p = fractions_parse(p, game->view.rows);
    mpq_ptr exact_q = fractions_parse(q, game->view.columns);
    saddle_status status = saddle_verify(
        &game->view, &(saddle_strategies){unused, unused, exact_p, exact_q}, &EXACT, result);
    fractions_free(exact_p, game->view.rows);
    fractions_free(exact_q, game->view.columns);
    assert_true(status != SADDLE_OK || !rational_fault(&game->view, &result->profile));
    return status;
}

static void verify_measures_exactly(void **state) {
    (void)state;
    rational_game game = rational_game_parse(2, 2, "3 -1 -2 1", NULL);
    saddle_result result;
    assert_status(verify(&game, "0.333 0.333", "1 0", &result), SADDLE_OK);
    assert_true(fractions_are(result.profile.exact_p, 2, "1/2 1/2"));
    assert_true(result.profile.well_supported == 5 && result.profile.nash == 2.5);
    assert_true(result.profile.relative == 1);
    assert_true(result.best_responses[0].count == 1 && result.best_responses[0].indices[0] == 0);
    assert_true(result.best_responses[1].count == 1 && result.best_responses[1].indices[0] == 1);
    saddle_result_clear(&result);

    assert_status(verify(&game, "3/7 4/7", "2/7 5/7", &result), SADDLE_OK);
    assert_true(result.profile.is_equilibrium && result.best_responses[1].count == 2);
    saddle_result_clear(&result);

    assert_status(verify(&game, "3 4.000000000000000000000001", "2 5", &result), SADDLE_OK);
    assert_false(result.profile.is_equilibrium);
    saddle_result_clear(&result);

    assert_status(verify(&game, "0 0", "1 0", &result), SADDLE_INVALID);
    saddle_result_clear(&result);
    assert_status(verify(&game, "1 0", "2 -1", &result), SADDLE_INVALID);
    saddle_result_clear(&result);
    rational_game_free(&game);
}

static void a_shortfall_below_every_double_is_still_one(void **state) {
    (void)state;
    rational_game game = rational_game_parse(2, 1, "0 1", NULL);
    mpz_ui_pow_ui(mpq_denref(game.cells + 1), 10, 400);
    rational_game_refresh(&game);
    saddle_result result;
    assert_status(verify(&game, "1 0", "1", &result), SADDLE_OK);
    assert_true(!result.profile.is_equilibrium && result.profile.well_supported > 0);
    saddle_result_clear(&result);
    expect_equilibrium(saddle_zerosum, game, "0 1", "1");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_papers_example_gets_its_terms),
        cmocka_unit_test(classes_are_decided_beyond_doubles),
        cmocka_unit_test(verdicts_can_be_checked_and_match_floating_point),
        cmocka_unit_test(differences_that_doubles_lose_still_count),
        cmocka_unit_test(every_family_gets_an_exact_equilibrium),
        cmocka_unit_test(a_good_hint_needs_no_pivot),
        cmocka_unit_test(a_general_game_is_not_zero_sum),
        cmocka_unit_test(stopping_at_max_epsilon_gives_short_fractions),
        cmocka_unit_test(running_out_of_time_still_gives_exact_figures),
        cmocka_unit_test(pivoting_recovers_from_any_hint),
        cmocka_unit_test(rescue_finds_doubles_that_pass_the_measure),
        cmocka_unit_test(verify_measures_exactly),
        cmocka_unit_test(a_shortfall_below_every_double_is_still_one),
    };
    return saddle_setup() ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
}
