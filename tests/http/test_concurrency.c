/* Many kinds of client at once on a cramped daemon. CI runs this under ThreadSanitizer too. */
#include "tests/support/games.h"
#include "tests/support/service_fixture.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>

enum {
    CLIENTS = 6,
    ROUNDS = 25
};

/* A request with the reply that it got from an idle daemon. */
typedef struct {
    const char *path;
    char *body;
    http_reply alone;
} sample;

typedef struct {
    const test_daemon *daemon;
    sample *samples;
    size_t sample_count;
    atomic_uint seeds, answered, wrong;
} fixture;

static void ask_and_compare(fixture *shared, const sample *asked) {
    http_reply reply = http_post(shared->daemon->url, asked->path, asked->body);
    if (reply.status == asked->alone.status && strcmp(reply.body, asked->alone.body) == 0) {
        shared->answered++;
    } else if (strcmp(http_text(&reply, "code"), "busy") != 0) {
        fprintf(stderr, "%s: %ld %.200s\n", asked->path, reply.status, reply.body);
        shared->wrong++;
    }
    http_clear(&reply);
}

static void misbehave(const test_daemon *daemon, random_stream *stream) {
    size_t size = random_below(stream, 2) * LARGE_BODY_SIZE;
    int wire = random_below(stream, 3) == 0
                   ? wire_announce(daemon, "/zerosum", 1 + 30 * size)
                   : post_endless_job(daemon, size, "\"time_limit\": 0.05");
    wire_has_news(wire, 0.08 * random_uniform(stream));
    close(wire);
    http_metric(daemon->url, "saddle_queue_length");
}

static void *act_as_client(void *context) {
    fixture *shared = context;
    random_stream stream = {++shared->seeds};
    for (size_t round = 0; round < test_rounds(ROUNDS); round++) {
        if (random_below(&stream, 4) == 0) {
            misbehave(shared->daemon, &stream);
        } else {
            ask_and_compare(shared, &shared->samples[random_below(&stream, shared->sample_count)]);
        }
    }
    return NULL;
}

static void every_reply_is_the_one_that_an_idle_daemon_gives(void **state) {
    const test_daemon *daemon =
        fixture_start(state, STRINGS("--workers=2", "--queue=2", "--memory=12M"));
    sample samples[] = {
        {.path = "/zerosum", .body = body_of_game(3, 3, false, 10)},
        {.path = "/zerosum", .body = body_of_game(130, 130, false, 1000)},
        {.path = "/zerosum", .body = body_of_game(4, 4, true, 10)},
        {.path = "/zerosum?exact=true", .body = body_of_game(12, 12, false, 1000)},
        {.path = "/approx", .body = body_of_game(5, 5, true, 3)},
        {.path = "/approx", .body = body_of_game(50, 50, true, 1000)},
        {.path = "/solve?time_limit=100", .body = body_of_game(15, 15, true, 1000)},
        {.path = "/enumerate?time_limit=100", .body = body_of_game(6, 6, true, 5)},
        {.path = "/classify", .body = body_of_game(400, 400, true, 10)},
        {.path = "/classify", .body = body_padded("{\"A\": [[1], []]}", 4 << 20)},
    };
    fixture shared = {daemon, samples, .sample_count = sizeof samples / sizeof *samples};
    for (size_t k = 0; k < shared.sample_count; k++) {
        samples[k].alone = http_post(daemon->url, samples[k].path, samples[k].body);
        assert_in_range(samples[k].alone.status, 200, 422);
    }

    pthread_t clients[CLIENTS];
    for (size_t k = 0; k < CLIENTS; k++) {
        assert_int_equal(pthread_create(&clients[k], NULL, act_as_client, &shared), 0);
    }
    for (size_t k = 0; k < CLIENTS; k++) {
        pthread_join(clients[k], NULL);
    }
    assert_int_equal(shared.wrong, 0);
    assert_true(shared.answered > 0);
    assert_true(http_await_metric(daemon->url, "saddle_memory_used_bytes", 0));
    assert_true(http_await_metric(daemon->url, "saddle_workers_busy", 0));
    for (size_t k = 0; k < shared.sample_count; k++) {
        http_clear(&samples[k].alone);
        free(samples[k].body);
    }
}

static void a_drain_reaches_jobs_in_every_lane(void **state) {
    test_daemon *daemon = fixture_start(state, STRINGS("--workers=2", "--drain=0"));
    int wires[4 * CLIENTS];
    for (size_t k = 0; k < sizeof wires / sizeof *wires; k++) {
        wires[k] = post_endless_job(daemon, k % 2 * LARGE_BODY_SIZE, "\"time_limit\": 300");
    }
    assert_true(http_await_metric(daemon->url, "saddle_workers_busy", 2));
    kill(daemon->pid, SIGTERM);
    for (size_t k = 0; k < sizeof wires / sizeof *wires; k++) {
        expect_problem(wire_finish(wires[k]), 503, "draining", "shutting down");
    }
    assert_int_equal(daemon_wait(daemon), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        fixture_test(every_reply_is_the_one_that_an_idle_daemon_gives),
        fixture_test(a_drain_reaches_jobs_in_every_lane),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
