/* Chooses among the zero-sum engines. Each one proposes supports, pivots make them exact, and the
 * measure decides whether the next engine is needed. */
#include "core/zerosum/engines.h"

#include "core/measure/measure.h"
#include "core/rational/rescue.h"
#include "core/zerosum/admm.h"
#include "core/zerosum/continuation.h"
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
    /* A side with this many times the actions of the other, plus the margin, is shortlisted. */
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

static saddle_status by_simplex(task *job, cascade *s) {
    scaled_lp *c = &s->problem;
    size_t shorter = size_min(c->actions[ROWS], c->actions[COLUMNS]);
    size_t longer = size_max(c->actions[ROWS], c->actions[COLUMNS]);
    bool large = shorter >= FEWEST_FOR_FIRST_ORDER;
    if (large || longer >= LOPSIDED_RATIO * shorter + LOPSIDED_MARGIN) {
        /* A sample of the root's size costs a few per cent of the steps that it may save. */
        size_t most_played = large ? (size_t)sqrt((double)shorter) : shorter;
        TRY(double_oracle_from_uniform(job, c, most_played, &s->start, &s->best));
    }
    if (s->best.certified) {
        return SADDLE_OK;
    }
    TRY(continuation_begin(job, c));
    saddle_status status = large ? start_by_first_order(job, s) : OUTCOME_GAVE_UP;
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
    TRY(warm_start_new(job, &s->problem, &s->start));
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

saddle_status engines_solve(task *job, matrix payoffs, saddle_profile *profile,
                            saddle_method *method) {
    arena_block *mark = job->scratch.top;
    cascade s = {.best.pair = {{profile->p, profile->q}}};
    TRY(scaled_lp_init(job, payoffs, &s.problem));
    incumbent_start(&s.problem, &s.best);
    *method = SADDLE_METHOD_PURE;
    saddle_status status = s.best.certified ? SADDLE_OK : run_engines(job, &s, method);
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

saddle_status zerosum_saddle_point(task *job, matrix payoffs, double *p, double *q) {
    saddle_method method = SADDLE_METHOD_NONE;
    return engines_solve(job, payoffs, &(saddle_profile){.p = p, .q = q}, &method);
}
