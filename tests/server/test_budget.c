/* A budget of 800 bytes: 100 for small requests and 700 for large ones. */
#include "server/jobs/budget.h"
#include "tests/support/check.h"

static void never_is_told_apart_from_not_now(void **state) {
    (void)state;
    budget memory;
    budget_init(&memory, 800);
    account first = {.owner = &memory};
    account second = {.owner = &memory};
    assert_int_equal(account_charge(&first, SIZE_MAX), CHARGE_NEVER);
    assert_int_equal(account_charge(&first, 700), CHARGE_ACCEPTED);
    assert_int_equal(account_charge(&first, 1), CHARGE_NEVER);
    assert_int_equal(account_charge(&second, 1), CHARGE_NOT_NOW);
    account_release(&first, 1);
    assert_int_equal(account_charge(&second, 1), CHARGE_ACCEPTED);
    assert_int_equal(budget_used(&memory), 700);
}

static void small_requests_have_their_own_share_until_they_outgrow_it(void **state) {
    (void)state;
    budget memory;
    budget_init(&memory, 800);
    account large = {.owner = &memory};
    account small = {.owner = &memory, .is_small = true};
    assert_int_equal(account_charge(&large, 700), CHARGE_ACCEPTED);
    assert_int_equal(account_charge(&small, 100), CHARGE_ACCEPTED);
    assert_int_equal(account_charge(&small, 1), CHARGE_NOT_NOW);
    assert_false(account_enlarge(&small));
    account_release(&large, 200);
    assert_true(account_enlarge(&small));
    assert_int_equal(account_charge(&small, 100), CHARGE_ACCEPTED);
    assert_int_equal(memory.small.used, 0);
    assert_int_equal(memory.large.used, 700);
}

static void the_eldest_job_has_first_claim(void **state) {
    (void)state;
    budget memory;
    budget_init(&memory, 800);
    account eldest = {.owner = &memory};
    account younger = {.owner = &memory};
    account_start_running(&eldest);
    account_start_running(&younger);
    assert_int_equal(account_charge(&younger, 400), CHARGE_ACCEPTED);
    assert_false(account_claim(&younger, 500));
    assert_true(account_claim(&eldest, 500));
    assert_int_equal(budget_shortfall(&memory), 200);

    account_release(&younger, 200);
    assert_int_equal(budget_shortfall(&memory), 0);
    assert_int_equal(account_charge(&younger, 1), CHARGE_NOT_NOW);
    assert_int_equal(account_charge(&eldest, 500), CHARGE_ACCEPTED);
    account_release(&eldest, 1);
    assert_int_equal(account_charge(&younger, 1), CHARGE_ACCEPTED);

    assert_true(account_claim(&eldest, 100));
    account_stop_running(&eldest);
    assert_int_equal(budget_shortfall(&memory), 0);
    assert_true(account_claim(&younger, 100));
}

static void the_budget_that_is_named_is_the_least_that_fits(void **state) {
    (void)state;
    for (size_t bytes = 1; bytes < (size_t)1 << 40; bytes += 1 + bytes / 16) {
        budget memory;
        budget_init(&memory, budget_needed_for(bytes));
        assert_true(memory.large.size >= bytes);
        budget_init(&memory, budget_needed_for(bytes) - 1);
        assert_true(memory.large.size < bytes);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(never_is_told_apart_from_not_now),
        cmocka_unit_test(small_requests_have_their_own_share_until_they_outgrow_it),
        cmocka_unit_test(the_eldest_job_has_first_claim),
        cmocka_unit_test(the_budget_that_is_named_is_the_least_that_fits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
