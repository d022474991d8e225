/* What the search returns when it stops short of an equilibrium. Its time runs out after a given
 * amount of work, so that these tests do not depend on the machine's speed. */
#include "core/classify/classify.h"
#include "core/linalg/vector.h"
#include "core/solve/solve.h"
#include "tests/support/check.h"
#include "tests/support/hard_games.h"
#include "tests/support/judge.h"

/* About a third of a second on a recent processor. */
static const uint64_t AMPLE_WORK = 400000000;

typedef struct {
    task job;
    uint64_t allowed; /* the work after which the deadline passes, or the caller cancels */
    bool cancels;
    size_t refuse_at, reservations, held;
} work_limit;

static bool watch_work(void *context) {
    work_limit *run = context;
    bool over = run->job.work >= run->allowed;
    if (over && !run->cancels && run->job.settings.limits.deadline != 0) {
        run->job.settings.limits.deadline = -1;
    }
    return over && run->cancels;
}

static bool reserve(void *context, size_t bytes) {
    work_limit *run = context;
    bool granted = ++run->reservations != run->refuse_at;
    run->held += granted ? bytes : 0;
    return granted;
}

static void release(void *context, size_t bytes) {
    ((work_limit *)context)->held -= bytes;
}

static saddle_status search(work_limit *run, const saddle_game *game, saddle_result *result) {
    *result = (saddle_result){0};
    task_begin(&run->job, NULL);
    saddle_status status = classify_game(&run->job, game, result);
    run->job.settings.limits = (saddle_limits){INFINITY, watch_work, reserve, release, run};
    run->job.work = run->job.next_check = 0;
    status = status == SADDLE_OK ? solve_classified(&run->job, game, result) : status;
    task_end(&run->job, result);
    return status;
}

/* Checks the reported figures, and returns them without the strategies. */
static saddle_profile best_after(const saddle_game *game, uint64_t work) {
    work_limit run = {.allowed = work};
    saddle_result result;
    assert_status(search(&run, game, &result), SADDLE_OK);
    assert_int_not_equal(result.timed_out, result.profile.is_equilibrium);
    assert_int_not_equal(result.method, SADDLE_METHOD_NONE);
    saddle_profile judged = judge_profile(game, &result.profile);
    assert_near(result.profile.relative, judged.relative, 1e-12);
    /* After the deadline there is time for the pure profile, and for one piece of an LP. */
    assert_at_most((double)run.job.work,
                   (double)(work + 32 * game->rows * game->columns + 2000000));
    saddle_result_clear(&result);
    assert_int_equal(run.held, 0);
    judged.p = judged.q = NULL;
    return judged;
}

static void more_time_never_gives_a_worse_profile(void **state) {
    (void)state;
    random_stream stream = {1};
    test_game game = game_correlated(&stream, 200, 200, -0.6);
    double first = best_after(&game.view, 0).well_supported;
    double last = first;
    for (uint64_t work = 100000; work < AMPLE_WORK / 2; work += work * 2 / 3) {
        double epsilon = best_after(&game.view, work).well_supported;
        assert_at_most(epsilon, last);
        last = epsilon;
    }
    assert_at_most(100 * last, first);
    game_free(&game);
}

/* Frees the game. */
static void expect_solved_by(saddle_method method, uint64_t work, test_game game) {
    work_limit run = {.allowed = work};
    saddle_result result;
    assert_status(search(&run, &game.view, &result), SADDLE_OK);
    assert_true(judge_profile(&game.view, &result.profile).is_equilibrium);
    assert_string_equal(saddle_method_name(result.method), saddle_method_name(method));
    saddle_result_clear(&result);
    game_free(&game);
}

/* Zero-sum once its rows and columns are scaled, and too ill-conditioned to pivot through. */
static test_game scaled_low_rank_game(random_stream *stream) {
    enum {
        ORDER = 100,
        RANK = 20
    };
    double factors[2 * ORDER][RANK];
    for (size_t k = 0; k < (size_t)2 * ORDER * RANK; k++) {
        factors[k / RANK][k % RANK] = random_uniform(stream) - 0.5;
    }
    test_game game = game_blank(ORDER, ORDER, true);
    for (size_t i = 0; i < ORDER; i++) {
        for (size_t j = 0; j < ORDER; j++) {
            double payoff = (float)vector_dot(factors[i], factors[ORDER + j], RANK);
            game.a[i * ORDER + j] = payoff * (double)(1 + j % 3);
            game.b[i * ORDER + j] = -payoff * (double)(1 + i % 2);
        }
    }
    return game;
}

/* Multiplies each payoff by up to 1e60. */
static test_game widened(random_stream *stream, test_game game) {
    for (size_t k = 0; k < game.view.rows * game.view.columns; k++) {
        game.a[k] *= pow(10, 60 * random_uniform(stream));
        game.b[k] *= pow(10, 60 * random_uniform(stream));
    }
    return game;
}

/* Without the step named, the others do not solve its game within the same work. The difference
 * game is there for the bound of 2/3, which test_solve_steps.c checks. */
static void each_step_has_a_game_that_needs_it(void **state) {
    (void)state;
    /* Paths from scratch. */
    expect_solved_by(SADDLE_METHOD_LEMKE_HOWSON, 10000000,
                     game_unit_vector(&(random_stream){1}, 200));
    /* Splitting, and the path from its warm start. */
    expect_solved_by(SADDLE_METHOD_LEMKE_HOWSON, 25000000,
                     game_correlated(&(random_stream){1}, 150, 150, -0.999));
    expect_solved_by(SADDLE_METHOD_POLISH, 90000000, game_sgc(100));
    expect_solved_by(SADDLE_METHOD_AFFINE, AMPLE_WORK, scaled_low_rank_game(&(random_stream){1}));
    random_stream stream = {9};
    expect_solved_by(SADDLE_METHOD_EXACT_PIVOTING, AMPLE_WORK,
                     widened(&stream, game_correlated(&stream, 8, 8, -1)));
}

static double approx_epsilon(const saddle_game *game) {
    saddle_result result;
    assert_status(saddle_approx(game, NULL, &result), SADDLE_OK);
    double epsilon = result.profile.well_supported;
    saddle_result_clear(&result);
    return epsilon;
}

static void the_search_is_far_better_than_the_approximation(void **state) {
    (void)state;
    static const double correlations[] = {-0.5, -0.7, -0.9};
    static const double units[] = {1, 1e9, 1e-9};
    random_stream stream = {2};
    for (size_t round = 0; round < test_rounds(3); round++) {
        test_game game = game_correlated(&stream, 300, 300, correlations[round % 3]);
        for (size_t k = 0; k < game.view.rows * game.view.columns; k++) {
            game.b[k] *= units[(round + round / 3) % 3];
        }
        saddle_profile best = best_after(&game.view, AMPLE_WORK);
        assert_at_most(10 * best.well_supported, approx_epsilon(&game.view));
        assert_at_most(best.relative, 0.01);
        game_free(&game);
    }
}

static void the_search_stops_at_max_epsilon(void **state) {
    (void)state;
    random_stream stream = {3};
    test_game game = game_correlated(&stream, 400, 400, -0.6);
    saddle_result result;
    assert_status(saddle_solve(&game.view, &(saddle_settings){.max_epsilon = 0.05}, &result),
                  SADDLE_OK);
    assert_false(result.timed_out);
    assert_false(result.profile.is_equilibrium);
    assert_at_most(judge_profile(&game.view, &result.profile).well_supported, 0.05);
    saddle_result_clear(&result);
    game_free(&game);
}

static void a_zero_sum_game_too_large_for_its_time_gets_a_fair_profile(void **state) {
    (void)state;
    random_stream stream = {4};
    test_game game = game_zero_sum(&stream, FAMILY_UNIFORM, 1024, 1024);
    work_limit run = {.allowed = AMPLE_WORK / 4};
    saddle_result result;
    assert_status(search(&run, &game.view, &result), SADDLE_OK);
    assert_true(result.timed_out);
    assert_at_most(result.profile.relative, 0.02);
    saddle_result_clear(&result);
    game_free(&game);
}

static void cancelling_ends_any_step(void **state) {
    (void)state;
    random_stream stream = {5};
    test_game game = game_correlated(&stream, 300, 300, -0.6);
    for (uint64_t work = 1000; work < AMPLE_WORK / 2; work *= 3) {
        work_limit run = {.allowed = work, .cancels = true};
        saddle_result result;
        assert_status(search(&run, &game.view, &result), SADDLE_CANCELLED);
        saddle_result_clear(&result);
        assert_int_equal(run.held, 0);
    }
    game_free(&game);
}

/* This game lasts until the later steps, which easier ones never reach. */
static void a_refused_allocation_ends_any_step(void **state) {
    (void)state;
    random_stream stream = {6};
    test_game game = game_correlated(&stream, 130, 130, -0.5);
    saddle_status status = SADDLE_NO_MEMORY;
    size_t refuse_at = 1;
    for (; status == SADDLE_NO_MEMORY; refuse_at += 1 + refuse_at / 40) {
        work_limit run = {.allowed = AMPLE_WORK / 20, .refuse_at = refuse_at};
        saddle_result result;
        status = search(&run, &game.view, &result);
        assert_status(status, run.reservations >= refuse_at ? SADDLE_NO_MEMORY : SADDLE_OK);
        saddle_result_clear(&result);
        assert_int_equal(run.held, 0);
    }
    assert_true(refuse_at > 100);
    game_free(&game);
}

static void a_deadline_that_has_passed_leaves_the_pure_profile(void **state) {
    (void)state;
    random_stream stream = {7};
    test_game game = game_correlated(&stream, 300, 300, -0.9);
    saddle_result result;
    assert_status(saddle_solve(&game.view, &(saddle_settings){.limits.deadline = -1}, &result),
                  SADDLE_OK);
    assert_true(result.timed_out);
    assert_int_equal(result.classification.kind, SADDLE_GENERAL);
    assert_int_equal(result.method, SADDLE_METHOD_PURE);
    assert_near(result.profile.relative, judge_profile(&game.view, &result.profile).relative,
                1e-12);
    saddle_result_clear(&result);
    game_free(&game);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(more_time_never_gives_a_worse_profile),
        cmocka_unit_test(the_search_is_far_better_than_the_approximation),
        cmocka_unit_test(each_step_has_a_game_that_needs_it),
        cmocka_unit_test(the_search_stops_at_max_epsilon),
        cmocka_unit_test(a_zero_sum_game_too_large_for_its_time_gets_a_fair_profile),
        cmocka_unit_test(cancelling_ends_any_step),
        cmocka_unit_test(a_refused_allocation_ends_any_step),
        cmocka_unit_test(a_deadline_that_has_passed_leaves_the_pure_profile),
    };
    return saddle_setup() ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
}
