/* Small and lopsided zero-sum games, against the peers. */
#include "tests/bench/race.h"

#include <math.h>

static race_times run(const char *name, race_game shape, double budget) {
    random_stream stream = {1};
    test_game game = game_zero_sum(&stream, shape.family, shape.rows, shape.columns);
    saddle_result result;
    race_times times = {
        .ours = time_operation(name, saddle_zerosum, &game.view, NULL, budget, &result)};
    if (!isnan(times.ours)) {
        bench_check(result.profile.is_equilibrium, "%s: no equilibrium", name);
        race_peers(name, formulate_value(&game.view), result.profile.payoffs[0], &times);
    }
    saddle_result_clear(&result);
    game_free(&game);
    return times;
}

int main(int argc, char **argv) {
    static const size_t shapes[][2] = {{10, 10},   {30, 30},   {100, 100},
                                       {300, 300}, {10, 1000}, {2000, 50}};
    bench_begin(argc, argv);
    race_report(&(race_plan){.endpoint = "/zerosum",
                             .run = run,
                             .shapes = shapes,
                             .shape_count = sizeof shapes / sizeof *shapes});
    return bench_end();
}
