#include "tests/support/check.h"
#include "tests/support/faults.h"
#include "tests/support/hard_games.h"
#include "tests/support/rationals.h"
#include "tests/support/whole_lp.h"

typedef struct {
    double payoff, size; /* the leader's, and its expected absolute value */
} commitment;

/* Checks that the follower's reply is pure and best, and that the payoffs are the profile's. */
static commitment solve(const saddle_game *game, unsigned leader, bool exact) {
    saddle_settings settings = {.leader = leader, .exact = exact};
    saddle_result result;
    assert_status(saddle_stackelberg(game, &settings, &result), SADDLE_OK);
    const saddle_profile *found = &result.profile;
    saddle_cell *cells = test_calloc(game->rows * game->columns, sizeof(saddle_cell));
    size_t count = 0;
    for (size_t i = 0; i < game->rows; i++) {
        for (size_t j = 0; j < game->columns && found->p[i] != 0; j++) {
            cells[count] = (saddle_cell){i, j, found->p[i] * found->q[j]};
            assert_true(found->q[j] == 0 || (leader == 1 ? found->q[j] : found->p[i]) == 1);
            count += found->q[j] != 0;
        }
    }
    judged_cells verdict = judge_cells(game, cells, count, false, 3 - leader);
    assert_true(verdict.is_equilibrium && found->is_equilibrium);
    for (size_t player = 0; player < 2; player++) {
        assert_near(found->payoffs[player], verdict.payoffs[player], 1e-14 * verdict.sizes[player]);
    }
    assert_true(!exact || mpq_sgn(found->exact_epsilon) == 0);
    commitment best = {found->payoffs[leader - 1], verdict.sizes[leader - 1]};
    test_free(cells);
    saddle_result_clear(&result);
    return best;
}

static void assert_exact(rational_game game, const char *p, const char *q, const char *payoffs) {
    saddle_settings settings = {.exact = true};
    saddle_result result;
    assert_status(saddle_stackelberg(&game.view, &settings, &result), SADDLE_OK);
    assert_true(fractions_are(result.profile.exact_p, game.view.rows, p));
    assert_true(fractions_are(result.profile.exact_q, game.view.columns, q));
    assert_true(fractions_are(result.profile.exact_payoffs, 2, payoffs));
    saddle_result_clear(&result);
    rational_game_free(&game);
}

static void commitment_beats_the_nash_equilibrium(void **state) {
    (void)state;
    rational_game game = rational_game_parse(2, 2, "2 4 1 3", "1 0 0 1");
    saddle_result nash;
    assert_status(saddle_solve(&game.view, NULL, &nash), SADDLE_OK);
    assert_near(nash.profile.payoffs[0], 2, 0);
    saddle_result_clear(&nash);
    assert_near(solve(&game.view, 1, false).payoff, 3.5, 0);
    assert_near(solve(&game.view, 2, false).payoff, 1, 0);
    assert_exact(game, "1/2 1/2", "0 1", "7/2 1/2");
}

/* The third column is a best reply only to (1/3, 2/3). */
static void a_reply_that_is_best_at_one_point_counts(void **state) {
    (void)state;
    rational_game game = rational_game_parse(2, 3, "0 0 9 0 0 6", "6 0 2 0 3 2");
    static const double units[] = {1, 0.1, 1e-9 / 7, 1.1e100};
    for (size_t k = 0; k < 4 * sizeof units / sizeof *units; k++) {
        size_t digits = k / 4;
        double unit = units[k % 4];
        test_game moved = game_rescaled(&game.view, (const double[]){1, unit},
                                        (const double[]){0, 3 * unit * pow(100, (double)digits)});
        assert_near(solve(&moved.view, 1, false).payoff, 7, 1e-8);
        game_free(&moved);
    }
    assert_exact(game, "1/3 2/3", "0 0 1", "7 2");
}

static void exact_answers_see_what_doubles_cannot(void **state) {
    (void)state;
    assert_exact(rational_game_parse(2, 3, "1 0 9 0 0 6", "6 0 2 0 3 1.99999999999999999999999"),
                 "1 0", "1 0 0", "1 6");
    assert_exact(rational_game_parse(1, 2, "1 1.00000000000000000000001", "0 0"), "1", "0 1",
                 "1.00000000000000000000001 0");
    rational_game huge = rational_game_parse(2, 2, "2 4 1 3", "1 0 0 1");
    mpq_mul_2exp(huge.cells + 4, huge.cells + 4, 2000);
    mpq_mul_2exp(huge.cells + 7, huge.cells + 7, 2000);
    rational_game_refresh(&huge);
    saddle_result result;
    assert_status(saddle_stackelberg(&huge.view, &(saddle_settings){.exact = true}, &result),
                  SADDLE_OK);
    assert_true(fractions_are(result.profile.exact_payoffs, 1, "7/2"));
    saddle_result_clear(&result);
    rational_game_free(&huge);
}

static void optima_are_those_of_the_whole_programs(void **state) {
    (void)state;
    random_stream stream = {1};
    for (size_t round = 0; round < test_rounds(2000); round++) {
        size_t rows = 1 + random_below(&stream, 5);
        test_game game =
            game_whole(&stream, round % WHOLE_KIND_COUNT, rows, 1 + random_below(&stream, 5));
        unsigned leader = 1 + round % 2;
        double expected = whole_lp_stackelberg(&game.view, leader);
        commitment best = solve(&game.view, leader, false);
        assert_near(best.payoff, expected, 1e-8 * best.size + 1e-12);
        if (round % 4 < 2) {
            best = solve(&game.view, leader, true);
            assert_near(best.payoff, expected, 1e-12 * best.size + 1e-12);
        }
        game_free(&game);
    }
}

static void larger_games_agree_with_their_exact_answers(void **state) {
    (void)state;
    static const size_t shapes[][2] = {{25, 25}, {3, 300}, {300, 3}};
    random_stream stream = {2};
    for (size_t round = 0; round < test_rounds(6 * (size_t)WHOLE_KIND_COUNT); round++) {
        const size_t *shape = shapes[round / WHOLE_KIND_COUNT % 3];
        test_game game = game_whole(&stream, round % WHOLE_KIND_COUNT, shape[0], shape[1]);
        commitment best = solve(&game.view, 1 + round % 2, false);
        assert_near(best.payoff, solve(&game.view, 1 + round % 2, true).payoff,
                    1e-8 * best.size + 1e-12);
        game_free(&game);
    }
}

static void units_and_offsets_change_nothing(void **state) {
    (void)state;
    static const double units[][2] = {{0.1, 0.7}, {1e-200, 1e200}, {1, 1}, {1e-7 / 3, 1e5}};
    static const double shifts[][2] = {{3, -3}, {0, 1e3}, {1e12, -1e9}, {1e5, 1e5}};
    random_stream stream = {3};
    for (size_t round = 0; round < test_rounds(1200); round++) {
        const double *unit = units[round / 12 % 4];
        const double *shift = shifts[round / 12 % 4];
        size_t rows = 1 + random_below(&stream, 8);
        test_game game =
            game_whole(&stream, round % WHOLE_SCALED_LINES, rows, 1 + random_below(&stream, 8));
        test_game moved = game_rescaled(&game.view, unit,
                                        (const double[]){shift[0] * unit[0], shift[1] * unit[1]});
        unsigned player = round / 6 % 2;
        commitment plain = solve(&game.view, 1 + player, false);
        commitment other = solve(&moved.view, 1 + player, false);
        assert_near(other.payoff / unit[player] - shift[player], plain.payoff,
                    1e-8 * (1 + plain.size) + 1e-14 * fabs(shift[player]));
        game_free(&moved);
        game_free(&game);
    }
}

static void limits_and_bad_requests_have_their_status(void **state) {
    (void)state;
    test_game game = game_blank(5001, 5000, false);
    const struct {
        size_t rows, columns;
        saddle_settings settings;
        saddle_status status;
    } cases[] = {{5001, 5000, {.leader = 1}, SADDLE_TOO_LARGE},
                 {2001, 2000, {.exact = true}, SADDLE_TOO_LARGE},
                 {1, 1, {.leader = 3}, SADDLE_INVALID},
                 {2, 2, {.leader = 2}, SADDLE_INVALID},
                 {2, 2, {.exact = true}, SADDLE_INVALID},
                 {1, 2, {.limits.deadline = saddle_now() - 1}, SADDLE_TIME_LIMIT}};
    game.a[3] = NAN;
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        saddle_game part = {cases[k].rows, cases[k].columns, .a = game.a};
        saddle_result result;
        assert_status(saddle_stackelberg(&part, &cases[k].settings, &result), cases[k].status);
        assert_true(result.reason || cases[k].status == SADDLE_TIME_LIMIT);
        saddle_result_clear(&result);
    }
    game_free(&game);
}

static void every_fault_is_survived(void **state) {
    (void)state;
    random_stream stream = {4};
    test_game games[] = {game_correlated(&stream, 6, 5, -0.9),
                         game_whole(&stream, WHOLE_ZERO_SUM, 4, 5)};
    for (size_t k = 0; k < sizeof games / sizeof *games; k++) {
        for (unsigned exact = 0; exact < 2; exact++) {
            saddle_settings settings = {.exact = exact, .leader = 1 + exact};
            sweep_allocations(saddle_stackelberg, &games[k].view, settings);
            sweep_cancellations(saddle_stackelberg, &games[k].view, settings);
        }
        game_free(&games[k]);
    }
}

int main(void) {
    saddle_setup();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(commitment_beats_the_nash_equilibrium),
        cmocka_unit_test(a_reply_that_is_best_at_one_point_counts),
        cmocka_unit_test(exact_answers_see_what_doubles_cannot),
        cmocka_unit_test(optima_are_those_of_the_whole_programs),
        cmocka_unit_test(larger_games_agree_with_their_exact_answers),
        cmocka_unit_test(units_and_offsets_change_nothing),
        cmocka_unit_test(limits_and_bad_requests_have_their_status),
        cmocka_unit_test(every_fault_is_survived),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
