/* The fork-join team. CI runs this under ThreadSanitizer too. */
#include "server/jobs/team.h"
#include "tests/support/check.h"
#include "tests/support/games.h"

#include <pthread.h>
#include <stdatomic.h>
#include <unistd.h>

enum {
    THREADS = 3,
    CALLERS = 3,
    MOST_PIECES = 40,
    LOOPS = 2000,
    PATIENCE_SECONDS = 60
};

static void run(team *own, size_t count, saddle_piece piece, void *argument) {
    saddle_parallel parallel = team_parallel(own);
    parallel.run(parallel.context, count, piece, argument);
}

/* False if it does not get there in time. */
static bool await_count(const atomic_size_t *count, size_t least) {
    double until = saddle_now() + PATIENCE_SECONDS;
    while (*count < least && saddle_now() < until) {
        usleep(100);
    }
    return *count >= least;
}

typedef struct {
    team *own;
    atomic_size_t seeds, arrived, wrong, by_team;
    atomic_bool is_over;
} fixture;

/* Not atomic, so that ThreadSanitizer sees a loop that returns before its pieces. */
static void count_visit(void *visits, size_t index) {
    ((unsigned *)visits)[index]++;
    if (index % 16 == 7) {
        sched_yield();
    }
}

static void *run_many_loops(void *context) {
    fixture *shared = context;
    random_stream stream = {++shared->seeds};
    for (size_t round = 0; round < test_rounds(LOOPS); round++) {
        unsigned visits[MOST_PIECES] = {0};
        size_t count = random_below(&stream, MOST_PIECES);
        team_lend(shared->own, random_below(&stream, THREADS + 2));
        run(shared->own, count, count_visit, visits);
        for (size_t k = 0; k < MOST_PIECES; k++) {
            shared->wrong += visits[k] != (k < count);
        }
    }
    return NULL;
}

static void each_piece_runs_once_whoever_else_calls(void **state) {
    (void)state;
    for (size_t threads = 0; threads <= THREADS; threads += THREADS) {
        fixture shared = {.own = team_start(threads)};
        pthread_t callers[CALLERS];
        for (size_t k = 0; k < CALLERS; k++) {
            assert_int_equal(pthread_create(&callers[k], NULL, run_many_loops, &shared), 0);
        }
        for (size_t k = 0; k < CALLERS; k++) {
            pthread_join(callers[k], NULL);
        }
        team_stop(shared.own);
        assert_int_equal(shared.wrong, 0);
    }
}

typedef struct {
    fixture *shared;
    size_t thread, next;
} inner_loop;

static void check_serial(void *argument, size_t index) {
    inner_loop *inner = argument;
    inner->shared->wrong += team_thread_number() != inner->thread || index != inner->next++;
}

/* Returns only once every thread is inside a piece. */
static void meet(void *argument, size_t index) {
    (void)index;
    fixture *shared = argument;
    shared->arrived++;
    shared->wrong += !await_count(&shared->arrived, THREADS + 1);
    inner_loop inner = {.shared = shared, .thread = team_thread_number()};
    run(shared->own, MOST_PIECES, check_serial, &inner);
    shared->wrong += inner.next != MOST_PIECES;
}

static void sleeping_threads_join_and_nested_loops_are_serial(void **state) {
    (void)state;
    fixture shared = {.own = team_start(THREADS)};
    for (size_t round = 0; round < 5; round++) {
        usleep(2000);
        shared.arrived = 0;
        run(shared.own, THREADS + 1, meet, &shared);
    }
    team_stop(shared.own);
    assert_int_equal(shared.wrong, 0);
}

/* The caller's first piece lends one thread, whose first piece takes the loan back. */
static void lend_and_recall(void *argument, size_t index) {
    fixture *shared = argument;
    if (team_thread_number() > 0) {
        team_lend(shared->own, 0);
        shared->by_team++;
    } else if (index == 0) {
        usleep(2000);
        shared->wrong += shared->by_team;
        team_lend(shared->own, 1);
        shared->wrong += !await_count(&shared->by_team, 1);
    } else {
        usleep(100);
    }
}

static void a_loan_begins_and_ends_within_a_loop(void **state) {
    (void)state;
    fixture shared = {.own = team_start(THREADS)};
    team_lend(shared.own, 0);
    run(shared.own, MOST_PIECES, lend_and_recall, &shared);
    team_stop(shared.own);
    assert_int_equal(shared.wrong, 0);
    assert_int_equal(shared.by_team, 1);
}

/* Once all are inside, the caller wants one thread back, and then lets the others finish. */
static void work_until_recalled(void *argument, size_t index) {
    fixture *shared = argument;
    shared->arrived++;
    if (index == 0) {
        shared->wrong += !await_count(&shared->arrived, THREADS + 1);
        team_lend(shared->own, THREADS - 1);
        shared->wrong += !await_count(&shared->by_team, 1);
        usleep(20000);
        shared->wrong += team_is_recalled(shared->own);
        shared->is_over = true;
    }
    while (!shared->is_over && !team_is_recalled(shared->own)) {
        usleep(100);
    }
    shared->by_team += !shared->is_over;
}

static void only_as_many_long_pieces_are_recalled_as_needed(void **state) {
    (void)state;
    fixture shared = {.own = team_start(THREADS)};
    run(shared.own, THREADS + 1, work_until_recalled, &shared);
    team_stop(shared.own);
    assert_int_equal(shared.wrong, 0);
    assert_int_equal(shared.by_team, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_piece_runs_once_whoever_else_calls),
        cmocka_unit_test(sleeping_threads_join_and_nested_loops_are_serial),
        cmocka_unit_test(a_loan_begins_and_ends_within_a_loop),
        cmocka_unit_test(only_as_many_long_pieces_are_recalled_as_needed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
