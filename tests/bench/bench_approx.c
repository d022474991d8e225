/* The approximation, against the best peer on its two LPs. */
#include "tests/bench/race.h"
#include "tests/support/approximation.h"

#include <math.h>

/* The payoff of the saddle point p̃ ∝ p / d2, q̃ ∝ q / d1 in the nearest zero-sum game. */
static double nearest_game_value(const saddle_game *game, const saddle_result *result) {
    double payoff = 0;
    double total = 0;
    for (size_t i = 0; i < game->rows; i++) {
        for (size_t j = 0; j < game->columns; j++) {
            double weight = result->profile.p[i] / result->transform.d2[i] * result->profile.q[j] /
                            result->transform.d1[j];
            payoff += weight * result->zero_sum_game[i * game->columns + j];
            total += weight;
        }
    }
    return payoff / total;
}

/* Frees the game. */
static race_times race(const char *name, test_game game, double budget) {
    saddle_settings settings = {.include_game = true};
    saddle_result result;
    race_times times = {
        .ours = time_operation(name, saddle_approx, &game.view, &settings, budget, &result)};
    if (!isnan(times.ours) &&
        bench_check(result.method == SADDLE_METHOD_AFFINE, "%s: not a general game", name)) {
        bench_check(result.profile.well_supported <= result.bound, "%s: ε above its bound", name);
        race_peers(name, formulate_distance(&game.view), result.transform.distance, &times);
        /* LP1 may have many optima, so the peers go on from ours. */
        saddle_game nearest = {
            .rows = game.view.rows, .columns = game.view.columns, .a = result.zero_sum_game};
        race_peers(name, formulate_value(&nearest), nearest_game_value(&game.view, &result),
                   &times);
    }
    saddle_result_clear(&result);
    game_free(&game);
    return times;
}

static race_times run(const char *name, race_game shape, double budget) {
    random_stream stream = {1};
    return race(name, game_general(&stream, shape.family, shape.rows, shape.columns), budget);
}

/* Random games end with every factor at 1. These need the interior-point method. */
static void race_opposed_games(void) {
    bench_table("`/approx` on opposed payoffs, against the best peer");
    for (size_t order = 30; order <= 300; order *= 10) {
        bench_text name = bench_format("opposed %zu×%zu", order, order);
        if (bench_wants(name.text)) {
            random_stream stream = {1};
            race_times times = race(name.text, game_strained(&stream, STRAIN_OPPOSED, order, order),
                                    RACE_REPEAT_SECONDS);
            bench_row(name.text,
                      bench_format("%s against %s: %.1f×", bench_duration(times.ours).text,
                                   bench_duration(times.best).text, times.best / times.ours)
                          .text,
                      "≥ 1×", times.ours <= times.best);
        }
    }
}

int main(int argc, char **argv) {
    static const size_t shapes[][2] = {{10, 10}, {30, 30}, {100, 100}, {10, 300}, {500, 20}};
    bench_begin(argc, argv);
    race_report(&(race_plan){.endpoint = "/approx",
                             .run = run,
                             .headline = {FAMILY_UNIFORM, 500, 500},
                             .headline_lead = 15,
                             .shapes = shapes,
                             .shape_count = sizeof shapes / sizeof *shapes});
    race_opposed_games();
    return bench_end();
}
