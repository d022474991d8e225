/* Selection under deadlines, cancellation and refused memory. */
#include "tests/support/check.h"
#include "tests/support/faults.h"
#include "tests/support/hard_games.h"
#include "tests/support/optimal_strategies.h"

#include <unistd.h>

static const saddle_settings BOTH = {.select = SADDLE_SELECT_MAX_ENTROPY, .include_ranges = true};
static const saddle_settings WELFARE = {.select = SADDLE_SELECT_WELFARE};

static void sweep_both_ways(public_operation call, test_game game, saddle_settings settings) {
    for (int exact = 0; exact < 2; exact++) {
        settings.exact = exact;
        sweep_allocations(call, &game.view, settings);
        sweep_cancellations(call, &game.view, settings);
    }
    game_free(&game);
}

static void every_fault_is_reported_and_leaks_nothing(void **state) {
    (void)state;
    random_stream stream = {1};
    sweep_both_ways(saddle_zerosum, game_colonel(4, 4, true), BOTH);
    sweep_both_ways(saddle_solve, game_vote_margins(&stream, 8, 4), BOTH);
    sweep_both_ways(saddle_zerosum, game_with_draws(&stream, 6, 0.5),
                    (saddle_settings){.select = SADDLE_SELECT_SYMMETRIC});
    sweep_both_ways(saddle_solve, game_disguised(&stream, FAMILY_TIED, 4, 5, 1), WELFARE);
    sweep_both_ways(saddle_solve, game_correlated(&stream, 9, 9, -0.7), WELFARE);
    sweep_both_ways(saddle_solve, game_general(&stream, FAMILY_PENALTIES, 5, 5), WELFARE);
    test_game separable = game_general(&stream, FAMILY_UNIFORM, 3, 4);
    for (size_t k = 0; k < 12; k++) {
        separable.a[k] = 1;
    }
    sweep_both_ways(saddle_zerosum, separable, BOTH);
    const double penalties[] = {0.44, 0.65, 1e30, 0.54, 0.82, 0.24};
    sweep_allocations(saddle_zerosum, &(saddle_game){.rows = 2, .columns = 3, .a = penalties},
                      BOTH);
    test_game disguised = game_disguised(&stream, FAMILY_DUPLICATES, 6, 7, 1);
    sweep_allocations(saddle_zerosum, &disguised.view, BOTH);
    game_free(&disguised);
}

/* Lets the deadline pass at a chosen look at the limits, wherever in the work that falls. */
typedef struct {
    size_t checks, stall_at;
    double deadline;
} stall;

static bool stall_once(void *context) {
    stall *s = context;
    s->checks++;
    while (s->checks == s->stall_at && saddle_now() < s->deadline) {
        usleep(1000);
    }
    return false;
}

/* Returns the number of looks that an unhurried run takes, and allows twice its time. */
static size_t run_unhurried(public_operation call, const saddle_game *game,
                            saddle_settings settings, saddle_result *result, double *seconds) {
    stall never = {0};
    settings.limits = (saddle_limits){.cancelled = stall_once, .context = &never};
    double start = saddle_now();
    assert_status(call(game, &settings, result), SADDLE_OK);
    *seconds = 2 * (saddle_now() - start);
    return never.checks;
}

static saddle_status run_stalled(public_operation call, const saddle_game *game,
                                 saddle_settings settings, size_t stall_at, double seconds,
                                 saddle_result *result) {
    stall once = {.stall_at = stall_at, .deadline = saddle_now() + seconds};
    settings.limits = (saddle_limits){once.deadline, stall_once, .context = &once};
    return call(game, &settings, result);
}

static void a_deadline_leaves_an_equilibrium_and_wider_ranges(void **state) {
    (void)state;
    test_game game = game_colonel(4, 7, true);
    for (int exact = 0; exact < 2; exact++) {
        saddle_settings settings = BOTH;
        settings.exact = exact;
        saddle_result whole;
        double seconds = 0;
        size_t checks = run_unhurried(saddle_zerosum, &game.view, settings, &whole, &seconds);
        size_t cut_short = 0;
        for (size_t at = checks; at > 0; at = at * 2 / 3) {
            saddle_result part;
            saddle_status status =
                run_stalled(saddle_zerosum, &game.view, settings, at, seconds, &part);
            assert_true(status == SADDLE_OK || status == SADDLE_TIME_LIMIT);
            for (size_t k = 0; k < game.view.rows && status == SADDLE_OK; k++) {
                assert_true(part.profile.is_equilibrium);
                assert_at_most(part.ranges.least[1][k], whole.ranges.least[1][k] + 1e-9);
                assert_at_most(whole.ranges.most[1][k], part.ranges.most[1][k] + 1e-9);
                assert_true(!part.selection.optimal || part.profile.p[k] == whole.profile.p[k]);
            }
            cut_short += status == SADDLE_OK && !part.ranges.complete;
            saddle_result_clear(&part);
        }
        assert_true(whole.ranges.complete && cut_short > 0);
        saddle_result_clear(&whole);
    }
    game_free(&game);
}

static void a_deadline_leaves_a_true_bound_on_welfare(void **state) {
    (void)state;
    random_stream stream = {2};
    test_game game = game_correlated(&stream, 14, 14, -0.8);
    for (int exact = 0; exact < 2; exact++) {
        saddle_settings settings = WELFARE;
        settings.exact = exact;
        saddle_result whole;
        double seconds = 0;
        size_t checks = run_unhurried(saddle_solve, &game.view, settings, &whole, &seconds);
        size_t cut_short = 0;
        for (size_t at = checks; at > 0; at /= 2) {
            saddle_result part;
            saddle_status status =
                run_stalled(saddle_solve, &game.view, settings, at, seconds, &part);
            if (exact && status == SADDLE_TIME_LIMIT) {
                saddle_result_clear(&part); /* before the fractions were read */
                continue;
            }
            assert_status(status, SADDLE_OK);
            assert_at_most(whole.selection.bound, part.selection.bound + 1e-9);
            assert_true(!part.selection.optimal ||
                        part.selection.bound <= whole.selection.bound + 1e-9);
            assert_true(part.timed_out || part.selection.optimal);
            cut_short += !part.selection.optimal;
            saddle_result_clear(&part);
        }
        assert_true(whole.selection.optimal && cut_short > 0);
        saddle_result_clear(&whole);
    }
    game_free(&game);
}

static bool cancel_late(void *context) {
    return ++*(size_t *)context > 3000;
}

/* The search here would take hours, and passes through the correlated bound and random paths. */
static void a_long_search_can_be_cancelled(void **state) {
    (void)state;
    random_stream stream = {3};
    test_game game = game_correlated(&stream, 40, 40, -0.9);
    size_t checks = 0;
    saddle_settings settings = WELFARE;
    settings.limits = (saddle_limits){.cancelled = cancel_late, .context = &checks};
    saddle_result result;
    assert_status(saddle_solve(&game.view, &settings, &result), SADDLE_CANCELLED);
    saddle_result_clear(&result);
    game_free(&game);
}

int main(void) {
    saddle_setup();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_fault_is_reported_and_leaks_nothing),
        cmocka_unit_test(a_deadline_leaves_an_equilibrium_and_wider_ranges),
        cmocka_unit_test(a_deadline_leaves_a_true_bound_on_welfare),
        cmocka_unit_test(a_long_search_can_be_cancelled),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
