#include "tests/bench/race.h"

#include <math.h>

/* The peers stop at a relative gap of up to 1e-6, and these games' values are of order 1. */
static const double AGREEMENT = 1e-5;
/* Several times what the first peer needs for the largest game here. */
static const double FIRST_CAP = 120;
/* A peer is stopped at this multiple of the best time of those before it. */
static const double PATIENCE = 1.5;
/* Never sooner, since on a small game a first, cold run says little about the warm ones. */
static const double LEAST_CAP = 0.05;
/* Two timings of the same work differ by about this ratio. */
static const double WITHIN_NOISE = 0.9;

typedef struct {
    library_operation operation;
    const saddle_game *game;
    const saddle_settings *settings;
    saddle_result *result;
    saddle_status status;
} library_call;

static void call_library(void *context) {
    library_call *call = context;
    saddle_result_clear(call->result);
    call->status = call->operation(call->game, call->settings, call->result);
}

double time_operation(const char *name, library_operation operation, const saddle_game *game,
                      const saddle_settings *settings, double budget, saddle_result *result) {
    *result = (saddle_result){0};
    library_call call = {operation, game, settings, result, SADDLE_OK};
    double seconds = bench_repeat(call_library, &call, budget);
    bench_check(call.status == SADDLE_OK, "%s: %s", name, saddle_status_name(call.status));
    return call.status == SADDLE_OK ? seconds : NAN;
}

const char *peer_name(peer solver) {
    static const char *const names[PEER_COUNT] = {"cvxopt", "HiGHS interior point",
                                                  "HiGHS dual simplex", "GLPK dual simplex"};
    return names[solver];
}

void race_attempt(race_entrant entrant, const formulations *all, double expected, peer_run *best,
                  race_entrant *winner) {
    const program *lp = &all->programs[entrant.formulation];
    double cap = fmax(LEAST_CAP, best->seconds);
    peer_run run = entrant.solver == PEER_GLPK
                       ? glpk_peer_run(lp, entrant.variant, cap)
                       : python_run(entrant.solver, lp, entrant.variant, cap);
    bool agrees = run.solved && fabs(program_answer(lp, run.optimum) - expected) <=
                                    AGREEMENT * fmax(1, fabs(expected));
    if (agrees && (!best->solved || run.seconds < best->seconds)) {
        *best = run;
        *winner = entrant;
    }
}

peer_run race_final(const race_entrant *entrants, size_t count, const formulations *all,
                    double expected, double cap, race_entrant *winner) {
    peer_run best = {.seconds = cap};
    for (size_t k = 0; k < count; k++) {
        race_attempt(entrants[k], all, expected, &best, winner);
    }
    return best;
}

bool race_heats(const formulations *all, double expected, double most, race_times *times) {
    double best = most;
    bool confirmed = false;
    for (peer turn = 0; turn < PEER_COUNT; turn++) {
        /* cvxopt can take minutes on a large sparse program, so it runs last, under a cap. */
        peer solver = (PEER_CVXOPT + 1 + turn) % PEER_COUNT;
        peer_run run = {.seconds = fmin(most, fmax(LEAST_CAP, PATIENCE * best))};
        race_entrant *winner = &times->quickest[solver];
        *winner = (race_entrant){.solver = solver};
        for (size_t k = 0; k < all->count; k++) {
            race_attempt((race_entrant){solver, k, false}, all, expected, &run, winner);
        }
        race_attempt((race_entrant){solver, winner->formulation, true}, all, expected, &run,
                     winner);
        best = fmin(best, run.seconds);
        confirmed |= run.solved;
        times->peers[solver] += run.seconds;
        times->capped[solver] |= !run.solved;
    }
    times->best += best;
    return confirmed;
}

void race_peers(const char *name, formulations all, double expected, race_times *times) {
    bench_check(race_heats(&all, expected, FIRST_CAP, times), "%s: no peer confirms %.12g", name,
                expected);
    formulations_free(&all);
}

static bench_text peer_cell(const race_times *times, peer solver) {
    return bench_format("%s%s", times->capped[solver] ? "more than " : "",
                        bench_duration(times->peers[solver]).text);
}

static void report_game(const race_plan *plan, race_game game, bool headline) {
    bench_text name = bench_format("%s %zux%zu", family_name(game.family), game.rows, game.columns);
    if (!bench_wants(bench_format("%s %s", headline ? "headline" : "sweep", name.text).text)) {
        return;
    }
    race_times times = plan->run(name.text, game, RACE_REPEAT_SECONDS);
    double lead = times.best / times.ours;
    double target = headline ? plan->headline_lead : WITHIN_NOISE;
    bench_cells("%s %zu×%zu | %s | %s | %s | %s | %s | %.1f× | ≥ %g× | %s",
                family_name(game.family), game.rows, game.columns, bench_duration(times.ours).text,
                peer_cell(&times, 0).text, peer_cell(&times, 1).text, peer_cell(&times, 2).text,
                peer_cell(&times, 3).text, lead, target, bench_verdict(lead >= target));
}

void race_report(const race_plan *plan) {
    static const game_family families[] = {FAMILY_UNIFORM, FAMILY_TIED, FAMILY_SPARSE,
                                           FAMILY_LOW_RANK};
    bench_table_of(bench_format("`%s` against the best peer", plan->endpoint).text,
                   bench_format("Game | Saddle | %s | %s | %s | %s | Lead | Target | Verdict",
                                peer_name(0), peer_name(1), peer_name(2), peer_name(3))
                       .text);
    if (plan->headline.rows > 0) {
        report_game(plan, plan->headline, true);
    }
    for (size_t f = 0; f < sizeof families / sizeof *families; f++) {
        for (size_t k = 0; k < plan->shape_count; k++) {
            report_game(plan, (race_game){families[f], plan->shapes[k][0], plan->shapes[k][1]},
                        false);
        }
    }
}
