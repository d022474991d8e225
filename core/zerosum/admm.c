/* The alternating direction method of multipliers, in the form of Douglas-Rachford splitting, with
 * Halpern steps and restarts.
 *
 * A simplex tableau states the game as w = b + Kx ≥ 0 and z = c − Kᵀy ≥ 0, with x ≥ 0, y ≥ 0 and
 * x∘z = y∘w = 0. The iterate is u = (y − h∘w, x − h∘z), for the step sizes h. A step reflects it in
 * the orthant, r = |u|, and then in the equations, by solving y + h∘w = r_y and x + h∘z = r_x:
 *
 *     (Kᵀ·diag(h)·K + diag(1/h))·x = r_x/h − c + Kᵀ(r_y − h∘b).
 *
 * Every tableau of a game gives the same steps but for rounding. */
#include "core/zerosum/admm.h"

#include "core/linalg/single_cholesky.h"
#include "core/zerosum/single_tableau.h"

#include <math.h>

/* The first step size, over the typical length of a column of K. */
static const double FIRST_STEP = 4;
/* The best step is the ratio of the weights to the slacks. It is worth a new factor when that is
 * this far off, and is not trusted beyond the other bound. */
static const double LEAST_STEP_CHANGE = 2;
static const double MOST_STEP_CHANGE = 30;
/* The diagonal is raised by this share, and further until the rounded matrix is definite. */
static const double LEAST_DAMPING = 1e-6;
static const double DAMPING_GROWTH = 16;
/* The steps end when a round moves the iterate by this share of its length. */
static const double FINAL_MOVE = 0.15;

enum {
    FIRST_ROUND = 6,
    MOST_ROUNDS = 5
};

/* For the rows of K, or its columns. */
typedef struct {
    double *step; /* h */
    double *iterate, *anchor;
} admm_side;

typedef struct {
    const scaled_lp *problem;
    const equilibration *scaling;
    admm_side side[2];
    single_tableau table;
    single_triangle gram, factor; /* the first is over the rows that are slacks */
    double step[2];               /* for each player's actions: weight / slack */
    double damping;
    float *x, *change;
    double lean, reach; /* of the Halpern step that is under way */
    strategy_pair by_action;
} admm;

static saddle_status allocate(task *job, admm *a) {
    size_t n = a->table.kernel.columns;
    a->x = arena_floats(&job->scratch, n);
    a->change = arena_floats(&job->scratch, n);
    a->gram = (single_triangle){n, arena_floats(&job->scratch, n * n)};
    a->factor = (single_triangle){n, arena_floats(&job->scratch, n * n)};
    for (int k = ROWS; k <= COLUMNS; k++) {
        size_t count = a->table.side[k].count;
        a->side[k] =
            (admm_side){arena_doubles(&job->scratch, count), arena_doubles(&job->scratch, count),
                        arena_doubles(&job->scratch, count)};
    }
    return scaled_lp_new_pair(job, a->problem, &a->by_action);
}

/* Writes the iterate as each action's weight − step · slack, or reads it from that. */
static void convert_iterate(admm *a, bool to_actions) {
    for (int k = ROWS; k <= COLUMNS; k++) {
        admm_side *s = &a->side[k];
        for (size_t i = 0; i < a->table.side[k].count; i++) {
            lp_variable v = a->table.side[k].basic[i];
            double factor = v.is_weight ? -a->step[v.side] : 1;
            if (to_actions) {
                a->by_action.of[v.side][v.action] = factor * s->iterate[i];
            } else {
                s->iterate[i] = s->anchor[i] = a->by_action.of[v.side][v.action] / factor;
                s->step[i] = v.is_weight ? 1 / a->step[v.side] : a->step[v.side];
            }
        }
    }
}

static saddle_status factor_damped(task *job, admm *a) {
    const single_side *rows = &a->table.side[ROWS];
    size_t n = a->gram.order;
    float step = (float)a->side[ROWS].step[0];
    for (size_t j = 0; j < n; j++) {
#pragma omp simd
        for (size_t k = j; k < n; k++) {
            a->factor.cells[j * n + k] = step * a->gram.cells[j * n + k];
        }
        TRY(task_spend(job, n - j));
    }
    TRY(single_add_gram(job, a->factor, (float)a->side[ROWS].step[rows->count - 1],
                        single_operator_row(&a->table.kernel, rows->slacks),
                        rows->count - rows->slacks));
    for (size_t j = 0; j < n; j++) {
        float *diagonal = &a->factor.cells[j * n + j];
        *diagonal = (float)((1 + a->damping) * *diagonal + 1 / a->side[COLUMNS].step[j]);
    }
    return single_cholesky(job, a->factor);
}

static saddle_status factor(task *job, admm *a) {
    saddle_status status = factor_damped(job, a);
    while (status == OUTCOME_GAVE_UP && a->damping < 1) {
        a->damping *= DAMPING_GROWTH;
        status = factor_damped(job, a);
    }
    return status;
}

/* Given the solution of the equations, moves one entry of the iterate. */
static void halpern_step(const admm *a, const admm_side *s, size_t k, double solution) {
    double reflected = 2 * solution - fabs(s->iterate[k]);
    s->iterate[k] +=
        a->reach * (reflected - s->iterate[k]) + a->lean * (s->anchor[k] - s->iterate[k]);
}

/* Turns Kx into the y that the next step would have if x stayed. */
static void update_rows(void *context, size_t top, size_t end) {
    const admm *a = context;
    const admm_side *s = &a->side[ROWS];
    for (size_t i = top; i < end; i++) {
        double scaled_slack =
            s->step[i] * (a->table.side[ROWS].constant[i] + a->table.kernel.image[i]);
        halpern_step(a, s, i, fabs(s->iterate[i]) - scaled_slack);
        a->table.kernel.image[i] = (float)(fabs(s->iterate[i]) - scaled_slack);
    }
}

/* Solves for the change in x, so that the error of the factor does not move the fixed point. */
static saddle_status update_columns(task *job, admm *a) {
    const admm_side *s = &a->side[COLUMNS];
    for (size_t j = 0; j < a->gram.order; j++) {
        double pull = (fabs(s->iterate[j]) - a->x[j]) / s->step[j];
        a->change[j] =
            (float)(pull - a->table.side[COLUMNS].constant[j] + a->table.kernel.coimage[j]);
    }
    TRY(single_cholesky_solve(job, a->factor, a->change));
    for (size_t j = 0; j < a->gram.order; j++) {
        a->x[j] += a->change[j];
        halpern_step(a, s, j, a->x[j]);
    }
    return SADDLE_OK;
}

/* The first pass only forms Kᵀy, and the last step is a plain one, halfway to the reflection. */
static saddle_status run_round(task *job, admm *a, size_t steps) {
    a->lean = a->reach = 0;
    TRY(single_operator_pass(job, &a->table.kernel, a->x, update_rows, a));
    for (size_t age = 1; age <= steps; age++) {
        a->lean = age < steps ? 1 / (double)(age + 1) : 0;
        a->reach = age < steps ? 1 - a->lean : 0.5;
        TRY(update_columns(job, a));
        TRY(single_operator_pass(job, &a->table.kernel, a->x, update_rows, a));
    }
    return SADDLE_OK;
}

/* The ratio of the weights to the slacks, over the step. */
static double best_step_change(const admm *a) {
    double squares[2][2] = {{0}}; /* by side, and by whether in play */
    for (int side = ROWS; side <= COLUMNS; side++) {
        for (size_t k = 0; k < a->problem->actions[side]; k++) {
            double entry = a->by_action.of[side][k];
            squares[side][entry > 0] += entry * entry;
        }
    }
    double weights =
        squares[ROWS][true] / a->step[ROWS] + squares[COLUMNS][true] / a->step[COLUMNS];
    double slacks =
        squares[ROWS][false] / a->step[ROWS] + squares[COLUMNS][false] / a->step[COLUMNS];
    return larger(smaller(sqrt(weights / slacks), MOST_STEP_CHANGE), 1 / MOST_STEP_CHANGE);
}

static void change_steps(admm *a, double change) {
    for (int side = ROWS; side <= COLUMNS; side++) {
        a->step[side] *= change;
        for (size_t k = 0; k < a->problem->actions[side]; k++) {
            a->by_action.of[side][k] *= a->by_action.of[side][k] > 0 ? 1 : change;
        }
    }
}

/* Starts from uniform play in the equilibrated game. */
static void start_iterate(admm *a) {
    double weight[2];
    for (int side = ROWS; side <= COLUMNS; side++) {
        weight[side] = 1 / vector_sum(a->scaling->scale.of[side], a->problem->actions[side]);
    }
    for (int side = ROWS; side <= COLUMNS; side++) {
        a->step[side] = FIRST_STEP / a->table.length * weight[side] / weight[!side];
        for (size_t k = 0; k < a->problem->actions[side]; k++) {
            a->by_action.of[side][k] = weight[side];
        }
    }
}

static saddle_status iterate(task *job, admm *a, warm_start *start) {
    double steps = FIRST_ROUND;
    bool refactors = true;
    start_iterate(a);
    for (int round = 1;; round++) {
        convert_iterate(a, false);
        TRY(refactors ? factor(job, a) : SADDLE_OK);
        TRY(run_round(job, a, (size_t)steps));
        convert_iterate(a, true);
        double moved =
            warm_start_update(a->problem, start, a->by_action, a->scaling->scale, a->step);
        double change = best_step_change(a);
        if (isnan(moved)) {
            return OUTCOME_GAVE_UP;
        }
        refactors = round < MOST_ROUNDS - 1 && fabs(log(change)) > log(LEAST_STEP_CHANGE);
        if (round == MOST_ROUNDS || (moved <= FINAL_MOVE && !refactors)) {
            return SADDLE_OK;
        }
        change_steps(a, refactors ? change : 1);
        steps *= ROUND_GROWTH;
    }
}

static saddle_status estimate(task *job, admm *a, double norm_ratio, warm_start *start) {
    TRY(single_tableau_new(job, a->problem, a->scaling, norm_ratio, &a->table));
    if (a->table.length == 0) {
        /* In a game of low rank, the simplex method needs few pivots from any start. */
        return start->is_near ? SADDLE_OK : OUTCOME_GAVE_UP;
    }
    TRY(allocate(job, a));
    TRY(single_add_gram(job, a->gram, 1, a->table.kernel.cells, a->table.side[ROWS].slacks));
    return iterate(job, a, start);
}

saddle_status admm_estimate(task *job, const scaled_lp *c, const equilibration *e,
                            double norm_ratio, warm_start *start) {
    arena_block *mark = job->scratch.top;
    admm a = {c, e, .damping = LEAST_DAMPING};
    saddle_status status = estimate(job, &a, norm_ratio, start);
    arena_rewind(&job->scratch, mark);
    return status;
}
