/* The cascade of zero-sum engines. Each one proposes supports, the simplex method makes them exact,
 * and the measure decides whether the next engine is needed. */
#include "core/zerosum/engines.h"

#include "core/linalg/tolerances.h"
#include "core/measure/measure.h"
#include "core/rational/rescue.h"
#include "core/zerosum/admm.h"
#include "core/zerosum/continuation.h"
#include "core/zerosum/distinct.h"
#include "core/zerosum/double_oracle.h"
#include "core/zerosum/glpk_engine.h"
#include "core/zerosum/interior_point.h"
#include "core/zerosum/pdhg.h"
#include "core/zerosum/zerosum.h"

#include <math.h>
#include <string.h>

enum {
    /* With fewer actions on a side, pivots from cold beat the set-up of a first-order guess. */
    FEWEST_FOR_FIRST_ORDER = 100,
    /* A side with this many times the actions of the other, plus the margin, is sampled first. */
    LOPSIDED_RATIO = 12,
    LOPSIDED_MARGIN = 300
};

typedef struct {
    scaled_lp problem;
    warm_start start;
    incumbent best;
    bool underflows; /* exact pivots found the equilibrium, and rounding spoiled it */
} cascade;

static saddle_status finish_by_pivots(task *job, cascade *s) {
    return double_oracle_solve(job, &s->problem, &s->start, &s->best);
}

/* Starts from one player's safest action and the best reply to it. The player is the one with
 * more actions, so that the pivots choose which of those to bring in. */
static void start_cold(cascade *s) {
    const scaled_lp *c = &s->problem;
    matrix payoffs = game_a(&c->game);
    size_t row = c->safest[ROWS];
    size_t column = c->safest[COLUMNS];
    if (payoffs.rows >= payoffs.columns) {
        column = vector_argmin(matrix_row(payoffs, row), payoffs.columns);
    } else {
        row = matrix_best_row(payoffs, column, row);
    }
    warm_start_reset(c, &s->start, 0);
    s->start.estimate.of[ROWS][row] = s->start.estimate.of[COLUMNS][column] = 1;
}

static saddle_status start_by_first_order(task *job, cascade *s) {
    const scaled_lp *c = &s->problem;
    equilibration scaling;
    TRY(equilibration_find(job, c, &scaling));
    warm_start_reset(c, &s->start, 0);
    double norm_ratio = 0;
    saddle_status status = pdhg_estimate(job, c, &scaling, &norm_ratio, &s->start);
    return status == OUTCOME_GAVE_UP ? admm_estimate(job, c, &scaling, norm_ratio, &s->start)
                                     : status;
}

static size_t shorter_side(const scaled_lp *c) {
    return size_min(c->actions[ROWS], c->actions[COLUMNS]);
}

static bool is_large(const scaled_lp *c) {
    return shorter_side(c) >= FEWEST_FOR_FIRST_ORDER;
}

/* Settles a large or lopsided game whose supports are small. */
static saddle_status try_sample(task *job, cascade *s) {
    const scaled_lp *c = &s->problem;
    size_t shorter = shorter_side(c);
    size_t longer = size_max(c->actions[ROWS], c->actions[COLUMNS]);
    if (!is_large(c) && longer < LOPSIDED_RATIO * shorter + LOPSIDED_MARGIN) {
        return SADDLE_OK;
    }
    /* A sample of the root's size costs a few per cent of the steps that it may save. */
    size_t most_played = is_large(c) ? (size_t)sqrt((double)shorter) : shorter;
    return double_oracle_from_uniform(job, c, most_played, &s->start, &s->best);
}

static saddle_status by_simplex(task *job, cascade *s) {
    scaled_lp *c = &s->problem;
    TRY(continuation_begin(job, c));
    saddle_status status = is_large(c) ? start_by_first_order(job, s) : OUTCOME_GAVE_UP;
    TRY(ignoring_failure(status));
    if (status != SADDLE_OK) {
        start_cold(s);
    }
    TRY(continuation_follow(job, c, &s->start));
    return finish_by_pivots(job, s);
}

static saddle_status by_interior_point(task *job, cascade *s) {
    warm_start_reset(&s->problem, &s->start, 1);
    TRY(interior_point_supports(job, &s->problem, s->start.estimate));
    return finish_by_pivots(job, s);
}

static saddle_status by_glpk(task *job, cascade *s) {
    warm_start_reset(&s->problem, &s->start, 0);
    TRY(glpk_engine_solve(job, &s->problem, s->start.estimate));
    return finish_by_pivots(job, s);
}

static saddle_status by_exact_pivots(task *job, cascade *s) {
    const scaled_lp *c = &s->problem;
    for (int side = ROWS; side <= COLUMNS; side++) {
        memcpy(s->start.estimate.of[side], s->best.pair.of[side],
               c->actions[side] * sizeof(double));
    }
    TRY(rational_rescue(job, &c->game, s->start.estimate.of[ROWS], s->start.estimate.of[COLUMNS]));
    TRY(incumbent_offer(job, c, s->start.estimate, &s->best));
    s->underflows = !s->best.certified;
    return SADDLE_OK;
}

typedef struct {
    saddle_status (*run)(task *job, cascade *s);
    saddle_method method;
} engine;

static const engine *engines_for(const task *job) {
    static const engine automatic[] = {{by_simplex, SADDLE_METHOD_SIMPLEX},
                                       {by_interior_point, SADDLE_METHOD_INTERIOR_POINT},
                                       {by_exact_pivots, SADDLE_METHOD_EXACT_PIVOTING},
                                       {0}};
    static const engine interior[] = {{by_interior_point, SADDLE_METHOD_INTERIOR_POINT}, {0}};
    static const engine simplex[] = {{by_glpk, SADDLE_METHOD_SIMPLEX}, {0}};
    saddle_engine choice = job->settings.engine;
    return choice == SADDLE_ENGINE_INTERIOR  ? interior
           : choice == SADDLE_ENGINE_SIMPLEX ? simplex
                                             : automatic;
}

static saddle_status run_engines(task *job, cascade *s, saddle_method *method) {
    arena_block *mark = job->scratch.top;
    const engine *first = engines_for(job);
    for (const engine *next = first; !s->best.certified && next->run; next++) {
        job->fallbacks += next != first;
        *method = next->method;
        TRY(ignoring_failure(next->run(job, s)));
        arena_rewind(&job->scratch, mark);
    }
    return SADDLE_OK;
}

/* At the deadline, even a rough estimate is nearer an equilibrium than the safest actions are. */
static void keep_estimate(cascade *s) {
    for (int side = ROWS; !s->best.measured.p && side <= COLUMNS; side++) {
        size_t actions = s->problem.actions[side];
        if (vector_to_distribution(s->start.estimate.of[side], actions)) {
            memcpy(s->best.pair.of[side], s->start.estimate.of[side], actions * sizeof(double));
        }
    }
}

/* `s->best.pair` is allocated. */
static saddle_status cascade_begin(task *job, matrix payoffs, cascade *s) {
    TRY(scaled_lp_init(job, payoffs, &s->problem));
    incumbent_start(&s->problem, &s->best);
    return s->best.certified ? SADDLE_OK : warm_start_new(job, &s->problem, &s->start);
}

static saddle_status solve_distinct(task *job, const distinct_game *distinct, cascade *whole,
                                    saddle_method *method) {
    cascade part = {.best.pair = {{arena_doubles(&job->scratch, distinct->payoffs.rows),
                                   arena_doubles(&job->scratch, distinct->payoffs.columns)}},
                    .best.enough = whole->best.enough};
    TRY(cascade_begin(job, distinct->payoffs, &part));
    saddle_status status = run_engines(job, &part, method);
    if (status == SADDLE_TIME_LIMIT) {
        keep_estimate(&part);
    }
    warm_start_reset(&whole->problem, &whole->start, 0);
    for (int side = ROWS; side <= COLUMNS; side++) {
        for (size_t k = 0; k < distinct->kept[side].count; k++) {
            whole->start.estimate.of[side][distinct->kept[side].indices[k]] =
                part.best.pair.of[side][k];
        }
    }
    whole->underflows = part.underflows;
    TRY(status);
    return incumbent_offer(job, &whole->problem, whole->start.estimate, &whole->best);
}

static saddle_status presolve_and_run(task *job, cascade *s, saddle_method *method) {
    distinct_game distinct = {0};
    if (job->settings.engine == SADDLE_ENGINE_AUTO) {
        *method = SADDLE_METHOD_SIMPLEX;
        TRY(try_sample(job, s));
        if (!s->best.certified && is_large(&s->problem)) {
            TRY(distinct_game_find(job, game_a(&s->problem.game), &distinct));
        }
    }
    return distinct.payoffs.cells ? solve_distinct(job, &distinct, s, method)
                                  : run_engines(job, s, method);
}

static saddle_status solve_within(task *job, matrix payoffs, double enough, saddle_profile *profile,
                                  saddle_method *method) {
    arena_block *mark = job->scratch.top;
    cascade s = {.best.pair = {{profile->p, profile->q}}, .best.enough = enough};
    TRY(cascade_begin(job, payoffs, &s));
    *method = SADDLE_METHOD_PURE;
    saddle_status status = s.best.certified ? SADDLE_OK : presolve_and_run(job, &s, method);
    if (status == SADDLE_TIME_LIMIT) {
        keep_estimate(&s);
    }
    TRY(status);
    arena_rewind(&job->scratch, mark);
    if (s.best.measured.p) {
        *profile = s.best.measured;
    } else {
        TRY(measure_profile(job, &s.problem.game, profile));
    }
    return profile->is_equilibrium ? SADDLE_OK : s.underflows ? OUTCOME_UNDERFLOW : OUTCOME_GAVE_UP;
}

saddle_status engines_solve(task *job, matrix payoffs, saddle_profile *profile,
                            saddle_method *method) {
    return solve_within(job, payoffs, 0, profile, method);
}

saddle_status zerosum_near_saddle_point(task *job, matrix payoffs, double *p, double *q) {
    saddle_method method = SADDLE_METHOD_NONE;
    return ignoring_failure(
        solve_within(job, payoffs, ROUNDED_ZERO, &(saddle_profile){.p = p, .q = q}, &method));
}

saddle_status zerosum_saddle_point(task *job, matrix payoffs, double *p, double *q) {
    saddle_method method = SADDLE_METHOD_NONE;
    return engines_solve(job, payoffs, &(saddle_profile){.p = p, .q = q}, &method);
}
