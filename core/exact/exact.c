/* saddle_zerosum and saddle_solve in exact arithmetic: floating point proposes, integers decide. */
#include "core/exact/exact.h"

#include "core/exact/hint.h"
#include "core/linalg/vector.h"
#include "core/rational/equilibrium.h"
#include "core/solve/solve.h"
#include "core/zerosum/zerosum.h"

#include <math.h>

/* Of the time left, the share in which floating point may search. Making a profile exact usually
 * costs far less than finding it. */
static const double SEARCH_SHARE = 0.9;
/* Shorter fractions are worth this much more ε, where no max_epsilon says otherwise. */
static const double ROUNDING_LOSS = 1.001;

typedef struct {
    integer_game game, reduced;
    blend sum;
    floating_hint hint;
    bool symmetric;  /* p = q is asked for */
    double deadline; /* the caller's own, while the job's is lifted or brought forward */
} problem;

static saddle_status report_equilibrium(task *job, const problem *p, const mixture profile[2],
                                        saddle_result *result) {
    TRY(mixtures_report(job, &p->game, profile, &result->profile, NULL));
    return result->profile.is_equilibrium ? SADDLE_OK : SADDLE_FAILED;
}

static saddle_status report_pure(task *job, const problem *p, saddle_result *result) {
    mixture profile[2];
    for (size_t player = 0; player < 2; player++) {
        size_t count = p->game.payoffs[player].rows;
        profile[player] = (mixture){count, integers_new(&job->scratch, count, 1)};
        TRY(task_allocated(job));
        mpz_set_ui(profile[player].weights + result->classification.pure_equilibrium[player], 1);
    }
    result->method = SADDLE_METHOD_PURE;
    return report_equilibrium(job, p, profile, result);
}

static saddle_status make_exact(task *job, const problem *p, saddle_result *result) {
    equilibrium_search search;
    TRY(equilibrium_search_init(job, &p->reduced, UINT64_MAX, &search));
    if (p->symmetric) {
        equilibrium_search_symmetric(&search);
    }
    TRY(equilibrium_near(job, &search, p->hint.p, p->hint.q));
    TRY(report_equilibrium(job, p, search.found, result));
    result->method = search.pivoted ? SADDLE_METHOD_EXACT_PIVOTING : p->hint.method;
    result->timed_out = false;
    job->fallbacks += search.pivoted;
    return SADDLE_OK;
}

saddle_status exact_zerosum(task *job, const saddle_game *game, saddle_result *result) {
    problem p = {0};
    TRY(equivalence_classify(job, game, &p.game, &p.sum, &result->classification));
    if (result->classification.kind == SADDLE_GENERAL) {
        return SADDLE_NOT_ZERO_SUM;
    }
    if (result->classification.kind == SADDLE_SEPARABLE) {
        return report_pure(job, &p, result);
    }
    TRY(integer_game_reduce(job, &p.game, &p.reduced));
    TRY(hint_find(job, &p.sum, true, zerosum_solve_classified, &p.hint));
    return make_exact(job, &p, result);
}

/* ---- Stopping short of an equilibrium ---- */

/* Rounding the running sum keeps zeros at 0 and makes the weights add up to `parts`. With no
 * `parts`, the doubles count as they are. */
static saddle_status round_strategy(task *job, const double *hint, size_t count, double parts,
                                    mixture *mix) {
    double *weights = arena_doubles(&job->scratch, count);
    TRY(task_allocated(job));
    double total = 0;
    for (size_t k = 0; k < count; k++) {
        total += hint[k];
    }
    double running = 0;
    double given = 0;
    for (size_t k = 0; k < count; k++) {
        running += hint[k];
        weights[k] = round(running / total * parts) - given;
        given += weights[k];
    }
    return mixture_read(job, parts > 0 ? weights : hint, NULL, count, mix);
}

/* Reports the hint in the shortest fractions that keep its ε, or else in the longest that there is
 * time for. Call it without a deadline, since any answer beats none. */
static saddle_status report_rounded(task *job, const problem *p, saddle_result *result) {
    static const double parts[] = {1e6, 1e12, 0};
    double wanted = job->settings.max_epsilon;
    double goal = p->hint.epsilon <= wanted ? wanted : ROUNDING_LOSS * p->hint.epsilon;
    arena_block *output = job->output.top;
    for (size_t k = 0; k < sizeof parts / sizeof *parts; k++) {
        arena_rewind(&job->output, output);
        mixture profile[2];
        TRY(round_strategy(job, p->hint.p, p->game.payoffs[0].rows, parts[k], &profile[0]));
        TRY(round_strategy(job, p->hint.q, p->game.payoffs[1].rows, parts[k], &profile[1]));
        TRY(mixtures_report(job, &p->game, profile, &result->profile, NULL));
        if (result->profile.well_supported <= goal ||
            WITH_DEADLINE(job, p->deadline, task_check(job)) != SADDLE_OK) {
            break;
        }
    }
    result->method = p->hint.method;
    result->timed_out = result->profile.well_supported > wanted;
    return SADDLE_OK;
}

/* Rounding may hide an exact symmetry, if payoffs underflow. Pivots then do without a hint. */
static saddle_status propose_symmetric(task *job, const saddle_game *game, saddle_result *result) {
    saddle_status status = solve_symmetric_classified(job, game, result);
    return status == SADDLE_NOT_SELECTABLE ? OUTCOME_GAVE_UP : status;
}

static saddle_status solve_or_round(task *job, problem *p, saddle_result *result) {
    bool zero_sum = result->classification.zero_sum_equivalent;
    floating_solver solver = p->symmetric ? propose_symmetric : solve_classified;
    TRY(WITH_DEADLINE(job, task_share_of_time(job, SEARCH_SHARE),
                      hint_find(job, &p->sum, zero_sum, solver, &p->hint)));
    if (p->hint.falls_short) {
        TRY(WITH_DEADLINE(job, 0, report_rounded(job, p, result)));
        /* Otherwise there is time left, and max_epsilon was met only in floating point. */
        if (p->hint.timed_out || !result->timed_out) {
            return SADDLE_OK;
        }
    }
    saddle_status status = make_exact(job, p, result);
    bool can_round = status == SADDLE_TIME_LIMIT && p->hint.method != SADDLE_METHOD_NONE;
    return can_round ? WITH_DEADLINE(job, 0, report_rounded(job, p, result)) : status;
}

static saddle_status solve(task *job, const saddle_game *game, bool symmetric,
                           saddle_result *result) {
    double start = saddle_now();
    problem p = {.symmetric = symmetric, .deadline = job->settings.limits.deadline};
    TRY(equivalence_classify(job, game, &p.game, &p.sum, &result->classification));
    if (result->classification.kind == SADDLE_SEPARABLE && !symmetric) {
        return report_pure(job, &p, result);
    }
    /* Measuring a rounded profile takes less time than reading the game did. */
    double now = saddle_now();
    double reserve = smaller(now - start, (1 - SEARCH_SHARE) * larger(p.deadline - now, 0));
    TRY(integer_game_reduce(job, &p.game, &p.reduced));
    if (symmetric && !integer_game_is_symmetric(&p.reduced)) {
        return SADDLE_NOT_SELECTABLE;
    }
    return WITH_DEADLINE(job, p.deadline - reserve, solve_or_round(job, &p, result));
}

saddle_status exact_solve(task *job, const saddle_game *game, saddle_result *result) {
    return solve(job, game, false, result);
}

saddle_status exact_solve_symmetric(task *job, const saddle_game *game, saddle_result *result) {
    return solve(job, game, true, result);
}

saddle_status exact_symmetry_test(task *job, const saddle_game *game, bool *holds) {
    *holds = false;
    if (game->rows != game->columns) {
        return SADDLE_OK;
    }
    arena_block *mark = job->scratch.top;
    integer_game integers;
    integer_game reduced;
    TRY(integer_game_read(job, game, &integers));
    TRY(integer_game_reduce(job, &integers, &reduced));
    *holds = integer_game_is_symmetric(&reduced);
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}
