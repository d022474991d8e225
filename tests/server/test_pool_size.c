/* The pool never has more threads than OpenBLAS has buffers. */
#include "server/jobs/pool_size.h"
#include "tests/support/check.h"

static void the_threads_fit_and_workers_are_cut_last(void **state) {
    (void)state;
    for (size_t most = POOL_LEAST_THREADS; most <= 256; most++) {
        for (size_t workers = 1; workers <= 1024; workers++) {
            pool_size size = pool_size_for(workers, most);
            assert_in_range(pool_thread_count(size), POOL_LEAST_THREADS, most);
            assert_in_range(size.workers, 1, workers);
            assert_in_range(size.quick, 1, workers);
            assert_true(size.workers == workers || size.lent == 0);
            assert_true(4 * workers - 1 > most || size.lent == workers - 1);
        }
    }
    assert_int_equal(pool_size_for(96, 127).workers, 96);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_threads_fit_and_workers_are_cut_last),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
