/* The real binary over loopback: its request rate, its workers, and its ways under overload. */
#include "core/saddle.h"
#include "tests/bench/harness.h"
#include "tests/support/bodies.h"
#include "tests/support/wire.h"

#include <math.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    TRIES = 3,
    WORKER_TRIES = 10,
    FLOOD_CLIENTS = 14,
    LATENCY_SAMPLES = 1000,
    JUNK_SIZE = 100000000
};

static void stop(test_daemon *daemon) {
    bench_check(daemon_stop(daemon) == 0, "the daemon did not exit with 0");
}

/* ---- Small requests under wrk ---- */

static double wrk_rate(const test_daemon *daemon, const char *path, const char *script_flag) {
    bench_text command = bench_format("wrk --threads 1 --connections 64 --duration 2s %s %s%s",
                                      script_flag, daemon->url, path);
    FILE *output = popen(command.text, "r");
    bench_require(output != NULL, "wrk");
    char report[4096] = "";
    bool ran = fread(report, 1, sizeof report - 1, output) > 0;
    ran &= pclose(output) == 0;
    const char *rate = strstr(report, "Requests/sec:");
    bench_check(ran && rate && !strstr(report, "Non-2xx") && !strstr(report, "Socket errors"),
                "wrk on %s: %s", path, report);
    return rate ? strtod(rate + strlen("Requests/sec:"), NULL) : NAN;
}

static void compare_request_rates(const char *name) {
    test_daemon daemon = daemon_start(NULL);
    double probes = 0;
    double games = 0;
    for (int k = 0; k < TRIES; k++) {
        probes = fmax(probes, wrk_rate(&daemon, "/healthz", ""));
        games = fmax(games, wrk_rate(&daemon, "/zerosum", "--script tests/bench/small_game.lua"));
    }
    bench_row(
        name,
        bench_format("%.0f%% (%.0f/s against %.0f/s)", 100 * games / probes, games, probes).text,
        "≥ 40% of /healthz", games >= 0.4 * probes);
    stop(&daemon);
}

/* ---- Two workers ---- */

static double seconds_for_two_solves(const test_daemon *daemon, const char *body) {
    double start = saddle_now();
    int wires[2];
    for (int w = 0; w < 2; w++) {
        wires[w] = wire_post(daemon, "/approx?time_limit=300", body);
    }
    for (int w = 0; w < 2; w++) {
        http_reply reply = wire_finish(wires[w]);
        bench_check(reply.status == 200, "/approx: %ld %.200s", reply.status, reply.body);
        http_clear(&reply);
    }
    return saddle_now() - start;
}

/* The two take turns, so that a slow spell of the machine falls on both. */
static void compare_worker_counts(const char *name) {
    char *body = body_of_game(1000, 1000, true, 1000000);
    test_daemon single = daemon_start(STRINGS("--workers=1"));
    test_daemon pair = daemon_start(STRINGS("--workers=2"));
    double one = 0;
    double two = 0;
    for (int k = 0; k < WORKER_TRIES; k++) {
        one += seconds_for_two_solves(&single, body) / WORKER_TRIES;
        two += seconds_for_two_solves(&pair, body) / WORKER_TRIES;
    }
    stop(&single);
    stop(&pair);
    bench_row(name,
              bench_format("%.2f× (%s against %s)", one / two, bench_duration(two).text,
                           bench_duration(one).text)
                  .text,
              "≥ 1.7× one worker", one >= 1.7 * two);
    free(body);
}

/* ---- Overload ---- */

/* More clients than two workers and four places can hold, each sending one game without end. */
typedef struct {
    const char *url, *path;
    char *body;
    pthread_t clients[FLOOD_CLIENTS];
    atomic_bool done;
    atomic_uint refused, wrong;
} flood;

static void *keep_flooding(void *context) {
    flood *load = context;
    while (!load->done) {
        http_reply reply = http_post(load->url, load->path, load->body);
        bool refused = reply.status == 503 && *http_header(&reply, "Retry-After");
        load->refused += refused;
        load->wrong +=
            !refused && reply.status != 200 && strcmp(http_text(&reply, "code"), "time_limit") != 0;
        http_clear(&reply);
        usleep(5000);
    }
    return NULL;
}

static void flood_start(flood *load, const char *url, const char *path, size_t actions) {
    *load = (flood){.url = url, .path = path, .body = body_of_game(actions, actions, true, 1000)};
    for (size_t k = 0; k < FLOOD_CLIENTS; k++) {
        bench_require(pthread_create(&load->clients[k], NULL, keep_flooding, load) == 0,
                      "a thread");
    }
    bench_check(http_await_metric(url, "saddle_queue_length", 4), "the queue did not fill");
}

static void flood_stop(flood *load) {
    load->done = true;
    for (size_t k = 0; k < FLOOD_CLIENTS; k++) {
        pthread_join(load->clients[k], NULL);
    }
    bench_check(load->refused > 0 && load->wrong == 0, "%s: %u replies of 503, and %u wrong ones",
                load->path, load->refused, load->wrong);
    free(load->body);
}

static double small_request_p99(const char *url) {
    double seconds[LATENCY_SAMPLES];
    for (size_t k = 0; k < LATENCY_SAMPLES; k++) {
        http_reply reply = http_post(url, "/zerosum", ROCK_PAPER_SCISSORS);
        bench_check(reply.status == 200, "a small request got %ld", reply.status);
        seconds[k] = reply.seconds;
        http_clear(&reply);
        usleep(1000);
    }
    bench_median(seconds, LATENCY_SAMPLES); /* which sorts them */
    return seconds[LATENCY_SAMPLES * 99 / 100];
}

static void measure_overload(const char *name, const char *path, size_t actions) {
    test_daemon daemon = daemon_start(STRINGS("--workers=2", "--queue=4"));
    flood load;
    flood_start(&load, daemon.url, path, actions);
    double p99 = small_request_p99(daemon.url);
    flood_stop(&load);
    bench_row(name,
              bench_format("%s; %u others got 503", bench_duration(p99).text, load.refused).text,
              "< 50 ms", p99 < 0.05);
    stop(&daemon);
}

/* ---- Junk ---- */

static void measure_junk(const char *name, const char *start, const char *unit) {
    char *body = body_padded(start, JUNK_SIZE);
    for (size_t at = strlen(start), size = strlen(unit), k = 0; at < JUNK_SIZE; at++, k++) {
        body[at] = unit[k % size];
    }
    test_daemon daemon = daemon_start(NULL);
    size_t before = daemon_memory(&daemon, "VmRSS");
    http_reply reply = http_post(daemon.url, "/classify", body);
    double growth = (double)(daemon_memory(&daemon, "VmHWM") - before) / JUNK_SIZE;
    bench_check(reply.status == 400 || reply.status == 413, "%s: %ld", name, reply.status);
    bench_row(name,
              bench_format("%ld in %s, %.2f× the body", reply.status,
                           bench_duration(reply.seconds).text, growth)
                  .text,
              "≤ 1 s, ≤ 1.2× the body", reply.seconds <= 1 && growth <= 1.2);
    http_clear(&reply);
    stop(&daemon);
    free(body);
}

int main(int argc, char **argv) {
    static const struct {
        const char *name, *path;
        size_t actions;
    } floods[] = {
        {"3×3 p99 in overload from /approx 1500×1500", "/approx", 1500},
        {"3×3 p99 in overload from /enumerate 30×30", "/enumerate", 30},
    };
    static const struct {
        const char *name, *start, *unit;
    } junk[] = {
        {"100 MB of junk: `[[[`", "", "["},
        {"100 MB of junk: `{}{}`", "", "{}"},
        {"100 MB of junk: `{\"A\":[[[`", "{\"A\":", "["},
        {"100 MB of junk: `{\"A\":[[{},{},`", "{\"A\":[[", "{},"},
    };
    const char *rates = "3×3 /zerosum under wrk, keep-alive";
    const char *workers = "Two /approx 1000×1000 on two workers";

    bench_begin(argc, argv);
    bench_table("The service");
    if (bench_wants(rates)) {
        compare_request_rates(rates);
    }
    if (bench_wants(workers)) {
        compare_worker_counts(workers);
    }
    for (size_t k = 0; k < sizeof floods / sizeof *floods; k++) {
        if (bench_wants(floods[k].name)) {
            measure_overload(floods[k].name, floods[k].path, floods[k].actions);
        }
    }
    for (size_t k = 0; k < sizeof junk / sizeof *junk; k++) {
        if (bench_wants(junk[k].name)) {
            measure_junk(junk[k].name, junk[k].start, junk[k].unit);
        }
    }
    return bench_end();
}
