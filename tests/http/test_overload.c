/* The queue, the quick lane, deadlines, and clients that leave. */
#include "tests/support/service_fixture.h"

#include <sys/socket.h>

static const char BUSY[] = "saddle_workers_busy";
static const char QUEUED[] = "saddle_queue_length";

static void a_full_queue_refuses_large_jobs_and_not_small_ones(void **state) {
    const test_daemon *daemon = fixture_start(state, STRINGS("--workers=1", "--queue=1"));
    int begun_earlier = wire_announce(daemon, "/zerosum", LARGE_BODY_SIZE);
    int running = occupy(daemon, BUSY, 1);
    int waiting = post_easy_job(daemon, LARGE_BODY_SIZE);
    assert_true(http_await_metric(daemon->url, QUEUED, 1));

    expect_problem(wire_finish(wire_announce(daemon, "/zerosum", LARGE_BODY_SIZE)), 503, "busy",
                   "--queue");
    char *body = body_padded(ROCK_PAPER_SCISSORS, LARGE_BODY_SIZE);
    wire_print(begun_earlier, body);
    free(body);
    expect_problem(wire_finish(begun_earlier), 503, "busy", "--queue");
    expect_problem(wire_finish(post_endless_job(daemon, 0, "\"time_limit\": 300")), 503, "busy",
                   "--queue");
    expect_status(wire_finish(post_easy_job(daemon, 0)), 200);
    expect_status(http_get(daemon->url, "/readyz"), 200);

    close(running);
    expect_status(wire_finish(waiting), 200);
}

static void small_jobs_that_take_long_move_out_of_the_quick_lane(void **state) {
    const test_daemon *daemon = fixture_start(state, STRINGS("--workers=1"));
    int slow[4];
    for (size_t k = 0; k < 4; k++) {
        slow[k] = post_endless_job(daemon, 0, "\"time_limit\": 300");
    }
    assert_true(http_await_metric(daemon->url, QUEUED, 3));
    expect_status(wire_finish(post_easy_job(daemon, 0)), 200);
    for (size_t k = 0; k < 4; k++) {
        close(slow[k]);
    }
    assert_true(http_await_metric(daemon->url, BUSY, 0));
}

static void a_deadline_passes_in_the_queue(void **state) {
    const test_daemon *daemon = fixture_start(state, STRINGS("--workers=1"));
    int running = occupy(daemon, BUSY, 1);
    int patient = occupy(daemon, QUEUED, 1);
    expect_problem(wire_finish(post_endless_job(daemon, LARGE_BODY_SIZE, "\"time_limit\": 0.1")),
                   422, "time_limit", "waited");
    assert_near(http_metric(daemon->url, QUEUED), 1, 0);
    close(patient);
    close(running);
}

static void a_client_that_leaves_frees_its_place_and_its_memory(void **state) {
    const test_daemon *daemon = fixture_start(state, STRINGS("--workers=1"));
    int running = occupy(daemon, BUSY, 1);
    close(occupy(daemon, QUEUED, 1));
    assert_true(http_await_metric(daemon->url, QUEUED, 0));
    close(running);
    assert_true(http_await_metric(daemon->url, BUSY, 0));
    assert_true(http_await_metric(
        daemon->url,
        "saddle_requests_total{endpoint=\"/enumerate\",status=\"499\",code=\"client_left\"}", 2));
    assert_near(http_metric(daemon->url, "saddle_memory_used_bytes"), 0, 0);
}

static void a_half_closed_client_gets_its_reply(void **state) {
    const test_daemon *daemon = fixture_start(state, NULL);
    int quick = post_easy_job(daemon, 0);
    shutdown(quick, SHUT_WR);
    expect_status(wire_finish(quick), 200);
    int slow = post_endless_job(daemon, 0, "\"time_limit\": 1");
    shutdown(slow, SHUT_WR);
    expect_status(wire_finish(slow), 200);
}

static void a_half_closed_client_that_then_leaves_is_noticed(void **state) {
    const test_daemon *daemon = fixture_start(state, NULL);
    int wire = occupy(daemon, BUSY, 1);
    shutdown(wire, SHUT_WR);
    char interim[256] = "";
    assert_true(recv(wire, interim, sizeof interim - 1, 0) > 0);
    assert_contains(interim, "HTTP/1.1 100");
    close(wire);
    assert_true(http_await_metric(daemon->url, BUSY, 0));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        fixture_test(a_full_queue_refuses_large_jobs_and_not_small_ones),
        fixture_test(small_jobs_that_take_long_move_out_of_the_quick_lane),
        fixture_test(a_deadline_passes_in_the_queue),
        fixture_test(a_client_that_leaves_frees_its_place_and_its_memory),
        fixture_test(a_half_closed_client_gets_its_reply),
        fixture_test(a_half_closed_client_that_then_leaves_is_noticed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
