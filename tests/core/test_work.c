/* Each engine and warm start on a game that is meant for it. A later step would still answer if one
 * were broken, so these tests ask which step answered, and after how much work. */
#include "core/approx/approx.h"
#include "core/classify/classify.h"
#include "core/exact/exact.h"
#include "core/operation/operation.h"
#include "core/solve/solve.h"
#include "core/zerosum/zerosum.h"
#include "tests/support/approximation.h"
#include "tests/support/awkward_games.h"
#include "tests/support/benchmark_games.h"
#include "tests/support/check.h"
#include "tests/support/hard_games.h"
#include "tests/support/whole_lp.h"

#include <string.h>

#define SEED(number) (&(random_stream){number})

/* Processors round differently. A broken step takes more, or leaves the answer to another. */
static const double HEADROOM = 1.5;

typedef struct {
    const char *step;
    test_game game;
    double usual_work;
    saddle_method method;
    unsigned fallbacks;
    saddle_settings settings;
} trial;

typedef struct {
    task job;
    double most_work;
} meter;

/* So that a broken step fails its test, and does not hang it. */
static bool is_far_over(void *context) {
    const meter *m = context;
    return (double)m->job.work > 2 * m->most_work;
}

static bool passes(operation solver, const trial *t) {
    meter m = {.most_work = HEADROOM * t->usual_work};
    saddle_result result = {0};
    task_begin(&m.job, &t->settings);
    m.job.settings.limits = (saddle_limits){.cancelled = is_far_over, .context = &m};
    assert_status(classify_game(&m.job, &t->game.view, &result), SADDLE_OK);
    saddle_status status = solver(&m.job, &t->game.view, &result);
    task_end(&m.job, &result);
    bool passed = status == SADDLE_OK && result.method == t->method &&
                  result.fallbacks == t->fallbacks && (double)m.job.work <= m.most_work;
    if (!passed) {
        print_error("%s: %s by %s, after %u fallbacks and %.2g work\n", t->step,
                    saddle_status_name(status), saddle_method_name(result.method), result.fallbacks,
                    (double)m.job.work);
    }
    saddle_result_clear(&result);
    return passed;
}

/* Frees the games. */
static void expect_all(operation solver, trial *trials, size_t count) {
    size_t failures = 0;
    for (size_t k = 0; k < count; k++) {
        failures += !passes(solver, &trials[k]);
        game_free(&trials[k].game);
    }
    assert_int_equal(failures, 0);
}

static test_game benchmark(const char *kind, size_t order) {
    return game_benchmark(benchmark_kind_named(kind), order, 1);
}

static test_game awkward(const char *name, size_t order) {
    size_t kind = 0;
    while (strcmp(awkward_name(kind), name) != 0) {
        kind++;
    }
    return game_awkward(SEED(1), kind, order, order);
}

static void each_step_of_zerosum_does_its_part(void **state) {
    (void)state;
    const saddle_method pivots = SADDLE_METHOD_SIMPLEX;
    trial trials[] = {
        {"double oracle", benchmark("Elo with cycles", 400), 3.5e6, .method = pivots},
        {"double oracle, lopsided", game_zero_sum(SEED(1), FAMILY_UNIFORM, 20, 5000), 1.9e6,
         .method = pivots},
        {"removal of duplicates", benchmark("duplicate actions", 400), 6.6e6, .method = pivots},
        {"equilibration", benchmark("badly scaled", 300), 9.5e6, .method = pivots},
        {"PDHG", benchmark("ties", 400), 7.8e6, .method = pivots},
        {"ADMM", benchmark("rank 20, rounded", 400), 1.7e7, .method = pivots},
        {"elimination of certain actions", benchmark("dominant diagonal", 300), 3.6e6,
         .method = pivots},
        {"continuation", game_of_outliers(SEED(2), 300, 1e9, 1e12), 4.6e7, .method = pivots},
        {"steepest edge", benchmark("narrow kernel", 300), 1.9e7, .method = pivots},
        {"pivots from the interior point", benchmark("uniform", 200), 1.1e7,
         .method = SADDLE_METHOD_INTERIOR_POINT, .settings.engine = SADDLE_ENGINE_INTERIOR},
        {"exact pivots from the best pair", game_of_outliers(SEED(1), 20, 1e100, 1e18), 2.6e6,
         .method = SADDLE_METHOD_EXACT_PIVOTING, .fallbacks = 2},
    };
    expect_all(zerosum_solve_classified, trials, sizeof trials / sizeof *trials);
}

static void each_step_of_approx_does_its_part(void **state) {
    (void)state;
    const saddle_method affine = SADDLE_METHOD_AFFINE;
    trial trials[] = {
        {"cycle mean", game_general(SEED(1), FAMILY_UNIFORM, 200, 200), 3.4e6, .method = affine},
        {"interior point", game_strained(SEED(1), STRAIN_OPPOSED, 60, 60), 3.9e6, .method = affine},
        {"small core of the preconditioner", game_strained(SEED(2), STRAIN_UNITS, 500, 500), 9.6e7,
         .method = affine},
        {"growth of that core", game_strained(SEED(1), STRAIN_ALMOST, 150, 150), 3.8e7,
         .method = affine},
        {"GLPK", game_strained(SEED(1), STRAIN_OPPOSED, 8, 8), 8.6e4, .method = affine},
        {"GLPK from its last basis", game_strained(SEED(1), STRAIN_OPPOSED, 30, 30), 3.7e6,
         .method = affine, .settings.engine = SADDLE_ENGINE_SIMPLEX},
    };
    expect_all(approx_solve_classified, trials, sizeof trials / sizeof *trials);
}

/* Which of these games need a second pass depends on rounding, so they are counted. */
static void a_pass_of_approx_from_the_last_one_proves_more_distances(void **state) {
    (void)state;
    const saddle_settings settings = {.engine = SADDLE_ENGINE_INTERIOR};
    unsigned unproved = 0;
    for (uint64_t seed = 1; seed <= 150; seed++) {
        test_game game = game_of_many_sizes(SEED(seed), 8, 10);
        saddle_result result;
        assert_status(saddle_approx(&game.view, &settings, &result), SADDLE_OK);
        unproved += result.fallbacks;
        saddle_result_clear(&result);
        game_free(&game);
    }
    assert_at_most(unproved, HEADROOM * 10);
}

static void each_step_of_solve_does_its_part(void **state) {
    (void)state;
    const saddle_method path = SADDLE_METHOD_LEMKE_HOWSON;
    trial trials[] = {
        {"zero-sum route", game_disguised(SEED(1), FAMILY_UNIFORM, 150, 150, 1), 2.4e6,
         .method = SADDLE_METHOD_SIMPLEX},
        {"Lemke-Howson", game_unit_vector(SEED(1), 200), 1.6e6, .method = path},
        {"Lemke-Howson from a guess", game_correlated(SEED(1), 150, 150, -0.999), 8.6e6,
         .method = path},
        {"clipped penalties", game_whole(SEED(1), WHOLE_FEW_PENALTIES, 40, 40), 4.6e6,
         .method = path},
        {"Douglas-Rachford", game_correlated(SEED(2), 300, 300, -0.7), 6.4e7,
         .method = SADDLE_METHOD_SPLITTING, .settings.max_epsilon = 0.02},
        {"polish", game_sgc(100), 4.3e7, .method = SADDLE_METHOD_POLISH},
        {"exact pivots from the best profile", game_whole(SEED(1), WHOLE_MANY_PENALTIES, 40, 40),
         1.6e6, .method = SADDLE_METHOD_EXACT_PIVOTING, .fallbacks = 1},
    };
    expect_all(solve_classified, trials, sizeof trials / sizeof *trials);
}

static void the_floating_point_hint_spares_exact_pivots(void **state) {
    (void)state;
    trial trials[] = {
        {"supports of a saddle point", game_zero_sum(SEED(1), FAMILY_UNIFORM, 40, 40), 8.4e5,
         .method = SADDLE_METHOD_SIMPLEX},
        {"supports of an equilibrium", game_correlated(SEED(1), 20, 20, -0.9), 3.6e5,
         .method = SADDLE_METHOD_LEMKE_HOWSON},
        {"pivots from supports that just miss", awkward("near_twins", 30), 2.2e6,
         .method = SADDLE_METHOD_EXACT_PIVOTING, .fallbacks = 1},
    };
    expect_all(exact_solve, trials, sizeof trials / sizeof *trials);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_step_of_zerosum_does_its_part),
        cmocka_unit_test(each_step_of_approx_does_its_part),
        cmocka_unit_test(a_pass_of_approx_from_the_last_one_proves_more_distances),
        cmocka_unit_test(each_step_of_solve_does_its_part),
        cmocka_unit_test(the_floating_point_hint_spares_exact_pivots),
    };
    return saddle_setup() ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
}
