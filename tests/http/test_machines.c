/* Machines that are unlike the usual one: little memory, a cap on addresses, another OpenBLAS. */
#include "tests/support/service_fixture.h"

#include <cblas.h>
#include <glob.h>
#include <sys/resource.h>

enum {
    KILOBYTE = 1 << 10,
    CLIENTS = 6
};

/* A sanitizer maps terabytes, and so cannot run under a cap. */
static void cap_addresses(int resource, size_t kilobytes) {
#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
    skip();
#endif
    daemon_limit_next(resource, kilobytes * KILOBYTE);
}

static void solve_side_by_side(const test_daemon *daemon) {
    char *body = body_of_game(150, 150, true, 1000);
    int wires[CLIENTS];
    for (size_t k = 0; k < CLIENTS; k++) {
        wires[k] = wire_post(daemon, "/approx", body);
    }
    for (size_t k = 0; k < CLIENTS; k++) {
        expect_status(wire_finish(wires[k]), 200);
    }
    free(body);
}

static void it_works_within_a_cap_on_addresses(void **state) {
    cap_addresses(RLIMIT_AS, 780000);
    const test_daemon *daemon = fixture_start(state, STRINGS("--workers=2"));
    solve_side_by_side(daemon);
    expect_problem(wire_finish(wire_announce(daemon, "/zerosum", 200 << 20)), 413, "too_large",
                   "--memory");
}

static void it_works_within_a_cap_on_data(void **state) {
    cap_addresses(RLIMIT_DATA, 700000);
    solve_side_by_side(fixture_start(state, STRINGS("--workers=2")));
}

static void under_too_low_a_cap_it_says_why_and_ends(void **state) {
    (void)state;
    for (size_t kilobytes = 120000; kilobytes <= 480000; kilobytes += 40000) {
        char output[1024];
        cap_addresses(RLIMIT_AS, kilobytes);
        assert_int_equal(
            daemon_run_command(STRINGS("--port=0", "--workers=2"), output, sizeof output), 1);
        assert_contains(output, "ulimit");
    }
}

/* The port is taken, so each command ends after its warnings. */
static void more_memory_than_the_machine_has_gets_a_warning(void **state) {
    char port[32];
    char output[1024];
    snprintf(port, sizeof port, "--port=%u", fixture_start(state, NULL)->port);
    daemon_run_command(STRINGS(port, "--memory=1000000G"), output, sizeof output);
    assert_contains(output, "warning: --memory 1024000000M exceeds");
    daemon_run_command(STRINGS(port), output, sizeof output);
    assert_null(strstr(output, "--memory"));
}

static size_t thread_count(const test_daemon *daemon) {
    char pattern[64];
    glob_t threads;
    snprintf(pattern, sizeof pattern, "/proc/%d/task/*", daemon->pid);
    assert_int_equal(glob(pattern, 0, NULL, &threads), 0);
    size_t count = threads.gl_pathc;
    globfree(&threads);
    return count;
}

/* OpenBLAS has twice MAX_THREADS buffers. The event loop, the log and the intake use none. */
static void no_more_threads_solve_than_openblas_has_buffers(void **state) {
    const test_daemon *daemon = fixture_start(state, STRINGS("--workers=1024"));
    const char *setting = strstr(openblas_get_config(), "MAX_THREADS=");
    assert_non_null(setting);
    size_t buffers = 2 * strtoul(strchr(setting, '=') + 1, NULL, 10);
    assert_in_range(thread_count(daemon), buffers / 2, buffers + 3);
    assert_at_most(http_metric(daemon->url, "saddle_workers"), (double)buffers);
    solve_side_by_side(daemon);
}

static void the_openmp_build_starts_no_thread(void **state) {
    glob_t folders;
    if (glob("/usr/lib/*/openblas-openmp", 0, NULL, &folders) != 0) {
        skip();
    }
    setenv("LD_LIBRARY_PATH", folders.gl_pathv[0], 1);
    setenv("OMP_NUM_THREADS", "4", 1);
    const test_daemon *daemon = fixture_start(state, STRINGS("--workers=2"));
    unsetenv("LD_LIBRARY_PATH");
    unsetenv("OMP_NUM_THREADS");
    globfree(&folders);
    size_t at_start = thread_count(daemon);
    solve_side_by_side(daemon);
    assert_int_equal(thread_count(daemon), at_start);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        fixture_test(it_works_within_a_cap_on_addresses),
        fixture_test(it_works_within_a_cap_on_data),
        cmocka_unit_test(under_too_low_a_cap_it_says_why_and_ends),
        fixture_test(more_memory_than_the_machine_has_gets_a_warning),
        fixture_test(no_more_threads_solve_than_openblas_has_buffers),
        fixture_test(the_openmp_build_starts_no_thread),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
