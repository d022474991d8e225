#include "tests/support/check.h"
#include "tests/support/direct.h"
#include "tests/support/expect.h"

#include <stdio.h>

#define ZERO_SUM "{\"A\": [[3, -1], [-2, 1]]}"
#define THIRDS "{\"A\": [[0, -1, 1], [1, 0, -1], [-1, 1, 0]]}"
#define DISGUISED                                                                                  \
    "{\"A\": [[-5, -6, 10], [-1, -2, 2], [-9, 2, 6]], "                                            \
    "\"B\": [[8, 10, 6], [-5, -3, -1], [13, 9, 11]]}"
#define GENERAL                                                                                    \
    "{\"A\": [[0, 5, 1], [3, 4, 1], [1, 2, 1]], \"B\": [[5, 1, 5], [4, 5, 0], [2, 3, 2]]}"
#define BATTLE "{\"A\": [[3, 0], [0, 2]], \"B\": [[2, 0], [0, 3]]}"
#define PROFILE_KEYS "p q payoffs is_equilibrium epsilon"

static void check_member(const char *target, const char *body, const char *path,
                         const char *expected) {
    json_t *reply = expect_reply(target, body, 200);
    expect_member(reply, path, expected);
    json_decref(reply);
}

static void check_status(const char *target, const char *body, unsigned status) {
    json_decref(expect_reply(target, body, status));
}

static void each_reply_has_its_own_members(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"/classify", DISGUISED, "class zero_sum_equivalent gamma u v residual"},
        {"/classify?include_game", BATTLE, "class zero_sum_equivalent witness"},
        {"/classify", "{\"A\": [[1, 1], [0, 0]], \"B\": [[1, 0], [0, 1]]}",
         "class zero_sum_equivalent pure_equilibrium witness"},
        {"/zerosum", ZERO_SUM, "class method value " PROFILE_KEYS},
        {"/zerosum", DISGUISED, "class method " PROFILE_KEYS},
        {"/zerosum?exact", DISGUISED, "class method " PROFILE_KEYS " exact"},
        {"/approx", ZERO_SUM, "class method value " PROFILE_KEYS},
        {"/approx?include_game", GENERAL, "class method " PROFILE_KEYS " distance transform game"},
        {"/solve", GENERAL, "class method " PROFILE_KEYS " timed_out"},
        {"/verify?p=1,0&q=1,0", BATTLE, PROFILE_KEYS " best_responses"},
        {"/enumerate", BATTLE, "complete equilibria components"},
        {"/parse", ZERO_SUM, "format rows columns A"},
        {"/parse", BATTLE, "format rows columns A B"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        json_t *reply = expect_reply(cases[i][0], cases[i][1], 200);
        expect_keys(reply, cases[i][2]);
        json_decref(reply);
    }
}

static void every_endpoint_echoes_labels(void **state) {
    (void)state;
    const char *body = "{\"A\": [[1, 2]], \"row_labels\": [\"\\\"é\\n\"], "
                       "\"column_labels\": [\"<b>\", \"\"]}";
    size_t count = 0;
    for (; api_endpoint_at(count); count++) {
        const api_endpoint *endpoint = api_endpoint_at(count);
        char target[64];
        snprintf(target, sizeof target, "%s%s", api_endpoint_path(endpoint),
                 endpoint == api_find_endpoint("/verify") ? "?p=1&q=1,0" : "");
        check_member(target, body, "row_labels", "[\"\\\"é\\n\"]");
        check_member(target, body, "column_labels", "[\"<b>\", \"\"]");
    }
    assert_int_equal(count, 10);
    assert_null(api_find_endpoint("/solv"));
}

static void classify_returns_the_transformation(void **state) {
    (void)state;
    json_t *reply = expect_reply("/classify?include_game&exact", DISGUISED, 200);
    expect_member(reply, "gamma", "2");
    expect_member(reply, "u", "[11, 14, 22]");
    expect_member(reply, "exact/v", "[\"0\", \"-22\", \"6\"]");
    expect_member(reply, "game", "[[-16, -20, -12], [-12, -16, -20], [-20, -12, -16]]");
    json_decref(reply);
}

static void zerosum_refuses_a_general_game_with_a_witness(void **state) {
    (void)state;
    json_t *reply = expect_reply("/zerosum", BATTLE, 422);
    expect_member(reply, "code", "\"not_zero_sum\"");
    assert_near(json_number_at(reply, "witness/0/a") * json_number_at(reply, "witness/0/b"), 25, 0);
    json_decref(reply);

    const char *rounded = "{\"A\": [[1, 0, 0], [0, 1, 0]], \"B\": [[-1, 0, 0], [0, -1, 0.001]]}";
    check_status("/zerosum", rounded, 422);
    check_status("/zerosum?tolerance=0.01", rounded, 200);
}

static void exact_replies_hold_fractions(void **state) {
    (void)state;
    check_member("/zerosum?exact", ZERO_SUM, "exact",
                 "{\"value\": \"1/7\", \"p\": [\"3/7\", \"4/7\"], \"q\": [\"2/7\", \"5/7\"], "
                 "\"payoffs\": [\"1/7\", \"-1/7\"], \"epsilon\": \"0\"}");
    check_member("/enumerate", "[[0.1]]", "equilibria/0/exact/payoffs", "[\"1/10\", \"-1/10\"]");
    check_member("/parse?exact", "[[0.1, \"2/6\"]]", "A", "[[\"1/10\", \"1/3\"]]");
}

static void verify_measures_the_given_profile(void **state) {
    (void)state;
    check_member("/verify", "{\"A\": [[3, -1], [-2, 1]], \"p\": [\"1/2\", 0.5], \"Q\": [1, 0]}", "",
                 "{\"p\": [0.5, 0.5], \"q\": [1, 0], \"payoffs\": [0.5, -0.5], "
                 "\"is_equilibrium\": false, \"best_responses\": [[0], [1]], "
                 "\"epsilon\": {\"well_supported\": 5, \"nash\": 2.5, \"relative\": 1}}");
}

static void verify_forgives_rounding(void **state) {
    (void)state;
    json_t *reply = expect_reply("/verify?p=0.333,0.333,0.333&q=0.33,0.33,0.33", THIRDS, 200);
    assert_near(json_number_at(reply, "p/0"), 1.0 / 3, 1e-15);
    assert_near(json_number_at(reply, "q/2"), 1.0 / 3, 1e-15);
    expect_member(reply, "is_equilibrium", "true");
    json_decref(reply);
    check_member("/verify?exact&p=0.33,0.33,0.33&q=1/3,1/3,1/3", THIRDS, "exact/p/1", "\"1/3\"");
    check_status("/verify?p=0.66,0.33&q=0.5,0.51", ZERO_SUM, 200);
    check_status("/verify?p=1&q=.13,.13,.13,.13,.13,.13,.13,.13", "[[1,1,1,1,1,1,1,1]]", 200);
}

static void verify_refuses_what_is_no_distribution(void **state) {
    (void)state;
#define WITH_P(list) "{\"A\": [[3, -1], [-2, 1]], \"q\": [1, 0], \"p\": " list "}"
    static const refusal cases[] = {
        {"/verify?q=1,0", ZERO_SUM, "invalid_option", "/p", "`p` is missing"},
        {"/verify?p=1,0", ZERO_SUM, "invalid_option", "/q", "`q` is missing"},
        {"/verify", WITH_P("[1.5, -0.5]"), "invalid_option", "/p/1", "negative"},
        {"/verify", WITH_P("[1]"), "invalid_option", "/p", "makes 2, but it has 1"},
        {"/verify", WITH_P("[1, 0, 0]"), "invalid_option", "/p", "makes 2, but it has 3"},
        {"/verify", WITH_P("[0.5, 0.4]"), "invalid_option", "/p", "sum to 0.9"},
        {"/verify", WITH_P("[50, 50]"), "invalid_option", "/p", "sum to 100"},
        {"/verify", WITH_P("[0, 0]"), "invalid_option", "/p", "sum to 0"},
        {"/verify", WITH_P("[1e308, 1e308]"), "invalid_option", "/p", "not 1"},
        {"/verify", WITH_P("[1, \"half\"]"), "invalid_option", "/p/1", "half"},
        {"/verify?p=1,0&q=2,-1", ZERO_SUM, "invalid_option", "/q/1", "`q[1]` is negative"},
        {"/verify?p=1,0&q=1,x", ZERO_SUM, "invalid_option", "/q", "`x`"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        expect_refused(&cases[i]);
    }
}

static void the_gate_holds_back_a_poor_profile(void **state) {
    (void)state;
    json_t *held = expect_reply("/verify?p=1/2,1/2&q=1,0&max_epsilon=4.9", ZERO_SUM, 422);
    json_t *passed = expect_reply("/verify?p=1/2,1/2&q=1,0&max_epsilon=5", ZERO_SUM, 200);
    expect_member(held, "code", "\"epsilon_not_reached\"");
    assert_true(json_equal(json_at(held, "result"), passed));
    json_decref(held);
    json_decref(passed);

    check_status("/verify?p=1/2,1/2&q=1,0&max_epsilon=0", ZERO_SUM, 422);
    check_status("/verify?p=3/7,4/7&q=2/7,5/7&max_epsilon=0", ZERO_SUM, 200);
    check_status("/approx?max_epsilon=0", GENERAL, 422);
    check_status("/approx?max_epsilon=5", GENERAL, 200);
    check_status("/solve?max_epsilon=0", GENERAL, 200);
}

static void the_exact_gate_compares_fractions(void **state) {
    (void)state;
    /* The double nearest to 0.3 is below 3/10, and both games have it as their epsilon. */
    check_status("/verify?exact&p=1,0&q=1&max_epsilon=0.3", "[[0], [0.3]]", 200);
    check_status("/verify?exact&p=1,0&q=1&max_epsilon=0.3", "[[0], [\"0.300000000000000000001\"]]",
                 422);
    check_status("/verify?exact&p=1,0&q=1&max_epsilon=0", "[[1], [\"1.000000000000000000001\"]]",
                 422);
}

static void enumerate_says_when_it_was_cut_short(void **state) {
    (void)state;
    check_member("/enumerate", BATTLE, "components", "[[0], [1], [2]]");
    check_member("/enumerate", BATTLE, "complete", "true");
    json_t *reply = expect_reply("/enumerate?max_equilibria=2", BATTLE, 200);
    assert_int_equal(json_array_size(json_at(reply, "equilibria")), 2);
    expect_member(reply, "complete", "false");
    json_decref(reply);
}

static void a_figure_that_overflows_asks_for_rescaling(void **state) {
    (void)state;
#define HUGE_MATRIX "[[1.7e308, -1.7e308], [-1.7e308, 1.7e308]]"
    static const refusal cases[] = {
        {"/verify?p=0,1&q=1,0", HUGE_MATRIX, "invalid_game", "", "Rescale"},
        {"/verify?p=0,1&q=1,0&max_epsilon=1", HUGE_MATRIX, "invalid_game", "", "Rescale"},
        {"/classify", "{\"A\":" HUGE_MATRIX ",\"B\":" HUGE_MATRIX "}", "invalid_game", "",
         "Rescale"},
        {"/zerosum", "{\"A\":" HUGE_MATRIX ",\"B\":" HUGE_MATRIX "}", "invalid_game", "",
         "Rescale"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        expect_refused(&cases[i]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_reply_has_its_own_members),
        cmocka_unit_test(every_endpoint_echoes_labels),
        cmocka_unit_test(classify_returns_the_transformation),
        cmocka_unit_test(zerosum_refuses_a_general_game_with_a_witness),
        cmocka_unit_test(exact_replies_hold_fractions),
        cmocka_unit_test(verify_measures_the_given_profile),
        cmocka_unit_test(verify_forgives_rounding),
        cmocka_unit_test(verify_refuses_what_is_no_distribution),
        cmocka_unit_test(the_gate_holds_back_a_poor_profile),
        cmocka_unit_test(the_exact_gate_compares_fractions),
        cmocka_unit_test(enumerate_says_when_it_was_cut_short),
        cmocka_unit_test(a_figure_that_overflows_asks_for_rescaling),
    };
    return api_setup() ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
}
