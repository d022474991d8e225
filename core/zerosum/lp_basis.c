#include "core/zerosum/lp_basis.h"

#include "core/linalg/compensated.h"
#include "core/linalg/vector.h"

#include <math.h>
#include <string.h>

/* A pivot gives way to an entry in its row that is this much larger. */
static const double FAR_LARGER = 16;
/* Heavy actions come in first, but never at the price of a far smaller pivot. */
static const double LEAST_PREFERENCE = 1e-3;
/* A correction this small, against its value, leaves a next one that is below rounding. */
static const double SETTLED = 1e-9;
/* What a value that is truly zero may hold, when the values that matter are near 1. */
static const double ZERO_NOISE = 1e-24;

enum {
    MOST_REFINEMENTS = 6
};

saddle_status lp_basis_new(task *job, const scaled_lp *c, lp_basis *b) {
    *b = (lp_basis){.problem = c};
    size_t labels = c->program.rows + c->program.columns;
    double *block = arena_doubles(&job->scratch, 4 * labels);
    TRY(task_allocated(job));
    b->values[ROWS] = block;
    b->values[COLUMNS] = block + c->program.rows;
    for (size_t k = 0; k < 3; k++) {
        b->work[k] = block + (k + 1) * labels;
    }
    return tableau_new(job, c->program.rows, c->program.columns, &b->table);
}

static size_t first_label(const lp_basis *b, int side) {
    return side == ROWS ? 0 : b->table.size[ROWS];
}

/* The index that a label had on `side` of the original program, or beyond its end if none. */
static size_t origin(const lp_basis *b, int side, size_t label) {
    return label - first_label(b, side);
}

bool lp_basis_holds_weight(const lp_basis *b, int side, size_t position, size_t *action) {
    *action = origin(b, !side, b->table.labels[side][position]);
    return *action < b->problem->actions[!side];
}

static saddle_status exchange(task *job, lp_basis *b, size_t row, size_t column) {
    tableau_fetch(&b->table, ROWS, row);
    tableau_fetch(&b->table, COLUMNS, column);
    return tableau_exchange(job, &b->table, (size_t[]){row, column});
}

/* The first pair is subtracted from all the others, so it should hold no huge payoff. */
static size_t anchor(const scaled_lp *c, int side, const double *weights) {
    size_t best = 0;
    double best_score = -1;
    for (size_t k = 0; k < c->actions[side]; k++) {
        double score = weights[k] / (1 + scaled_lp_magnitude(c, side, k));
        if (weights[k] > 0 && score > best_score) {
            best = k;
            best_score = score;
        }
    }
    return best;
}

/* The waiting position with the largest entry in proportion to its preference, or `count`. */
static size_t best_partner(const double *line, const double *preference, size_t count) {
    size_t best = count;
    double best_score = 0;
    for (size_t k = 0; k < count; k++) {
        double score = fabs(line[k]) * preference[k];
        best = score > best_score ? k : best;
        best_score = larger(score, best_score);
    }
    return best;
}

/* Exchanges a waiting row for `column`, or for another waiting column. The pivot moves along rows
 * and columns, as a rook does, until neither holds a far better one: a huge payoff must be a pivot
 * before it is ever added to another. */
static saddle_status bring_in(task *job, lp_basis *b, size_t column, strategy_pair waiting,
                              double least_pivot) {
    tableau *t = &b->table;
    size_t at[2] = {0, column};
    double pivot = 0;
    for (int side = COLUMNS;; side = !side) {
        const double *line = tableau_fetch(t, side, at[side]);
        size_t count = b->problem->actions[!side];
        size_t partner = best_partner(line, waiting.of[!side], count);
        TRY(task_spend(job, (t->waiting + 4) * count));
        if (partner == count || !(fabs(line[partner]) > larger(least_pivot, FAR_LARGER * pivot))) {
            break;
        }
        at[!side] = partner;
        pivot = fabs(line[partner]);
    }
    waiting.of[COLUMNS][at[COLUMNS]] = 0;
    if (pivot == 0) {
        return SADDLE_OK;
    }
    waiting.of[ROWS][at[ROWS]] = 0;
    return tableau_exchange(job, t, at);
}

saddle_status lp_basis_start(task *job, lp_basis *b, strategy_pair weights, double least_pivot) {
    const scaled_lp *c = b->problem;
    strategy_pair waiting = {{b->work[0], b->work[1]}};
    size_t left[2] = {0, 0};
    for (int side = ROWS; side <= COLUMNS; side++) {
        for (size_t k = 0; k < c->actions[side]; k++) {
            waiting.of[side][k] =
                weights.of[side][k] > 0 ? larger(sqrt(weights.of[side][k]), LEAST_PREFERENCE) : 0;
            left[side] += weights.of[side][k] > 0;
        }
        b->border[side] = anchor(c, side, weights.of[side]);
        waiting.of[side][b->border[side]] = 0;
    }
    if (left[ROWS] == 0 || left[COLUMNS] == 0) {
        return OUTCOME_GAVE_UP;
    }
    TRY(tableau_load(job, &b->table, c->program));
    TRY(exchange(job, b, c->actions[ROWS], b->border[COLUMNS]));
    TRY(exchange(job, b, b->border[ROWS], c->actions[COLUMNS]));
    for (size_t tries = size_min(left[COLUMNS], 2 * left[ROWS]); tries > 1; tries--) {
        size_t column = vector_argmax(waiting.of[COLUMNS], c->actions[COLUMNS]);
        TRY(bring_in(job, b, column, waiting, least_pivot));
    }
    return SADDLE_OK;
}

/* out = program · in for ROWS, and −programᵀ · in for COLUMNS, as high + low. */
static saddle_status evaluate(task *job, matrix program, int side, const double *in, double *high,
                              double *low) {
    if (side == COLUMNS) {
        memset(high, 0, program.columns * sizeof(double));
        memset(low, 0, program.columns * sizeof(double));
    }
    for (size_t i = 0; i < program.rows; i++) {
        if (side == ROWS) {
            compensated sum = compensated_dot(matrix_row(program, i), in, program.columns);
            high[i] = sum.high;
            low[i] = sum.low;
        } else if (in[i] != 0) {
            compensated_add_scaled(high, low, -in[i], matrix_row(program, i), program.columns);
        }
        TRY(task_spend(job, program.columns));
    }
    return SADDLE_OK;
}

/* The value of the nonbasic border variable: Σq on one side, and −Σp on the other. */
static double border_target(int side) {
    return side == ROWS ? 1 : -1;
}

/* Puts the weights into the original equations. The nonbasic variables then miss their targets,
 * and the tableau tells how to move the basic ones to make up for it. */
static saddle_status refine(task *job, lp_basis *b, int side, bool *settled) {
    tableau *t = &b->table;
    double *values = b->values[side];
    double *in = b->work[0];
    double *high = b->work[1];
    double *low = b->work[2];
    memset(in, 0, t->size[!side] * sizeof(double));
    for (size_t k = 0; k < t->size[side]; k++) {
        size_t input = origin(b, !side, t->labels[side][k]);
        if (input < t->size[!side]) {
            in[input] = values[k];
        }
    }
    TRY(evaluate(job, b->problem->program, side, in, high, low));
    double *miss = in;
    for (size_t k = 0; k < t->size[!side]; k++) {
        size_t output = origin(b, side, t->labels[!side][k]);
        double target = k == b->border[!side] ? border_target(side) : 0;
        miss[k] = output < t->size[side] ? (high[output] - target) + low[output] : 0;
    }
    double *correction = in + t->size[!side];
    TRY(tableau_apply(job, t, side, (matrix){1, t->size[!side], miss},
                      (matrix){1, t->size[side], correction}));
    *settled = true;
    for (size_t k = 0; k < t->size[side]; k++) {
        size_t output = origin(b, side, t->labels[side][k]);
        bool is_slack = output < t->size[side];
        values[k] = (is_slack ? high[output] + low[output] : values[k]) - correction[k];
        *settled = *settled && (is_slack || k == b->border[side] ||
                                fabs(correction[k]) <= SETTLED * fabs(values[k]) + ZERO_NOISE);
    }
    return SADDLE_OK;
}

void lp_basis_read(lp_basis *b, int side) {
    const double *line = tableau_fetch(&b->table, !side, b->border[!side]);
    memcpy(b->values[side], line, b->table.size[side] * sizeof(double));
}

saddle_status lp_basis_refine(task *job, lp_basis *b, int side) {
    bool settled = false;
    for (int round = 0; !settled && round < MOST_REFINEMENTS; round++) {
        TRY(refine(job, b, side, &settled));
    }
    return SADDLE_OK;
}
