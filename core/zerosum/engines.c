/* Chooses among the zero-sum engines. Each one proposes supports, pivots make them exact, and the
 * measure decides whether the next engine is needed. */
#include "core/zerosum/engines.h"

#include "core/measure/measure.h"
#include "core/rational/rescue.h"
#include "core/zerosum/double_oracle.h"
#include "core/zerosum/glpk_engine.h"
#include "core/zerosum/interior_point.h"
#include "core/zerosum/pdhg.h"
#include "core/zerosum/simplex.h"
#include "core/zerosum/zerosum.h"

#include <math.h>
#include <string.h>

enum {
    /* With fewer actions on a side, pivots from cold beat the set-up of a first-order guess. */
    FEWEST_FOR_PDHG = 100,
    /* A side with this many times the actions of the other, plus the margin, is shortlisted. */
    LOPSIDED_RATIO = 12,
    LOPSIDED_MARGIN = 300
};

/* A cap may grow this much without moving the supports far. */
static const double CAP_GROWTH = 30;

typedef struct {
    scaled_lp problem;
    strategy_pair guess;
    incumbent best;
    bool underflows; /* exact pivots found the equilibrium, and rounding spoiled it */
} cascade;

static void fill(const scaled_lp *c, strategy_pair pair, double weight) {
    for (int side = ROWS; side <= COLUMNS; side++) {
        for (size_t k = 0; k < c->actions[side]; k++) {
            pair.of[side][k] = weight;
        }
    }
}

static saddle_status finish_by_pivots(task *job, cascade *s) {
    return simplex_solve(job, &s->problem, s->guess, &s->best);
}

/* Starts from one player's safest action and the best reply to it. The player is the one with
 * more actions, so that the pivots choose which of those to bring in. */
static saddle_status by_pivots(task *job, cascade *s) {
    const scaled_lp *c = &s->problem;
    matrix payoffs = game_a(&c->game);
    size_t row = c->safest[ROWS];
    size_t column = c->safest[COLUMNS];
    if (payoffs.rows >= payoffs.columns) {
        column = vector_argmin(matrix_row(payoffs, row), payoffs.columns);
    } else {
        row = matrix_best_row(payoffs, column, row);
    }
    fill(c, s->guess, 0);
    s->guess.of[ROWS][row] = s->guess.of[COLUMNS][column] = 1;
    return finish_by_pivots(job, s);
}

static saddle_status by_pdhg(task *job, cascade *s) {
    bool guessed = false;
    TRY(pdhg_guess(job, &s->problem, s->guess, &guessed));
    if (!guessed) {
        return by_pivots(job, s);
    }
    TRY(double_oracle_from_guess(job, &s->problem, s->guess, &s->best));
    return s->best.certified ? SADDLE_OK : finish_by_pivots(job, s);
}

static saddle_status by_double_oracle(task *job, cascade *s) {
    const scaled_lp *c = &s->problem;
    size_t shorter = size_min(c->actions[ROWS], c->actions[COLUMNS]);
    size_t longer = size_max(c->actions[ROWS], c->actions[COLUMNS]);
    if (shorter >= FEWEST_FOR_PDHG) {
        /* A sample of this size costs a few per cent of the first-order steps that it may save. */
        size_t small_support = (size_t)sqrt((double)shorter);
        TRY(double_oracle_from_uniform(job, c, small_support, s->guess, &s->best));
        return s->best.certified ? SADDLE_OK : by_pdhg(job, s);
    }
    if (longer >= LOPSIDED_RATIO * shorter + LOPSIDED_MARGIN) {
        TRY(double_oracle_from_uniform(job, c, shorter, s->guess, &s->best));
    }
    return s->best.certified ? SADDLE_OK : by_pivots(job, s);
}

/* Among many huge payoffs, most vertices are too ill-conditioned to pivot through. Letting the
 * payoffs grow by stages keeps to the vertices near the optimum. */
static saddle_status by_stages(task *job, cascade *s) {
    scaled_lp *c = &s->problem;
    TRY(scaled_lp_set_cap(job, c, CAP_GROWTH));
    TRY(by_pivots(job, s));
    while (!s->best.certified && scaled_lp_is_capped(c)) {
        TRY(scaled_lp_set_cap(job, c, c->cap * CAP_GROWTH));
        TRY(finish_by_pivots(job, s));
    }
    return SADDLE_OK;
}

static saddle_status by_interior_point(task *job, cascade *s) {
    fill(&s->problem, s->guess, 1);
    TRY(interior_point_supports(job, &s->problem, s->guess));
    return finish_by_pivots(job, s);
}

static saddle_status by_glpk(task *job, cascade *s) {
    TRY(glpk_engine_solve(job, &s->problem, s->guess));
    return finish_by_pivots(job, s);
}

static saddle_status by_exact_pivots(task *job, cascade *s) {
    const scaled_lp *c = &s->problem;
    for (int side = ROWS; side <= COLUMNS; side++) {
        memcpy(s->guess.of[side], s->best.pair.of[side], c->actions[side] * sizeof(double));
    }
    TRY(rational_rescue(job, &c->game, s->guess.of[ROWS], s->guess.of[COLUMNS]));
    TRY(incumbent_offer(job, c, s->guess, &s->best));
    s->underflows = !s->best.certified;
    return SADDLE_OK;
}

typedef struct {
    saddle_status (*run)(task *job, cascade *s);
    saddle_method method;
} engine;

static const engine *engines_for(const task *job) {
    static const engine automatic[] = {{by_double_oracle, SADDLE_METHOD_SIMPLEX},
                                       {by_interior_point, SADDLE_METHOD_INTERIOR_POINT},
                                       {by_stages, SADDLE_METHOD_SIMPLEX},
                                       {by_glpk, SADDLE_METHOD_SIMPLEX},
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
    TRY(scaled_lp_new_pair(job, &s->problem, &s->guess));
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

saddle_status engines_solve(task *job, matrix payoffs, saddle_profile *profile,
                            saddle_method *method) {
    arena_block *mark = job->scratch.top;
    cascade s = {.best.pair = {{profile->p, profile->q}}};
    TRY(scaled_lp_init(job, payoffs, &s.problem));
    incumbent_start(&s.problem, &s.best);
    *method = SADDLE_METHOD_PURE;
    TRY(s.best.certified ? SADDLE_OK : run_engines(job, &s, method));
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
