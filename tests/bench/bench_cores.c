/* What one client gains from a second core that is idle, and from sending games as a batch. */
#include "core/base/random.h"
#include "core/saddle.h"
#include "tests/bench/harness.h"
#include "tests/support/bodies.h"
#include "tests/support/client.h"

#include <curl/curl.h>
#include <math.h>
#include <string.h>

enum {
    TRIES = 7,
    BATCH_GAMES = 100000,
    SINGLE_GAMES = 10000,
    SMALL_ORDER = 5,
    NPY_HEADER = 118 /* so that the payoffs start at byte 128 */
};

static const double CORE_GAIN = 1.6;
static const double BATCH_GAIN = 15;

/* One game a line, with payoffs in [0, 1) to this many digits. Free it. */
static char *json_lines(size_t games, size_t order, int digits) {
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    random_stream draws = {1};
    for (size_t game = 0; game < games; game++) {
        for (size_t k = 0; k < order * order; k++) {
            const char *before = k == 0 ? "{\"A\":[[" : k % order == 0 ? "],[" : ",";
            fprintf(stream, "%s%.*g", before, digits, random_uniform(&draws));
        }
        fputs("]]}\n", stream);
    }
    bench_require(fclose(stream) == 0, "a body");
    return text;
}

/* The games of json_lines with all their digits, as a .npy of shape (games, order, order). */
static char *npy_of(size_t games, size_t order, size_t *size) {
    char *bytes = NULL;
    FILE *stream = open_memstream(&bytes, size);
    bench_text header =
        bench_format("{'descr': '<f8', 'fortran_order': False, 'shape': (%zu, %zu, %zu), }", games,
                     order, order);
    fprintf(stream, "\x93NUMPY\x01%c%c%c%-*s\n", 0, NPY_HEADER, 0, NPY_HEADER - 1, header.text);
    random_stream draws = {1};
    for (size_t k = 0; k < games * order * order; k++) {
        fwrite(&(double){random_uniform(&draws)}, sizeof(double), 1, stream);
    }
    bench_require(fclose(stream) == 0, "a body");
    return bytes;
}

/* ---- An idle core ---- */

/* The two services take turns, so that a slow spell of the machine falls on both. */
static void compare_core_counts(const char *name, const char *path, char *body, bool has_target) {
    test_daemon daemons[2] = {daemon_start(STRINGS("--workers=1")),
                              daemon_start(STRINGS("--workers=2"))};
    double seconds[2][TRIES];
    for (size_t k = 0; k < TRIES; k++) {
        http_reply replies[2];
        for (size_t d = 0; d < 2; d++) {
            replies[d] = http_post(daemons[d].url, path, body);
            seconds[d][k] = replies[d].seconds;
        }
        bench_check(replies[0].status == 200 && strcmp(replies[0].body, replies[1].body) == 0,
                    "%s: the replies differ, or are no answer", name);
        http_clear(&replies[0]);
        http_clear(&replies[1]);
    }
    double one = bench_median(seconds[0], TRIES);
    double two = bench_median(seconds[1], TRIES);
    bench_row(name,
              bench_format("%.2f× (%s against %s)", one / two, bench_duration(two).text,
                           bench_duration(one).text)
                  .text,
              has_target ? "≥ 1.6×" : NULL, one >= CORE_GAIN * two);
    bench_check(daemon_stop(&daemons[0]) == 0 && daemon_stop(&daemons[1]) == 0, "%s: exit", name);
    free(body);
}

/* ---- Batches ---- */

static size_t discard(const char *bytes, size_t size, size_t count, void *context) {
    (void)bytes;
    (void)context;
    return size * count;
}

/* The first lines of the batch, one after another on a connection that is kept alive. */
static double rate_of_single_requests(const test_daemon *daemon, const char *lines) {
    CURL *client = curl_easy_init();
    bench_require(client != NULL, "libcurl");
    curl_easy_setopt(client, CURLOPT_URL, bench_format("%s/zerosum", daemon->url).text);
    curl_easy_setopt(client, CURLOPT_PROXY, "");
    curl_easy_setopt(client, CURLOPT_FAILONERROR, 1L);
    curl_easy_setopt(client, CURLOPT_WRITEFUNCTION, discard);
    double start = saddle_now();
    for (size_t k = 0; k < SINGLE_GAMES; k++) {
        size_t size = strcspn(lines, "\n") + 1;
        curl_easy_setopt(client, CURLOPT_POSTFIELDS, lines);
        curl_easy_setopt(client, CURLOPT_POSTFIELDSIZE, (long)size);
        bench_check(curl_easy_perform(client) == CURLE_OK, "a single request failed");
        lines += size;
    }
    double seconds = saddle_now() - start;
    curl_easy_cleanup(client);
    return SINGLE_GAMES / seconds;
}

static double rate_of_batch(const test_daemon *daemon, const char *body, size_t size) {
    http_reply reply = http_send(
        daemon->url, &(http_request){.path = "/zerosum?batch", .body = body, .body_size = size});
    bench_check(reply.status == 200 &&
                    json_array_size(json_object_get(reply.json, "results")) == BATCH_GAMES,
                "the batch got %ld", reply.status);
    double rate = BATCH_GAMES / reply.seconds;
    http_clear(&reply);
    return rate;
}

static void compare_batch_with_singles(const char *name, int digits, bool as_npy) {
    if (!bench_wants(name)) {
        return;
    }
    char *lines = json_lines(BATCH_GAMES, SMALL_ORDER, digits);
    size_t size = 0;
    char *npy = as_npy ? npy_of(BATCH_GAMES, SMALL_ORDER, &size) : NULL;
    test_daemon daemon = daemon_start(STRINGS("--workers=2"));
    double singles = 0;
    double batch = 0;
    for (int k = 0; k < 3; k++) {
        singles = fmax(singles, rate_of_single_requests(&daemon, lines));
        batch = fmax(batch, rate_of_batch(&daemon, npy ? npy : lines, size));
    }
    bench_row(name,
              bench_format("%.1f× (%.0f/s against %.0f/s)", batch / singles, batch, singles).text,
              "≥ 15× single requests", batch >= BATCH_GAIN * singles);
    bench_check(daemon_stop(&daemon) == 0, "%s: exit", name);
    free(npy);
    free(lines);
}

int main(int argc, char **argv) {
    const char *zerosum = "/zerosum, 1000×1000 in JSON";
    const char *approx = "/approx, 1000×1000 in JSON";
    const char *enumerate = "/enumerate, 15×15";
    const char *batch = "/zerosum, a batch of 20,000 games of 5×5";
    bench_begin(argc, argv);
    bench_table("Whole requests, with a second core idle");
    if (bench_wants(zerosum)) {
        compare_core_counts(zerosum, "/zerosum", json_lines(1, 1000, 17), true);
    }
    if (bench_wants(approx)) {
        compare_core_counts(approx, "/approx", body_of_game(1000, 1000, true, 1000000), false);
    }
    if (bench_wants(enumerate)) {
        compare_core_counts(enumerate, "/enumerate", body_of_game(15, 15, true, 1000), false);
    }
    if (bench_wants(batch)) {
        compare_core_counts(batch, "/zerosum?batch", json_lines(20000, SMALL_ORDER, 17), false);
    }
    bench_table("100,000 games of 5×5, against single JSON requests from one libcurl client");
    compare_batch_with_singles("As .npy", 17, true);
    compare_batch_with_singles("As JSON Lines, with three digits", 3, false);
    compare_batch_with_singles("As JSON Lines, with 17 digits", 17, false);
    return bench_end();
}
