/* The zero-sum headline: the lead over the best peer on each kind of game at 1000×1000.
 *
 * Heats on a smaller game pick each peer's best formulation and variant. The peers then race on the
 * first seed, and the winner alone on the others. A kind's lead is the median over its seeds. */
#include "tests/bench/chart.h"
#include "tests/bench/race.h"
#include "tests/support/benchmark_games.h"
#include "tests/support/direct.h"
#include "tests/support/judge.h"

#include <math.h>

enum {
    ORDER = 1000,
    HEAT_ORDER = 250,
    SEEDS = 3
};

/* Seconds after which a peer is stopped. cvxopt needs less than half of FINAL_CAP for most kinds.
 */
static const double HEAT_CAP = 0.15;
static const double FINAL_CAP = 5;
/* Once the best time is known to be longer than this, a peer that lost the heats sits out. Not
 * cvxopt, whose time grows the most slowly with the size. */
static const double LONG_FINAL = 1.5;
/* Ours, which is the service's default. */
static const double TIME_LIMIT = 30;

static const double MEDIAN_LEAD = 20;
static const double MOST_TIMES_UNIFORM = 10;

typedef struct {
    const char *name;
    race_entrant entrants[PEER_COUNT];
    size_t entrant_count;
    double ours[SEEDS], theirs[SEEDS], leads[SEEDS];
    double request; /* seconds, on the first seed */
    bool stopped;   /* on some seed, no peer finished */
} kind_race;

/* Returns the time. Where no peer finishes, the tests' own judge is the only check. */
static double solve(const char *name, const test_game *game, double *value) {
    saddle_settings settings = {.limits.deadline = saddle_now() + TIME_LIMIT};
    saddle_result result;
    double seconds =
        time_operation(name, saddle_zerosum, &game->view, &settings, RACE_REPEAT_SECONDS, &result);
    bench_check(!isnan(seconds) && judge_profile(&game->view, &result.profile).is_equilibrium,
                "%s: no equilibrium", name);
    *value = result.profile.payoffs[0];
    saddle_result_clear(&result);
    return seconds;
}

/* Lists the entrants, the quickest first, so that the others can be stopped at its time. */
static void run_heats(kind_race *race, size_t kind) {
    test_game game = game_benchmark(kind, HEAT_ORDER, 1);
    double value = NAN;
    solve(race->name, &game, &value);
    formulations all = formulate_value(&game.view);
    race_times times = {0};
    race_heats(&all, value, HEAT_CAP, &times);
    for (peer solver = 0; solver < PEER_COUNT; solver++) {
        size_t place = race->entrant_count++;
        for (; place > 0 && times.peers[race->entrants[place - 1].solver] > times.peers[solver];
             place--) {
            race->entrants[place] = race->entrants[place - 1];
        }
        race->entrants[place] = times.quickest[solver];
    }
    formulations_free(&all);
    game_free(&game);
}

/* From the bytes of a JSON request to those of the reply. */
static double time_request(const char *name, const saddle_game *game) {
    char *body = NULL;
    size_t size = 0;
    FILE *text = open_memstream(&body, &size);
    bench_require(text != NULL, "open_memstream");
    for (size_t k = 0; k < game->rows * game->columns; k++) {
        fprintf(text, "%s%.17g",
                k == 0              ? "{\"A\":[["
                : k % game->columns ? ","
                                    : "],[",
                game->a[k]);
    }
    fputs("]]}", text);
    bench_require(fclose(text) == 0, "open_memstream");
    direct_call call;
    direct_open(&call, "/zerosum", body, size);
    double start = bench_cpu_seconds();
    direct_run(&call);
    double seconds = bench_cpu_seconds() - start;
    bench_check(call.reply.status == 200, "%s: the request got %u", name, call.reply.status);
    direct_close(&call);
    free(body);
    return seconds;
}

/* Each entrant is stopped at the best time so far. Only the winner stays entered. */
static peer_run run_final(kind_race *race, const formulations *all, double value) {
    peer_run best = {.seconds = FINAL_CAP};
    race_entrant winner = race->entrants[0];
    for (size_t k = 0; k < race->entrant_count; k++) {
        race_entrant entrant = race->entrants[k];
        if (k == 0 || entrant.solver == PEER_CVXOPT || best.seconds < LONG_FINAL ||
            (k == 1 && race->entrants[0].solver == PEER_CVXOPT)) {
            race_attempt(entrant, all, value, &best, &winner);
        }
    }
    race->entrants[0] = winner;
    race->entrant_count = 1;
    return best;
}

static void run_seed(kind_race *race, size_t kind, size_t seed) {
    test_game game = game_benchmark(kind, ORDER, seed + 1);
    double value = NAN;
    race->ours[seed] = solve(race->name, &game, &value);
    formulations all = formulate_value(&game.view);
    peer_run best = run_final(race, &all, value);
    race->theirs[seed] = best.seconds;
    race->leads[seed] = best.seconds / race->ours[seed];
    race->stopped |= !best.solved;
    if (seed == 0) {
        race->request = time_request(race->name, &game.view);
    }
    formulations_free(&all);
    game_free(&game);
}

/* Prints the kind's row, and returns its bar and our median time. */
static chart_bar race_kind(size_t kind, double *ours) {
    kind_race race = {.name = benchmark_kind_name(kind)};
    run_heats(&race, kind);
    for (size_t seed = 0; seed < SEEDS; seed++) {
        run_seed(&race, kind, seed);
    }
    *ours = bench_median(race.ours, SEEDS);
    double lead = bench_median(race.leads, SEEDS);
    const char *more = race.stopped ? "more than " : "";
    bench_cells("%s | %s | %s | %s | %s%s | %s%.1f× | %.1f× to %.1f×", race.name,
                bench_duration(*ours).text, bench_duration(race.request).text,
                race.stopped ? "none" : peer_name(race.entrants[0].solver), more,
                bench_duration(bench_median(race.theirs, SEEDS)).text, more, lead, race.leads[0],
                race.leads[SEEDS - 1]);
    return (chart_bar){race.name, lead, race.stopped};
}

/* `ours` has our time for each kind. */
static void summarise(chart_bar *bars, const double *ours, size_t count) {
    double *leads = bench_calloc(count, sizeof *leads);
    size_t least = 0;
    size_t slowest = 0;
    for (size_t kind = 0; kind < count; kind++) {
        leads[kind] = bars[kind].lead;
        least = bars[kind].lead >= bars[least].lead ? least : kind;
        slowest = ours[kind] <= ours[slowest] ? slowest : kind;
    }
    double median = bench_median(leads, count);
    double slowdown = ours[slowest] / ours[0];
    bench_table(bench_format("`/zerosum` over those %zu kinds", count).text);
    bench_row("The median lead", bench_format("%.1f×", median).text,
              bench_format("≥ %g×", MEDIAN_LEAD).text, median >= MEDIAN_LEAD);
    bench_row("The least lead", bench_format("%.1f×: %s", bars[least].lead, bars[least].name).text,
              "≥ 1×", bars[least].lead >= 1);
    bench_row("The slowest kind, against the uniform game",
              bench_format("%.1f×: %s", slowdown, bars[slowest].name).text,
              bench_format("≤ %g×", MOST_TIMES_UNIFORM).text, slowdown <= MOST_TIMES_UNIFORM);
    chart_write(
        "docs/leads.svg",
        bench_format("Zero-sum games of %d×%d: lead over the best of cvxopt, HiGHS and GLPK", ORDER,
                     ORDER)
            .text,
        bars, count);
    free(leads);
}

int main(int argc, char **argv) {
    bench_begin(argc, argv);
    bench_require(api_setup(), "api_setup");
    size_t count = benchmark_kind_count();
    chart_bar *bars = bench_calloc(count, sizeof *bars);
    double *ours = bench_calloc(count, sizeof *ours);
    size_t raced = 0;
    bench_table_of(
        bench_format("`/zerosum` at %d×%d: medians of %d seeds", ORDER, ORDER, SEEDS).text,
        "Kind | Solve | Whole JSON request | Best peer | Its solve | Lead | By seed");
    for (size_t kind = 0; kind < count; kind++) {
        if (bench_wants(benchmark_kind_name(kind))) {
            bars[kind] = race_kind(kind, &ours[kind]);
            raced++;
        }
    }
    if (raced == count) {
        summarise(bars, ours, count);
    }
    free(bars);
    free(ours);
    return bench_end();
}
