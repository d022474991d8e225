/* The rule for ties: which payoffs lie on a grid, and how far the others are in doubt. */
#include "core/resolution/resolution.h"
#include "tests/support/check.h"
#include "tests/support/games.h"

typedef struct {
    task job;
    resolved_game resolved;
} fixture;

static void begin(fixture *f, const saddle_game *game) {
    task_begin(&f->job, NULL);
    assert_status(resolve_game(&f->job, game, &f->resolved), SADDLE_OK);
}

static void end(fixture *f) {
    task_end(&f->job, &(saddle_result){0});
}

/* Its first cells are 0 and 1, so that the step is 1. */
static test_game whole_game(random_stream *stream, size_t order, size_t choices, double penalty) {
    test_game game = game_blank(order, order, true);
    for (size_t k = 0; k < 2 * order * order; k++) {
        bool penalised = penalty != 0 && random_below(stream, 8) == 0;
        (k % 2 ? game.b : game.a)[k / 2] =
            penalised ? penalty : (double)random_below(stream, choices) - 3;
    }
    game.a[0] = game.b[0] = 0;
    game.a[order] = game.b[1] = 1;
    return game;
}

static void assert_same_leads(const saddle_game *found, const saddle_game *whole) {
    size_t n = whole->columns;
    for (size_t k = 0; k < whole->rows * n; k++) {
        assert_near(found->a[k] - found->a[k % n], whole->a[k] - whole->a[k % n], 0);
        assert_near(found->b[k] - found->b[k - k % n], whole->b[k] - whole->b[k - k % n], 0);
    }
}

static void any_unit_and_offset_give_back_the_whole_game(void **state) {
    (void)state;
    static const double units[] = {10, 7, 1000, 0.3, 737.3, 1e-200, 1e200, 3.141592653589793};
    static const double offsets[] = {0, 0.3, -100.3, 1e6, -1e6 / 3};
    random_stream stream = {1};
    for (size_t round = 0; round < test_rounds(1200); round++) {
        size_t order = round % 50 ? 2 + random_below(&stream, 6) : 40;
        size_t choices = round % 3 ? 7 : 300;
        /* Only a simple unit lets a penalty be counted to the last step. */
        double penalty = round % 8 < 3 && round % 7 < 3 ? -1e9 : 0;
        random_stream again = stream;
        test_game whole = whole_game(&stream, order, choices, penalty);
        test_game sent = whole_game(&again, order, choices, penalty);
        for (size_t k = 0; k < order * order; k++) {
            sent.a[k] = (whole.a[k] + offsets[round % 5]) / units[round % 8];
            sent.b[k] = whole.b[k] * (1 / units[round % 8]) + offsets[round % 4] / units[round % 8];
        }
        fixture f;
        begin(&f, &sent.view);
        assert_true(resolved_game_is_exact(&f.resolved));
        assert_same_leads(&f.resolved.meant, &whole.view);
        end(&f);
        game_free(&whole);
        game_free(&sent);
    }
}

static void each_action_of_the_opponent_may_have_its_own_offset(void **state) {
    (void)state;
    random_stream stream = {2};
    random_stream again = stream;
    test_game whole = whole_game(&stream, 9, 20, 0);
    test_game sent = whole_game(&again, 9, 20, 0);
    for (size_t k = 0; k < 81; k++) {
        sent.a[k] = whole.a[k] / 10 + 100 * random_uniform(&(random_stream){k % 9});
        sent.b[k] = whole.b[k] / 3 + 100 * random_uniform(&(random_stream){k / 9});
    }
    fixture f;
    begin(&f, &sent.view);
    assert_true(resolved_game_is_exact(&f.resolved));
    assert_same_leads(&f.resolved.meant, &whole.view);
    end(&f);
    game_free(&whole);
    game_free(&sent);
}

static void payoffs_with_no_grid_stay_as_they_are(void **state) {
    (void)state;
    random_stream stream = {3};
    for (size_t round = 0; round < test_rounds(600); round++) {
        test_game game = game_general(&stream, FAMILY_UNIFORM, 4 + round % 20, 4);
        for (size_t k = 0; k < game.view.rows * 4; k++) {
            game.a[k] += pow(1000, (double)(round % 5));
        }
        fixture f;
        begin(&f, &game.view);
        assert_ptr_equal(f.resolved.meant.a, game.a);
        assert_ptr_equal(f.resolved.meant.b, game.b);
        assert_false(resolution_is_exact(f.resolved.of_meant[0]));
        end(&f);
        game_free(&game);
    }
}

static void a_penalty_too_coarse_to_count_keeps_its_doubt(void **state) {
    (void)state;
    fixture f;
    saddle_game game = {2, 2, .a = (const double[]){0.1, 0.3, 0.2, -1e30}};
    begin(&f, &game);
    resolution doubt = f.resolved.of_meant[0];
    assert_near(f.resolved.meant.a[1], 2, 0);
    assert_near(payoff_doubt(doubt, 2), 0, 0);
    assert_near(payoff_doubt(doubt, f.resolved.meant.a[3]) / 1e31, PAYOFF_ROUNDING, 1e-20);
    end(&f);
}

static void only_rounding_makes_two_payoffs_tie(void **state) {
    (void)state;
    assert_false(clearly_exceeds(RESOLUTION_ROUNDED, 0.1 + 0.2, 0.3));
    assert_true(clearly_exceeds(RESOLUTION_ROUNDED, 0.3 + 1e-15, 0.3));
    assert_true(clearly_exceeds(RESOLUTION_ROUNDED, 1e-300, 0));
    assert_true(clearly_exceeds(RESOLUTION_EXACT, 0.1 + 0.2, 0.3));
    assert_near(difference_doubt(RESOLUTION_ROUNDED, -1e30, -1e30), 0, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_unit_and_offset_give_back_the_whole_game),
        cmocka_unit_test(each_action_of_the_opponent_may_have_its_own_offset),
        cmocka_unit_test(payoffs_with_no_grid_stay_as_they_are),
        cmocka_unit_test(a_penalty_too_coarse_to_count_keeps_its_doubt),
        cmocka_unit_test(only_rounding_makes_two_payoffs_tie),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
