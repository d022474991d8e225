/* How the time of a uniform zero-sum game grows with its size, and shrinks with a second core. */
#include "server/jobs/team.h"
#include "tests/bench/race.h"

enum {
    SEEDS = 3,
    SMALL = 1000,
    SHARED = 3000,
    LARGE = 5000
};

static const double MOST_GROWTH = 40;
static const double LEAST_SPEEDUP = 1.6;

static test_game uniform_game(size_t order, size_t seed) {
    return game_zero_sum(&(random_stream){seed + 1}, FAMILY_UNIFORM, order, order);
}

static double median_time(size_t order) {
    double seconds[SEEDS];
    for (size_t seed = 0; seed < SEEDS; seed++) {
        test_game game = uniform_game(order, seed);
        saddle_result result;
        seconds[seed] = time_operation("growth", saddle_zerosum, &game.view, NULL,
                                       RACE_REPEAT_SECONDS, &result);
        saddle_result_clear(&result);
        game_free(&game);
    }
    return bench_median(seconds, SEEDS);
}

static void report_growth(void) {
    double small = median_time(SMALL);
    double large = median_time(LARGE);
    bench_row(bench_format("%d×%d against %d×%d", LARGE, LARGE, SMALL, SMALL).text,
              bench_format("%s against %s: %.1f×", bench_duration(large).text,
                           bench_duration(small).text, large / small)
                  .text,
              bench_format("≤ %g×", MOST_GROWTH).text, large <= MOST_GROWTH * small);
}

static double wall_time(const test_game *game, saddle_parallel parallel, saddle_result *result) {
    double start = saddle_now();
    saddle_status status =
        saddle_zerosum(&game->view, &(saddle_settings){.parallel = parallel}, result);
    bench_require(status == SADDLE_OK, "saddle_zerosum");
    return saddle_now() - start;
}

static void report_second_core(void) {
    team *lent = team_start(1);
    bench_require(lent != NULL, "team_start");
    double speedups[SEEDS];
    for (size_t seed = 0; seed < SEEDS; seed++) {
        test_game game = uniform_game(SHARED, seed);
        saddle_result alone;
        saddle_result helped;
        speedups[seed] = wall_time(&game, (saddle_parallel){0}, &alone);
        speedups[seed] /= wall_time(&game, team_parallel(lent), &helped);
        bench_check(alone.profile.payoffs[0] == helped.profile.payoffs[0],
                    "the second core changed the value");
        saddle_result_clear(&alone);
        saddle_result_clear(&helped);
        game_free(&game);
    }
    team_stop(lent);
    double speedup = bench_median(speedups, SEEDS);
    bench_row(bench_format("%d×%d with a second core, by the wall clock", SHARED, SHARED).text,
              bench_format("%.2f×", speedup).text, bench_format("≥ %g×", LEAST_SPEEDUP).text,
              speedup >= LEAST_SPEEDUP);
}

int main(int argc, char **argv) {
    bench_begin(argc, argv);
    bench_table(bench_format("Large uniform `/zerosum` games: medians of %d seeds", SEEDS).text);
    if (bench_wants("growth")) {
        report_growth();
    }
    if (bench_wants("second core")) {
        report_second_core();
    }
    return bench_end();
}
