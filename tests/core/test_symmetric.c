/* Equilibria with p = q. */
#include "core/exact/exact.h"
#include "core/operation/operation.h"
#include "core/rational/rescue.h"
#include "core/solve/refinement.h"
#include "core/solve/solve.h"
#include "tests/support/check.h"
#include "tests/support/faults.h"
#include "tests/support/hard_games.h"
#include "tests/support/judge.h"
#include "tests/support/rationals.h"

#include <string.h>

static saddle_status solve(const saddle_game *game, const saddle_settings *settings,
                           saddle_result *result) {
    return operation_run(game, settings, result, solve_symmetric, exact_solve_symmetric);
}

/* Replaces B with scale · Aᵀ, plus a term for each action of the opponent. */
static test_game mirrored(test_game game, double scale, double term) {
    size_t n = game.view.rows;
    for (size_t k = 0; k < n * n; k++) {
        size_t row = k / n;
        game.b[k] = scale * game.a[k % n * n + row] + term * (double)(row % 3);
    }
    return game;
}

/* The two payoffs in a cell have this correlation. Near −1, supports are large. */
static test_game opposed(random_stream *stream, size_t n, double correlation) {
    test_game game = game_correlated(stream, n, n, correlation);
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < i; j++) {
            game.a[j * n + i] = game.b[i * n + j];
        }
        game.a[i * n + i] = 0;
    }
    return mirrored(game, 1, 0);
}

/* Frees the game. */
static void expect_equilibrium(test_game game, bool exact) {
    saddle_result result;
    assert_status(solve(&game.view, &(saddle_settings){.exact = exact}, &result), SADDLE_OK);
    assert_memory_equal(result.profile.p, result.profile.q, game.view.rows * sizeof(double));
    assert_true(result.profile.is_equilibrium);
    if (exact) {
        rational_game fractions = rational_game_from(game);
        assert_null(rational_fault(&fractions.view, &result.profile));
        rational_game_free(&fractions);
    } else {
        assert_true(judge_profile(&game.view, &result.profile).is_equilibrium);
        game_free(&game);
    }
    saddle_result_clear(&result);
}

static void hawk_dove_gets_its_mixed_equilibrium(void **state) {
    (void)state;
    rational_game game = rational_game_parse(2, 2, "-2 2 0 1", "-2 0 2 1");
    for (int exact = 0; exact < 2; exact++) {
        saddle_result result;
        assert_status(solve(&game.view, &(saddle_settings){.exact = exact}, &result), SADDLE_OK);
        assert_near(result.profile.p[0], 1.0 / 3, 1e-15);
        assert_near(result.profile.q[0], 1.0 / 3, 1e-15);
        assert_true(!exact || fractions_are(result.profile.exact_q, 2, "1/3 2/3"));
        saddle_result_clear(&result);
    }
    rational_game_free(&game);
}

/* A low diagonal rules out most pure answers. */
static test_game draw(random_stream *stream, game_family family, size_t most) {
    size_t n = 1 + random_below(stream, most);
    test_game game = game_general(stream, family, n, n);
    for (size_t i = 0; i < n * n; i++) {
        double *diagonal = game.a + i % n * (n + 1);
        *diagonal = fmin(*diagonal, game.a[i]);
    }
    return game;
}

static void every_family_has_one_in_any_disguise(void **state) {
    (void)state;
    random_stream stream = {1};
    for (size_t round = 0; round < test_rounds(2200); round++) {
        test_game game = draw(&stream, round % FAMILY_COUNT, 25);
        double term = fabs(game.a[0]) * (double)(round % 3) * 100;
        expect_equilibrium(mirrored(game, round % 2 ? 1 : 0.1, term), false);
    }
    for (size_t round = 0; round < test_rounds(440); round++) {
        expect_equilibrium(mirrored(draw(&stream, round % FAMILY_COUNT, 10), 4, 0), true);
    }
}

static void large_supports_are_found(void **state) {
    (void)state;
    random_stream stream = {2};
    expect_equilibrium(opposed(&stream, 150, -0.9), false);
    expect_equilibrium(opposed(&stream, 150, -1), false);
    expect_equilibrium(opposed(&stream, 40, -0.9), true);
}

/* One player's payoffs have lost eleven digits to their offset, and the other's none. */
static void the_finer_payoffs_decide(void **state) {
    (void)state;
    random_stream stream = {3};
    for (size_t player = 0; player < 2; player++) {
        test_game game = opposed(&stream, 12, -0.9);
        for (size_t k = 0; k < 144; k++) {
            (player == 0 ? game.a : game.b)[k] += 1e11;
        }
        expect_equilibrium(game, false);
    }
}

/* In the whole search, each kind of pivoting would cover for the other. */
static void both_kinds_of_pivoting_arrive_among_ties(void **state) {
    (void)state;
    random_stream stream = {4};
    for (size_t round = 0; round < test_rounds(500); round++) {
        test_game game = mirrored(draw(&stream, FAMILY_TIED, 12), 1, 0);
        task job;
        search_state search;
        regret_game reduced;
        lemke_howson path;
        task_begin(&job, NULL);
        assert_status(search_begin(&search, &job, &game.view), SADDLE_OK);
        search.symmetric = &game.view;
        assert_status(search_reduce(&search, &reduced), SADDLE_OK);
        assert_status(lemke_howson_allocate(&job, &reduced, &path), SADDLE_OK);
        for (size_t action = 0; action < regrets_actions(&reduced, 0); action++) {
            lemke_howson_outcome outcome = PATH_LOST;
            lemke_howson_start_at_label(&path, 0, action);
            assert_status(lemke_howson_follow(&path, 1000000, &outcome), SADDLE_OK);
            assert_int_equal(outcome, PATH_ARRIVED);
            search.done = false;
            assert_status(refinement_offer(&search, &path), SADDLE_OK);
            assert_true(search.done);
        }
        saddle_profile *trial = &search.trial;
        for (size_t k = 0; k < game.view.rows; k++) {
            trial->p[k] = trial->q[k] = (double)random_below(&stream, 2);
        }
        assert_status(rational_rescue_symmetric(&job, &game.view, trial->p, trial->q), SADDLE_OK);
        assert_memory_equal(trial->p, trial->q, game.view.rows * sizeof(double));
        assert_true(judge_profile(&game.view, trial).is_equilibrium);
        task_end(&job, &(saddle_result){0});
        game_free(&game);
    }
}

static void other_games_are_refused(void **state) {
    (void)state;
    rational_game games[] = {
        rational_game_parse(2, 2, "3 0 0 2", "2 0 0 3"),   /* the battle of the sexes */
        rational_game_parse(2, 2, "1 0 0 2", "-1 0 0 -2"), /* a negative scale */
        rational_game_parse(2, 2, "1 0 0 2", "5 5 7 7"),   /* a scale of 0 */
        rational_game_parse(2, 2, "5 7 5 7", "1 0 0 2"),   /* an infinite one */
        rational_game_parse(2, 2, "1 0 0 2", "1 1 0 3"),   /* a term for the player's own action */
        rational_game_parse(2, 2, "1 0 0 2", "1 0 0 2.000000000001"),
        rational_game_parse(2, 2, "1000000000000001 0 1000000000000000 2", "1 0 0 1"),
        rational_game_parse(1, 2, "0 0", NULL),
    };
    for (size_t k = 0; k < sizeof games / sizeof *games; k++) {
        for (int exact = 0; exact < 2; exact++) {
            saddle_result result;
            assert_status(solve(&games[k].view, &(saddle_settings){.exact = exact}, &result),
                          SADDLE_NOT_SELECTABLE);
            saddle_result_clear(&result);
        }
        rational_game_free(&games[k]);
    }
}

static void a_deadline_leaves_a_symmetric_profile(void **state) {
    (void)state;
    random_stream stream = {5};
    test_game game = opposed(&stream, 900, -0.7);
    for (int given = 0; given < 2; given++) {
        saddle_result result;
        saddle_settings settings = {.limits.deadline = saddle_now() + 0.1 * given};
        assert_status(solve(&game.view, &settings, &result), SADDLE_OK);
        assert_true(result.timed_out);
        assert_memory_equal(result.profile.p, result.profile.q, 900 * sizeof(double));
        assert_near(result.profile.well_supported,
                    judge_profile(&game.view, &result.profile).well_supported, 1e-12);
        saddle_result_clear(&result);
    }
    game_free(&game);
}

static void faults_end_it_cleanly(void **state) {
    (void)state;
    random_stream stream = {6};
    for (int exact = 0; exact < 2; exact++) {
        test_game game = opposed(&stream, exact ? 8 : 50, -0.9);
        sweep_allocations(solve, &game.view, (saddle_settings){.exact = exact});
        sweep_cancellations(solve, &game.view, (saddle_settings){.exact = exact});
        game_free(&game);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(hawk_dove_gets_its_mixed_equilibrium),
        cmocka_unit_test(every_family_has_one_in_any_disguise),
        cmocka_unit_test(large_supports_are_found),
        cmocka_unit_test(the_finer_payoffs_decide),
        cmocka_unit_test(both_kinds_of_pivoting_arrive_among_ties),
        cmocka_unit_test(other_games_are_refused),
        cmocka_unit_test(a_deadline_leaves_a_symmetric_profile),
        cmocka_unit_test(faults_end_it_cleanly),
    };
    return saddle_setup() ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
}
