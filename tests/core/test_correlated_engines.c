/* The later steps of saddle_correlated, which only hard games reach, each forced on easy ones. */
#include "core/correlated/central_path.h"
#include "core/correlated/exact_generation.h"
#include "core/operation/operation.h"
#include "core/proof/claims.h"
#include "tests/support/check.h"
#include "tests/support/faults.h"
#include "tests/support/hard_games.h"
#include "tests/support/whole_lp.h"

static const double WELFARE[2] = {1, 1};

/* With no floor, so that the engine has to find the optimum itself. */
static saddle_status begin(task *job, const saddle_game *game, mediator *m) {
    resolved_game *resolved = arena_alloc(&job->scratch, 1, sizeof *resolved);
    TRY(task_allocated(job));
    TRY(resolve_game(job, game, resolved));
    TRY(mediator_begin(job, resolved, job->settings.coarse, WELFARE, m));
    generation_restart(&m->search);
    m->best.count = 0;
    return SADDLE_OK;
}

static saddle_status finish(task *job, mediator *m, saddle_result *result) {
    TRY(mediator_offer(job, m, m->search.set.cells, m->search.set.cell_count));
    result->correlation = m->best;
    claim_correlation(&m->proof, WELFARE, &result->correlation);
    return SADDLE_OK;
}

static saddle_status by_central_path(task *job, const saddle_game *game, saddle_result *result) {
    mediator m;
    TRY(begin(job, game, &m));
    TRY(central_path_follow(job, &m));
    TRY(generation_run(job, &m.search, GENERATION_GUIDED));
    return finish(job, &m, result);
}

static saddle_status by_wide_basis(task *job, const saddle_game *game, saddle_result *result) {
    mediator m;
    TRY(begin(job, game, &m));
    TRY(generation_run(job, &m.search, GENERATION_WIDE));
    return finish(job, &m, result);
}

static saddle_status by_integers(task *job, const saddle_game *game, saddle_result *result) {
    mediator m;
    exact_lp exact;
    exact_optimum optimum;
    TRY(begin(job, game, &m));
    TRY(exact_lp_of_doubles(job, &m.lp, &exact));
    TRY(exact_generation_run(job, &exact, NULL, &m.search.set, &optimum));
    TRY(ceiling_offer_fractions(job, &m.proof, m.search.set.rows, optimum.prices,
                                m.search.set.row_count, -INFINITY));
    return finish(job, &m, result);
}

static operation forced;

static saddle_status run_forced(const saddle_game *game, const saddle_settings *settings,
                                saddle_result *result) {
    return operation_run(game, settings, result, forced, forced);
}

static void check_forced(operation engine, size_t rounds, size_t kinds, size_t most_actions) {
    random_stream stream = {1};
    forced = engine;
    for (size_t round = 0; round < test_rounds(rounds); round++) {
        size_t rows = 1 + random_below(&stream, most_actions);
        test_game game =
            game_whole(&stream, round % kinds, rows, 1 + random_below(&stream, most_actions));
        saddle_settings settings = {.coarse = engine != by_central_path && round % 2};
        saddle_result result;
        assert_status(run_forced(&game.view, &settings, &result), SADDLE_OK);
        const saddle_correlation *found = &result.correlation;
        judged_cells verdict =
            judge_cells(&game.view, found->cells, found->count, settings.coarse, 0);
        assert_true(verdict.is_equilibrium && found->optimal);
        assert_near(verdict.payoffs[0] + verdict.payoffs[1],
                    whole_lp_correlated(&game.view, settings.coarse, WELFARE),
                    1e-8 * (verdict.sizes[0] + verdict.sizes[1]) + 1e-12);
        saddle_result_clear(&result);
        game_free(&game);
    }
    test_game game = game_correlated(&stream, 3, 3, -0.9);
    sweep_allocations(run_forced, &game.view, (saddle_settings){0});
    sweep_cancellations(run_forced, &game.view, (saddle_settings){0});
    game_free(&game);
}

static void the_central_path_leads_to_the_optimum(void **state) {
    (void)state;
    check_forced(by_central_path, 120, WHOLE_SCALED_LINES, 6);
}

static void a_wide_basis_reaches_the_optimum(void **state) {
    (void)state;
    check_forced(by_wide_basis, 180, WHOLE_KIND_COUNT, 5);
}

static void integers_reach_the_optimum(void **state) {
    (void)state;
    check_forced(by_integers, 90, WHOLE_KIND_COUNT, 4);
}

int main(void) {
    saddle_setup();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_central_path_leads_to_the_optimum),
        cmocka_unit_test(a_wide_basis_reaches_the_optimum),
        cmocka_unit_test(integers_reach_the_optimum),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
