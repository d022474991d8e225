/* What it costs to choose an equilibrium: the greatest entropy, the ranges, the greatest welfare.
 */
#include "tests/bench/race.h"
#include "tests/support/benchmark_games.h"
#include "tests/support/optimal_strategies.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

static const saddle_settings ENTROPY = {.select = SADDLE_SELECT_MAX_ENTROPY};
static const double PEER_CAP_SECONDS = 5;
static const double SOLVE_SECONDS = 5; /* the default time limit of /solve */

enum {
    ORDER = 1000,
    ROUNDS = 6,
    WELFARE_GAMES = 200
};

/* The two are timed in turns, so that a busy moment slows both. */
static double entropy_over_plain(const char *name, const saddle_game *game, bool unique) {
    double least[2] = {HUGE_VAL, HUGE_VAL};
    for (size_t turn = 0; turn < (size_t)2 * ROUNDS; turn++) {
        saddle_result result;
        const saddle_settings *settings = turn % 2 ? &ENTROPY : NULL;
        double seconds = time_operation(name, saddle_zerosum, game, settings,
                                        RACE_REPEAT_SECONDS / ROUNDS, &result);
        least[turn % 2] = fmin(least[turn % 2], seconds);
        bench_check(!settings || (result.selection.optimal && result.selection.unique[0] == unique),
                    "%s: not proven", name);
        saddle_result_clear(&result);
    }
    return least[1] / least[0];
}

static void report_cost(const char *name, test_game game, bool unique, double most) {
    if (bench_wants(name)) {
        double ratio = entropy_over_plain(name, &game.view, unique);
        bench_row(name, bench_format("%.2f× the plain solve", ratio).text,
                  most > 0 ? bench_format("≤ %g×", most).text : NULL, ratio <= most);
    }
    game_free(&game);
}

/* The last tenth of each player's actions repeat earlier ones. */
static test_game game_with_copies(void) {
    test_game game = game_benchmark(0, ORDER, 1);
    size_t distinct = ORDER - ORDER / 10;
    for (size_t k = 0; k < (size_t)ORDER * ORDER; k++) {
        game.a[k] = game.a[k / ORDER % distinct * ORDER + k % ORDER % distinct];
    }
    return game;
}

static void report_costs(void) {
    static const char *const kinds[] = {"uniform", "tournament", "Elo with cycles",
                                        "all-pay auction"};
    for (size_t kind = 0; kind < benchmark_kind_count(); kind++) {
        for (size_t k = 0; k < sizeof kinds / sizeof *kinds; k++) {
            if (strcmp(benchmark_kind_name(kind), kinds[k]) == 0) {
                report_cost(
                    bench_format("max_entropy, unique: %s %dx%d", kinds[k], ORDER, ORDER).text,
                    game_benchmark(kind, ORDER, 1), true, 1.5);
            }
        }
    }
    report_cost("max_entropy, unique: uniform 100x100", game_benchmark(0, 100, 1), true, 1.5);
    report_cost("max_entropy, unique: uniform 10x10", game_benchmark(0, 10, 1), true, 1.5);
    report_cost("max_entropy, a tenth copied: uniform 1000x1000", game_with_copies(), false, 10);
    report_cost("max_entropy, vote margins 1000x1000",
                game_vote_margins(&(random_stream){1}, ORDER, 400), false, 0);
}

/* The least CPU time in which a peer came within 1e-6 of the answer, and within 1e-9. */
typedef struct {
    double seconds[2];
    const char *method[2];
} peer_times;

static void time_peer(const char *method, const char *input, peer_times *best) {
    bench_text output = bench_format("%s.out", input);
    bench_text cap = bench_format("%g", PEER_CAP_SECONDS);
    const char *command[] = {
        "/usr/bin/python3", "tests/bench/peers/entropy.py", method, input, cap.text, NULL};
    bench_command(command, output.text, 0);
    char line[128];
    FILE *file = fopen(output.text, "r");
    bench_require(file && fgets(line, sizeof line, file), "entropy.py");
    fclose(file);
    unlink(output.text);
    char *rest = line;
    for (size_t k = 0; k < 2; k++) {
        double seconds = strtod(rest, &rest);
        best->method[k] = seconds < best->seconds[k] ? method : best->method[k];
        best->seconds[k] = fmin(seconds, best->seconds[k]);
    }
}

static peer_times time_peers(const saddle_game *game, const double *answer) {
    char input[] = "/tmp/saddle-entropy-XXXXXX";
    FILE *file = fdopen(mkstemp(input), "w");
    bench_require(file, "mkstemp");
    fwrite(game->a, sizeof(double), game->rows * game->columns, file);
    fwrite(answer, sizeof(double), game->rows, file);
    bench_require(fclose(file) == 0, input);
    peer_times best = {.seconds = {PEER_CAP_SECONDS, PEER_CAP_SECONDS}};
    time_peer("L-BFGS-B", input, &best);
    time_peer("cvxopt", input, &best);
    unlink(input);
    return best;
}

/* The target is at the accuracy that `is_equilibrium` asks for. */
static void race_blotto(const char *name, bool majority) {
    if (!bench_wants(name)) {
        return;
    }
    test_game game = game_colonel(4, 16, majority);
    saddle_result result;
    double ours = time_operation(name, saddle_zerosum, &game.view, &ENTROPY, 1.5, &result);
    bench_check(result.selection.optimal, "%s: not proven", name);
    peer_times peers = time_peers(&game.view, result.profile.p);
    bench_check(peers.method[0], "%s: no peer confirms the answer", name);
    for (size_t k = 0; k < 2; k++) {
        double lead = peers.seconds[k] / ours;
        bench_text rival = peers.method[k]
                               ? bench_format("%.1f× as fast as %s", lead, peers.method[k])
                               : bench_format("no peer within %.0f× that", lead);
        bench_row(bench_format("%s, peers to %s", name, k == 0 ? "1e-6" : "1e-9").text,
                  bench_format("%s; %s", bench_duration(ours).text, rival.text).text,
                  k == 0 ? NULL : "≥ 3×", lead >= 3);
    }
    saddle_result_clear(&result);
    game_free(&game);
}

static void report_ranges(const char *name, test_game game) {
    if (bench_wants(name)) {
        saddle_result result;
        saddle_settings settings = {.include_ranges = true};
        double seconds = time_operation(name, saddle_zerosum, &game.view, &settings, 0, &result);
        bench_check(result.ranges.complete, "%s: not complete", name);
        bench_row(name, bench_duration(seconds).text, NULL, true);
        saddle_result_clear(&result);
    }
    game_free(&game);
}

static void report_welfare(size_t order, size_t games, double least_share) {
    bench_text name = bench_format("welfare, %zu uniform games %zux%zu", games, order, order);
    if (!bench_wants(name.text)) {
        return;
    }
    random_stream stream = {order};
    size_t proven = 0;
    double slowest = 0;
    for (size_t k = 0; k < games; k++) {
        test_game game = game_general(&stream, FAMILY_UNIFORM, order, order);
        saddle_settings settings = {.select = SADDLE_SELECT_WELFARE,
                                    .limits.deadline = saddle_now() + SOLVE_SECONDS};
        saddle_result result;
        slowest = fmax(slowest,
                       time_operation(name.text, saddle_solve, &game.view, &settings, 0, &result));
        proven += result.selection.optimal;
        saddle_result_clear(&result);
        game_free(&game);
    }
    double share = 100 * (double)proven / (double)games;
    bench_row(name.text,
              bench_format("%.0f%% proven in %g s; the slowest took %s", share, SOLVE_SECONDS,
                           bench_duration(slowest).text)
                  .text,
              least_share > 0 ? bench_format("≥ %g%%", least_share).text : NULL,
              share >= least_share);
}

int main(int argc, char **argv) {
    bench_begin(argc, argv);
    setenv("OPENBLAS_NUM_THREADS", "1", 1);
    bench_table("Choosing an equilibrium");
    report_costs();
    race_blotto("max_entropy, Blotto 969x969, by fields won", false);
    race_blotto("max_entropy, Blotto 969x969, by majority", true);
    report_ranges("ranges, Blotto 286x286", game_colonel(4, 10, false));
    report_ranges("ranges, Blotto 969x969", game_colonel(4, 16, false));
    report_welfare(30, WELFARE_GAMES, 90);
    report_welfare(60, WELFARE_GAMES / 20, 0);
    return bench_end();
}
