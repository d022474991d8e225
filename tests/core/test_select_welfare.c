/* The equilibrium of greatest welfare, against the list of all extreme equilibria. */
#include "core/select/support_tree.h"
#include "tests/support/awkward_games.h"
#include "tests/support/check.h"
#include "tests/support/hard_games.h"
#include "tests/support/judge.h"
#include "tests/support/rationals.h"

static const saddle_settings WELFARE = {.select = SADDLE_SELECT_WELFARE};

/* What the rounding of p and q is multiplied by in the welfare. */
static double expected_size(const saddle_game *game, const saddle_profile *profile) {
    double size = 0;
    for (size_t k = 0; k < game->rows * game->columns; k++) {
        double weight = profile->p[k / game->columns] * profile->q[k % game->columns];
        size += weight * fabs(game->a[k]) + weight * fabs(game->b[k]);
    }
    return size;
}

/* Returns the expected size of the best. */
static double enumerate_best(const saddle_game *game, mpq_ptr best) {
    saddle_result all;
    assert_status(saddle_enumerate(game, NULL, &all), SADDLE_OK);
    assert_true(all.enumeration.complete);
    mpq_ptr sum = fractions_new(1);
    double size = 0;
    for (size_t k = 0; k < all.enumeration.count; k++) {
        const saddle_profile *next = &all.enumeration.equilibria[k];
        mpq_add(sum, next->exact_payoffs, next->exact_payoffs + 1);
        if (k == 0 || mpq_cmp(sum, best) > 0) {
            mpq_set(best, sum);
            size = expected_size(game, next);
        }
    }
    fractions_free(sum, 1);
    saddle_result_clear(&all);
    return size;
}

static void assert_best(const saddle_game *game, bool exact) {
    mpq_ptr sums = fractions_new(2);
    double size = enumerate_best(game, sums);
    saddle_settings settings = WELFARE;
    settings.exact = exact;
    saddle_result result;
    assert_status(saddle_solve(game, &settings, &result), SADDLE_OK);
    const saddle_profile *best = &result.profile;
    assert_true(best->is_equilibrium && result.selection.optimal && !result.timed_out);
    assert_near(result.selection.bound, saddle_nearest_double(sums), 1e-9 + 1e-15 * size);
    assert_near(best->payoffs[0] + best->payoffs[1], result.selection.bound, 0);
    if (exact) {
        assert_null(rational_fault(game, best));
        mpq_add(sums + 1, best->exact_payoffs, best->exact_payoffs + 1);
        assert_true(mpq_equal(sums, sums + 1));
    } else {
        assert_at_most(judge_profile(game, best).relative, 1e-9);
    }
    fractions_free(sums, 2);
    saddle_result_clear(&result);
}

/* Whole terms keep the ties exact, so that the enumeration sees the same game. */
static test_game disguise_ties(random_stream *stream, size_t rows, size_t columns) {
    test_game game = game_general(stream, FAMILY_TIED, rows, columns);
    uint64_t seed = random_bits(stream);
    for (size_t k = 0; k < rows * columns; k++) {
        game.b[k] = (double)random_below(&(random_stream){seed + k / columns}, 9) - 2 * game.a[k];
        game.a[k] += (double)random_below(&(random_stream){seed - 1 - k % columns}, 9);
    }
    return game;
}

static test_game small_game(random_stream *stream, size_t round, size_t least, size_t most) {
    static const game_family families[] = {FAMILY_UNIFORM,    FAMILY_TIED,      FAMILY_SPARSE,
                                           FAMILY_DUPLICATES, FAMILY_PENALTIES, FAMILY_OFFSET};
    size_t rows = least + random_below(stream, most - least + 1);
    size_t columns = least + random_below(stream, most - least + 1);
    size_t kind = round % 11;
    return kind < 6    ? game_general(stream, families[kind], rows, columns)
           : kind == 6 ? disguise_ties(stream, rows, columns)
           : kind < 9  ? game_opposed_ties(stream, rows, columns, 5)
                       : game_correlated(stream, rows, columns, -0.7);
}

static void agrees_with_enumeration(void **state) {
    (void)state;
    random_stream stream = {1};
    for (size_t round = 0; round < test_rounds(3000); round++) {
        rational_game game = rational_game_from(small_game(&stream, round, 1, 6));
        assert_best(&game.view, round % 3 == 0);
        rational_game_free(&game);
    }
}

static void agrees_with_enumeration_on_deeper_trees(void **state) {
    (void)state;
    random_stream stream = {2};
    for (size_t round = 0; round < test_rounds(100); round++) {
        test_game game = small_game(&stream, 7 + round % 5, 9, 10);
        for (size_t k = 0; k < game.view.rows * game.view.columns && round % 2; k++) {
            game.b[k] = 4 * game.b[k] - 7;
        }
        rational_game fractions = rational_game_from(game);
        assert_best(&fractions.view, round % 3 == 0);
        rational_game_free(&fractions);
    }
}

static void ties_survive_a_change_of_unit(void **state) {
    (void)state;
    random_stream stream = {5};
    for (size_t round = 0; round < test_rounds(500); round++) {
        test_game game = game_opposed_ties(&stream, 2 + round % 7, 2 + round % 5, 4);
        saddle_result whole;
        saddle_result tenths;
        assert_status(saddle_solve(&game.view, &WELFARE, &whole), SADDLE_OK);
        double offset = round % 2 ? 0.3 : 100.3;
        for (size_t k = 0; k < game.view.rows * game.view.columns; k++) {
            game.a[k] = 0.1 * game.a[k] + offset;
            game.b[k] = 0.1 * game.b[k] + offset;
        }
        assert_status(saddle_solve(&game.view, &WELFARE, &tenths), SADDLE_OK);
        assert_true(tenths.selection.optimal);
        assert_near(tenths.selection.bound, 0.1 * whole.selection.bound + 2 * offset, 1e-9);
        saddle_result_clear(&whole);
        saddle_result_clear(&tenths);
        game_free(&game);
    }
}

/* Bids that go on from `first`, in a circle, for prizes of `bids` and half of that. */
static test_game all_pay_auction(size_t bids, size_t first, double unit, double offset) {
    test_game game = game_blank(bids, bids, true);
    for (size_t k = 0; k < bids * bids; k++) {
        double own = (double)((first + k / bids) % bids);
        double other = (double)((first + k % bids) % bids);
        double share = own == other ? 0.5 : own > other;
        game.a[k] = unit * ((double)bids * share - own) + offset;
        game.b[k] = unit * ((double)bids / 2 * (1 - share) - other) + offset;
    }
    return game;
}

/* In these units, the first equilibrium often has a weight of 1e-16 on a bid. */
static void a_rounded_zero_hides_no_equilibrium(void **state) {
    (void)state;
    const double units[][2] = {{0.005, 0.3}, {1.0 / 3, 10}};
    for (size_t bids = 4; bids <= 20; bids += 4) {
        for (size_t round = 0; round < 2 * bids; round++) {
            const double *unit = units[round % 2];
            test_game game = all_pay_auction(bids, round / 2, unit[0], unit[1]);
            saddle_result result;
            assert_status(saddle_solve(&game.view, &WELFARE, &result), SADDLE_OK);
            assert_true(result.selection.optimal);
            assert_near(result.selection.bound, unit[0] * ((double)bids / 2 + 1) + 2 * unit[1],
                        1e-9);
            saddle_result_clear(&result);
            game_free(&game);
        }
    }
}

static void fractions_tell_apart_what_doubles_cannot(void **state) {
    (void)state;
    const char *payoffs[] = {"1 0 0 1.000000000000000000000001",
                             "1.000000000000000000000001 0 0 1"};
    for (size_t k = 0; k < 2; k++) {
        rational_game game = rational_game_parse(2, 2, payoffs[k], "1 0 0 1");
        assert_best(&game.view, true);
        rational_game_free(&game);
    }
}

static void awkward_games_get_an_equilibrium_and_a_true_bound(void **state) {
    (void)state;
    random_stream stream = {3};
    mpq_ptr best = fractions_new(1);
    for (size_t round = 0; round < test_rounds(6) * awkward_count(); round++) {
        test_game first = game_awkward(&stream, round % awkward_count(), 4, 5);
        test_game second = game_awkward(&stream, round % awkward_count(), 4, 5);
        saddle_game game = {.rows = 4, .columns = 5, .a = first.a, .b = second.a};
        saddle_result result;
        assert_status(saddle_solve(&game, &WELFARE, &result), SADDLE_OK);
        assert_true(result.profile.is_equilibrium);
        double size = fmin(enumerate_best(&game, best), 1e308);
        assert_at_most(saddle_nearest_double(best) - 1e-8 * size - 1e-322, result.selection.bound);
        saddle_result_clear(&result);
        game_free(&first);
        game_free(&second);
    }
    fractions_free(best, 1);
}

static void uniform_games_of_thirty_actions_are_proven(void **state) {
    (void)state;
    random_stream stream = {4};
    for (size_t round = 0; round < test_rounds(20); round++) {
        test_game game = game_general(&stream, FAMILY_UNIFORM, 30, 30);
        saddle_settings settings = WELFARE;
        settings.exact = round % 4 == 0;
        saddle_result result;
        assert_status(saddle_solve(&game.view, &settings, &result), SADDLE_OK);
        assert_true(result.selection.optimal);
        assert_at_most(judge_profile(&game.view, &result.profile).relative, 1e-9);
        saddle_result_clear(&result);
        game_free(&game);
    }
}

/* Each claim is dominated only by a mixture, and only once the higher ones are gone. */
static void the_travelers_dilemma_unravels(void **state) {
    (void)state;
    size_t claims = 99;
    test_game game = game_blank(claims, claims, true);
    for (size_t i = 0; i < claims; i++) {
        for (size_t j = 0; j < claims; j++) {
            game.a[i * claims + j] = game.b[j * claims + i] = (double)(i < j   ? i + 4
                                                                       : i > j ? j
                                                                               : i + 2);
        }
    }
    saddle_result result;
    assert_status(saddle_solve(&game.view, &WELFARE, &result), SADDLE_OK);
    assert_true(result.selection.optimal);
    assert_near(result.selection.bound, 4, 0);
    saddle_result_clear(&result);
    game_free(&game);
}

static void costs_are_least(void **state) {
    (void)state;
    const double costs[] = {3, 9, 9, 1};
    saddle_settings settings = WELFARE;
    settings.minimize = true;
    saddle_result result;
    assert_status(saddle_solve(&(saddle_game){2, 2, costs, costs, NULL, NULL}, &settings, &result),
                  SADDLE_OK);
    assert_true(result.selection.optimal);
    assert_near(result.selection.bound, 2, 0);
    assert_near(result.profile.p[1], 1, 0);
    saddle_result_clear(&result);
}

static void every_cell_is_ranked_once_and_in_order(void **state) {
    (void)state;
    enum {
        HEIGHT = 37,
        WIDTH = 41,
        CELLS = HEIGHT * WIDTH
    };
    double payoffs[CELLS];
    for (size_t k = 0; k < CELLS; k++) {
        payoffs[k] = (double)(k * 100 % CELLS); /* a permutation */
    }
    saddle_game game = {.rows = HEIGHT, .columns = WIDTH, .a = payoffs, .b = payoffs};
    task job;
    task_begin(&job, NULL);
    support_tree tree = {0};
    resolved_game resolved;
    assert_status(resolve_game(&job, &game, &resolved), SADDLE_OK);
    assert_status(support_tree_init(&job, &resolved, &tree), SADDLE_OK);
    for (size_t k = 0; k < CELLS; k++) {
        size_t cell = tree.cells[k].labels[0] * WIDTH + tree.cells[k].labels[1] - HEIGHT;
        assert_near(payoffs[cell], (double)(CELLS - 1 - k), 0);
    }
    saddle_result result = {0};
    task_end(&job, &result);
    saddle_result_clear(&result);
}

int main(void) {
    saddle_setup();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(agrees_with_enumeration),
        cmocka_unit_test(agrees_with_enumeration_on_deeper_trees),
        cmocka_unit_test(ties_survive_a_change_of_unit),
        cmocka_unit_test(a_rounded_zero_hides_no_equilibrium),
        cmocka_unit_test(fractions_tell_apart_what_doubles_cannot),
        cmocka_unit_test(awkward_games_get_an_equilibrium_and_a_true_bound),
        cmocka_unit_test(uniform_games_of_thirty_actions_are_proven),
        cmocka_unit_test(the_travelers_dilemma_unravels),
        cmocka_unit_test(costs_are_least),
        cmocka_unit_test(every_cell_is_ranked_once_and_in_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
