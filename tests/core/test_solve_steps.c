/* Each step of the search on its own, since in the whole search the others would cover for it. */
#include "core/solve/douglas_rachford.h"
#include "core/solve/kontogiannis_spirakis.h"
#include "core/solve/polish.h"
#include "core/solve/refinement.h"
#include "tests/support/check.h"
#include "tests/support/hard_games.h"

#include <string.h>

/* Thousands of pivots, which only a cycle would use up on a small game. */
static const uint64_t AMPLE_CAP = 1000000;

typedef struct {
    test_game game;
    task job;
    search_state search;
    regret_game reduced;
    lemke_howson path;
} fixture;

/* Takes over the game. */
static void fixture_open(fixture *fx, test_game game) {
    fx->game = game;
    task_begin(&fx->job, NULL);
    assert_status(search_begin(&fx->search, &fx->job, &fx->game.view), SADDLE_OK);
    assert_status(search_reduce(&fx->search, &fx->reduced), SADDLE_OK);
    assert_status(lemke_howson_allocate(&fx->job, &fx->reduced, &fx->path), SADDLE_OK);
}

static void fixture_close(fixture *fx) {
    saddle_result result = {0};
    task_end(&fx->job, &result);
    saddle_result_clear(&result);
    game_free(&fx->game);
}

static test_game game_of(size_t rows, size_t columns, const double *a, const double *b) {
    test_game game = game_blank(rows, columns, true);
    memcpy(game.a, a, rows * columns * sizeof(double));
    memcpy(game.b, b, rows * columns * sizeof(double));
    return game;
}

static void assert_path_arrives(fixture *fx, uint64_t cap) {
    lemke_howson_outcome outcome = PATH_LOST;
    assert_status(lemke_howson_follow(&fx->path, cap, &outcome), SADDLE_OK);
    assert_int_equal(outcome, PATH_ARRIVED);
    fx->search.done = false;
    assert_status(refinement_offer(&fx->search, &fx->path), SADDLE_OK);
    assert_true(fx->search.done);
}

static void no_path_cycles_or_gets_lost_among_ties(void **state) {
    (void)state;
    random_stream stream = {1};
    for (size_t round = 0; round < test_rounds(1500); round++) {
        fixture fx;
        size_t rows = 2 + random_below(&stream, 14);
        size_t columns = 2 + random_below(&stream, 14);
        fixture_open(&fx, game_opposed_ties(&stream, rows, columns, 2 + round % 3));
        for (size_t player = 0; player < 2; player++) {
            for (size_t action = 0; action < regrets_actions(&fx.reduced, player); action++) {
                lemke_howson_start_at_label(&fx.path, player, action);
                assert_path_arrives(&fx, AMPLE_CAP);
            }
            lemke_howson_start_at_random(&fx.path);
            assert_path_arrives(&fx, AMPLE_CAP);
        }
        fixture_close(&fx);
    }
}

/* Row 3 repeats row 0, and column 2 is dominated. Only after that is row 2 dominated too. */
static void dominated_actions_go_in_turn(void **state) {
    (void)state;
    fixture fx;
    fixture_open(&fx, game_of(4, 3, (double[]){2, 0, 0, 0, 2, 0, 0, 1, 9, 2, 0, 0},
                              (double[]){0, 1, 1, 1, 0, 0, 3, 3, 2, 0, 1, 0}));
    for (size_t player = 0; player < 2; player++) {
        assert_int_equal(regrets_actions(&fx.reduced, player), 2);
        assert_memory_equal(fx.reduced.players[player].actions, ((size_t[]){0, 1}),
                            2 * sizeof(size_t));
    }
    fixture_close(&fx);
}

static void clipped_penalties_lead_to_a_true_equilibrium(void **state) {
    (void)state;
    random_stream stream = {5};
    test_game game = game_correlated(&stream, 20, 20, -0.9);
    for (size_t k = 0; k < 20; k++) {
        game.a[21 * k] = game.b[19 * (k + 1)] = -1e30;
    }
    fixture fx;
    fixture_open(&fx, game);
    assert_status(lemke_howson_clip_penalties(&fx.path, true), SADDLE_OK);
    for (size_t action = 0; action < regrets_actions(&fx.reduced, 0); action++) {
        lemke_howson_start_at_label(&fx.path, 0, action);
        assert_path_arrives(&fx, 10 * AMPLE_CAP);
    }
    fixture_close(&fx);
}

static void one_of_two_profiles_is_within_two_thirds(void **state) {
    (void)state;
    random_stream stream = {2};
    size_t rounds = test_rounds(1000);
    size_t saddle_points_needed = 0;
    for (size_t round = 0; round < rounds; round++) {
        fixture fx;
        size_t size = 2 + random_below(&stream, 10);
        test_game game = game_opposed_ties(&stream, size, size, 2);
        for (size_t k = 0; k < size * size; k++) {
            game.a[k] = 1e6 * (game.a[k] + 0.4 * random_uniform(&stream));
        }
        fixture_open(&fx, game);
        assert_status(kontogiannis_spirakis_pure(&fx.search), SADDLE_OK);
        if (fx.search.trial.relative > 2.0 / 3) {
            saddle_points_needed++;
            assert_status(kontogiannis_spirakis_difference(&fx.search), SADDLE_OK);
        }
        assert_at_most(search_best(&fx.search)->profile.relative, 2.0 / 3);
        fixture_close(&fx);
    }
    assert_true(saddle_points_needed >= rounds / 10);
}

static void offer_first_row(search_state *search, double first_column, saddle_method method) {
    search_clear_trial(search);
    search->trial.p[0] = 1;
    search->trial.q[0] = first_column;
    search->trial.q[1] = 1 - first_column;
    assert_status(search_offer(search, method), SADDLE_OK);
}

/* Player 2's payoffs are so small that the least ε neglects them. */
static void a_profile_that_keeps_both_promises_is_preferred(void **state) {
    (void)state;
    fixture fx;
    fixture_open(&fx, game_of(2, 2, (double[]){100, 50, 0, 100}, (double[]){0, 1, 1, 0}));
    offer_first_row(&fx.search, 1, SADDLE_METHOD_PURE);
    offer_first_row(&fx.search, 0, SADDLE_METHOD_POLISH);
    fx.search.approx_epsilon = 50;
    assert_near(search_best(&fx.search)->profile.well_supported, 50, 0);
    assert_near(search_best(&fx.search)->profile.relative, 0.5, 0);
    fx.search.approx_epsilon = 49;
    assert_near(search_best(&fx.search)->profile.well_supported, 1, 0);
    fixture_close(&fx);
}

static double split_and_offer(fixture *fx, douglas_rachford *split, size_t iterations) {
    assert_status(douglas_rachford_begin(&fx->job, &fx->reduced, split), SADDLE_OK);
    assert_status(douglas_rachford_run(split, iterations), SADDLE_OK);
    assert_status(
        search_offer_weights(&fx->search, &fx->reduced, split->weights, SADDLE_METHOD_SPLITTING),
        SADDLE_OK);
    return fx->search.trial.relative;
}

static void splitting_comes_near_and_polishing_nearer(void **state) {
    (void)state;
    random_stream stream = {3};
    fixture fx;
    douglas_rachford split;
    fixture_open(&fx, game_correlated(&stream, 150, 170, -0.7));
    double relative = split_and_offer(&fx, &split, 1000);
    assert_at_most(relative, 0.005);
    assert_status(polish_weights(&fx.search, &fx.reduced, split.weights), SADDLE_OK);
    assert_at_most(fx.search.trial.relative, relative / 2);
    fixture_close(&fx);
}

static void a_short_path_leads_on_from_splitting(void **state) {
    (void)state;
    random_stream stream = {4};
    fixture fx;
    douglas_rachford split;
    fixture_open(&fx, game_correlated(&stream, 200, 200, -0.9999));
    split_and_offer(&fx, &split, 1000);
    assert_status(lemke_howson_start_near(&fx.path, split.weights), SADDLE_OK);
    assert_path_arrives(&fx, 10 * AMPLE_CAP);
    fixture_close(&fx);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_path_cycles_or_gets_lost_among_ties),
        cmocka_unit_test(dominated_actions_go_in_turn),
        cmocka_unit_test(clipped_penalties_lead_to_a_true_equilibrium),
        cmocka_unit_test(one_of_two_profiles_is_within_two_thirds),
        cmocka_unit_test(a_profile_that_keeps_both_promises_is_preferred),
        cmocka_unit_test(splitting_comes_near_and_polishing_nearer),
        cmocka_unit_test(a_short_path_leads_on_from_splitting),
    };
    return saddle_setup() ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
}
