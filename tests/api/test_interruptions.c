/* Requests that run out of memory, are cancelled, or pass their deadline. */
#include "tests/support/check.h"
#include "tests/support/direct.h"
#include "tests/support/hard_games.h"
#include "tests/support/optimal_strategies.h"
#include "tests/support/spellings.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char GAME[] = "{\"A\": [[0, 2], [1, 1]], \"B\": [[1, 0], [2, 5]], "
                           "\"row_labels\": [\"work\", \"shirk\"]}";

static const char *const TARGETS[] = {
    "/classify",    "/zerosum",   "/approx?include_game",
    "/solve?exact", "/enumerate", "/verify?p=1,0&q=1,0&max_epsilon=0",
    "/parse?exact",
};

/* Returns whether the request was interrupted; if not, it must have got its usual reply. */
static bool check_outcome(direct_call *call, const direct_call *usual, saddle_status interruption) {
    direct_run(call);
    bool interrupted = call->reply.interrupted != SADDLE_OK;
    if (interrupted) {
        assert_status(call->reply.interrupted, interruption);
        assert_int_equal(call->reply.body.size, 0);
    } else {
        assert_int_equal(call->reply.status, usual->reply.status);
    }
    assert_int_equal(direct_close(call), 0);
    return interrupted;
}

static void every_refusal_and_cancellation_ends_cleanly(void **state) {
    (void)state;
    for (size_t i = 0; i < sizeof TARGETS / sizeof TARGETS[0]; i++) {
        direct_call usual;
        direct_open(&usual, TARGETS[i], GAME, strlen(GAME));
        direct_run(&usual);
        size_t refused = 0;
        direct_call call;
        for (size_t step = 1; step <= usual.reservations; step++) {
            direct_open(&call, TARGETS[i], GAME, strlen(GAME));
            call.refused_reservation = step;
            refused += check_outcome(&call, &usual, SADDLE_NO_MEMORY);
        }
        assert_true(refused > 0);
        for (size_t step = 1; step <= usual.checks; step++) {
            direct_open(&call, TARGETS[i], GAME, strlen(GAME));
            call.cancelling_check = step;
            assert_true(check_outcome(&call, &usual, SADDLE_CANCELLED));
        }
        assert_int_equal(direct_close(&usual), 0);
    }
}

/* An easy game, whose labels make the reply long enough for the writer to look at the clock. */
static char *game_with_long_labels(void) {
    enum {
        COLUMNS = 400
    };
    char *body = NULL;
    size_t size = 0;
    FILE *text = open_memstream(&body, &size);
    for (int j = 0; j < COLUMNS; j++) {
        fprintf(text, "%s%d", j == 0 ? "{\"A\": [[" : ",", j);
    }
    for (int j = 0; j < COLUMNS; j++) {
        fprintf(text, "%s\"%01000d\"", j == 0 ? "]], \"column_labels\": [" : ",", j);
    }
    fputs("]}", text);
    assert_int_equal(fclose(text), 0);
    return body;
}

static const double TIME_LIMIT = 1;

/* Lets the deadline pass once the reply has begun. */
static bool stall_while_encoding(void *context) {
    direct_call *call = context;
    while (call->reply.body.size > 0 && saddle_now() <= call->request.received + TIME_LIMIT) {
        usleep(10000);
    }
    return false;
}

static unsigned status_when_encoding_is_late(const char *path) {
    char *body = game_with_long_labels();
    direct_call call;
    direct_open(&call, path, body, strlen(body));
    call.request.max_time = TIME_LIMIT;
    call.request.limits.cancelled = stall_while_encoding;
    direct_run(&call);
    assert_true(saddle_now() > call.request.received + TIME_LIMIT);
    unsigned status = call.reply.status;
    assert_int_equal(direct_close(&call), 0);
    free(body);
    return status;
}

static void only_a_search_is_encoded_after_its_deadline(void **state) {
    (void)state;
    assert_int_equal(status_when_encoding_is_late("/solve"), 200);
    assert_int_equal(status_when_encoding_is_late("/enumerate"), 200);
    assert_int_equal(status_when_encoding_is_late("/classify"), 422);
}

/* Lets the deadline pass at the check that would otherwise cancel. */
static bool stall_at_a_check(void *context) {
    direct_call *call = context;
    call->checks++;
    while (call->checks == call->cancelling_check &&
           saddle_now() <= call->request.received + TIME_LIMIT) {
        usleep(10000);
    }
    return false;
}

/* The game has an equilibrium that is found in the first half of the work. */
static void assert_late_reply_says_so(const char *target, test_game game, spelling form) {
    spelt_game body = spell_game(&game.view, form);
    direct_call call;
    direct_open(&call, target, body.bytes, body.size);
    direct_run(&call);
    assert_int_equal(call.reply.status, 200);
    assert_null(json_at(call.json, "timed_out"));
    size_t checks = call.checks;
    assert_int_equal(direct_close(&call), 0);

    direct_open(&call, target, body.bytes, body.size);
    call.request.max_time = TIME_LIMIT;
    call.request.limits.cancelled = stall_at_a_check;
    call.cancelling_check = checks / 2;
    direct_run(&call);
    assert_int_equal(call.reply.status, 200);
    assert_true(json_is_true(json_at(call.json, "timed_out")));
    assert_int_equal(direct_close(&call), 0);
    free(body.bytes);
    game_free(&game);
}

static void a_reply_that_the_deadline_changed_says_so(void **state) {
    (void)state;
    test_game blotto = game_colonel(4, 6, true);
    blotto.view.b = blotto.view.a; /* the speller wants one, and leaves it out */
    assert_late_reply_says_so("/zerosum?include_ranges", blotto, SPELL_CSV);
    random_stream stream = {1};
    test_game opposed = game_correlated(&stream, 24, 24, -0.8);
    for (size_t k = 0; k < 24; k++) {
        opposed.a[24 * k] = opposed.b[k] = -100; /* ties the first cell into an equilibrium */
    }
    assert_late_reply_says_so("/correlated", opposed, SPELL_JSON);
}

static bool ask_for_time_limit(void *context) {
    direct_call *call = context;
    call->checks++;
    assert_near(api_time_limit(&call->request), 250, 0);
    return false;
}

/* The server does so when a job outlasts its slice, which may be in the middle of decoding. */
static void the_cancel_callback_may_ask_for_the_time_limit(void **state) {
    (void)state;
    char *body = NULL;
    size_t size = 0;
    FILE *text = open_memstream(&body, &size);
    for (int j = 0; j < 40000; j++) {
        fprintf(text, "%s%d.25", j == 0 ? "{\"A\": [[" : ",", j);
    }
    fputs("]], \"time_limit\": 250}", text);
    assert_int_equal(fclose(text), 0);
    direct_call call;
    direct_open(&call, "/parse?exact", body, size);
    call.request.max_time = 300;
    call.request.limits.cancelled = ask_for_time_limit;
    direct_run(&call);
    assert_int_equal(call.reply.status, 200);
    assert_true(call.checks > 2);
    assert_int_equal(direct_close(&call), 0);
    free(body);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_refusal_and_cancellation_ends_cleanly),
        cmocka_unit_test(only_a_search_is_encoded_after_its_deadline),
        cmocka_unit_test(a_reply_that_the_deadline_changed_says_so),
        cmocka_unit_test(the_cancel_callback_may_ask_for_the_time_limit),
    };
    return api_setup() ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
}
