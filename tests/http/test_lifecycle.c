/* Starting, the commands that do not serve, and stopping. */
#include "tests/support/service_fixture.h"

#include "core/saddle.h"

#include <netinet/in.h>
#include <signal.h>

static void expect_command(const char *const flags[], int status, const char *mention) {
    char output[4096];
    assert_int_equal(daemon_run_command(flags, output, sizeof output), status);
    assert_contains(output, mention);
}

static void commands_and_bad_settings_end_with_a_message(void **state) {
    (void)state;
    expect_command(STRINGS("--help"), 0, "--max-body SIZE");
    expect_command(STRINGS("--version"), 0, "saddle " SADDLE_VERSION);
    expect_command(STRINGS("--max-body", "lots"), 2, "--max-body");
    expect_command(STRINGS("--port=0", "--api-key-file=tests/absent"), 1, "--api-key-file");
}

static void the_healthcheck_follows_the_daemon(void **state) {
    test_daemon *daemon = fixture_start(state, NULL);
    char port[32];
    snprintf(port, sizeof port, "--port=%u", daemon->port);
    expect_command(STRINGS("--healthcheck", port), 0, "");
    expect_command(STRINGS(port), 1, "--port");
    assert_int_equal(daemon_stop(daemon), 0);
    expect_command(STRINGS("--healthcheck", port), 1, "cannot reach");
}

static void it_listens_on_ipv6(void **state) {
    const struct sockaddr_in6 loopback = {.sin6_family = AF_INET6,
                                          .sin6_addr = IN6ADDR_LOOPBACK_INIT};
    int trial = socket(AF_INET6, SOCK_STREAM, 0);
    bool has_ipv6 = bind(trial, (const struct sockaddr *)&loopback, sizeof loopback) == 0;
    close(trial);
    if (!has_ipv6) {
        skip();
    }
    const test_daemon *daemon = fixture_start(state, STRINGS("--host", "::1"));
    assert_contains(daemon->url, "http://[::1]:");
    expect_status(http_post(daemon->url, "/zerosum", ROCK_PAPER_SCISSORS), 200);
}

static void begin_drain(const test_daemon *daemon) {
    kill(daemon->pid, SIGTERM);
    assert_true(http_await_metric(daemon->url, "saddle_draining", 1));
}

static void accepted_requests_finish_while_new_ones_are_refused(void **state) {
    test_daemon *daemon = fixture_start(state, STRINGS("--workers=1", "--drain=300"));
    int idle = wire_open(daemon);
    int uploading = wire_announce(daemon, "/zerosum", strlen(ROCK_PAPER_SCISSORS));
    int running = occupy(daemon, "saddle_workers_busy", 1);
    int waiting = post_easy_job(daemon, LARGE_BODY_SIZE);
    assert_true(http_await_metric(daemon->url, "saddle_queue_length", 1));
    begin_drain(daemon);

    expect_problem(http_get(daemon->url, "/readyz"), 503, "draining", "shutting down");
    expect_status(http_get(daemon->url, "/healthz"), 200);
    expect_problem(wire_finish(post_easy_job(daemon, 0)), 503, "draining", "shutting down");
    wire_print(uploading, ROCK_PAPER_SCISSORS);
    http_reply reply = wire_finish(uploading);
    assert_string_equal(http_header(&reply, "Connection"), "close");
    expect_status(reply, 200);
    close(running);
    expect_status(wire_finish(waiting), 200);
    assert_int_equal(daemon_wait(daemon), 0);
    close(idle);
}

static void what_outlasts_the_drain_gets_503(void **state) {
    test_daemon *daemon = fixture_start(state, STRINGS("--workers=1", "--drain=0.2"));
    int uploading = wire_announce(daemon, "/zerosum", LARGE_BODY_SIZE);
    int running = occupy(daemon, "saddle_workers_busy", 1);
    int waiting = occupy(daemon, "saddle_queue_length", 1);
    kill(daemon->pid, SIGTERM);
    expect_problem(wire_finish(running), 503, "draining", "shutting down");
    expect_problem(wire_finish(waiting), 503, "draining", "shutting down");
    expect_problem(wire_reply(uploading), 503, "draining", "shutting down");
    assert_int_equal(daemon_wait(daemon), 0);
    close(uploading);
}

static void a_daemon_that_stalls_in_the_drain_still_replies(void **state) {
    test_daemon *daemon = fixture_start(state, STRINGS("--workers=1", "--drain=0.5"));
    int running = occupy(daemon, "saddle_workers_busy", 1);
    int waiting = occupy(daemon, "saddle_queue_length", 1);
    kill(daemon->pid, SIGTERM);
    wire_has_news(running, 0.2);
    kill(daemon->pid, SIGSTOP);
    sleep(2);
    kill(daemon->pid, SIGCONT);
    expect_problem(wire_finish(running), 503, "draining", "shutting down");
    expect_problem(wire_finish(waiting), 503, "draining", "shutting down");
    assert_int_equal(daemon_wait(daemon), 0);
}

static void a_second_signal_ends_the_drain(void **state) {
    test_daemon *daemon = fixture_start(state, STRINGS("--drain=300"));
    int running = occupy(daemon, "saddle_workers_busy", 1);
    begin_drain(daemon);
    kill(daemon->pid, SIGTERM);
    expect_problem(wire_finish(running), 503, "draining", "shutting down");
    assert_int_equal(daemon_wait(daemon), 0);
}

static void an_idle_daemon_gives_a_balancer_notice(void **state) {
    test_daemon *daemon = fixture_start(state, NULL);
    double signalled = saddle_now();
    kill(daemon->pid, SIGTERM);
    assert_int_equal(daemon_wait(daemon), 0);
    assert_at_most(1, saddle_now() - signalled);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(commands_and_bad_settings_end_with_a_message),
        fixture_test(the_healthcheck_follows_the_daemon),
        fixture_test(it_listens_on_ipv6),
        fixture_test(accepted_requests_finish_while_new_ones_are_refused),
        fixture_test(what_outlasts_the_drain_gets_503),
        fixture_test(a_daemon_that_stalls_in_the_drain_still_replies),
        fixture_test(a_second_signal_ends_the_drain),
        fixture_test(an_idle_daemon_gives_a_balancer_notice),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
