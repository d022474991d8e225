/* Idle cores join a running job, and leave it again. CI runs this under ThreadSanitizer too. */
#include "tests/support/service_fixture.h"

#include <glob.h>

enum {
    WATCH_MICROSECONDS = 200000,
    MOST_WATCHES = 300
};

/* The CPU time of the team's threads, in clock ticks. */
static unsigned long team_ticks(const test_daemon *daemon) {
    enum {
        FIELDS_BEFORE_USER_TIME = 12 /* from the name on */
    };
    char line[512];
    glob_t threads;
    snprintf(line, sizeof line, "/proc/%d/task/*/stat", daemon->pid);
    assert_int_equal(glob(line, 0, NULL, &threads), 0);
    unsigned long ticks = 0;
    for (size_t k = 0; k < threads.gl_pathc; k++) {
        FILE *file = fopen(threads.gl_pathv[k], "re");
        assert_non_null(fgets(line, sizeof line, file));
        fclose(file);
        char *rest = strstr(line, "(saddle-team)");
        for (int field = 0; rest && field < FIELDS_BEFORE_USER_TIME; field++) {
            strsep(&rest, " ");
        }
        ticks += rest ? strtoul(rest, NULL, 10) : 0;
    }
    globfree(&threads);
    return ticks;
}

static bool await_team(const test_daemon *daemon, bool is_working) {
    for (int watch = 0; watch < MOST_WATCHES; watch++) {
        unsigned long before = team_ticks(daemon);
        usleep(WATCH_MICROSECONDS);
        if ((team_ticks(daemon) > before) == is_working) {
            return true;
        }
    }
    return false;
}

/* JSON Lines. Frees `game`. */
static char *batch_of(char *game, size_t count) {
    char *text = malloc(count * (strlen(game) + 1) + 1);
    assert_non_null(text);
    char *end = text;
    for (size_t k = 0; k < count; k++) {
        end = stpcpy(stpcpy(end, game), "\n");
    }
    free(game);
    return text;
}

static void a_core_is_lent_until_a_request_needs_it(void **state) {
    const test_daemon *daemon = fixture_start(state, STRINGS("--workers=2", "--max-time=3000"));
    char *games = batch_of(body_of_endless_job("\"max_equilibria\": 10000"), 4);
    int batch = wire_post(daemon, "/enumerate?batch&time_limit=3000", games);
    free(games);
    assert_true(await_team(daemon, true));
    int rival = occupy(daemon, "saddle_workers_busy", 2);
    assert_true(await_team(daemon, false));
    close(rival);
    assert_true(await_team(daemon, true));
    close(batch);
    assert_true(http_await_metric(daemon->url, "saddle_memory_used_bytes", 0));
}

static void replies_do_not_depend_on_who_helped(void **state) {
    const test_daemon *helped = fixture_start(state, STRINGS("--workers=4"));
    test_daemon alone = daemon_start(STRINGS("--workers=1"));
    const struct {
        const char *path;
        char *body;
    } requests[] = {
        {"/solve?batch&time_limit=300", batch_of(body_of_game(5, 5, true, 100), 2000)},
        {"/zerosum?time_limit=300", body_of_game(500, 500, false, 1000)},
        {"/approx?time_limit=300", body_of_game(200, 200, true, 1000)},
        {"/enumerate?time_limit=300", body_of_game(11, 11, true, 1000)},
    };
    for (size_t k = 0; k < sizeof requests / sizeof *requests; k++) {
        int wire = wire_post(helped, requests[k].path, requests[k].body);
        /* Each takes a core back for a moment. */
        while (!wire_has_news(wire, 0.01)) {
            expect_status(wire_finish(post_easy_job(helped, 0)), 200);
        }
        http_reply shared = wire_finish(wire);
        http_reply serial = http_post(alone.url, requests[k].path, requests[k].body);
        assert_string_equal(shared.body, serial.body);
        expect_status(shared, 200);
        expect_status(serial, 200);
        free(requests[k].body);
    }
    assert_int_equal(daemon_stop(&alone), 0);
    assert_true(http_await_metric(helped->url, "saddle_memory_used_bytes", 0));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        fixture_test(a_core_is_lent_until_a_request_needs_it),
        fixture_test(replies_do_not_depend_on_who_helped),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
