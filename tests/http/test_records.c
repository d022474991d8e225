/* Request ids, Server-Timing, the log and the metrics. */
#include "tests/support/direct.h"
#include "tests/support/service_fixture.h"

#include <signal.h>
#include <time.h>

static http_reply post_with_id(const char *url, const char *header) {
    return http_send(url, &(http_request){.path = "/zerosum?time_limit=77.5",
                                          .body = "[[123456.5, 2], [3, 4], [5, 6]]",
                                          .headers = STRINGS(header)});
}

static void only_a_harmless_request_id_is_kept(void **state) {
    const char *url = fixture_start(state, NULL)->url;
    http_reply kept = post_with_id(url, "X-Request-Id: 7f-A_b.c:1");
    assert_string_equal(http_header(&kept, "X-Request-Id"), "7f-A_b.c:1");
    http_reply first = post_with_id(url, "X-Request-Id: <script>");
    http_reply second = post_with_id(url, "X-Request-Id: <script>");
    assert_null(strstr(first.headers, "script"));
    assert_string_not_equal(http_header(&first, "X-Request-Id"),
                            http_header(&second, "X-Request-Id"));
    expect_status(kept, 200);
    expect_status(first, 200);
    expect_status(second, 200);
}

static void server_timing_names_each_phase(void **state) {
    http_reply reply = http_post(fixture_start(state, NULL)->url, "/zerosum", ROCK_PAPER_SCISSORS);
    const char *timing = http_header(&reply, "Server-Timing");
    double total = 0;
    for (const char *const *phase =
             STRINGS("decode;dur=", "queue;dur=", "solve;dur=", "encode;dur=");
         *phase; phase++) {
        assert_contains(timing, *phase);
        total += strtod(strstr(timing, *phase) + strlen(*phase), NULL);
    }
    assert_true(total > 0);
    assert_at_most(total, 1e3 * reply.seconds);
    expect_status(reply, 200);
}

static void the_log_has_one_json_line_a_request_and_no_payoffs(void **state) {
    test_daemon *daemon = fixture_start(state, NULL);
    expect_status(post_with_id(daemon->url, "X-Request-Id: first"), 200);
    expect_status(http_get(daemon->url, "/healthz"), 200);
    expect_status(http_get(daemon->url, "/%22%0A%FF"), 404);
    expect_status(wire_finish(wire_announce(daemon, "/approx", 1U << 30)), 413);
    expect_status(http_send(daemon->url, &(http_request){.method = "HEAD", .path = "/"}), 200);
    kill(daemon->pid, SIGINT);
    assert_int_equal(daemon_wait(daemon), 0);

    char *log = daemon_log(daemon);
    assert_null(strstr(log, "123456.5"));
    assert_null(strstr(log, "time_limit"));
    json_t *lines = json_array();
    for (char *rest = log; *rest;) {
        assert_int_equal(json_array_append_new(lines, json_loads(strsep(&rest, "\n"), 0, NULL)), 0);
    }
    assert_int_equal(json_array_size(lines), 7);
    assert_string_equal(json_string_at(lines, "0/url"), daemon->url);
    assert_string_equal(json_string_at(lines, "1/request_id"), "first");
    assert_string_equal(json_string_at(lines, "1/client"), "127.0.0.1");
    assert_near(json_number_at(lines, "1/status"), 200, 0);
    assert_near(json_number_at(lines, "1/rows"), 3, 0);
    assert_string_equal(json_string_at(lines, "2/path"), "/\"\nÿ");
    assert_string_equal(json_string_at(lines, "3/code"), "too_large");
    assert_near(json_number_at(lines, "4/bytes_out"), 0, 0);
    assert_string_equal(json_string_at(lines, "6/event"), "stopped");
    json_decref(lines);
    free(log);
}

/* The log of a probe, an answer and a 503. Free it. */
static char *log_at_level(const char *level) {
    test_daemon daemon = daemon_start(STRINGS("--log-level", level, "--workers=1", "--queue=0"));
    expect_status(http_get(daemon.url, "/healthz"), 200);
    expect_status(http_get(daemon.url, "/readyz"), 200);
    expect_status(http_post(daemon.url, "/classify", ROCK_PAPER_SCISSORS), 200);
    int running = occupy(&daemon, "saddle_workers_busy", 1);
    expect_status(wire_finish(post_easy_job(&daemon, LARGE_BODY_SIZE)), 503);
    close(running);
    kill(daemon.pid, SIGINT);
    assert_int_equal(daemon_wait(&daemon), 0);
    char *log = daemon_log(&daemon);
    daemon_stop(&daemon);
    return log;
}

static void each_level_leaves_out_those_below_it(void **state) {
    (void)state;
    static const char *const levels[] = {"debug", "info", "warn", "error"};
    for (size_t k = 0; k < sizeof levels / sizeof *levels; k++) {
        char *log = log_at_level(levels[k]);
        assert_int_equal(strstr(log, "/healthz") != NULL, k < 1);
        assert_int_equal(strstr(log, "/readyz") != NULL, k < 1);
        assert_int_equal(strstr(log, "/classify") != NULL, k < 2);
        assert_int_equal(strstr(log, "stopped") != NULL, k < 2);
        assert_int_equal(strstr(log, "\"status\":503") != NULL, k < 3);
        free(log);
    }
}

static void the_start_time_is_a_metric(void **state) {
    time_t before = time(NULL);
    double start = http_metric(fixture_start(state, NULL)->url, "process_start_time_seconds");
    assert_at_most((double)before, start);
    assert_at_most(start, (double)time(NULL));
}

static void every_endpoint_is_counted_under_its_own_label(void **state) {
    const char *url = fixture_start(state, NULL)->url;
    for (size_t k = 0; api_endpoint_at(k); k++) {
        const char *path = api_endpoint_path(api_endpoint_at(k));
        char series[128];
        snprintf(series, sizeof series, "saddle_request_duration_seconds_count{endpoint=\"%s\"}",
                 path);
        expect_status(http_post(url, path, ""), 400);
        assert_near(http_metric(url, series), 1, 0);
    }
}

static void probe_until_lines_are_dropped(const test_daemon *daemon) {
    int wire = wire_open(daemon);
    for (int round = 0; !(http_metric(daemon->url, "saddle_log_lines_dropped_total") > 0);
         round++) {
        assert_true(round < 1000);
        for (int k = 0; k < 100; k++) {
            dprintf(wire, "GET /%0100d HTTP/1.1\r\nHost: a\r\n\r\n", k);
            expect_status(wire_reply(wire), 404);
        }
    }
    close(wire);
}

static void a_log_that_nobody_reads_holds_nothing_up(void **state) {
    (void)state;
    test_daemon daemon = daemon_start_piped(NULL);
    probe_until_lines_are_dropped(&daemon);
    expect_status(http_post(daemon.url, "/zerosum", ROCK_PAPER_SCISSORS), 200);
    assert_int_equal(daemon_stop(&daemon), 0);
}

static void a_closed_log_does_not_end_the_service(void **state) {
    (void)state;
    test_daemon daemon = daemon_start_piped(NULL);
    close(daemon.log);
    daemon.log = -1;
    probe_until_lines_are_dropped(&daemon);
    assert_int_equal(daemon_stop(&daemon), 0);
}

static void metrics_count_requests_under_bounded_labels(void **state) {
    const char *url = fixture_start(state, STRINGS("--workers=3", "--memory=64M"))->url;
    expect_status(http_post(url, "/zerosum", ROCK_PAPER_SCISSORS), 200);
    expect_status(http_post(url, "/zerosum", ROCK_PAPER_SCISSORS), 200);
    expect_status(http_post(url, "/zerosum", "{\"A\": [[1], []]}"), 400);
    expect_status(http_get(url, "/made-up"), 404);
    expect_status(http_get(url, "/also-made-up"), 404);

    http_reply reply = http_get(url, "/metrics");
    for (const char *const *line =
             STRINGS("saddle_requests_total{endpoint=\"/zerosum\",status=\"200\",code=\"ok\"} 2\n",
                     "{endpoint=\"/zerosum\",status=\"400\",code=\"invalid_game\"} 1\n",
                     "{endpoint=\"other\",status=\"404\",code=\"not_found\"} 2\n",
                     "saddle_request_duration_seconds_bucket{endpoint=\"/zerosum\",le=\"300\"} 3\n",
                     "saddle_request_duration_seconds_count{endpoint=\"/zerosum\"} 3\n",
                     "\nsaddle_workers 3\n", "\nsaddle_memory_limit_bytes 67108864\n",
                     "\nsaddle_engine_fallbacks_total 0\n");
         *line; line++) {
        assert_contains(reply.body, *line);
    }
    assert_null(strstr(reply.body, "made-up"));
    expect_status(reply, 200);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        fixture_test(only_a_harmless_request_id_is_kept),
        fixture_test(server_timing_names_each_phase),
        fixture_test(the_log_has_one_json_line_a_request_and_no_payoffs),
        cmocka_unit_test(each_level_leaves_out_those_below_it),
        fixture_test(the_start_time_is_a_metric),
        fixture_test(every_endpoint_is_counted_under_its_own_label),
        cmocka_unit_test(a_log_that_nobody_reads_holds_nothing_up),
        cmocka_unit_test(a_closed_log_does_not_end_the_service),
        fixture_test(metrics_count_requests_under_bounded_labels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
