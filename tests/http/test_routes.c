/* Paths, methods, embedded files and query strings. */
#include "tests/support/service_fixture.h"

#include <glob.h>

static void probes_answer_get_and_head_on_one_connection(void **state) {
    const test_daemon *daemon = fixture_start(state, NULL);
    int wire = wire_open(daemon);
    wire_print(
        wire,
        "GET /healthz HTTP/1.1\r\nHost: a\r\n\r\nGET /readyz?x=1 HTTP/1.1\r\nHost: a\r\n\r\n");
    expect_status(wire_reply(wire), 200);
    expect_status(wire_finish(wire), 200);
    http_reply head = http_send(daemon->url, &(http_request){.method = "HEAD", .path = "/healthz"});
    assert_int_equal(head.body_size, 0);
    expect_status(head, 200);
}

static void wrong_paths_and_methods_say_what_is_right(void **state) {
    const char *url = fixture_start(state, NULL)->url;
    expect_problem(http_get(url, "/nowhere"), 404, "not_found", "/zerosum");
    expect_problem(http_get(url, "/assets/../Makefile"), 404, "not_found", "/openapi.yaml");
    expect_problem(http_post(url, "/healthz", "{}"), 405, "method_not_allowed", "GET");
    http_reply reply = http_get(url, "/zerosum");
    assert_string_equal(http_header(&reply, "Allow"), "POST, OPTIONS");
    expect_problem(reply, 405, "method_not_allowed", "POST");
}

static void expect_file(const char *url, const char *path, const char *file, const char *type) {
    http_reply reply = http_get(url, path);
    char *bytes = malloc(reply.body_size + 1);
    FILE *source = fopen(file, "rb");
    assert_int_equal(fread(bytes, 1, reply.body_size + 1, source), reply.body_size);
    assert_memory_equal(bytes, reply.body, reply.body_size);
    fclose(source);
    free(bytes);
    assert_contains(http_header(&reply, "Content-Type"), type);
    assert_contains(http_header(&reply, "Content-Security-Policy"), "default-src 'none'");
    assert_string_equal(http_header(&reply, "X-Content-Type-Options"), "nosniff");
    assert_string_equal(http_header(&reply, "Cache-Control"), "no-cache");

    char known[128];
    snprintf(known, sizeof known, "If-None-Match: %s", http_header(&reply, "ETag"));
    expect_status(http_send(url, &(http_request){.path = path, .headers = STRINGS(known)}), 304);
    expect_status(reply, 200);
}

static void expect_assets(const char *url, const char *pattern, const char *type) {
    glob_t files;
    assert_int_equal(glob(pattern, 0, NULL, &files), 0);
    for (size_t k = 0; k < files.gl_pathc; k++) {
        char path[256];
        snprintf(path, sizeof path, "/assets%s", strrchr(files.gl_pathv[k], '/'));
        expect_file(url, path, files.gl_pathv[k], type);
    }
    globfree(&files);
}

static void embedded_files_match_their_sources(void **state) {
    const char *url = fixture_start(state, NULL)->url;
    expect_file(url, "/openapi.yaml", "openapi.yaml", "application/yaml");
    expect_file(url, "/", "server/web/index.html", "text/html");
    expect_assets(url, "server/web/*.js", "text/javascript");
    expect_assets(url, "server/web/*.css", "text/css");
    expect_assets(url, "server/web/*.svg", "image/svg+xml");
    const http_request stale = {.path = "/", .headers = STRINGS("If-None-Match: \"older\"")};
    expect_status(http_send(url, &stale), 200);
}

static void a_get_with_a_body_is_served_like_any_other(void **state) {
    int wire = wire_open(fixture_start(state, NULL));
    wire_print(
        wire,
        "GET /openapi.yaml HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n");
    expect_status(wire_reply(wire), 200);
    char *endless = body_padded("", LARGE_BODY_SIZE);
    dprintf(wire,
            "GET /healthz HTTP/1.1\r\nHost: a\r\nTransfer-Encoding: chunked\r\n\r\nffffff\r\n%s",
            endless);
    free(endless);
    expect_status(wire_finish(wire), 200);
}

static void the_query_reaches_the_api_whole_or_not_at_all(void **state) {
    const char *url = fixture_start(state, NULL)->url;
    const char *game = ROCK_PAPER_SCISSORS;
    http_reply reply = http_post(url, "/classify?&include%5Fgame=true&", game);
    assert_non_null(json_object_get(reply.json, "game"));
    expect_status(reply, 200);
    expect_problem(http_post(url, "/classify?time_limit=1%00x", game), 400, "invalid_option",
                   "%00");
    char path[512] = "/classify?";
    for (char *end = path + strlen(path); end < path + 200;) {
        end = stpcpy(end, "a=1&");
    }
    expect_problem(http_post(url, path, game), 400, "invalid_option", "parameters");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        fixture_test(probes_answer_get_and_head_on_one_connection),
        fixture_test(wrong_paths_and_methods_say_what_is_right),
        fixture_test(embedded_files_match_their_sources),
        fixture_test(a_get_with_a_body_is_served_like_any_other),
        fixture_test(the_query_reaches_the_api_whole_or_not_at_all),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
