/* OpenBLAS never has more callers than buffers, however many threads call the library. */
#include "core/linalg/blas.h"
#include "tests/support/check.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    THREADS = 300,
    /* In every build of OpenBLAS the table has twice MAX_THREADS entries, or else this many. */
    LEAST_BUFFERS = 50
};

static atomic_long arrived, inside, most_inside;

/* Stands for a call that lasts until every thread has tried to enter. */
static void long_call(void) {
    long now = ++inside;
    for (long most = most_inside;
         now > most && !atomic_compare_exchange_weak(&most_inside, &most, now);) {
    }
    while (arrived < THREADS) {
        usleep(1000);
    }
    usleep(10000);
    inside--;
}

static void *call_blas(void *product) {
    const double x[] = {3, 4};
    arrived++;
    BLAS_GUARDED(long_call());
    *(double *)product = cblas_ddot(2, x, 1, x, 1);
    return NULL;
}

static void callers_beyond_the_buffers_wait_their_turn(void **state) {
    (void)state;
    assert_true(blas_setup());
    pthread_t threads[THREADS];
    double products[THREADS];
    for (size_t k = 0; k < THREADS; k++) {
        assert_int_equal(pthread_create(&threads[k], NULL, call_blas, &products[k]), 0);
    }
    for (size_t k = 0; k < THREADS; k++) {
        pthread_join(threads[k], NULL);
        assert_near(products[k], 25, 0);
    }
    const char *setting = strstr(openblas_get_config(), "MAX_THREADS=");
    assert_non_null(setting);
    long own_threads = strtol(strchr(setting, '=') + 1, NULL, 10);
    assert_in_range(most_inside, 2, fmax(LEAST_BUFFERS, 2.0 * (double)own_threads) - own_threads);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(callers_beyond_the_buffers_wait_their_turn),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
