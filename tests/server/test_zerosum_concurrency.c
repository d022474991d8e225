/* A large zero-sum solve shares its work with real threads, and its answer does not show it. */
#include "server/jobs/team.h"
#include "tests/support/benchmark_games.h"
#include "tests/support/check.h"

#include <pthread.h>
#include <stdatomic.h>

enum {
    ORDER = 501,
    THREADS = 3
};

typedef struct {
    saddle_parallel lent;
    pthread_t caller;
    size_t loops;
    atomic_bool called_back_elsewhere;
} observer;

static void run_counted(void *context, size_t count, saddle_piece piece, void *argument) {
    observer *seen = context;
    seen->loops += count > 1;
    seen->lent.run(seen->lent.context, count, piece, argument);
}

static bool note_thread(void *context) {
    observer *seen = context;
    if (!pthread_equal(pthread_self(), seen->caller)) {
        seen->called_back_elsewhere = true;
    }
    return false;
}

static void every_path_gives_the_same_bytes_with_lent_threads(void **state) {
    (void)state;
    const char *const kinds[] = {"uniform", "decaying spectrum", "huge payoffs"};
    team *lent = team_start(THREADS);
    assert_non_null(lent);
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++) {
        test_game game = game_benchmark(benchmark_kind_named(kinds[k]), ORDER, 1);
        observer seen = {.lent = team_parallel(lent), .caller = pthread_self()};
        saddle_settings settings = {.limits = {.cancelled = note_thread, .context = &seen},
                                    .parallel = {run_counted, &seen}};
        saddle_result alone;
        saddle_result shared;
        assert_status(saddle_zerosum(&game.view, NULL, &alone), SADDLE_OK);
        assert_status(saddle_zerosum(&game.view, &settings, &shared), SADDLE_OK);
        assert_true(seen.loops > 0);
        assert_false(seen.called_back_elsewhere);
        assert_memory_equal(shared.profile.p, alone.profile.p, ORDER * sizeof(double));
        assert_memory_equal(shared.profile.q, alone.profile.q, ORDER * sizeof(double));
        assert_memory_equal(shared.profile.payoffs, alone.profile.payoffs, 2 * sizeof(double));
        saddle_result_clear(&alone);
        saddle_result_clear(&shared);
        game_free(&game);
    }
    team_stop(lent);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_path_gives_the_same_bytes_with_lent_threads),
    };
    return saddle_setup() ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
}
