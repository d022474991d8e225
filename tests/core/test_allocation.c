/* Refuses each allocation of each operation in turn, and cancels at each check in turn. */
#include "tests/support/check.h"
#include "tests/support/faults.h"
#include "tests/support/games.h"

static saddle_status verify_first_row_and_column(const saddle_game *game,
                                                 const saddle_settings *settings,
                                                 saddle_result *result) {
    static const double first[256] = {1};
    return saddle_verify(game, &(saddle_strategies){.p = first, .q = first}, settings, result);
}

typedef enum {
    ZERO_SUM,
    DISGUISED,
    GENERAL
} game_kind;

typedef struct {
    public_operation call;
    game_kind kind;
    game_family family;
    size_t order;
    saddle_settings settings;
} scenario;

static const scenario scenarios[] = {
    {saddle_classify, DISGUISED, FAMILY_UNIFORM, 200, {.include_game = true}},
    {saddle_classify, GENERAL, FAMILY_UNIFORM, 6, {.tolerance = 1}},
    {saddle_classify, DISGUISED, FAMILY_UNIFORM, 6, {.exact = true, .include_game = true}},
    {saddle_zerosum, DISGUISED, FAMILY_OFFSET, 12, {.engine = SADDLE_ENGINE_AUTO}},
    {saddle_zerosum, ZERO_SUM, FAMILY_UNIFORM, 120, {.engine = SADDLE_ENGINE_AUTO}},
    {saddle_zerosum, ZERO_SUM, FAMILY_TIED, 40, {.engine = SADDLE_ENGINE_INTERIOR}},
    {saddle_zerosum, ZERO_SUM, FAMILY_TIED, 40, {.engine = SADDLE_ENGINE_SIMPLEX}},
    {saddle_zerosum, ZERO_SUM, FAMILY_TIED, 20, {.exact = true}},
    {saddle_approx, GENERAL, FAMILY_UNIFORM, 5, {.include_game = true}},
    {saddle_approx, GENERAL, FAMILY_TIED, 12, {.engine = SADDLE_ENGINE_SIMPLEX}},
    {saddle_approx, GENERAL, FAMILY_UNIFORM, 20, {.engine = SADDLE_ENGINE_INTERIOR}},
    {saddle_approx, GENERAL, FAMILY_UNIFORM, 60, {.engine = SADDLE_ENGINE_AUTO}},
    {saddle_solve, GENERAL, FAMILY_BLOTTO, 21, {.engine = SADDLE_ENGINE_AUTO}},
    {saddle_solve, GENERAL, FAMILY_UNIFORM, 30, {.engine = SADDLE_ENGINE_AUTO}},
    {saddle_solve, GENERAL, FAMILY_UNIFORM, 10, {.exact = true}},
    {verify_first_row_and_column, GENERAL, FAMILY_UNIFORM, 200, {.exact = false}},
    {verify_first_row_and_column, GENERAL, FAMILY_UNIFORM, 6, {.exact = true}},
    {saddle_enumerate, GENERAL, FAMILY_TIED, 5, {.max_equilibria = 0}},
    {saddle_enumerate, GENERAL, FAMILY_UNIFORM, 5, {.max_equilibria = 0}},
};

static test_game draw(const scenario *plan, random_stream *stream) {
    if (plan->kind == DISGUISED) {
        return game_disguised(stream, plan->family, plan->order, plan->order, 1);
    }
    return (plan->kind == GENERAL ? game_general : game_zero_sum)(stream, plan->family, plan->order,
                                                                  plan->order);
}

static void sweep_scenarios(void (*sweep)(public_operation, const saddle_game *, saddle_settings)) {
    random_stream stream = {11};
    for (size_t k = 0; k < 3 * sizeof scenarios / sizeof *scenarios; k++) {
        const scenario *plan = &scenarios[k / 3];
        test_game game = draw(plan, &stream);
        sweep(plan->call, &game.view, plan->settings);
        game_free(&game);
    }
}

static void each_refused_allocation_is_a_clean_error(void **state) {
    (void)state;
    sweep_scenarios(sweep_allocations);
}

static void each_cancellation_is_a_clean_error(void **state) {
    (void)state;
    sweep_scenarios(sweep_cancellations);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_refused_allocation_is_a_clean_error),
        cmocka_unit_test(each_cancellation_is_a_clean_error),
    };
    return saddle_setup() ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
}
