/* As test_work.c, for the operations that are measured from outside: by their fallbacks, and by
 * their calls of `cancelled`, of which there is at most one for each 65536 units of work. */
#include "tests/support/check.h"
#include "tests/support/faults.h"
#include "tests/support/hard_games.h"

#define SEED(number) (&(random_stream){number})

/* Processors round differently. A broken step takes more, or leaves the answer to another. */
static const double HEADROOM = 1.5;

typedef struct {
    const char *step;
    test_game game;
    double usual_calls;
    unsigned fallbacks;
    saddle_settings settings;
} trial;

typedef struct {
    double calls, most_calls;
} meter;

/* So that a broken step fails its test, and does not hang it. */
static bool is_far_over(void *context) {
    meter *m = context;
    return ++m->calls > 2 * m->most_calls;
}

/* A search that gives up early still answers, but without its proof. */
static bool is_proven(const saddle_settings *settings, const saddle_result *result) {
    return (settings->select == SADDLE_SELECT_ANY || result->selection.optimal) &&
           (!settings->include_ranges || result->ranges.complete) &&
           (!result->correlation.cells || result->correlation.optimal);
}

static bool passes(public_operation call, const trial *t) {
    meter m = {.most_calls = HEADROOM * t->usual_calls};
    saddle_settings settings = t->settings;
    settings.limits = (saddle_limits){.cancelled = is_far_over, .context = &m};
    saddle_result result;
    saddle_status status = call(&t->game.view, &settings, &result);
    bool proven = status == SADDLE_OK && is_proven(&settings, &result);
    bool passed = proven && result.fallbacks == t->fallbacks && m.calls <= m.most_calls;
    if (!passed) {
        print_error("%s: %s and %s, after %u fallbacks and %.0f calls\n", t->step,
                    saddle_status_name(status), proven ? "proven" : "unproven", result.fallbacks,
                    m.calls);
    }
    saddle_result_clear(&result);
    return passed;
}

/* Frees the games. */
static void expect_all(public_operation call, trial *trials, size_t count) {
    size_t failures = 0;
    for (size_t k = 0; k < count; k++) {
        failures += !passes(call, &trials[k]);
        game_free(&trials[k].game);
    }
    assert_int_equal(failures, 0);
}

static void each_step_of_correlated_does_its_part(void **state) {
    (void)state;
    trial trials[] = {
        {"zero-sum route", game_zero_sum(SEED(1), FAMILY_UNIFORM, 40, 40), .usual_calls = 4},
        {"coarse marginals", game_disguised(SEED(1), FAMILY_UNIFORM, 30, 30, 1),
         .usual_calls = 107},
        {"dominance presolve", game_correlated(SEED(1), 3, 1000, -0.9), .usual_calls = 21},
        {"self-dual simplex", game_correlated(SEED(1), 20, 20, -0.5), .usual_calls = 79},
        {"central path and crossover", game_correlated(SEED(1), 20, 20, -0.95), .usual_calls = 445},
        {"guided start", game_correlated(SEED(1), 20, 20, -0.99), .usual_calls = 1500},
        {"wide basis", game_of_many_sizes(SEED(25), 7, 30), .usual_calls = 20, .fallbacks = 1},
        {"integers", game_of_many_sizes(SEED(53), 3, 150), .usual_calls = 25, .fallbacks = 1},
    };
    expect_all(saddle_correlated, trials, sizeof trials / sizeof *trials);
}

static void each_step_of_stackelberg_does_its_part(void **state) {
    (void)state;
    trial trials[] = {
        {"floor of the best reply so far", game_correlated(SEED(1), 60, 60, -0.9),
         .usual_calls = 78},
        {"deviations of the last reply", game_correlated(SEED(1), 60, 60, -0.9999),
         .usual_calls = 301},
        {"integers from the working set", game_correlated(SEED(1), 30, 30, -0.9), .usual_calls = 29,
         .settings.exact = true},
    };
    expect_all(saddle_stackelberg, trials, sizeof trials / sizeof *trials);
}

/* The first `links` actions of each player go one a round, and the other 40 stay. */
static test_game slow_unravelling(random_stream *stream, size_t links) {
    size_t order = links + 40;
    test_game game = game_correlated(stream, order, order, 0);
    for (size_t k = 0; k < order * order; k++) {
        size_t own = k / order;
        size_t other = k % order;
        if (own < links || other < links) {
            double miss = other < links ? fabs((double)own + 1 - (double)other) : (double)own;
            game.a[k] = game.b[other * order + own] = own < links ? -miss : -100;
        }
    }
    return game;
}

static void each_step_of_dominance_does_its_part(void **state) {
    (void)state;
    trial trials[] = {
        {"beliefs of earlier rounds", slow_unravelling(SEED(1), 80), .usual_calls = 24},
        {"rivals of earlier programs", game_correlated(SEED(1), 8, 2000, 0), .usual_calls = 192},
        {"integers from the last program", game_correlated(SEED(1), 10, 100, 0), .usual_calls = 27,
         .settings.exact = true},
    };
    expect_all(saddle_dominance, trials, sizeof trials / sizeof *trials);
}

static void each_program_on_a_face_starts_from_the_last(void **state) {
    (void)state;
    trial trials[] = {
        {"ranges", game_zero_sum(SEED(1), FAMILY_SPARSE, 100, 100), .usual_calls = 326,
         .settings.include_ranges = true},
        {"entropy", game_zero_sum(SEED(1), FAMILY_SPARSE, 120, 120), .usual_calls = 290,
         .settings.select = SADDLE_SELECT_MAX_ENTROPY},
    };
    expect_all(saddle_zerosum, trials, sizeof trials / sizeof *trials);
}

/* Makes the first cell a pure equilibrium, at which both earn `payoff`. */
static test_game with_corner(test_game game, double payoff, double beside) {
    size_t order = game.view.rows;
    for (size_t k = 0; k < order; k++) {
        game.a[k] = game.b[k] = game.a[k * order] = game.b[k * order] = k == 0 ? payoff : beside;
    }
    return game;
}

/* Zero-sum but for a poor pure equilibrium, so that the best one has large supports. */
static test_game hidden_saddle_point(random_stream *stream, size_t order) {
    test_game game = game_correlated(stream, order, order, -1);
    for (size_t k = 0; k < order * order; k++) {
        game.a[k] = round(10 * game.a[k]);
        game.b[k] = -game.a[k];
    }
    return with_corner(game, -50, -50);
}

static const saddle_settings WELFARE = {.select = SADDLE_SELECT_WELFARE};

static void each_step_of_welfare_does_its_part(void **state) {
    (void)state;
    trial trials[] = {
        {"tree", game_correlated(SEED(1), 14, 14, -0.9), 50, .settings = WELFARE},
        {"bound from the parent's basis", hidden_saddle_point(SEED(5), 22), 187,
         .settings = WELFARE},
        {"probing", game_correlated(SEED(1), 8, 100, -0.9), 379, .settings = WELFARE},
        {"face of a zero-sum game", game_ranking(SEED(1), 60), 41, .settings = WELFARE},
        {"correlated bound", with_corner(game_correlated(SEED(1), 40, 40, -0.9), 0.6, -5), 919,
         .settings = WELFARE},
    };
    expect_all(saddle_solve, trials, sizeof trials / sizeof *trials);
}

/* Under `exact`, the correlated bound cannot end the search. */
static void sampled_paths_find_the_large_supports(void **state) {
    (void)state;
    trial paths = {"sampled paths", hidden_saddle_point(SEED(1), 44), .usual_calls = 3750,
                   .settings = {.select = SADDLE_SELECT_WELFARE, .exact = true}};
    expect_all(saddle_solve, &paths, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_step_of_correlated_does_its_part),
        cmocka_unit_test(each_step_of_stackelberg_does_its_part),
        cmocka_unit_test(each_step_of_dominance_does_its_part),
        cmocka_unit_test(each_program_on_a_face_starts_from_the_last),
        cmocka_unit_test(each_step_of_welfare_does_its_part),
        cmocka_unit_test(sampled_paths_find_the_large_supports),
    };
    return saddle_setup() ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
}
