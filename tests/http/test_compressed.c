/* Compressed bodies meet the limits on size, memory and time as what they hold would. */
#include "tests/support/service_fixture.h"

#define ZLIB_CONST
#include <zlib.h>

enum {
    MEGABYTE = 1 << 20,
    WITH_GZIP_HEADER = 16
};

/* Posts `text`, padded to `size` and then compressed. Returns the connection. */
static int post_gzip(const test_daemon *daemon, const char *path, const char *text, size_t size) {
    char *plain = body_padded(text, size);
    Bytef *packed = malloc(size);
    z_stream stream = {.next_in = (const Bytef *)plain,
                       .avail_in = (uInt)size,
                       .next_out = packed,
                       .avail_out = (uInt)size};
    deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, MAX_WBITS + WITH_GZIP_HEADER, MAX_MEM_LEVEL,
                 Z_DEFAULT_STRATEGY);
    assert_int_equal(deflate(&stream, Z_FINISH), Z_STREAM_END);
    int wire = wire_open(daemon);
    dprintf(wire,
            "POST %s HTTP/1.1\r\nHost: a\r\nContent-Encoding: gzip\r\nContent-Length: %lu\r\n\r\n",
            path, stream.total_out);
    assert_true(wire_write(wire, packed, stream.total_out));
    deflateEnd(&stream);
    free(packed);
    free(plain);
    return wire;
}

static http_reply reply_to_inflated(const test_daemon *daemon, size_t size) {
    return wire_finish(post_gzip(daemon, "/zerosum", ROCK_PAPER_SCISSORS, size));
}

static void the_inflated_size_obeys_max_body(void **state) {
    const test_daemon *daemon = fixture_start(state, STRINGS("--max-body=1M"));
    expect_status(reply_to_inflated(daemon, MEGABYTE), 200);
    expect_problem(reply_to_inflated(daemon, MEGABYTE + 1), 413, "too_large", "--max-body");
}

/* Both bodies are small enough for the quick lane, whose share is 1M. */
static void the_inflated_size_is_charged(void **state) {
    const test_daemon *daemon = fixture_start(state, STRINGS("--memory=8M"));
    expect_status(reply_to_inflated(daemon, (size_t)3 * MEGABYTE), 200);
    expect_problem(reply_to_inflated(daemon, (size_t)9 * MEGABYTE), 413, "too_large", "--memory");
    assert_true(http_await_metric(daemon->url, "saddle_memory_used_bytes", 0));
}

static void a_compressed_time_limit_holds_in_the_queue(void **state) {
    const test_daemon *daemon = fixture_start(state, STRINGS("--workers=1"));
    int running = occupy(daemon, "saddle_workers_busy", 1);
    char *brief = body_of_endless_job("\"time_limit\": 2");
    char *patient = body_of_endless_job("\"time_limit\": 300");
    int short_body = post_gzip(daemon, "/enumerate", patient, MEGABYTE);
    int long_body = post_gzip(daemon, "/enumerate", patient, (size_t)4 * MEGABYTE);
    expect_problem(wire_finish(post_gzip(daemon, "/enumerate", brief, MEGABYTE)), 422, "time_limit",
                   "waited");
    /* The endpoint's default of 5 s passes meanwhile. */
    assert_false(wire_has_news(long_body, 3.5));
    assert_false(wire_has_news(short_body, 0));
    close(short_body);
    close(long_body);
    close(running);
    free(brief);
    free(patient);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        fixture_test(the_inflated_size_obeys_max_body),
        fixture_test(the_inflated_size_is_charged),
        fixture_test(a_compressed_time_limit_holds_in_the_queue),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
