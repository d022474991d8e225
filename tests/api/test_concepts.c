/* The replies of the selection rules and the other solution concepts, on textbook games. */
#include "tests/support/check.h"
#include "tests/support/direct.h"
#include "tests/support/expect.h"

#define SCISSORS_TWICE "[[0, -1, 1, 1], [1, 0, -1, -1], [-1, 1, 0, 0], [-1, 1, 0, 0]]"
#define CHICKEN "{\"A\": [[6, 2], [7, 0]], \"B\": [[6, 7], [2, 0]]}"
#define COMMITMENT "{\"A\": [[2, 4], [1, 3]], \"B\": [[1, 0], [0, 1]]}"
#define MIXTURE_WINS "{\"A\": [[3, 0], [0, 3], [1, 1]], \"B\": [[0, 0], [0, 0], [0, 0]]}"
#define PROFILE_KEYS "p q payoffs is_equilibrium epsilon"

static void figures_are_the_textbook_ones(void **state) {
    (void)state;
    static const struct {
        const char *target, *body, *path;
        double expected;
    } cases[] = {
        {"/zerosum?select=max_entropy", SCISSORS_TWICE, "p/3", 1.0 / 6},
        {"/solve?select=max_entropy", SCISSORS_TWICE, "q/0", 1.0 / 3},
        {"/zerosum?include_ranges", SCISSORS_TWICE, "ranges/1/2/0", 0},
        {"/zerosum?include_ranges", SCISSORS_TWICE, "ranges/1/2/1", 1.0 / 3},
        {"/solve?select=symmetric", CHICKEN, "q/0", 2.0 / 3},
        {"/solve?select=welfare", CHICKEN, "selection/bound", 28.0 / 3},
        {"/zerosum?minimize", "[[1, 2], [3, 5]]", "value", 2},
        {"/verify?p=1,0&q=1,0&include_actions", CHICKEN, "shortfalls/0/0", 1},
        {"/verify?p=1,0&q=1,0&include_actions&minimize", CHICKEN, "shortfalls/0/1", 1},
        {"/verify?p=1,0&q=1,0&include_actions&minimize", CHICKEN, "action_payoffs/1/1", 7},
        {"/correlated", CHICKEN, "bound", 10.5},
        {"/correlated?weights=1,0", CHICKEN, "payoffs/0", 7},
        {"/correlated?minimize", CHICKEN, "bound", 0},
        {"/stackelberg", COMMITMENT, "payoffs/0", 3.5},
        {"/stackelberg?leader=2", COMMITMENT, "payoffs/0", 2},
        {"/solve", COMMITMENT, "payoffs/0", 2},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        json_t *reply = expect_reply(cases[i].target, cases[i].body, 200);
        assert_near(json_number_at(reply, cases[i].path), cases[i].expected, 1e-7);
        json_decref(reply);
    }
}

static void options_add_their_own_members(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"/zerosum?select=any", SCISSORS_TWICE, "class method value " PROFILE_KEYS " selection"},
        {"/zerosum?select=max_entropy", SCISSORS_TWICE,
         "class method value " PROFILE_KEYS " selection unique"},
        {"/zerosum?include_ranges", SCISSORS_TWICE,
         "class method value " PROFILE_KEYS " unique ranges ranges_complete"},
        {"/solve?include_actions&exact", CHICKEN,
         "class method " PROFILE_KEYS " action_payoffs shortfalls exact timed_out"},
        {"/dominance", CHICKEN, "surviving steps"},
        {"/correlated?coarse", CHICKEN, "cells payoffs epsilon is_equilibrium optimal bound"},
        {"/stackelberg", CHICKEN, "p q payoffs leader epsilon"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        json_t *reply = expect_reply(cases[i][0], cases[i][1], 200);
        expect_keys(reply, cases[i][2]);
        json_decref(reply);
    }
}

static void lists_and_fractions_have_their_shapes(void **state) {
    (void)state;
    static const char *const cases[][4] = {
        {"/dominance", MIXTURE_WINS, "surviving", "[[0, 1], [0, 1]]"},
        {"/dominance?mixed=false", MIXTURE_WINS, "steps", "[]"},
        {"/dominance?weak&exact", "[[1, 1], [1, 0]]", "steps/0/exact/by", "[[0, \"1\"]]"},
        {"/stackelberg?exact", COMMITMENT, "exact/payoffs", "[\"7/2\", \"1/2\"]"},
        {"/zerosum?exact&include_actions", "[[3, -1], [-2, 1], [-1, -1]]", "exact/shortfalls",
         "[[\"0\", \"0\", \"8/7\"], [\"0\", \"0\"]]"},
        {"/enumerate?include_actions", CHICKEN, "equilibria/1/exact/action_payoffs/0",
         "[\"14/3\", \"14/3\"]"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        json_t *reply = expect_reply(cases[i][0], cases[i][1], 200);
        expect_member(reply, cases[i][2], cases[i][3]);
        json_decref(reply);
    }
}

static void what_does_not_fit_is_refused_with_a_remedy(void **state) {
    (void)state;
    static const refusal cases[] = {
        {"/solve?select=max_entropy", CHICKEN, "selection_not_possible", "", "symmetric"},
        {"/solve?select=symmetric", COMMITMENT, "selection_not_possible", "", "welfare"},
        {"/zerosum?select=welfare", SCISSORS_TWICE, "selection_not_possible", "", "max_entropy"},
        {"/solve?select=best", CHICKEN, "invalid_option", "/select", "any, max_entropy"},
        {"/correlated?weights=1", CHICKEN, "invalid_option", "/weights", "each player"},
        {"/correlated?weights=1,x", CHICKEN, "invalid_option", "/weights", "`weights[1]`"},
        {"/stackelberg?leader=0", CHICKEN, "invalid_option", "/leader", "1 or 2"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        expect_refused(&cases[i]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(figures_are_the_textbook_ones),
        cmocka_unit_test(options_add_their_own_members),
        cmocka_unit_test(lists_and_fractions_have_their_shapes),
        cmocka_unit_test(what_does_not_fit_is_refused_with_a_remedy),
    };
    return api_setup() ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
}
