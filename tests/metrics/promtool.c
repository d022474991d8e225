/* Prometheus's own checker on a real scrape. */
#include "tests/support/service_fixture.h"

static int promtool_status(const char *text) {
    FILE *promtool = popen("promtool check metrics", "w");
    assert_non_null(promtool);
    fputs(text, promtool);
    return pclose(promtool);
}

static void promtool_accepts_the_metrics(void **state) {
    const char *url = fixture_start(state, NULL)->url;
    expect_status(http_post(url, "/zerosum", ROCK_PAPER_SCISSORS), 200);
    expect_status(http_post(url, "/approx", "{"), 400);
    expect_status(http_get(url, "/%22%5C%0A"), 404);
    http_reply scrape = http_get(url, "/metrics");
    assert_contains(scrape.body, "saddle_request_duration_seconds_bucket{");
    assert_int_equal(promtool_status(scrape.body), 0);
    expect_status(scrape, 200);
}

int main(void) {
    const struct CMUnitTest tests[] = {fixture_test(promtool_accepts_the_metrics)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
