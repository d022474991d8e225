#include "tests/support/service_fixture.h"

enum {
    ENDLESS_ACTIONS = 30
};

test_daemon *fixture_start(void **state, const char *const flags[]) {
    test_daemon *daemon = malloc(sizeof *daemon);
    test_require(daemon != NULL, "malloc");
    *daemon = daemon_start(flags);
    *state = daemon;
    return daemon;
}

int fixture_teardown(void **state) {
    int status = *state ? daemon_stop(*state) : 0;
    free(*state);
    return status;
}

static int post_padded(const test_daemon *daemon, const char *path, const char *text, size_t size) {
    char *body = body_padded(text, size > 0 ? size : strlen(text));
    int wire = wire_post(daemon, path, body);
    free(body);
    return wire;
}

char *body_of_endless_job(const char *options) {
    char *game = body_of_game(ENDLESS_ACTIONS, ENDLESS_ACTIONS, true, 1000);
    char *text = NULL;
    test_require(asprintf(&text, "%.*s,%s}", (int)strlen(game) - 1, game, options) > 0, "asprintf");
    free(game);
    return text;
}

int post_endless_job(const test_daemon *daemon, size_t size, const char *options) {
    char *text = body_of_endless_job(options);
    int wire = post_padded(daemon, "/enumerate", text, size);
    free(text);
    return wire;
}

int occupy(const test_daemon *daemon, const char *series, double value) {
    int wire = post_endless_job(daemon, LARGE_BODY_SIZE, "\"time_limit\": 300");
    assert_true(http_await_metric(daemon->url, series, value));
    return wire;
}

int post_easy_job(const test_daemon *daemon, size_t size) {
    return post_padded(daemon, "/zerosum", ROCK_PAPER_SCISSORS, size);
}

static void check_status(const http_reply *reply, long status) {
    if (reply->status != status) {
        fail_msg("status %ld in place of %ld: %.300s", reply->status, status, reply->body);
    }
}

void expect_status(http_reply reply, long status) {
    check_status(&reply, status);
    http_clear(&reply);
}

void expect_problem(http_reply reply, long status, const char *code, const char *mention) {
    check_status(&reply, status);
    assert_string_equal(http_header(&reply, "Content-Type"), "application/problem+json");
    assert_string_equal(http_text(&reply, "code"), code);
    assert_contains(http_text(&reply, "detail"), mention);
    assert_string_not_equal(http_header(&reply, "X-Request-Id"), "");
    assert_string_equal(http_header(&reply, "Retry-After"), status == 503 ? "1" : "");
    http_clear(&reply);
}
