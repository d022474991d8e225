/* Who may call the service: CORS and keys. */
#include "tests/support/service_fixture.h"

#include <signal.h>

static http_reply ask_from(const char *url, const char *method, const char *path,
                           const char *header) {
    const char *body = strcmp(method, "POST") == 0 ? ROCK_PAPER_SCISSORS : NULL;
    return http_send(url, &(http_request){method, path, body, .headers = STRINGS(header)});
}

static void expect_origin(http_reply reply, long status, const char *allowed, const char *vary) {
    assert_string_equal(http_header(&reply, "Access-Control-Allow-Origin"), allowed);
    assert_string_equal(http_header(&reply, "Vary"), vary);
    if (*allowed) {
        assert_contains(http_header(&reply, "Access-Control-Expose-Headers"), "Retry-After");
    }
    expect_status(reply, status);
}

static void any_origin_may_read_answers_and_errors_by_default(void **state) {
    const test_daemon *daemon = fixture_start(state, NULL);
    const char *origin = "Origin: http://localhost:3000";
    http_reply preflight = ask_from(daemon->url, "OPTIONS", "/zerosum", origin);
    assert_contains(http_header(&preflight, "Access-Control-Allow-Methods"), "POST");
    assert_contains(http_header(&preflight, "Access-Control-Allow-Headers"), "Authorization");
    expect_origin(preflight, 204, "*", "");
    expect_origin(ask_from(daemon->url, "POST", "/zerosum", origin), 200, "*", "");
    expect_origin(ask_from(daemon->url, "POST", "/nowhere", origin), 404, "*", "");
    expect_origin(wire_finish(wire_announce(daemon, "/zerosum", 1U << 30)), 413, "*", "");
}

static void a_list_of_origins_admits_only_those(void **state) {
    const char *url =
        fixture_start(state, STRINGS("--cors-origin", "https://a.example, https://b.example"))->url;
    expect_origin(ask_from(url, "POST", "/zerosum", "Origin: https://b.example"), 200,
                  "https://b.example", "Origin");
    expect_origin(ask_from(url, "OPTIONS", "/zerosum", "Origin: https://c.example"), 204, "",
                  "Origin");
}

static void keys_guard_solving_and_metrics_only(void **state) {
    char path[] = "/tmp/saddle-keys-XXXXXX";
    int file = mkstemp(path);
    dprintf(file, "first-secret\nsecond-secret\n");
    close(file);
    test_daemon *daemon = fixture_start(state, STRINGS("--api-key-file", path));
    const char *url = daemon->url;
    unlink(path);

    http_reply refused = http_post(url, "/zerosum", ROCK_PAPER_SCISSORS);
    assert_contains(http_header(&refused, "WWW-Authenticate"), "Bearer");
    expect_problem(refused, 401, "unauthorized", "needs a key");
    expect_problem(ask_from(url, "POST", "/zerosum", "Authorization: Bearer third-secret"), 401,
                   "unauthorized", "not accepted");
    expect_status(ask_from(url, "POST", "/zerosum", "Authorization: Bearer second-secret"), 200);
    expect_status(http_get(url, "/metrics"), 401);
    expect_status(ask_from(url, "GET", "/metrics", "Authorization: Bearer first-secret"), 200);
    expect_status(ask_from(url, "OPTIONS", "/zerosum", "Origin: http://localhost"), 204);
    for (const char *const *open =
             STRINGS("/healthz", "/readyz", "/", "/docs", "/openapi.yaml", "/openapi.json");
         *open; open++) {
        expect_status(http_get(url, *open), 200);
    }

    kill(daemon->pid, SIGINT);
    assert_int_equal(daemon_wait(daemon), 0);
    char *log = daemon_log(daemon);
    assert_contains(log, "unauthorized");
    assert_null(strstr(log, "secret"));
    free(log);
}

static void a_post_from_a_foreign_page_is_refused_before_its_body(void **state) {
    const test_daemon *daemon = fixture_start(state, STRINGS("--cors-origin=none"));
    int wire = wire_open(daemon);
    wire_print(wire, "POST /solve HTTP/1.1\r\nHost: a\r\nOrigin: https://c.example\r\n"
                     "Content-Type: text/plain\r\nContent-Length: 1000000\r\n\r\n");
    expect_problem(wire_finish(wire), 403, "forbidden_origin", "https://c.example");
    expect_status(ask_from(daemon->url, "GET", "/", "Origin: https://c.example"), 200);
    expect_status(http_post(daemon->url, "/zerosum", ROCK_PAPER_SCISSORS), 200);
}

static void the_own_page_is_served_with_or_without_a_proxy(void **state) {
    const char *url = fixture_start(state, STRINGS("--cors-origin=none"))->url;
    for (const char *const *proof =
             STRINGS("Host: games.example", "X-Forwarded-Host: games.example",
                     "Sec-Fetch-Site: same-origin", "X-Requested-With: saddle");
         *proof; proof++) {
        const http_request request = {.path = "/zerosum",
                                      .body = ROCK_PAPER_SCISSORS,
                                      .headers = STRINGS("Origin: https://games.example", *proof)};
        expect_status(http_send(url, &request), 200);
    }
}

static void replace_keys(const test_daemon *daemon, const char *path, const char *text,
                         const char *event) {
    FILE *file = fopen(path, "w");
    fputs(text, file);
    fclose(file);
    kill(daemon->pid, SIGHUP);
    assert_true(daemon_await_log(daemon, event));
}

static void sighup_reloads_the_keys_unless_the_file_is_bad(void **state) {
    char path[] = "/tmp/saddle-keys-XXXXXX";
    int file = mkstemp(path);
    dprintf(file, "old\n");
    close(file);
    const test_daemon *daemon = fixture_start(state, STRINGS("--api-key-file", path));
    const char *url = daemon->url;
    replace_keys(daemon, path, "", "keys_not_reloaded\",\"detail\":\"it holds no key");
    replace_keys(daemon, path, "new\ntwo words\n", "keys_not_reloaded\",\"detail\":\"line 2");
    expect_status(ask_from(url, "POST", "/zerosum", "Authorization: Bearer old"), 200);
    expect_status(ask_from(url, "POST", "/zerosum", "Authorization: Bearer new"), 401);
    replace_keys(daemon, path, "new\n", "keys_reloaded");
    unlink(path);
    expect_status(ask_from(url, "POST", "/zerosum", "Authorization: Bearer old"), 401);
    expect_status(ask_from(url, "POST", "/zerosum", "Authorization: Bearer new"), 200);
}

static void sighup_without_keys_disturbs_nothing(void **state) {
    const test_daemon *daemon = fixture_start(state, NULL);
    int uploading = wire_announce(daemon, "/zerosum", strlen(ROCK_PAPER_SCISSORS));
    kill(daemon->pid, SIGHUP);
    expect_status(http_get(daemon->url, "/readyz"), 200);
    wire_print(uploading, ROCK_PAPER_SCISSORS);
    expect_status(wire_finish(uploading), 200);
    expect_status(http_get(daemon->url, "/readyz"), 200);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        fixture_test(any_origin_may_read_answers_and_errors_by_default),
        fixture_test(a_list_of_origins_admits_only_those),
        fixture_test(keys_guard_solving_and_metrics_only),
        fixture_test(a_post_from_a_foreign_page_is_refused_before_its_body),
        fixture_test(the_own_page_is_served_with_or_without_a_proxy),
        fixture_test(sighup_reloads_the_keys_unless_the_file_is_bad),
        fixture_test(sighup_without_keys_disturbs_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
