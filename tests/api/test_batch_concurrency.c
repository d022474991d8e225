/* Batches: each game as if alone, limits for the whole, and the same bytes with lent threads. */
#include "tests/support/bodies.h"
#include "tests/support/check.h"
#include "tests/support/direct.h"
#include "tests/support/expect.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *const GAMES[] = {
    "{\"A\": [[3, -1], [-2, 1]], \"row_labels\": [\"up\", \"down\"]}",
    "{\"A\": [[3, 0], [0, 2]], \"B\": [[2, 0], [0, 3]]}",
    "{\"A\": [[1, 2], [3]]}",
    "{\"A\": [[0.1, 0.7], [0.4, 0.2]], \"exact\": true}",
    "{\"A\": [[1]], \"time_limt\": 1}",
    "{\"A\": [[1e308, -1e308], [-1e308, 1e308]], \"B\": [[1e308, 0], [0, 1e308]]}",
};

enum {
    GAME_COUNT = sizeof GAMES / sizeof *GAMES,
    LATE_GAMES = 20
};

/* `count` games, from GAMES in turn. Free it. */
static char *batch_of(size_t count, bool as_lines) {
    char *body = NULL;
    size_t size = 0;
    FILE *text = open_memstream(&body, &size);
    for (size_t k = 0; k < count; k++) {
        fprintf(text, "%s%s\n", as_lines ? "" : k == 0 ? "[" : ",", GAMES[k % GAME_COUNT]);
    }
    fputs(as_lines ? "" : "]", text);
    assert_int_equal(fclose(text), 0);
    return body;
}

static void run(direct_call *call, const char *target, const char *body) {
    direct_open(call, target, body, strlen(body));
    direct_run(call);
}

static void each_entry_is_what_its_game_gets_alone(void **state) {
    (void)state;
    for (size_t i = 0; api_endpoint_at(i / 2); i++) {
        const char *path = api_endpoint_path(api_endpoint_at(i / 2));
        const char *query = strcmp(path, "/verify") == 0 ? "p=1,0&q=1/2,1/2" : "";
        char target[64];
        snprintf(target, sizeof target, "%s?batch&%s", path, query);
        char *body = batch_of(GAME_COUNT, i % 2);
        json_t *reply = expect_reply(target, body, 422);
        expect_member(reply, "code", "\"batch_incomplete\"");
        assert_int_equal(json_array_size(json_at(reply, "results")), GAME_COUNT);
        snprintf(target, sizeof target, "%s?%s", path, query);
        for (size_t k = 0; k < GAME_COUNT; k++) {
            direct_call alone;
            run(&alone, target, GAMES[k]);
            assert_true(json_equal(alone.json, json_array_get(json_at(reply, "results"), k)));
            assert_int_equal(direct_close(&alone), 0);
        }
        json_decref(reply);
        free(body);
    }
}

static void a_batch_without_problems_is_a_200(void **state) {
    (void)state;
    json_t *reply = expect_reply("/zerosum?batch&exact", "{\"A\": [[1]]}\n{\"A\": [[0.5]]}", 200);
    expect_keys(reply, "results");
    expect_member(reply, "results/1/exact/value", "\"1/2\"");
    json_decref(reply);
    reply = expect_reply("/zerosum?batch", "[]", 200);
    expect_member(reply, "results", "[]");
    json_decref(reply);
    expect_refused(&(refusal){"/solve", "{\"A\": [[1]], \"batch\": true}", "invalid_option",
                              "/batch", "query string"});
}

static void the_limit_on_cells_holds_for_the_whole(void **state) {
    (void)state;
    const char *body = "[{\"A\": [[1, 2]]}, {\"A\": [[1, 2]]}, {\"A\": [[1, 2]]}]";
    for (size_t limit = 5; limit <= 6; limit++) {
        direct_call call;
        direct_open(&call, "/zerosum?batch", body, strlen(body));
        call.request.max_cells = limit;
        direct_run(&call);
        assert_int_equal(call.reply.status, limit == 6 ? 200 : 413);
        assert_string_equal(json_string_at(call.json, "flag"), limit == 6 ? "" : "--max-cells");
        assert_int_equal(direct_close(&call), 0);
    }
}

static void endless_games_leave_time_for_an_easy_one(void **state) {
    (void)state;
    char *hard = body_of_game(40, 40, true, 1000);
    char *body = NULL;
    assert_true(asprintf(&body, "[%s,%s,%s,%s]", hard, hard, hard, GAMES[1]) > 0);
    direct_call call;
    run(&call, "/enumerate?batch&time_limit=2", body);
    assert_false(json_is_true(json_at(call.json, "results/0/complete")));
    expect_member(call.json, "results/3/complete", "true");
    assert_int_equal(direct_close(&call), 0);
    free(body);
    free(hard);
}

static void games_past_the_deadline_each_get_a_problem(void **state) {
    (void)state;
    char *body = batch_of(LATE_GAMES, true);
    direct_call call;
    direct_open(&call, "/solve?batch", body, strlen(body));
    call.request.received -= 6;
    direct_run(&call);
    assert_int_equal(call.reply.status, 422);
    json_t *results = json_at(call.json, "results");
    assert_int_equal(json_array_size(results), LATE_GAMES);
    for (size_t k = 0; k < LATE_GAMES; k++) {
        expect_member(json_array_get(results, k), "code", "\"time_limit\"");
    }
    assert_non_null(strstr(json_string_at(results, "0/detail"), "the batch's time"));
    /* None of them is started. */
    assert_true(call.checks < LATE_GAMES);
    assert_int_equal(direct_close(&call), 0);
    free(body);
}

static void every_refusal_and_cancellation_ends_cleanly(void **state) {
    (void)state;
    char *body = batch_of(GAME_COUNT, false);
    direct_call usual;
    run(&usual, "/zerosum?batch", body);
    for (size_t step = 1; step <= usual.reservations + usual.checks; step++) {
        bool refuses = step <= usual.reservations;
        direct_call call;
        direct_open(&call, "/zerosum?batch", body, strlen(body));
        call.refused_reservation = refuses ? step : 0;
        call.cancelling_check = refuses ? 0 : step - usual.reservations;
        direct_run(&call);
        if (call.reply.interrupted == SADDLE_OK) {
            assert_true(refuses && json_equal(call.json, usual.json));
        } else {
            assert_status(call.reply.interrupted, refuses ? SADDLE_NO_MEMORY : SADDLE_CANCELLED);
        }
        assert_int_equal(direct_close(&call), 0);
    }
    assert_int_equal(direct_close(&usual), 0);
    free(body);
}

/* ---- Lent threads, which are often wanted back and now and then refused memory ---- */

static _Thread_local bool is_lent;

typedef struct {
    size_t count;
    saddle_piece piece;
    void *argument;
    atomic_size_t checks, reservations;
} lender;

static void *take_odd_pieces(void *context) {
    lender *own = context;
    is_lent = true;
    for (size_t index = 1; index < own->count; index += 2) {
        own->piece(own->argument, index);
    }
    return NULL;
}

static void run_on_two_threads(void *context, size_t count, saddle_piece piece, void *argument) {
    lender *own = context;
    own->count = count;
    own->piece = piece;
    own->argument = argument;
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, take_odd_pieces, own), 0);
    for (size_t index = 0; index < count; index += 2) {
        piece(argument, index);
    }
    assert_int_equal(pthread_join(thread, NULL), 0);
}

static bool is_recalled(void *context) {
    return is_lent && ++((lender *)context)->checks % 50 == 0;
}

static bool reserve_unless_crowded(void *context, size_t bytes) {
    (void)bytes;
    return !is_lent || ++((lender *)context)->reservations % 500 != 0;
}

static void lent_threads_change_no_byte(void **state) {
    (void)state;
    char *body = batch_of(1500, true);
    direct_call alone;
    run(&alone, "/solve?batch&time_limit=300", body);
    for (int crowded = 0; crowded < 2; crowded++) {
        lender threads = {0};
        direct_call call;
        direct_open(&call, "/solve?batch&time_limit=300", body, strlen(body));
        call.request.parallel = (saddle_parallel){run_on_two_threads, &threads};
        call.request.recalled = is_recalled;
        call.request.limits = (saddle_limits){.reserve = crowded ? reserve_unless_crowded : NULL,
                                              .context = &threads};
        direct_run(&call);
        assert_true(threads.checks > 50);
        assert_int_equal(call.reply.body.size, alone.reply.body.size);
        assert_memory_equal(call.reply.body.bytes, alone.reply.body.bytes, alone.reply.body.size);
        direct_close(&call);
    }
    assert_int_equal(direct_close(&alone), 0);
    free(body);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_entry_is_what_its_game_gets_alone),
        cmocka_unit_test(a_batch_without_problems_is_a_200),
        cmocka_unit_test(the_limit_on_cells_holds_for_the_whole),
        cmocka_unit_test(endless_games_leave_time_for_an_easy_one),
        cmocka_unit_test(games_past_the_deadline_each_get_a_problem),
        cmocka_unit_test(every_refusal_and_cancellation_ends_cleanly),
        cmocka_unit_test(lent_threads_change_no_byte),
    };
    return api_setup() ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
}
