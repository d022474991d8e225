/* The parts of the zero-sum solver. A poor estimate would only cost time, which no test of the
 * answers notices. */
#include "core/classify/classify.h"
#include "core/zerosum/admm.h"
#include "core/zerosum/distinct.h"
#include "core/zerosum/glpk_engine.h"
#include "core/zerosum/interior_point.h"
#include "core/zerosum/pdhg.h"
#include "core/zerosum/simplex.h"
#include "core/zerosum/zerosum.h"
#include "tests/support/benchmark_games.h"
#include "tests/support/check.h"
#include "tests/support/faults.h"
#include "tests/support/judge.h"

enum {
    ORDER = 301,
    FEWER_ROWS = 250,
    /* Tossing a coin would misjudge half of the actions. */
    FEW_ACTIONS = (ORDER + FEWER_ROWS) / 5
};

/* It must not move once begun. */
typedef struct {
    test_game game;
    saddle_result solved;
    task job;
    scaled_lp problem;
    equilibration scaling;
    double norm_ratio;
    warm_start start;
} fixture;

/* FEWER_ROWS rows of the game, or the same with the players' roles exchanged. */
static test_game oblong_game(const char *kind, bool tall) {
    test_game wide = game_benchmark(benchmark_kind_named(kind), ORDER, 1);
    wide.view.rows = FEWER_ROWS;
    if (!tall) {
        return wide;
    }
    test_game game = game_blank(ORDER, FEWER_ROWS, false);
    for (size_t k = 0; k < (size_t)ORDER * FEWER_ROWS; k++) {
        game.a[k] = -wide.a[k % FEWER_ROWS * ORDER + k / FEWER_ROWS];
    }
    game_free(&wide);
    return game;
}

static void fixture_begin(fixture *f, const char *kind, bool tall) {
    f->game = oblong_game(kind, tall);
    assert_status(saddle_zerosum(&f->game.view, NULL, &f->solved), SADDLE_OK);
    task_begin(&f->job, NULL);
    assert_status(scaled_lp_init(&f->job, game_a(&f->game.view), &f->problem), SADDLE_OK);
    assert_status(equilibration_find(&f->job, &f->problem, &f->scaling), SADDLE_OK);
    assert_status(warm_start_new(&f->job, &f->problem, &f->start), SADDLE_OK);
    warm_start_reset(&f->problem, &f->start, 0);
}

static void fixture_end(fixture *f) {
    task_end(&f->job, &(saddle_result){0});
    saddle_result_clear(&f->solved);
    game_free(&f->game);
}

static double true_weight(const fixture *f, int side, size_t action) {
    return (side == ROWS ? f->solved.profile.p : f->solved.profile.q)[action];
}

static void expect_misjudged(const fixture *f, const char *kind, size_t most) {
    size_t misjudged = 0;
    for (int side = ROWS; side <= COLUMNS; side++) {
        for (size_t k = 0; k < f->problem.actions[side]; k++) {
            misjudged += (f->start.estimate.of[side][k] > 0) != (true_weight(f, side, k) > 0);
        }
    }
    if (misjudged > most) {
        fail_msg("%s: %zu actions are misjudged", kind, misjudged);
    }
}

static void pdhg_finds_most_of_the_supports_at_any_scale(void **state) {
    (void)state;
    const char *const kinds[] = {"uniform", "sparse", "lognormal", "Cauchy"};
    for (size_t k = 0; k < 2 * sizeof kinds / sizeof *kinds; k++) {
        fixture f;
        fixture_begin(&f, kinds[k / 2], k % 2);
        assert_status(pdhg_estimate(&f.job, &f.problem, &f.scaling, &f.norm_ratio, &f.start),
                      SADDLE_OK);
        expect_misjudged(&f, kinds[k / 2], FEW_ACTIONS);
        fixture_end(&f);
    }
}

static void admm_finds_them_where_pdhg_gives_up(void **state) {
    (void)state;
    const char *const kinds[] = {"decaying spectrum", "rank 20, rounded"};
    for (size_t k = 0; k < 2 * sizeof kinds / sizeof *kinds; k++) {
        fixture f;
        fixture_begin(&f, kinds[k / 2], k % 2);
        assert_status(pdhg_estimate(&f.job, &f.problem, &f.scaling, &f.norm_ratio, &f.start),
                      OUTCOME_GAVE_UP);
        assert_status(admm_estimate(&f.job, &f.problem, &f.scaling, f.norm_ratio, &f.start),
                      SADDLE_OK);
        expect_misjudged(&f, kinds[k / 2], FEW_ACTIONS);
        fixture_end(&f);
    }
}

/* The pivots that follow would mend any guess, and in less work than the steps take. */
static void the_interior_point_leaves_no_action_to_mend(void **state) {
    (void)state;
    for (int tall = 0; tall < 2; tall++) {
        fixture f;
        fixture_begin(&f, "uniform", tall);
        warm_start_reset(&f.problem, &f.start, 1);
        assert_status(interior_point_supports(&f.job, &f.problem, f.start.estimate), SADDLE_OK);
        expect_misjudged(&f, "uniform", 0);
        fixture_end(&f);
    }
}

/* Pivots from another start would choose other copies. */
static void the_answer_by_glpk_is_the_vertex_that_glpk_found(void **state) {
    (void)state;
    const saddle_settings by_glpk = {.engine = SADDLE_ENGINE_SIMPLEX};
    fixture f;
    fixture_begin(&f, "duplicate actions", false);
    saddle_result_clear(&f.solved);
    assert_status(saddle_zerosum(&f.game.view, &by_glpk, &f.solved), SADDLE_OK);
    assert_status(glpk_engine_solve(&f.job, &f.problem, f.start.estimate), SADDLE_OK);
    expect_misjudged(&f, "duplicate actions", 0);
    fixture_end(&f);
}

/* Three in four of the actions in play are certain, and so eliminated. */
static void start_from_solution(fixture *f) {
    for (int side = ROWS; side <= COLUMNS; side++) {
        for (size_t k = 0; k < f->problem.actions[side]; k++) {
            f->start.estimate.of[side][k] = true_weight(f, side, k);
            f->start.certainty.of[side][k] = true_weight(f, side, k) > 0 && k % 4 > 0;
        }
    }
}

static saddle_status run_simplex(fixture *f, simplex_result *found) {
    assert_status(scaled_lp_new_pair(&f->job, &f->problem, &found->weights), SADDLE_OK);
    return simplex_solve(&f->job, &f->problem, SIMPLEX_USUAL_TOLERANCE, &f->start, found);
}

static void elimination_keeps_the_weights_and_reports_a_wrong_certainty(void **state) {
    (void)state;
    fixture f;
    simplex_result found;
    fixture_begin(&f, "uniform", false);
    start_from_solution(&f);
    assert_status(run_simplex(&f, &found), SADDLE_OK);
    assert_int_equal(found.misjudged, 0);
    for (int side = ROWS; side <= COLUMNS; side++) {
        for (size_t k = 0; k < f.problem.actions[side]; k++) {
            assert_near(found.weights.of[side][k], true_weight(&f, side, k), 1e-16);
        }
    }
    start_from_solution(&f);
    f.start.certainty.of[ROWS][vector_argmin(f.solved.profile.p, FEWER_ROWS)] = 1;
    assert_status(run_simplex(&f, &found), SADDLE_OK);
    assert_true(found.misjudged > 0);
    fixture_end(&f);
}

/* From PDHG's estimate, with every action in doubt. */
static double pivots_from_estimate(const char *kind, bool is_near) {
    fixture f;
    simplex_result found;
    fixture_begin(&f, kind, false);
    assert_status(pdhg_estimate(&f.job, &f.problem, &f.scaling, &f.norm_ratio, &f.start),
                  SADDLE_OK);
    warm_start_set_error(&f.problem, &f.start, HUGE_VAL);
    f.start.is_near = is_near;
    assert_status(run_simplex(&f, &found), SADDLE_OK);
    fixture_end(&f);
    return (double)found.pivots;
}

static void the_values_of_an_estimate_spare_more_pivots_than_its_ranking(void **state) {
    (void)state;
    const char *const kinds[] = {"uniform", "ties", "Cauchy", "lognormal"};
    double with_values = 0;
    double without = 0;
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++) {
        with_values += pivots_from_estimate(kinds[k], true);
        without += pivots_from_estimate(kinds[k], false);
    }
    assert_at_most(with_values, 0.9 * without);
}

static void only_true_copies_are_removed(void **state) {
    (void)state;
    /* The two halves of this number's bits are equal, so it has the hash of 0. */
    const double twin = 0x1.000003ffp0;
    double cells[] = {0, 5, 0, twin, 2, 7, 2, 2, 0, 5, 0, twin, twin, 5, twin, twin};
    task job;
    distinct_game found;
    task_begin(&job, NULL);
    assert_status(distinct_game_find(&job, (matrix){4, 4, cells}, &found), SADDLE_OK);
    assert_int_equal(found.kept[ROWS].count, 3);
    assert_int_equal(found.kept[COLUMNS].count, 3);
    assert_memory_equal(found.payoffs.cells, ((double[]){0, 5, twin, 2, 7, 2, twin, 5, twin}),
                        9 * sizeof(double));
    task_end(&job, &(saddle_result){0});
}

static void every_refusal_and_cancellation_ends_the_harder_paths(void **state) {
    (void)state;
    const char *const kinds[] = {"decaying spectrum", "huge payoffs", "duplicate actions"};
    for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++) {
        test_game game = game_benchmark(benchmark_kind_named(kinds[k]), 100, 1);
        sweep_allocations(saddle_zerosum, &game.view, (saddle_settings){0});
        sweep_cancellations(saddle_zerosum, &game.view, (saddle_settings){0});
        game_free(&game);
    }
}

typedef struct {
    task job;
    size_t checks_left;
} countdown;

/* Moves the deadline into the past at one check, so that the test needs no clock. */
static bool expire(void *context) {
    countdown *c = context;
    if (c->checks_left-- == 0) {
        c->job.settings.limits.deadline = 1e-9;
    }
    return false;
}

/* Returns the Nash gap of the profile at the deadline: NaN if there is none, and 0 if solved. */
static double gap_at_deadline(const saddle_game *game, size_t checks) {
    countdown c = {.checks_left = checks};
    saddle_result result = {0};
    task_begin(&c.job, NULL);
    assert_status(classify_game(&c.job, game, &result), SADDLE_OK);
    c.job.settings.limits = (saddle_limits){.cancelled = expire, .context = &c};
    saddle_status status = zerosum_solve_classified(&c.job, game, &result);
    task_end(&c.job, &result);
    double gap = status == SADDLE_OK ? 0 : NAN;
    if (status != SADDLE_OK) {
        assert_status(status, SADDLE_TIME_LIMIT);
        assert_int_equal(result.timed_out, result.profile.p != NULL);
    }
    if (result.timed_out) {
        gap = result.profile.nash;
        assert_near(gap, judge_profile(game, &result.profile).nash, 1e-12);
    }
    saddle_result_clear(&result);
    return gap;
}

static void the_deadline_leaves_a_measured_profile_that_improves(void **state) {
    (void)state;
    random_stream stream = {1};
    test_game games[] = {game_zero_sum(&stream, FAMILY_UNIFORM, 200, 200),
                         game_disguised(&stream, FAMILY_UNIFORM, 200, 200, 1)};
    for (size_t k = 0; k < 2; k++) {
        double first = NAN;
        double last = NAN;
        for (size_t checks = 0;; checks += 2) {
            double gap = gap_at_deadline(&games[k].view, checks);
            if (gap == 0) {
                break;
            }
            assert_true(isnan(first) || !isnan(gap));
            first = isnan(first) ? gap : first;
            last = gap;
        }
        assert_at_most(last, first / 5);
        game_free(&games[k]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pdhg_finds_most_of_the_supports_at_any_scale),
        cmocka_unit_test(admm_finds_them_where_pdhg_gives_up),
        cmocka_unit_test(the_interior_point_leaves_no_action_to_mend),
        cmocka_unit_test(the_answer_by_glpk_is_the_vertex_that_glpk_found),
        cmocka_unit_test(elimination_keeps_the_weights_and_reports_a_wrong_certainty),
        cmocka_unit_test(the_values_of_an_estimate_spare_more_pivots_than_its_ranking),
        cmocka_unit_test(only_true_copies_are_removed),
        cmocka_unit_test(every_refusal_and_cancellation_ends_the_harder_paths),
        cmocka_unit_test(the_deadline_leaves_a_measured_profile_that_improves),
    };
    return saddle_setup() ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
}
