/* Limits on bodies, connections, idle time and slow clients. */
#include "tests/support/service_fixture.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

enum {
    /* More than the kernel's buffers hold, so the client is still sending when it is refused. */
    HUGE_BODY_SIZE = 32 << 20
};

static void expect_closed(int wire) {
    char byte = 0;
    assert_int_equal(recv(wire, &byte, 1, 0), 0);
    close(wire);
}

static void a_body_may_reach_the_limit_and_not_pass_it(void **state) {
    const test_daemon *daemon = fixture_start(state, STRINGS("--max-body=1K", "--max-cells=9"));
    expect_status(wire_finish(post_easy_job(daemon, 1024)), 200);
    http_reply reply = wire_finish(post_easy_job(daemon, 1025));
    assert_near(json_number_value(json_object_get(reply.json, "limit")), 1024, 0);
    expect_problem(reply, 413, "too_large", "--max-body");
    expect_problem(http_post(daemon->url, "/zerosum", "[[1, 2, 3, 4, 5], [1, 2, 3, 4, 5]]"), 413,
                   "too_large", "--max-cells");
}

static void chunks_decide_the_length_whatever_content_length_says(void **state) {
    const test_daemon *daemon = fixture_start(state, NULL);
    char *body = body_of_game(200, 200, false, 1000);
    http_reply whole = http_post(daemon->url, "/zerosum", body);
    const http_request in_chunks = {.path = "/zerosum",
                                    .body = body,
                                    .headers =
                                        STRINGS("Transfer-Encoding: chunked", "Content-Length: 3")};
    http_reply chunked = http_send(daemon->url, &in_chunks);
    assert_string_equal(chunked.body, whole.body);
    expect_status(whole, 200);
    expect_status(chunked, 200);
    free(body);
}

static void a_large_body_is_refused_before_it_is_sent(void **state) {
    const test_daemon *daemon = fixture_start(state, STRINGS("--max-body=1M"));
    int wire = wire_open(daemon);
    wire_print(wire, "POST /zerosum HTTP/1.1\r\nHost: a\r\nContent-Length: 9000000000\r\n"
                     "Expect: 100-continue\r\n\r\n");
    char start[sizeof "HTTP/1.1 413"] = "";
    recv(wire, start, sizeof start - 1, MSG_PEEK);
    assert_string_equal(start, "HTTP/1.1 413");
    expect_problem(wire_reply(wire), 413, "too_large", "--max-body");
    expect_closed(wire);
}

static void a_client_that_reads_only_after_sending_sees_its_refusal(void **state) {
    const test_daemon *daemon = fixture_start(state, STRINGS("--max-body=1M"));
    expect_problem(wire_finish(post_easy_job(daemon, HUGE_BODY_SIZE)), 413, "too_large",
                   "--max-body");

    char *body = body_padded("", HUGE_BODY_SIZE);
    int wire = wire_open(daemon);
    dprintf(
        wire,
        "POST /zerosum HTTP/1.1\r\nHost: a\r\nExpect: 100-continue\r\nContent-Length: %d\r\n\r\n",
        HUGE_BODY_SIZE);
    assert_true(wire_print(wire, body));
    expect_problem(wire_finish(wire), 413, "too_large", "--max-body");

    wire = wire_open(daemon);
    dprintf(wire, "POST /zerosum HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n\r\n%x\r\n",
            HUGE_BODY_SIZE);
    assert_true(wire_print(wire, body) && wire_print(wire, "\r\n0\r\n\r\n"));
    expect_problem(wire_finish(wire), 413, "too_large", "--max-body");
    free(body);
    assert_near(http_metric(daemon->url, "saddle_memory_used_bytes"), 0, 0);
}

static void past_the_connection_limit_jobs_get_503_and_probes_200(void **state) {
    const test_daemon *daemon = fixture_start(state, STRINGS("--max-connections=2"));
    int first = wire_open(daemon);
    int second = wire_open(daemon);
    expect_problem(wire_finish(post_easy_job(daemon, 0)), 503, "busy", "--max-connections");
    expect_status(http_get(daemon->url, "/healthz"), 200);
    close(first);
    assert_true(http_await_metric(daemon->url, "saddle_connections", 2));
    expect_status(wire_finish(post_easy_job(daemon, 0)), 200);
    close(second);
}

static void a_crowd_of_silent_connections_does_not_shut_others_out(void **state) {
    const test_daemon *daemon = fixture_start(state, STRINGS("--max-connections=1"));
    int silent[200];
    for (size_t k = 0; k < sizeof silent / sizeof *silent; k++) {
        silent[k] = wire_open(daemon);
    }
    const http_request probe = {.path = "/healthz", .timeout = 30};
    expect_status(http_send(daemon->url, &probe), 200);
    for (size_t k = 0; k < sizeof silent / sizeof *silent; k++) {
        close(silent[k]);
    }
}

static void a_crowd_of_refused_uploads_does_not_shut_probes_out(void **state) {
    const test_daemon *daemon =
        fixture_start(state, STRINGS("--max-connections=1", "--min-upload-rate=0"));
    int holder = wire_open(daemon);
    int uploads[150];
    for (size_t k = 0; k < sizeof uploads / sizeof *uploads; k++) {
        uploads[k] = wire_announce(daemon, "/zerosum", HUGE_BODY_SIZE);
    }
    int probe = wire_open(daemon);
    wire_print(probe, "GET /healthz HTTP/1.1\r\nHost: a\r\n\r\n");
    /* Left alone, they could go on for 30 s, which is 300 rounds. */
    for (int round = 0; !wire_has_news(probe, 0.1); round++) {
        assert_true(round < 200);
        for (size_t k = 0; k < sizeof uploads / sizeof *uploads; k++) {
            wire_print(uploads[k], " ");
        }
    }
    expect_status(wire_finish(probe), 200);
    for (size_t k = 0; k < sizeof uploads / sizeof *uploads; k++) {
        expect_problem(wire_finish(uploads[k]), 503, "busy", "--max-connections");
    }
    close(holder);
}

/* Corked, the last bytes and the end of the stream travel in one segment. */
static int send_and_finish(const test_daemon *daemon, const char *text) {
    int wire = wire_open(daemon);
    const int yes = 1;
    setsockopt(wire, IPPROTO_TCP, TCP_CORK, &yes, sizeof yes);
    wire_print(wire, text);
    shutdown(wire, SHUT_WR);
    return wire;
}

static void a_client_that_has_finished_does_not_keep_its_place(void **state) {
    const test_daemon *daemon = fixture_start(state, STRINGS("--idle-timeout=300"));
    int answered = send_and_finish(daemon, "GET /healthz HTTP/1.1\r\nHost: a\r\n\r\n");
    expect_status(wire_reply(answered), 200);
    expect_closed(answered);
    expect_closed(send_and_finish(daemon, "GET /healthz HTTP/1.1\r\nHost:"));
    expect_closed(
        send_and_finish(daemon, "POST /solve HTTP/1.1\r\nHost: a\r\nContent-Length: 9\r\n\r\n[["));
    assert_true(http_await_metric(daemon->url, "saddle_connections", 1));
}

static void trickle_until_answered(int wire) {
    for (int sent = 0; !wire_has_news(wire, 0.02); sent++) {
        assert_true(sent < 900);
        wire_print(wire, "x");
    }
}

static void silent_and_trickling_clients_are_cut_off(void **state) {
    const test_daemon *daemon = fixture_start(state, STRINGS("--idle-timeout=1"));
    int idle = wire_open(daemon);
    int stalled = wire_announce(daemon, "/zerosum", 1000);
    int slow_body = wire_announce(daemon, "/zerosum", 1000);
    trickle_until_answered(slow_body);
    expect_problem(wire_finish(slow_body), 408, "request_timeout", "--min-upload-rate");
    expect_problem(wire_finish(stalled), 408, "request_timeout", "--idle-timeout");
    expect_closed(idle);

    int slow_headers = wire_open(daemon);
    wire_print(slow_headers, "GET /healthz HTTP/1.1\r\nHost: a\r\nX-Slow: ");
    trickle_until_answered(slow_headers);
    expect_status(wire_finish(slow_headers), 0);
}

static void a_steady_upload_and_a_long_job_outlast_the_idle_timeout(void **state) {
    const test_daemon *daemon =
        fixture_start(state, STRINGS("--idle-timeout=2", "--min-upload-rate=5"));
    int working = post_endless_job(daemon, 0, "\"time_limit\": 2.5");
    const char *game = ROCK_PAPER_SCISSORS;
    int steady = wire_announce(daemon, "/zerosum", strlen(game));
    for (const char *byte = game; *byte; byte++) {
        assert_false(wire_has_news(steady, 2.5 / (double)strlen(game)));
        wire_write(steady, byte, 1);
    }
    expect_status(wire_finish(steady), 200);
    expect_status(wire_finish(working), 200);
}

static void max_time_caps_the_time_limit(void **state) {
    const test_daemon *daemon = fixture_start(state, STRINGS("--max-time=1"));
    http_reply reply = wire_finish(post_endless_job(daemon, 0, "\"time_limit\": 300"));
    assert_true(json_is_false(json_object_get(reply.json, "complete")));
    expect_status(reply, 200);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        fixture_test(a_body_may_reach_the_limit_and_not_pass_it),
        fixture_test(chunks_decide_the_length_whatever_content_length_says),
        fixture_test(a_large_body_is_refused_before_it_is_sent),
        fixture_test(a_client_that_reads_only_after_sending_sees_its_refusal),
        fixture_test(past_the_connection_limit_jobs_get_503_and_probes_200),
        fixture_test(a_crowd_of_silent_connections_does_not_shut_others_out),
        fixture_test(a_crowd_of_refused_uploads_does_not_shut_probes_out),
        fixture_test(a_client_that_has_finished_does_not_keep_its_place),
        fixture_test(silent_and_trickling_clients_are_cut_off),
        fixture_test(a_steady_upload_and_a_long_job_outlast_the_idle_timeout),
        fixture_test(max_time_caps_the_time_limit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
