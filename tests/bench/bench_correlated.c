/* Correlated equilibria against HiGHS on the whole program, and the largest games of both
 * concepts against the service's limits. */
#include "tests/bench/race.h"
#include "tests/support/hard_games.h"

#include <math.h>

/* The service's default. */
static const double TIME_LIMIT = 30;
static const size_t MOST_BYTES = 1000000000;

/* For a method of HiGHS that is to confirm the optimum, in seconds. */
static const double CONFIRMING_CAP = 90;
/* Where it would take minutes, it is stopped at this multiple of our time. */
static const double HOPELESS = 2;

static void add_deviation(program *lp, const saddle_game *game, size_t player, size_t advice,
                          size_t action) {
    const double *payoffs = player == 0 ? game->a : game->b;
    size_t own_step = player == 0 ? game->columns : 1;
    size_t other_step = player == 0 ? 1 : game->columns;
    for (size_t other = 0; other < (player == 0 ? game->columns : game->rows); other++) {
        size_t cell = advice * own_step + other * other_step;
        double gain = payoffs[action * own_step + other * other_step] - payoffs[cell];
        lp->entries[lp->entry_count++] = (program_entry){(int)lp->row_count, (int)cell, gain};
    }
    lp->rows[lp->row_count++] = (program_row){-INFINITY, 0};
}

/* Asking for the best welfare of a square game. */
static formulations formulate_welfare(const saddle_game *game) {
    size_t order = game->rows;
    size_t cells = order * order;
    program lp = {.column_count = cells,
                  .columns = bench_calloc(cells, sizeof(program_column)),
                  .rows = bench_calloc(2 * cells, sizeof(program_row)),
                  .entries = bench_calloc(2 * cells * order, sizeof(program_entry)),
                  .factor = -1};
    for (size_t cell = 0; cell < cells; cell++) {
        lp.columns[cell] = (program_column){0, INFINITY, -(game->a[cell] + game->b[cell])};
        lp.entries[lp.entry_count++] = (program_entry){0, (int)cell, 1};
    }
    lp.rows[lp.row_count++] = (program_row){1, 1};
    for (size_t k = 0; k < 2 * cells; k++) {
        if (k / order % order != k % order) {
            add_deviation(&lp, game, k / cells, k / order % order, k % order);
        }
    }
    return (formulations){1, {lp}};
}

static void race(size_t order, double correlation, double target, bool confirm) {
    static const race_entrant entrants[] = {{.solver = PEER_HIGHS_SIMPLEX},
                                            {.solver = PEER_HIGHS_INTERIOR}};
    if (!bench_wants(bench_format("race %zux%zu %g", order, order, correlation).text)) {
        return;
    }
    bench_text name = bench_format("%zu×%zu, correlation %g", order, order, correlation);
    random_stream stream = {1};
    test_game game = game_correlated(&stream, order, order, correlation);
    saddle_result result;
    double ours = time_operation(name.text, saddle_correlated, &game.view, NULL,
                                 RACE_REPEAT_SECONDS, &result);
    const saddle_correlation *found = &result.correlation;
    if (bench_check(found->is_equilibrium && found->optimal, "%s: not optimal", name.text)) {
        formulations all = formulate_welfare(&game.view);
        race_entrant winner = {0};
        double cap = confirm ? CONFIRMING_CAP : HOPELESS * ours;
        peer_run best = race_final(entrants, sizeof entrants / sizeof *entrants, &all,
                                   found->payoffs[0] + found->payoffs[1], cap, &winner);
        bench_check(best.solved || !confirm, "%s: HiGHS does not confirm the optimum", name.text);
        const char *more = best.solved ? "" : "more than ";
        bench_cells("%s | %zu | %s | %s%s | %s | %s%.1f× | ≥ %g× | %s", name.text, found->count,
                    bench_duration(ours).text, more, bench_duration(best.seconds).text,
                    best.solved ? peer_name(winner.solver) : "none finished", more,
                    best.seconds / ours, target, bench_verdict(best.seconds >= target * ours));
        formulations_free(&all);
    }
    saddle_result_clear(&result);
    game_free(&game);
}

typedef struct {
    bool coarse; /* or else a commitment */
    size_t rows, columns;
    double correlation;
    bench_text name;
    double seconds;
} large_game;

static void solve(void *context) {
    large_game *self = context;
    random_stream stream = {1};
    test_game game = game_correlated(&stream, self->rows, self->columns, self->correlation);
    saddle_settings settings = {.coarse = self->coarse};
    saddle_result result;
    self->seconds =
        time_operation(self->name.text, self->coarse ? saddle_correlated : saddle_stackelberg,
                       &game.view, &settings, 0, &result);
    bench_check(self->coarse ? result.correlation.is_equilibrium && result.correlation.optimal
                             : result.profile.is_equilibrium,
                "%s: the answer fails its check", self->name.text);
    saddle_result_clear(&result);
    game_free(&game);
}

static void report_large(bool coarse, size_t rows, size_t columns, double correlation) {
    const char *concept = coarse ? "coarse" : "stackelberg";
    if (!bench_wants(bench_format("%s %zux%zu %g", concept, rows, columns, correlation).text)) {
        return;
    }
    large_game game = {coarse, rows, columns, correlation, .seconds = NAN};
    game.name = bench_format("%s %zu×%zu, correlation %g",
                             coarse ? "Coarse `/correlated`" : "`/stackelberg`", rows, columns,
                             correlation);
    bench_usage usage = bench_in_child(solve, &game, sizeof game, TIME_LIMIT);
    bench_text figure = usage.capped ? bench_format("more than %g s", TIME_LIMIT)
                                     : bench_format("%s, %s", bench_duration(game.seconds).text,
                                                    bench_megabytes(usage.peak_bytes).text);
    bench_row(game.name.text, figure.text, "≤ 30 s, ≤ 1 GB",
              game.seconds <= TIME_LIMIT && usage.peak_bytes <= MOST_BYTES);
}

int main(int argc, char **argv) {
    static const double correlations[] = {0, -0.5, -0.9};
    bench_begin(argc, argv);
    bench_table("Large games with normal payoffs, counting the memory of the game itself");
    for (size_t k = 0; k < sizeof correlations / sizeof *correlations; k++) {
        report_large(true, 1000, 1000, correlations[k]);
        report_large(false, 1000, 1000, correlations[k]);
        report_large(false, 30000, 10, correlations[k]);
    }
    report_large(false, 10, 30000, -0.5);
    bench_table_of(
        "`/correlated` against HiGHS, for the best welfare with normal payoffs",
        "Game | Cells played | Saddle | HiGHS | Its best method | Lead | Target | Verdict");
    race(100, 0, 5, true);
    race(100, -0.5, 5, true);
    race(100, -0.9, 1, false);
    race(40, -0.9, 1, true);
    return bench_end();
}
