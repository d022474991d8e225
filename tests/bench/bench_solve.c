/* /solve on families of general games: the share solved, the time and ε. The time limits are on the
 * wall clock, as they are in the service, so run this on a quiet machine. */
#include "tests/bench/harness.h"
#include "tests/support/hard_games.h"

#include <math.h>
#include <stdlib.h>

enum {
    MOST_GAMES = 460,
    HARD_ACTIONS = 300,
    GAMES_COMPARED = 5
};

static const double DEFAULT_LIMIT = 5;
static const double SHORT_LIMIT = 2;
static const double NO_TARGET = 0;

typedef enum {
    UNIFORM,
    SMALL_UNIFORM,
    CORRELATED,
    OPPOSED_TIES,
    BLOTTO,
    RANKING,
    SGC,
    TOURNAMENT,
    UNIT_VECTOR
} family_kind;

typedef struct {
    const char *name;
    family_kind kind;
    size_t size;
    double parameter; /* a correlation, or the mean worth of a hill */
    size_t games;
    double target; /* the share to be solved */
} family;

static const family FAMILIES[] = {
    {"uniform 5 to 50", SMALL_UNIFORM, 50, 0, MOST_GAMES, 1},
    {"uniform 1000", UNIFORM, 1000, 0, 100, 0.95},
    {"uniform 3000", UNIFORM, 3000, 0, 10, NO_TARGET},
    {"correlation -0.9, 100", CORRELATED, 100, -0.9, 60, 0.95},
    {"correlation -0.5, 100", CORRELATED, 100, -0.5, 20, NO_TARGET},
    {"correlation -0.7, 200", CORRELATED, 200, -0.7, 10, NO_TARGET},
    {"correlation -0.9, 300", CORRELATED, 300, -0.9, 6, NO_TARGET},
    {"opposed ties 100", OPPOSED_TIES, 100, 0, 20, NO_TARGET},
    {"blotto 210, worths about 0", BLOTTO, 19, 0, 30, 1},
    {"blotto 210, worths about 3", BLOTTO, 19, 3, 30, 1},
    {"ranking 200", RANKING, 200, 0, 30, 1},
    {"sgc 199", SGC, 50, 0, 1, 1},
    {"tournament 21x210", TOURNAMENT, 21, 0, 30, 1},
    {"tournament 100x4950", TOURNAMENT, 100, 0, 5, NO_TARGET},
    {"unit vector 200", UNIT_VECTOR, 200, 0, 30, 1},
};

static test_game draw(const family *from, random_stream *stream, size_t index) {
    size_t size = from->kind == SMALL_UNIFORM ? 5 + index % (from->size - 4) : from->size;
    switch (from->kind) {
    case CORRELATED:
        return game_correlated(stream, size, size, from->parameter);
    case OPPOSED_TIES:
        return game_opposed_ties(stream, size, size, 2);
    case BLOTTO:
        return game_blotto(stream, 3, size, from->parameter, 0.5 * (double)(index % 3) - 0.5);
    case RANKING:
        return game_ranking(stream, size);
    case SGC:
        return game_sgc(size);
    case TOURNAMENT:
        return game_tournament(stream, size, 2);
    case UNIT_VECTOR:
        return game_unit_vector(stream, size);
    default:
        return game_general(stream, FAMILY_UNIFORM, size, size);
    }
}

typedef struct {
    double seconds, epsilon, relative;
    bool solved, pure;
} attempt;

static attempt solve_within(const char *name, const saddle_game *game, double limit) {
    saddle_settings settings = {.limits.deadline = saddle_now() + limit};
    saddle_result result;
    double start = bench_cpu_seconds();
    saddle_status status = saddle_solve(game, &settings, &result);
    attempt made = {bench_cpu_seconds() - start, result.profile.well_supported,
                    result.profile.relative, result.profile.is_equilibrium,
                    result.method == SADDLE_METHOD_PURE};
    bench_check(status == SADDLE_OK && made.solved != result.timed_out, "%s: no answer (%s)", name,
                saddle_status_name(status));
    bench_check(made.relative <= 2.0 / 3, "%s: relative ε of %g", name, made.relative);
    saddle_result_clear(&result);
    return made;
}

static void report_family(const family *from) {
    random_stream stream = {from->size};
    double seconds[MOST_GAMES];
    double worst = 0;
    size_t solved = 0;
    size_t pure = 0;
    for (size_t k = 0; k < from->games; k++) {
        test_game game = draw(from, &stream, k);
        attempt made = solve_within(from->name, &game.view, DEFAULT_LIMIT);
        seconds[k] = made.seconds;
        worst = fmax(worst, made.relative);
        solved += made.solved;
        pure += made.solved && made.pure;
        game_free(&game);
    }
    double median = bench_median(seconds, from->games);
    bench_text verdict = {""};
    if (from->target != NO_TARGET) {
        verdict = bench_format("≥ %.0f%%: %s", 100 * from->target,
                               bench_verdict((double)solved >= from->target * (double)from->games));
    }
    bench_cells("%s | %zu of %zu | %zu | %s | %s | %.1e | %s", from->name, solved, from->games,
                pure, bench_duration(median).text, bench_duration(seconds[from->games - 1]).text,
                worst, verdict.text);
}

static void compare_with_approx(const char *name, double correlation) {
    random_stream stream = {1};
    double ours[GAMES_COMPARED];
    double theirs[GAMES_COMPARED];
    size_t solved = 0;
    for (size_t k = 0; k < GAMES_COMPARED; k++) {
        test_game game = game_correlated(&stream, HARD_ACTIONS, HARD_ACTIONS, correlation);
        saddle_result result;
        bench_check(saddle_approx(&game.view, NULL, &result) == SADDLE_OK, "%s: /approx failed",
                    name);
        attempt made = solve_within(name, &game.view, SHORT_LIMIT);
        ours[k] = made.epsilon;
        theirs[k] = result.profile.well_supported;
        solved += made.solved;
        bench_check(ours[k] <= theirs[k], "%s: worse than /approx", name);
        saddle_result_clear(&result);
        game_free(&game);
    }
    double our_median = bench_median(ours, GAMES_COMPARED);
    double their_median = bench_median(theirs, GAMES_COMPARED);
    bench_text lead = 2 * solved > GAMES_COMPARED
                          ? bench_format("most are exact")
                          : bench_format("%.0f×", their_median / our_median);
    bench_cells("%s | %zu of %d | %.1e | %.1e | %s | ≥ 10×: %s", name, solved, GAMES_COMPARED,
                our_median, their_median, lead.text,
                bench_verdict(their_median >= 10 * our_median));
}

int main(int argc, char **argv) {
    bench_begin(argc, argv);
    bench_table_of(
        "/solve at the default time limit",
        "Family and actions | Solved | With a pure equilibrium | Median time | Longest | "
        "Worst relative ε | Target");
    for (size_t k = 0; k < sizeof FAMILIES / sizeof *FAMILIES; k++) {
        if (bench_wants(FAMILIES[k].name)) {
            report_family(&FAMILIES[k]);
        }
    }
    bench_table_of("/solve in 2 s against /approx, on 300×300 games with standard normal payoffs",
                   "Games | Solved | Median ε of /solve | Median ε of /approx | Lead | Target");
    for (int tenths = 5; tenths <= 9; tenths += 2) {
        bench_text name = bench_format("versus approx, correlation -0.%d", tenths);
        if (bench_wants(name.text)) {
            compare_with_approx(name.text, -0.1 * tenths);
        }
    }
    return bench_end();
}
