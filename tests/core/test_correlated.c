#include "core/correlated/correlated.h"
#include "tests/support/check.h"
#include "tests/support/faults.h"
#include "tests/support/hard_games.h"
#include "tests/support/whole_lp.h"

static const double WELFARE[2] = {1, 1};

typedef struct {
    double objective;
    double size; /* of its terms, against which its error is judged */
    size_t count;
    unsigned fallbacks;
} optimum;

/* Checks every figure against the definitions. */
static optimum judged(const saddle_game *game, bool coarse, const double weights[2],
                      const saddle_result *result) {
    const saddle_correlation *found = &result->correlation;
    judged_cells verdict = judge_cells(game, found->cells, found->count, coarse, 0);
    assert_true(found->is_equilibrium && verdict.is_equilibrium);
    for (size_t k = 1; k < found->count; k++) {
        assert_true(found->cells[k - 1].row * game->columns + found->cells[k - 1].column <
                    found->cells[k].row * game->columns + found->cells[k].column);
    }
    optimum best = {.count = found->count, .fallbacks = result->fallbacks};
    for (size_t player = 0; player < 2; player++) {
        assert_near(found->payoffs[player], verdict.payoffs[player], 1e-14 * verdict.sizes[player]);
        best.objective += weights[player] * found->payoffs[player];
        best.size += fabs(weights[player]) * verdict.sizes[player];
    }
    assert_at_most(best.objective, found->bound);
    return best;
}

static optimum solve(const saddle_game *game, bool coarse, const double weights[2]) {
    saddle_settings settings = {.coarse = coarse, .weights = weights};
    saddle_result result;
    assert_status(saddle_correlated(game, &settings, &result), SADDLE_OK);
    optimum best = judged(game, coarse, weights, &result);
    assert_true(result.correlation.optimal);
    /* Beside a penalty, rounding the probabilities leaves an ε that the bound must allow for. */
    double doubt = (double)(game->rows + game->columns) * result.correlation.epsilon;
    assert_at_most(result.correlation.bound - best.objective,
                   1e-8 * best.size + 1e-12 + (game->b ? 0 : doubt));
    saddle_result_clear(&result);
    return best;
}

static void chicken_has_a_welfare_of_ten_and_a_half(void **state) {
    (void)state;
    saddle_game chicken = {2, 2, .a = (const double[]){6, 2, 7, 0},
                           .b = (const double[]){6, 7, 2, 0}};
    saddle_result result;
    assert_status(saddle_correlated(&chicken, NULL, &result), SADDLE_OK);
    const saddle_correlation *found = &result.correlation;
    assert_true(found->optimal && found->is_equilibrium);
    assert_int_equal(found->count, 3);
    for (size_t k = 0; k < 3; k++) {
        assert_int_equal(2 * found->cells[k].row + found->cells[k].column, k);
        assert_near(found->cells[k].probability, k == 0 ? 0.5 : 0.25, 0);
    }
    assert_near(found->payoffs[0], 5.25, 0);
    assert_near(found->payoffs[1], 5.25, 0);
    assert_near(found->epsilon, 0, 0);
    assert_near(found->bound, 10.5, 1e-13);
    saddle_result_clear(&result);
    assert_near(solve(&chicken, false, (const double[]){1, 0}).objective, 7, 0);
    assert_near(solve(&chicken, false, (const double[]){-1, -1}).objective, -7.2, 1e-14);
}

static test_game draw_game(random_stream *stream, size_t round, size_t most_actions) {
    size_t rows = 1 + random_below(stream, most_actions);
    return game_whole(stream, round % WHOLE_KIND_COUNT, rows,
                      1 + random_below(stream, most_actions));
}

static void optima_are_those_of_the_whole_program(void **state) {
    (void)state;
    random_stream stream = {1};
    for (size_t round = 0; round < test_rounds(2000); round++) {
        test_game game = draw_game(&stream, round, 5);
        double weights[2] = {1, 1};
        for (size_t player = 0; player < 2 && round % 4 < 2; player++) {
            weights[player] = (double)random_below(&stream, 7) - 3;
        }
        bool coarse = round % 2;
        optimum best = solve(&game.view, coarse, weights);
        assert_near(best.objective, whole_lp_correlated(&game.view, coarse, weights),
                    1e-8 * best.size + 1e-12);
        game_free(&game);
    }
}

static void coarse_beats_plain_and_plain_beats_nash(void **state) {
    (void)state;
    random_stream stream = {2};
    for (size_t round = 0; round < test_rounds(450); round++) {
        test_game game = draw_game(&stream, round, 7);
        optimum coarse = solve(&game.view, true, WELFARE);
        optimum plain = solve(&game.view, false, WELFARE);
        assert_at_most(plain.objective, coarse.objective + 1e-8 * (plain.size + coarse.size));
        saddle_result all;
        assert_status(saddle_enumerate(&game.view, NULL, &all), SADDLE_OK);
        for (size_t k = 0; k < all.enumeration.count; k++) {
            const double *nash = all.enumeration.equilibria[k].payoffs;
            assert_at_most(nash[0] + nash[1], plain.objective + 1e-8 * plain.size + 1e-12);
        }
        saddle_result_clear(&all);
        game_free(&game);
    }
}

static void zero_sum_games_give_their_value(void **state) {
    (void)state;
    random_stream stream = {3};
    for (size_t round = 0; round < test_rounds(4 * (size_t)FAMILY_COUNT); round++) {
        test_game game = game_zero_sum(&stream, round % FAMILY_COUNT, 1 + random_below(&stream, 60),
                                       1 + random_below(&stream, 60));
        saddle_result saddle;
        assert_status(saddle_zerosum(&game.view, NULL, &saddle), SADDLE_OK);
        double sign = round % 4 < 2 ? 1 : -1;
        optimum best = solve(&game.view, round % 2, (const double[]){sign, 0});
        assert_near(sign * best.objective, saddle.profile.payoffs[0], 1e-9 * best.size);
        saddle_result_clear(&saddle);
        game_free(&game);
    }
}

/* Such units round the payoffs, and so break the ties on which many optima rest. */
static void units_and_offsets_change_nothing(void **state) {
    (void)state;
    static const double units[][2] = {{0.1, 0.7}, {1e-200, 1e200}, {1, 1}, {1e-7 / 3, 1e5}};
    static const double shifts[][2] = {{3, -3}, {0, 1e3}, {1e12, -1e9}, {1e5, 1e5}};
    random_stream stream = {4};
    for (size_t round = 0; round < test_rounds(600); round++) {
        const double *unit = units[round / 12 % 4];
        const double *shift = shifts[round / 12 % 4];
        test_game game = draw_game(&stream, round % WHOLE_SCALED_LINES, 7);
        test_game moved = game_rescaled(&game.view, unit,
                                        (const double[]){shift[0] * unit[0], shift[1] * unit[1]});
        bool coarse = round / 6 % 2;
        optimum plain = solve(&game.view, coarse, WELFARE);
        optimum other = solve(&moved.view, coarse, (const double[]){1 / unit[0], 1 / unit[1]});
        assert_near(other.objective - shift[0] - shift[1], plain.objective,
                    1e-8 * (1 + plain.size) + 1e-14 * other.size);
        game_free(&moved);
        game_free(&game);
    }
}

/* `solve` checks the proof: an equilibrium that meets its bound. */
static void awkward_games_are_solved_to_their_bound(void **state) {
    (void)state;
    static const size_t shapes[][2] = {{9, 9}, {2, 300}, {300, 2}, {12, 5}};
    random_stream stream = {5};
    for (size_t round = 0; round < test_rounds(4 * (size_t)FAMILY_COUNT); round++) {
        const size_t *shape = shapes[round / FAMILY_COUNT % 4];
        test_game games[] = {game_general(&stream, round % FAMILY_COUNT, shape[0], shape[1]),
                             game_disguised(&stream, round % FAMILY_COUNT, shape[0], shape[1], 1)};
        for (size_t k = 0; k < 2; k++) {
            optimum plain = solve(&games[k].view, false, WELFARE);
            optimum coarse = solve(&games[k].view, true, WELFARE);
            assert_at_most(plain.objective, coarse.objective + 1e-8 * (plain.size + coarse.size));
            game_free(&games[k]);
        }
    }
}

/* Each claim is refuted only once those above it are, which no prices in doubles can prove. */
static void the_travellers_dilemma_unravels(void **state) {
    (void)state;
    const size_t claims = 60;
    test_game game = game_blank(claims, claims, true);
    for (size_t i = 0; i < claims; i++) {
        for (size_t j = 0; j < claims; j++) {
            double paid = (double)(i < j ? i + 4 : i > j ? j : i + 2);
            game.a[i * claims + j] = game.b[j * claims + i] = paid;
        }
    }
    saddle_result result;
    assert_status(saddle_correlated(&game.view, NULL, &result), SADDLE_OK);
    assert_true(result.correlation.optimal);
    assert_near(result.correlation.bound, 4, 1e-9);
    saddle_result_clear(&result);
    game_free(&game);
}

static double welfare_bound(const saddle_game *game, uint64_t allowance, uint64_t *work) {
    task job;
    resolved_game resolved;
    double bound = NAN;
    task_begin(&job, NULL);
    assert_status(resolve_game(&job, game, &resolved), SADDLE_OK);
    arena_block *mark = job.scratch.top;
    assert_status(correlated_welfare_bound(&job, &resolved, allowance, &bound), SADDLE_OK);
    assert_true(job.scratch.top == mark && job.output.top == NULL);
    *work = job.work;
    task_end(&job, &(saddle_result){0});
    return bound;
}

/* The welfare bound is found without removing dominated actions. */
static void lopsided_games_lose_nothing_with_their_dominated_actions(void **state) {
    (void)state;
    random_stream stream = {7};
    for (size_t round = 0; round < test_rounds(2 * (size_t)WHOLE_SCALED_LINES); round++) {
        test_game game = game_whole(&stream, round / 2 % WHOLE_SCALED_LINES, round % 2 ? 3 : 110,
                                    round % 2 ? 110 : 3);
        uint64_t work = 0;
        double bound = welfare_bound(&game.view, UINT64_MAX, &work);
        optimum best = solve(&game.view, false, WELFARE);
        assert_near(best.objective, bound, 1e-8 * best.size + 1e-12);
        game_free(&game);
    }
}

/* Its support takes the central path. */
static test_game large_support_game(void) {
    random_stream stream = {1};
    return game_correlated(&stream, 40, 40, -0.9);
}

static optimum large_support_optimum(const saddle_game *game) {
    static optimum solved_once;
    solved_once = solved_once.count > 0 ? solved_once : solve(game, false, WELFARE);
    return solved_once;
}

static void a_large_support_needs_no_fallback(void **state) {
    (void)state;
    test_game game = large_support_game();
    optimum best = large_support_optimum(&game.view);
    assert_true(best.count > 300);
    assert_int_equal(best.fallbacks, 0);
    game_free(&game);
}

/* ---- Limits ---- */

static void a_passed_deadline_leaves_a_pure_equilibrium_or_nothing(void **state) {
    (void)state;
    test_game game = large_support_game();
    saddle_settings settings = {.limits.deadline = saddle_now() - 1};
    saddle_result result;
    assert_status(saddle_correlated(&game.view, &settings, &result), SADDLE_TIME_LIMIT);
    saddle_result_clear(&result);
    /* A first row and column that are each other's best replies, and otherwise shunned. */
    for (size_t k = 1; k < 40; k++) {
        game.a[k] = game.b[k] = game.a[40 * k] = game.b[40 * k] = -20;
    }
    game.a[0] = game.b[0] = -10;
    assert_status(saddle_correlated(&game.view, &settings, &result), SADDLE_OK);
    assert_near(judged(&game.view, false, WELFARE, &result).objective, -20, 0);
    assert_false(result.correlation.optimal);
    assert_at_most(solve(&game.view, false, WELFARE).objective, result.correlation.bound);
    saddle_result_clear(&result);
    game_free(&game);
}

static void any_deadline_gives_a_true_equilibrium_and_a_true_bound(void **state) {
    (void)state;
    test_game game = large_support_game();
    double welfare = large_support_optimum(&game.view).objective;
    for (int halvings = 2; halvings < 8; halvings++) {
        saddle_settings settings = {.limits.deadline = saddle_now() + ldexp(1, -halvings)};
        saddle_result result;
        saddle_status status = saddle_correlated(&game.view, &settings, &result);
        if (status != SADDLE_TIME_LIMIT) {
            assert_status(status, SADDLE_OK);
            double objective = judged(&game.view, false, WELFARE, &result).objective;
            assert_at_most(welfare - 1e-7, result.correlation.bound);
            assert_true(!result.correlation.optimal || objective >= welfare - 1e-7);
        }
        saddle_result_clear(&result);
    }
    game_free(&game);
}

static void the_welfare_bound_tightens_with_work(void **state) {
    (void)state;
    static const uint64_t allowances[] = {0, 10000000, 100000000, UINT64_MAX};
    test_game game = large_support_game();
    double welfare = large_support_optimum(&game.view).objective;
    double bound = INFINITY;
    for (size_t k = 0; k < sizeof allowances / sizeof *allowances; k++) {
        uint64_t work = 0;
        double before = bound;
        bound = welfare_bound(&game.view, allowances[k], &work);
        assert_at_most((double)work, 1.5 * (double)allowances[k] + 1e6);
        assert_at_most(welfare - 1e-7, bound);
        assert_at_most(bound, before);
    }
    assert_near(bound, welfare, 1e-7);
    game_free(&game);
}

static void the_inverse_of_the_basis_is_kept_between_rounds(void **state) {
    (void)state;
    random_stream stream = {1};
    test_game game = game_correlated(&stream, 70, 70, -0.2);
    uint64_t work = 0;
    welfare_bound(&game.view, UINT64_MAX, &work);
    assert_at_most((double)work, 1.5 * 1.15e8);
    game_free(&game);
}

static void bad_requests_are_refused_with_a_reason(void **state) {
    (void)state;
    test_game game = game_blank(2001, 2000, false);
    const struct {
        size_t rows, columns;
        saddle_settings settings;
        saddle_status status;
    } cases[] = {{1001, 1000, {.coarse = false}, SADDLE_TOO_LARGE},
                 {2001, 2000, {.coarse = true}, SADDLE_TOO_LARGE},
                 {1, 1, {.weights = (const double[]){1, NAN}}, SADDLE_INVALID},
                 {2, 2, {.coarse = false}, SADDLE_INVALID}};
    game.a[3] = INFINITY;
    for (size_t k = 0; k < sizeof cases / sizeof *cases; k++) {
        saddle_game part = {cases[k].rows, cases[k].columns, .a = game.a};
        saddle_result result;
        assert_status(saddle_correlated(&part, &cases[k].settings, &result), cases[k].status);
        assert_non_null(result.reason);
        saddle_result_clear(&result);
    }
    game_free(&game);
}

/* With enough dominated columns to count as lopsided. */
static test_game padded_chicken(void) {
    test_game game = game_blank(2, 101, true);
    game.a[0] = game.b[0] = 7;
    game.a[1] = game.b[101] = 3;
    game.a[101] = game.b[1] = 8;
    game.a[102] = game.b[102] = 1;
    return game;
}

static void every_fault_is_survived(void **state) {
    (void)state;
    random_stream stream = {6};
    test_game games[] = {game_correlated(&stream, 6, 5, -0.8),
                         game_whole(&stream, WHOLE_ZERO_SUM, 4, 5),
                         game_whole(&stream, WHOLE_DISGUISED, 5, 4), padded_chicken()};
    for (size_t k = 0; k < sizeof games / sizeof *games; k++) {
        for (int coarse = 0; coarse < 2; coarse++) {
            sweep_allocations(saddle_correlated, &games[k].view,
                              (saddle_settings){.coarse = coarse});
            sweep_cancellations(saddle_correlated, &games[k].view,
                                (saddle_settings){.coarse = coarse});
        }
        game_free(&games[k]);
    }
}

int main(void) {
    saddle_setup();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(chicken_has_a_welfare_of_ten_and_a_half),
        cmocka_unit_test(optima_are_those_of_the_whole_program),
        cmocka_unit_test(coarse_beats_plain_and_plain_beats_nash),
        cmocka_unit_test(zero_sum_games_give_their_value),
        cmocka_unit_test(units_and_offsets_change_nothing),
        cmocka_unit_test(awkward_games_are_solved_to_their_bound),
        cmocka_unit_test(the_travellers_dilemma_unravels),
        cmocka_unit_test(lopsided_games_lose_nothing_with_their_dominated_actions),
        cmocka_unit_test(a_large_support_needs_no_fallback),
        cmocka_unit_test(a_passed_deadline_leaves_a_pure_equilibrium_or_nothing),
        cmocka_unit_test(any_deadline_gives_a_true_equilibrium_and_a_true_bound),
        cmocka_unit_test(the_welfare_bound_tightens_with_work),
        cmocka_unit_test(the_inverse_of_the_basis_is_kept_between_rounds),
        cmocka_unit_test(bad_requests_are_refused_with_a_reason),
        cmocka_unit_test(every_fault_is_survived),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
