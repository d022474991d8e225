/* The memory budget, as clients meet it. Of --memory=16M, large requests share 14M. */
#include "tests/support/service_fixture.h"

static const char USED[] = "saddle_memory_used_bytes";
static const size_t MEGABYTE = 1 << 20;

/* An upload that lacks only its last byte, and is charged for that too. */
static int hold_memory(const test_daemon *daemon, size_t size) {
    char *body = body_padded(ROCK_PAPER_SCISSORS, size - 1);
    int wire = wire_announce(daemon, "/zerosum", size);
    assert_true(wire_print(wire, body));
    free(body);
    assert_true(http_await_metric(daemon->url, USED, (double)size));
    return wire;
}

/* Its matrix takes 8 MB, and its body 2 MB. */
static int post_million_cells(const test_daemon *daemon) {
    char *body = body_of_game(1000, 1000, false, 10);
    int wire = wire_post(daemon, "/classify", body);
    free(body);
    return wire;
}

static void what_can_never_fit_gets_413(void **state) {
    const test_daemon *daemon = fixture_start(state, STRINGS("--memory=4M"));
    expect_problem(wire_finish(wire_announce(daemon, "/zerosum", 5 * MEGABYTE)), 413, "too_large",
                   "--memory");
    expect_problem(wire_finish(post_million_cells(daemon)), 413, "too_large", "--memory");
    char *body = body_padded(ROCK_PAPER_SCISSORS, 5 * MEGABYTE);
    const http_request chunked = {
        .path = "/zerosum", .body = body, .headers = STRINGS("Transfer-Encoding: chunked")};
    expect_problem(http_send(daemon->url, &chunked), 413, "too_large", "--memory");
    free(body);
    assert_near(http_metric(daemon->url, USED), 0, 0);
}

static void the_413_names_a_budget_that_holds_the_body(void **state) {
    const test_daemon *daemon = fixture_start(state, STRINGS("--memory=4M"));
    expect_problem(wire_finish(post_easy_job(daemon, 5 * MEGABYTE)), 413, "too_large",
                   "--memory 6M or more");
    assert_int_equal(fixture_teardown(state), 0);
    daemon = fixture_start(state, STRINGS("--memory=6M"));
    expect_status(wire_finish(post_easy_job(daemon, 5 * MEGABYTE)), 200);
}

static void what_cannot_fit_now_gets_503_while_small_requests_pass(void **state) {
    const test_daemon *daemon = fixture_start(state, STRINGS("--memory=16M"));
    int holder = hold_memory(daemon, 14 * MEGABYTE);
    expect_problem(wire_finish(post_easy_job(daemon, LARGE_BODY_SIZE)), 503, "busy", "--memory");
    expect_status(wire_finish(post_easy_job(daemon, 0)), 200);
    close(holder);
    assert_true(http_await_metric(daemon->url, USED, 0));
    expect_status(wire_finish(post_easy_job(daemon, LARGE_BODY_SIZE)), 200);
}

static void announcing_a_body_holds_memory_only_briefly(void **state) {
    const test_daemon *daemon = fixture_start(state, STRINGS("--memory=16M", "--idle-timeout=300"));
    int announcer = wire_open(daemon);
    dprintf(
        announcer,
        "POST /zerosum HTTP/1.1\r\nHost: a\r\nExpect: 100-continue\r\nContent-Length: %zu\r\n\r\n",
        12 * MEGABYTE);
    assert_true(wire_has_news(announcer, 60));
    assert_true(http_await_metric(daemon->url, USED, 0));
    expect_status(wire_finish(post_easy_job(daemon, 12 * MEGABYTE)), 200);

    char *body = body_padded(ROCK_PAPER_SCISSORS, 12 * MEGABYTE);
    wire_print(announcer, body);
    free(body);
    expect_status(wire_finish(announcer), 200);
}

static void an_upload_gives_way_to_a_running_job(void **state) {
    const test_daemon *daemon = fixture_start(state, STRINGS("--memory=16M"));
    int holder = hold_memory(daemon, 8 * MEGABYTE);
    expect_status(wire_finish(post_million_cells(daemon)), 200);
    expect_problem(wire_finish(holder), 503, "busy", "--memory");
}

static void the_newest_queued_job_gives_way_to_a_running_one(void **state) {
    const test_daemon *daemon = fixture_start(state, STRINGS("--memory=16M", "--workers=1"));
    int blocker = occupy(daemon, "saddle_workers_busy", 1);
    int hungry = post_million_cells(daemon);
    assert_true(http_await_metric(daemon->url, "saddle_queue_length", 1));
    int older = post_easy_job(daemon, LARGE_BODY_SIZE);
    int newer = post_easy_job(daemon, 6 * MEGABYTE);
    assert_true(http_await_metric(daemon->url, "saddle_queue_length", 3));
    close(blocker);
    expect_status(wire_finish(hungry), 200);
    expect_status(wire_finish(older), 200);
    expect_problem(wire_finish(newer), 503, "busy", "--memory");
}

/* Returns once a reply of 10 MB, which no socket buffer holds, has begun. Labels are echoed, which
 * is the cheap way to one. */
static int leave_reply_unread(const test_daemon *daemon) {
    char *label = body_padded("x", 995);
    char *game = body_of_game(10000, 1, false, 10);
    char *body = NULL;
    size_t size = 0;
    FILE *text = open_memstream(&body, &size);
    fprintf(text, "%.*s,\"row_labels\":[", (int)strlen(game) - 1, game);
    for (int k = 0; k < 10000; k++) {
        fprintf(text, "%s\"%s%d\"", k > 0 ? "," : "", label, k);
    }
    fputs("]}", text);
    fclose(text);

    int reader = wire_post(daemon, "/classify", body);
    assert_true(wire_has_news(reader, 60));
    free(body);
    free(game);
    free(label);
    return reader;
}

static void a_reply_stays_charged_until_it_is_read(void **state) {
    const test_daemon *daemon = fixture_start(state, NULL);
    int reader = leave_reply_unread(daemon);
    assert_at_most(9e6, http_metric(daemon->url, USED));
    expect_status(wire_finish(reader), 200);
    assert_true(http_await_metric(daemon->url, USED, 0));
}

static void a_client_that_does_not_read_is_cut_off(void **state) {
    const test_daemon *daemon =
        fixture_start(state, STRINGS("--idle-timeout=2", "--min-upload-rate=0"));
    int reader = leave_reply_unread(daemon);
    assert_true(http_await_metric(daemon->url, USED, 0));
    expect_status(wire_finish(reader), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        fixture_test(what_can_never_fit_gets_413),
        fixture_test(the_413_names_a_budget_that_holds_the_body),
        fixture_test(what_cannot_fit_now_gets_503_while_small_requests_pass),
        fixture_test(announcing_a_body_holds_memory_only_briefly),
        fixture_test(an_upload_gives_way_to_a_running_job),
        fixture_test(the_newest_queued_job_gives_way_to_a_running_one),
        fixture_test(a_reply_stays_charged_until_it_is_read),
        fixture_test(a_client_that_does_not_read_is_cut_off),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
