/* HTTP/1.1 at its edges: where a body ends, request targets, and the headers of early replies. */
#include "tests/support/service_fixture.h"

#include <time.h>

#define SECOND_REQUEST "GET /readyz HTTP/1.1\r\nHost: a\r\n\r\n"

/* The reply to `text`, after which the connection must end without another. */
static http_reply only_reply(const test_daemon *daemon, const char *text) {
    int wire = wire_open(daemon);
    wire_print(wire, text);
    http_reply reply = wire_reply(wire);
    expect_status(wire_finish(wire), 0);
    return reply;
}

static void a_body_of_doubtful_length_ends_the_connection(void **state) {
    const test_daemon *daemon = fixture_start(state, NULL);
    static const char *const doubtful[] = {
        "Content-Length: 5\r\nContent-Length: 38",
        "Content-Length: 38\r\ncontent-length: 5",
        "Content-Length: 0\r\nContent-Length: 5",
        "Content-Length: 5\r\nContent-Length: +5",
        "Content-Length: 5, 38",
        "Content-Length : 5",
        "Transfer-Encoding: gzip, chunked",
        "Transfer-Encoding: identity\r\nContent-Length: 5",
        "Host: b\r\nContent-Length: 5",
    };
    for (const char *const *start = STRINGS("POST /zerosum", "GET /healthz", "OPTIONS /"); *start;
         start++) {
        for (size_t k = 0; k < sizeof doubtful / sizeof *doubtful; k++) {
            char text[256];
            snprintf(text, sizeof text, "%s HTTP/1.1\r\nHost: a\r\n%s\r\n\r\n[[1]]" SECOND_REQUEST,
                     *start, doubtful[k]);
            /* Which of them libmicrohttpd answers itself depends on its version. */
            int wire = wire_open(daemon);
            wire_print(wire, text);
            expect_status(wire_reply(wire), 400);
            http_reply next = wire_finish(wire);
            assert_int_not_equal(next.status, 200);
            http_clear(&next);
        }
    }
    assert_true(isnan(
        http_metric(daemon->url, "saddle_request_duration_seconds_count{endpoint=\"/readyz\"}")));
}

static void the_refusal_names_the_header(void **state) {
    const test_daemon *daemon = fixture_start(state, NULL);
    expect_problem(only_reply(daemon, "POST /zerosum HTTP/1.1\r\nHost: a\r\nContent-Length: 5\r\n"
                                      "Content-Length: 38\r\n\r\n[[1]]" SECOND_REQUEST),
                   400, "malformed_body", "Content-Length");
    expect_problem(only_reply(daemon,
                              "POST /zerosum HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n"
                              "Transfer-Encoding: gzip\r\n\r\n0\r\n\r\n" SECOND_REQUEST),
                   400, "malformed_body", "Transfer-Encoding");
}

static void a_length_that_is_repeated_is_accepted(void **state) {
    int wire = wire_open(fixture_start(state, NULL));
    wire_print(wire, "POST /zerosum HTTP/1.1\r\nHost: a\r\nContent-Length: 5\r\n"
                     "Content-Length: 5\r\n\r\n[[1]]" SECOND_REQUEST);
    expect_status(wire_reply(wire), 200);
    expect_status(wire_finish(wire), 200);
}

static void chunks_with_a_length_are_answered_and_end_the_connection(void **state) {
    expect_status(only_reply(fixture_start(state, NULL),
                             "POST /zerosum HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n"
                             "Content-Length: 48\r\n\r\n5\r\n[[1]]\r\n0\r\n\r\n" SECOND_REQUEST),
                  200);
}

static void a_target_may_be_a_whole_url(void **state) {
    int wire = wire_open(fixture_start(state, NULL));
    wire_ask(wire, "http://localhost:80/classify?include_game=true", ROCK_PAPER_SCISSORS);
    http_reply reply = wire_reply(wire);
    assert_non_null(json_object_get(reply.json, "game"));
    expect_status(reply, 200);
    wire_print(wire, "GET HTTPS://localhost HTTP/1.1\r\nHost: localhost\r\n\r\n");
    reply = wire_reply(wire);
    assert_contains(reply.body, "<title>");
    expect_status(reply, 200);
    wire_ask(wire, "/http://localhost/classify", ROCK_PAPER_SCISSORS);
    expect_status(wire_finish(wire), 404);
}

static void an_early_refusal_has_a_date(void **state) {
    const test_daemon *daemon = fixture_start(state, NULL);
    time_t before = time(NULL);
    http_reply reply = wire_finish(wire_announce(daemon, "/zerosum", 1U << 30));
    struct tm date = {0};
    assert_non_null(strptime(http_header(&reply, "Date"), "%a, %d %b %Y %T GMT", &date));
    assert_in_range(timegm(&date), before, time(NULL));
    expect_status(reply, 413);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        fixture_test(a_body_of_doubtful_length_ends_the_connection),
        fixture_test(the_refusal_names_the_header),
        fixture_test(a_length_that_is_repeated_is_accepted),
        fixture_test(chunks_with_a_length_are_answered_and_end_the_connection),
        fixture_test(a_target_may_be_a_whole_url),
        fixture_test(an_early_refusal_has_a_date),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
