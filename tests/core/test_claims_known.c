/* Plain games on which a rounded tie or a tiny probability invites a false claim. */
#include "tests/support/check.h"
#include "tests/support/claims.h"
#include "tests/support/markets.h"

/* Each trial has a tally of its own, which allows nothing unproven. */
static trial begin(const saddle_game *whole, double offset, double unit, bool exact) {
    static tally totals;
    totals = (tally){.name = exact ? "exact" : "floating point"};
    currency c = {unit, offset, false};
    return trial_begin(&totals, whole, (const currency[]){c, c}, exact);
}

static void end(trial *t) {
    trial_end(t);
    tally_assert(t->totals);
}

/* Five bids, and twice the payoffs, so that a shared prize is whole. */
static test_game doubled_auction(int first_prize, int second_prize) {
    test_game game = game_blank(5, 5, true);
    for (int k = 0; k < 25; k++) {
        int i = k / 5;
        int j = k % 5;
        int halves = 2 * (i > j) + (i == j);
        game.a[k] = first_prize * halves - 2 * i;
        game.b[k] = second_prize * (2 - halves) - 2 * j;
    }
    return game;
}

static void an_auction_in_tenths_has_its_best_correlation(void **state) {
    (void)state;
    test_game game = doubled_auction(6, 7);
    trial t = begin(&game.view, 2000, 20, false);
    double sum = judge_correlated(&t, false);
    game_free(&game);
    end(&t);
    assert_near(sum, 200.2, 1e-9);
}

static void a_market_in_hundredths_has_its_best_welfare(void **state) {
    (void)state;
    const double a[] = {10, 16, 16, 16, 8, 20, 32, 32, 12, 12, 30, 48, 16, 16, 16, 40};
    double b[16];
    for (size_t k = 0; k < 16; k++) {
        b[k] = a[k % 4 * 4 + k / 4];
    }
    const saddle_game game = {.rows = 4, .columns = 4, .a = a, .b = b};
    trial t = begin(&game, 1e6, 100, false);
    saddle_result all = true_equilibria(&t);
    double sum = judge_welfare(&t, &all.enumeration);
    saddle_result_clear(&all);
    end(&t);
    assert_near(sum, 20000.48, 1e-9);
}

/* Most differences between cells are the penalty's, which says nothing of how near is near. */
static void penalties_do_not_blunt_the_best_welfare(void **state) {
    (void)state;
    const saddle_game game = {2, 4, .a = (const double[]){2, PENALTY, -1, PENALTY, 0, 2, 2, 2},
                              .b = (const double[]){-1, 2, 2, 1, 2, -1, -1, 0}};
    trial t = begin(&game, 0, 1, false);
    saddle_result all = true_equilibria(&t);
    double sum = judge_welfare(&t, &all.enumeration);
    saddle_result_clear(&all);
    end(&t);
    assert_near(sum, 1.3, 1e-9);
}

/* Player 2's penalty is about minus player 1's offset, so its cells have the sums nearest to 0. */
static void a_penalty_that_cancels_an_offset_blunts_nothing(void **state) {
    (void)state;
    const double a[] = {-1, -1, -1, -1, 2, PENALTY, PENALTY, -1, 1, 2, 2, -1, 1, 0, 2, -1};
    const double b[] = {2, 1, 0, 2, -1, 1, 1, -1, PENALTY, 0, 0, PENALTY, 0, -1, 1, 2};
    const saddle_game game = {.rows = 4, .columns = 4, .a = a, .b = b};
    tally totals = {.name = "two currencies"};
    trial t =
        trial_begin(&totals, &game, (const currency[]){{1, 1e6, false}, {807, 0, true}}, false);
    double sum = judge_correlated(&t, false);
    end(&t);
    assert_near(sum, 1000002 + 1.0 / 807, 1e-8);
}

static void weak_dominance_sees_through_an_offset(void **state) {
    (void)state;
    test_game game = doubled_auction(5, 8);
    trial t = begin(&game.view, 1e6, 100, false);
    saddle_result all = true_equilibria(&t);
    size_t rows = judge_dominance(&t, &all.enumeration, true);
    saddle_result_clear(&all);
    game_free(&game);
    end(&t);
    assert_int_equal(rows, 3);
}

static saddle_result proven_optima(saddle_game game, saddle_rule rule, bool exact) {
    trial t = begin(&game, 0, 1, exact);
    saddle_result all = true_equilibria(&t);
    saddle_result r = judge_optima(&t, &all.enumeration, rule);
    saddle_result_clear(&all);
    end(&t);
    return r;
}

static void exact_entropy_plays_an_action_of_tiny_probability(void **state) {
    (void)state;
    const double a[] = {0, 0, 0, 1, 1, 0, 0, -1e9};
    saddle_result r = proven_optima((saddle_game){2, 4, .a = a}, SADDLE_SELECT_MAX_ENTROPY, true);
    const saddle_profile *x = &r.profile;
    assert_true(x->p && x->p[0] > 0 && x->p[1] > 0 && x->q[1] > 0 && x->q[2] > 0);
    saddle_result_clear(&r);
}

static void a_range_starts_just_above_zero(void **state) {
    (void)state;
    const double a[] = {0, -1e6, 1, 1, 1, 0, -1e6, 0, 0, -1, 0, -1};
    for (int exact = 0; exact < 2; exact++) {
        saddle_result r = proven_optima((saddle_game){3, 4, .a = a}, SADDLE_SELECT_ANY, exact);
        assert_near(r.ranges.complete ? r.ranges.least[1][1] : NAN, 1.999997e-6, 1e-9);
        saddle_result_clear(&r);
    }
}

static void ranges_beside_a_penalty_are_complete(void **state) {
    (void)state;
    const double a[] = {0, 0, 1, -1e9};
    for (int exact = 0; exact < 2; exact++) {
        saddle_result r = proven_optima((saddle_game){2, 2, .a = a}, SADDLE_SELECT_ANY, exact);
        assert_true(r.ranges.complete);
        saddle_result_clear(&r);
    }
}

static void cents_on_a_large_amount_beside_zeros_are_counted(void **state) {
    (void)state;
    const double z = -1e7;
    const double a[] = {0, 2, z, z, 2, -1, 1, z, 1, 0, z, 2};
    const saddle_game game = {4, 3, .a = a};
    trial t = begin(&game, 1e7, 100, false);
    saddle_result all = true_equilibria(&t);
    saddle_result r = judge_optima(&t, &all.enumeration, SADDLE_SELECT_MAX_ENTROPY);
    saddle_result_clear(&all);
    end(&t);
    assert_true(r.selection.unique[0] && r.profile.p[2] == 0);
    saddle_result_clear(&r);
}

/* Column 1 is weakly dominated by a difference of 1, far below the rounding of the penalties. */
static void equal_penalties_hide_no_small_difference(void **state) {
    (void)state;
    static const double penalties[] = {-1e16, -1e30};
    for (size_t k = 0; k < 2; k++) {
        const double a[] = {0, 0, -1, penalties[k], 1, penalties[k], penalties[k], 2};
        saddle_settings settings = {.select = SADDLE_SELECT_MAX_ENTROPY};
        saddle_result r;
        assert_status(saddle_zerosum(&(saddle_game){2, 4, .a = a}, &settings, &r), SADDLE_OK);
        assert_true(r.selection.optimal && r.selection.unique[1]);
        assert_near(r.profile.q[1], 0, 0);
        saddle_result_clear(&r);
    }
}

/* Each pair is far apart beside its rounding, but near beside the other differences. */
static void a_grid_merges_no_distinct_payoffs(void **state) {
    (void)state;
    static const double columns[][4] = {
        {0, 0, 1e10, 10000000000.01}, {0, 1, 2, 2.0000000000005}, {0, 0, 0, 1e-323}};
    for (size_t k = 0; k < 3; k++) {
        const saddle_game game = {4, 1, .a = columns[k]};
        saddle_result r;
        assert_status(saddle_dominance(&game, NULL, &r), SADDLE_OK);
        assert_int_equal(r.reduction.surviving[0].count, 1);
        saddle_result_clear(&r);
        assert_status(saddle_zerosum(&game, &(saddle_settings){.include_ranges = true}, &r),
                      SADDLE_OK);
        assert_true(r.ranges.complete);
        assert_near(r.ranges.most[0][2], 0, 0);
        saddle_result_clear(&r);
    }
}

static void the_cells_of_a_market_with_an_offset_sum_to_one(void **state) {
    (void)state;
    tally totals = {.name = "markets"};
    const currency currencies[] = {{100, 1e6, false}, {100, 1e6, false}};
    for (size_t k = 0; k < 5 * (size_t)MARKET_COUNT; k++) {
        test_game game = game_market((market_kind)(k / 5), 3 + k % 5);
        trial t = trial_begin(&totals, &game.view, currencies, false);
        judge_correlated(&t, false);
        judge_correlated(&t, true);
        trial_end(&t);
        game_free(&game);
    }
    tally_assert(&totals);
}

int main(void) {
    saddle_setup();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_auction_in_tenths_has_its_best_correlation),
        cmocka_unit_test(a_market_in_hundredths_has_its_best_welfare),
        cmocka_unit_test(penalties_do_not_blunt_the_best_welfare),
        cmocka_unit_test(a_penalty_that_cancels_an_offset_blunts_nothing),
        cmocka_unit_test(weak_dominance_sees_through_an_offset),
        cmocka_unit_test(exact_entropy_plays_an_action_of_tiny_probability),
        cmocka_unit_test(a_range_starts_just_above_zero),
        cmocka_unit_test(ranges_beside_a_penalty_are_complete),
        cmocka_unit_test(cents_on_a_large_amount_beside_zeros_are_counted),
        cmocka_unit_test(equal_penalties_hide_no_small_difference),
        cmocka_unit_test(a_grid_merges_no_distinct_payoffs),
        cmocka_unit_test(the_cells_of_a_market_with_an_offset_sum_to_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
