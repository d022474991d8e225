/* A primal-dual interior-point method on the relaxation, with Mehrotra's predictor and Gondzio's
 * centring correctors. The cuts grow as it runs, so its points need not be feasible. */
#include "core/approx/engines.h"

#include "core/approx/normal_equations.h"
#include "core/linalg/tolerances.h"
#include "core/linalg/vector.h"

#include <math.h>

enum {
    MOST_STEPS = 120,
    MOST_CORRECTORS = 3
};

/* Below the certified gap, so that the verdict does not hang on the last digit. */
static const double AIMED_GAP = 1e-10;
/* In units of the base distance. Below this only a new base can add digits. */
static const double SPENT_GAP = 1e-14;

/* The rest were chosen by counting steps on games of many kinds. */
static const double START_MARGIN = 0.5;       /* of the factors from their bounds */
static const double START_HEADROOM = 1.2;     /* of t over the distance */
static const double NEAR_CUT = 0.8;           /* a cell beyond this share of t becomes a cut */
static const double NEW_SLACK = 0.3;          /* the least for a new cut, as a share of the gap */
static const double LARGEST_CENTRING = 0.3;   /* σ, the share of the gap that a step aims at */
static const double SMALLEST_CENTRING = 1e-3; /* likewise */
static const double TRUSTED_STEPS = 0.1;  /* a predictor whose lengths multiply to less misleads */
static const double LONG_STEP = 0.9;      /* needs no corrector */
static const double HOPED_GAIN = 0.3;     /* in step length, from a corrector */
static const double CENTRAL_BAND = 10;    /* products within this ratio of μ are left alone */
static const double SOLVE_ACCURACY = 0.1; /* dual residual to leave, as a share of the gap */

typedef struct {
    double *x, *slack, *multiplier;
} point;

typedef struct {
    point change;
    double primal, dual; /* the lengths that keep the slacks, and the multipliers, positive */
} step;

typedef struct {
    relaxation *lp;
    normal_system system;
    size_t count; /* of constraints: a bound for each line, then the cuts admitted so far */
    point now;
    step next, trial;
    double *drift;  /* by how much each slack's true value exceeds the stored one */
    double *weight; /* multiplier / slack */
    double *target; /* for slack · multiplier */
    double *anchor; /* for each line, its bound's first slack */
} solver;

static point point_new(task *job, const relaxation *lp) {
    size_t most = lp->game->lines + lp->capacity;
    return (point){arena_doubles(&job->scratch, lp->unknowns), arena_doubles(&job->scratch, most),
                   arena_doubles(&job->scratch, most)};
}

static double *t_of(const solver *state) {
    return state->now.x + state->lp->unknowns - 1;
}

static double true_slack(const solver *state, size_t k) {
    const relaxation *lp = state->lp;
    if (k < lp->game->lines) {
        return state->now.x[factor_index(k)] - lp->least[k];
    }
    const cut *c = lp->cuts + (k - lp->game->lines);
    return *t_of(state) - c->sign * c->base - cut_change(c, state->now.x);
}

static double duality_gap(const solver *state) {
    return vector_dot(state->now.slack, state->now.multiplier, state->count);
}

/* A new cut starts on the central path, with a slack as large as its violation. */
static void admit_cuts(solver *state, double mu, double least_slack) {
    size_t count = state->lp->game->lines + state->lp->count;
    for (size_t k = state->count; k < count; k++) {
        state->now.slack[k] = larger(fabs(true_slack(state, k)), least_slack);
        state->now.multiplier[k] = mu / state->now.slack[k];
    }
    state->count = count;
}

/* Gathers the cells that would bind if the factors of the rows, or of the columns, grew. */
static saddle_status gather_first_cuts(task *job, relaxation *lp, double *x) {
    TRY(relaxation_visit(job, lp, x, -INFINITY));
    for (int rows_grow = 0; rows_grow < 2; rows_grow++) {
        for (size_t k = 0; k < lp->game->lines; k++) {
            x[factor_index(k)] = (k < lp->game->rows) == rows_grow;
        }
        TRY(relaxation_visit(job, lp, x, -INFINITY));
    }
    return SADDLE_OK;
}

static saddle_status start(task *job, solver *state) {
    relaxation *lp = state->lp;
    size_t lines = lp->game->lines;
    double *x = state->now.x;
    TRY(gather_first_cuts(job, lp, x));
    for (size_t k = 0; k < lines; k++) {
        x[factor_index(k)] = larger(0, lp->least[k] + START_MARGIN);
        state->anchor[k] = true_slack(state, k);
    }
    TRY(relaxation_visit(job, lp, x, -INFINITY));
    *t_of(state) = START_HEADROOM * larger(1, lp->trial.distance / lp->base.distance);
    admit_cuts(state, 1, 0);
    /* Dual feasibility for t: the multipliers of the cuts sum to 1. */
    double total = vector_sum(state->now.multiplier + lines, lp->count);
    for (size_t k = 0; k < state->count; k++) {
        state->now.multiplier[k] /= total;
    }
    return SADDLE_OK;
}

/* The longest step, up to 1, that stops short of the boundary. */
VECTORISED static double step_length(const double *value, const double *change, size_t count) {
    double steepest = TO_BOUNDARY;
#pragma omp simd reduction(max : steepest)
    for (size_t k = 0; k < count; k++) {
        steepest = larger(-change[k] / value[k], steepest);
    }
    return TO_BOUNDARY / steepest;
}

/* Newton's step towards slack · multiplier = target. Each factor costs μ / anchor, which vanishes
 * in the end and until then keeps it from running off along an unbounded optimal set. */
static saddle_status find_step(task *job, solver *state, double mu, double tolerance, step *out) {
    const relaxation *lp = state->lp;
    const point *now = &state->now;
    point *change = &out->change;
#pragma omp simd
    for (size_t k = 0; k < state->count; k++) {
        change->multiplier[k] =
            state->target[k] / now->slack[k] - state->weight[k] * state->drift[k];
    }
    normal_apply_transposed(lp, change->multiplier, change->x);
    for (size_t k = 0; k < lp->game->lines; k++) {
        change->x[factor_index(k)] -= mu / state->anchor[k];
    }
    change->x[lp->unknowns - 1] -= 1;
    TRY(normal_solve(job, &state->system, tolerance, change->x));
    normal_apply(lp, change->x, change->slack);
#pragma omp simd
    for (size_t k = 0; k < state->count; k++) {
        change->multiplier[k] -= now->multiplier[k] + state->weight[k] * change->slack[k];
        change->slack[k] += state->drift[k];
    }
    out->primal = step_length(now->slack, change->slack, state->count);
    out->dual = step_length(now->multiplier, change->multiplier, state->count);
    return task_spend(job, 16 * state->count);
}

static double product_after(const solver *state, size_t k, double primal, double dual) {
    const point *change = &state->next.change;
    return (state->now.slack[k] + primal * change->slack[k]) *
           (state->now.multiplier[k] + dual * change->multiplier[k]);
}

/* Sets the targets from the predictor in `next`, and returns μ. */
static double aim_corrector(solver *state, double gap) {
    const step *predictor = &state->next;
    double share = 0;
    for (size_t k = 0; k < state->count; k++) {
        share += product_after(state, k, predictor->primal, predictor->dual) / gap;
    }
    double mu = smaller(LARGEST_CENTRING, larger(share * share, SMALLEST_CENTRING)) * gap /
                (double)state->count;
    double trust = smaller(1, predictor->primal * predictor->dual / TRUSTED_STEPS);
    for (size_t k = 0; k < state->count; k++) {
        state->target[k] =
            mu - trust * predictor->change.slack[k] * predictor->change.multiplier[k];
    }
    return mu;
}

/* Moves the targets of the products that a longer step would throw far from μ. */
static void aim_at_longer_step(solver *state, double mu) {
    double primal = smaller(1, state->next.primal + HOPED_GAIN);
    double dual = smaller(1, state->next.dual + HOPED_GAIN);
    double most = mu * CENTRAL_BAND;
    for (size_t k = 0; k < state->count; k++) {
        double product = product_after(state, k, primal, dual);
        double central = smaller(most, larger(product, mu / CENTRAL_BAND));
        state->target[k] += larger(central - product, -most);
    }
}

static saddle_status choose_step(task *job, solver *state) {
    double gap = duality_gap(state);
    for (size_t k = 0; k < state->count; k++) {
        state->drift[k] = true_slack(state, k) - state->now.slack[k];
        state->weight[k] = state->now.multiplier[k] / state->now.slack[k];
        state->target[k] = 0;
    }
    TRY(normal_prepare(job, &state->system, state->weight));
    TRY(find_step(job, state, 0, SOLVE_ACCURACY * gap, &state->next));
    double mu = aim_corrector(state, gap);
    double tolerance = SOLVE_ACCURACY * mu * (double)state->count;
    TRY(find_step(job, state, mu, tolerance, &state->next));
    for (int round = 0; round < MOST_CORRECTORS; round++) {
        step last = state->next;
        if (smaller(last.primal, last.dual) >= LONG_STEP) {
            break;
        }
        aim_at_longer_step(state, mu);
        TRY(find_step(job, state, mu, tolerance, &state->trial));
        if (!(state->trial.primal + state->trial.dual > last.primal + last.dual)) {
            break;
        }
        state->next = state->trial;
        state->trial = last;
    }
    return SADDLE_OK;
}

static void take_step(solver *state) {
    const step *next = &state->next;
    vector_add_scaled(state->now.x, next->primal, next->change.x, state->lp->unknowns);
    vector_add_scaled(state->now.slack, next->primal, next->change.slack, state->count);
    vector_add_scaled(state->now.multiplier, next->dual, next->change.multiplier, state->count);
}

/* Once the best transform is as good as the cuts allow, a new one would only upset the multipliers
 * that are about to prove it. */
static double cut_threshold(const solver *state, double gap) {
    const relaxation *lp = state->lp;
    double t = *t_of(state);
    double excess = lp->best->distance - (t - gap) * lp->base.distance;
    bool settled = larger(excess, gap * lp->base.distance) <= AIMED_GAP * lp->best->distance;
    return settled ? INFINITY : NEAR_CUT * t;
}

saddle_status relaxation_solve_interior(task *job, relaxation *lp) {
    size_t lines = lp->game->lines;
    solver state = {
        .lp = lp,
        .now = point_new(job, lp),
        .next.change = point_new(job, lp),
        .trial.change = point_new(job, lp),
        .drift = arena_doubles(&job->scratch, lines + lp->capacity),
        .weight = arena_doubles(&job->scratch, lines + lp->capacity),
        .target = arena_doubles(&job->scratch, lines + lp->capacity),
        .anchor = arena_doubles(&job->scratch, lines),
    };
    TRY(normal_init(job, lp, &state.system));
    TRY(start(job, &state));
    double infeasibility = INFINITY;
    for (size_t steps = 0; steps < MOST_STEPS; steps++) {
        TRY(choose_step(job, &state));
        take_step(&state);
        double last_infeasibility = infeasibility;
        infeasibility =
            relaxation_bound_below(lp, state.now.x, state.now.multiplier + lines, lp->count);
        double gap = duality_gap(&state);
        TRY(relaxation_visit(job, lp, state.now.x, cut_threshold(&state, gap)));
        double proven_gap = lp->best->distance - *lp->lower_bound;
        if (proven_gap <= allowed_gap(lp->game, lp->best, AIMED_GAP) ||
            !(gap > SPENT_GAP ||
              (infeasibility > SPENT_GAP && infeasibility < last_infeasibility / 2))) {
            break;
        }
        admit_cuts(&state, gap / (double)state.count, NEW_SLACK * gap);
    }
    return SADDLE_OK;
}
