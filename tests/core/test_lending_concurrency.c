/* saddle_approx and saddle_enumerate give the same bytes however many threads help. */
#include "tests/support/check.h"
#include "tests/support/faults.h"
#include "tests/support/hard_games.h"

#include <pthread.h>
#include <stdatomic.h>

enum {
    MOST_HELPERS = 3
};

typedef struct {
    size_t helpers, loops;
    pthread_t caller;
} lender;

typedef struct {
    saddle_piece piece;
    void *argument;
    size_t count;
    atomic_size_t taken;
} loop;

/* Takes the pieces from the back, the reverse of a plain loop. */
static void *take_pieces(void *context) {
    loop *shared = context;
    for (size_t k = shared->taken++; k < shared->count; k = shared->taken++) {
        shared->piece(shared->argument, shared->count - 1 - k);
    }
    return NULL;
}

static void run(void *context, size_t count, saddle_piece piece, void *argument) {
    lender *threads = context;
    loop shared = {piece, argument, count, 0};
    pthread_t started[MOST_HELPERS];
    size_t helpers = threads->helpers;
    threads->loops++;
    for (size_t k = 0; k < helpers; k++) {
        assert_int_equal(pthread_create(started + k, NULL, take_pieces, &shared), 0);
    }
    take_pieces(&shared);
    for (size_t k = 0; k < helpers; k++) {
        pthread_join(started[k], NULL);
    }
}

/* Cancels, and so fails the test, if a piece calls it from a lent thread. */
static bool is_off_the_caller(void *context) {
    return !pthread_equal(((lender *)context)->caller, pthread_self());
}

static void expect_same_profile(const saddle_game *game, const saddle_profile *x,
                                const saddle_profile *y) {
    assert_memory_equal(x->p, y->p, game->rows * sizeof(double));
    assert_memory_equal(x->q, y->q, game->columns * sizeof(double));
    assert_memory_equal(x->payoffs, y->payoffs, sizeof x->payoffs);
}

static void expect_same(const saddle_game *game, const saddle_result *x, const saddle_result *y) {
    if (x->profile.p) {
        expect_same_profile(game, &x->profile, &y->profile);
        assert_near(x->bound, y->bound, 0);
        assert_memory_equal(x->transform.u, y->transform.u, game->columns * sizeof(double));
        assert_memory_equal(x->transform.d2, y->transform.d2, game->rows * sizeof(double));
    }
    assert_int_equal(x->enumeration.count, y->enumeration.count);
    assert_int_equal(x->enumeration.complete, y->enumeration.complete);
    for (size_t k = 0; k < x->enumeration.count; k++) {
        expect_same_profile(game, x->enumeration.equilibria + k, y->enumeration.equilibria + k);
    }
}

/* Frees the game. */
static void compare_with_no_help(public_operation call, test_game game, saddle_settings settings) {
    saddle_result alone;
    assert_status(call(&game.view, &settings, &alone), SADDLE_OK);
    for (size_t helpers = 0; helpers <= MOST_HELPERS; helpers += MOST_HELPERS) {
        lender threads = {.helpers = helpers, .caller = pthread_self()};
        settings.parallel = (saddle_parallel){run, &threads};
        settings.limits = (saddle_limits){.cancelled = is_off_the_caller, .context = &threads};
        saddle_result helped;
        assert_status(call(&game.view, &settings, &helped), SADDLE_OK);
        assert_true(threads.loops > 0 || settings.max_equilibria > 0); /* a cap may come first */
        expect_same(&game.view, &alone, &helped);
        saddle_result_clear(&helped);
    }
    saddle_result_clear(&alone);
    game_free(&game);
}

static void the_nearest_game_is_the_same(void **state) {
    (void)state;
    random_stream stream = {1};
    saddle_settings plain = {0};
    compare_with_no_help(saddle_approx, game_general(&stream, FAMILY_UNIFORM, 301, 450), plain);
    compare_with_no_help(saddle_approx, game_general(&stream, FAMILY_TIED, 1003, 70), plain);
    compare_with_no_help(saddle_approx, game_correlated(&stream, 190, 190, -0.9), plain);
}

static void the_list_is_the_same(void **state) {
    (void)state;
    random_stream stream = {2};
    for (size_t round = 0; round < test_rounds(12); round++) {
        saddle_settings settings = {.max_equilibria = round % 2 ? 3 : 0};
        size_t rows = 6 + round % 4;
        compare_with_no_help(saddle_enumerate, game_opposed_ties(&stream, rows, 8, 3), settings);
        compare_with_no_help(saddle_enumerate, game_general(&stream, FAMILY_UNIFORM, rows, 8),
                             settings);
        compare_with_no_help(saddle_enumerate, game_zero_sum(&stream, FAMILY_TIED, rows, 8),
                             settings);
    }
}

static void limits_hold_with_help(void **state) {
    (void)state;
    random_stream stream = {3};
    lender threads = {.helpers = 1};
    saddle_settings settings = {.parallel = {run, &threads}};
    test_game game = game_opposed_ties(&stream, 17, 40, 100);
    settings.limits.deadline = saddle_now() + 0.2;
    saddle_result result;
    assert_status(saddle_enumerate(&game.view, &settings, &result), SADDLE_OK);
    assert_false(result.enumeration.complete);
    saddle_result_clear(&result);
    game_free(&game);

    threads.helpers = 0;
    game = game_opposed_ties(&stream, 5, 5, 9);
    sweep_allocations(saddle_enumerate, &game.view, settings);
    game_free(&game);
    game = game_opposed_ties(&stream, 9, 9, 100);
    sweep_cancellations(saddle_enumerate, &game.view, settings);
    game_free(&game);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_nearest_game_is_the_same),
        cmocka_unit_test(the_list_is_the_same),
        cmocka_unit_test(limits_hold_with_help),
    };
    return saddle_setup() ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
}
