#include "core/zerosum/lp_basis.h"

#include "core/linalg/vector.h"

#include <math.h>
#include <string.h>

/* Heavy actions come in first, but never at the price of a far smaller pivot. */
static const double LEAST_PREFERENCE = 1e-3;
/* A correction this small, against its value, leaves a next one that is below rounding. */
static const double SETTLED = 1e-9;
/* What a value that is truly zero may hold, when the values that matter are near 1. */
static const double ZERO_NOISE = 1e-24;

enum {
    MOST_REFINEMENTS = 6
};

saddle_status lp_basis_new(task *job, const scaled_lp *c, const warm_start *start, lp_basis *b) {
    *b = (lp_basis){0};
    const reduced_lp *r = &b->reduced;
    TRY(reduced_lp_new(job, c, start, &b->reduced));
    size_t lines = r->count[ROWS] + r->count[COLUMNS];
    double *block = arena_doubles(&job->scratch, 4 * lines);
    TRY(task_allocated(job));
    for (int side = ROWS; side <= COLUMNS; side++) {
        b->eliminated[side] = block + (side == ROWS ? 0 : r->count[ROWS]);
        b->values[side] = b->eliminated[side] + r->eliminated;
    }
    for (size_t k = 0; k < 3; k++) {
        b->work[k] = block + (k + 1) * lines;
    }
    return tableau_new(job, r->count[ROWS] - r->eliminated, r->count[COLUMNS] - r->eliminated,
                       &b->table);
}

static size_t first_label(const lp_basis *b, int side) {
    return side == ROWS ? 0 : b->table.size[ROWS];
}

/* The index that a label had on `side` of the first tableau, or beyond its end if none. */
static size_t origin(const lp_basis *b, int side, size_t label) {
    return label - first_label(b, side);
}

lp_variable lp_basis_variable(const lp_basis *b, int side, size_t position) {
    size_t label = b->table.labels[side][position];
    int home = label < b->table.size[ROWS] ? ROWS : COLUMNS;
    size_t line = b->reduced.eliminated + origin(b, home, label);
    double scale = b->reduced.scale[home][line];
    return (lp_variable){home, b->reduced.lines[home][line], home != side,
                         home != side ? scale : 1 / scale};
}

static saddle_status exchange(task *job, lp_basis *b, size_t row, size_t column) {
    tableau_fetch(&b->table, ROWS, row);
    tableau_fetch(&b->table, COLUMNS, column);
    return tableau_exchange(job, &b->table, (size_t[]){row, column});
}

/* The partner of the other side's border. It is subtracted from all the others, so it should hold
 * no huge payoff. */
static size_t anchor(lp_basis *b, int side, const double *preference) {
    size_t border = b->table.size[!side] - 1;
    const double *line = tableau_fetch(&b->table, !side, border);
    const size_t *actions = b->reduced.lines[side] + b->reduced.eliminated;
    size_t best = 0;
    double best_score = -1;
    for (size_t k = 0; k + 1 < b->table.size[side]; k++) {
        double score = preference[k] * preference[k] * fabs(line[k]) /
                       (1 + scaled_lp_magnitude(b->reduced.problem, side, actions[k]));
        if (preference[k] > 0 && score > best_score) {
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
                              crash_rule rule) {
    tableau *t = &b->table;
    size_t at[2] = {0, column};
    double pivot = 0;
    for (int side = COLUMNS;; side = !side) {
        const double *line = tableau_fetch(t, side, at[side]);
        size_t count = t->size[!side] - 1;
        size_t partner = best_partner(line, waiting.of[!side], count);
        TRY(task_spend(job, (t->waiting + 4) * count));
        if (partner == count ||
            !(fabs(line[partner]) > larger(rule.least_pivot, rule.threshold * pivot))) {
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

/* Returns how many actions wait to come in. */
static size_t set_preferences(const lp_basis *b, const warm_start *start, int side,
                              double *preference) {
    size_t count = b->table.size[side] - 1;
    const size_t *actions = b->reduced.lines[side] + b->reduced.eliminated;
    for (size_t k = 0; k < count; k++) {
        double weight = larger(start->estimate.of[side][actions[k]], 0);
        preference[k] = start->is_basis ? weight > 0 : weight / start->scale.of[side][actions[k]];
    }
    double total = vector_sum(preference, count);
    size_t waiting = 0;
    for (size_t k = 0; k < count; k++) {
        if (preference[k] > 0) {
            preference[k] = larger(sqrt(preference[k] / total), LEAST_PREFERENCE);
            waiting++;
        }
    }
    return waiting;
}

saddle_status lp_basis_crash(task *job, lp_basis *b, const warm_start *start, crash_rule rule) {
    tableau *t = &b->table;
    strategy_pair waiting = {{b->work[0], b->work[1]}};
    size_t left[2] = {set_preferences(b, start, ROWS, waiting.of[ROWS]),
                      set_preferences(b, start, COLUMNS, waiting.of[COLUMNS])};
    if (left[ROWS] == 0 || left[COLUMNS] == 0) {
        return OUTCOME_GAVE_UP;
    }
    TRY(reduced_lp_write(job, &b->reduced, t->stored));
    tableau_restart(t);
    b->border[COLUMNS] = anchor(b, COLUMNS, waiting.of[COLUMNS]);
    TRY(exchange(job, b, t->size[ROWS] - 1, b->border[COLUMNS]));
    b->border[ROWS] = anchor(b, ROWS, waiting.of[ROWS]);
    TRY(exchange(job, b, b->border[ROWS], t->size[COLUMNS] - 1));
    waiting.of[ROWS][b->border[ROWS]] = waiting.of[COLUMNS][b->border[COLUMNS]] = 0;
    size_t most = size_min(rule.most_pairs, size_min(left[COLUMNS], 2 * left[ROWS]));
    for (size_t tries = most; tries > 1; tries--) {
        size_t column = vector_argmax(waiting.of[COLUMNS], t->size[COLUMNS] - 1);
        TRY(bring_in(job, b, column, waiting, rule));
    }
    return SADDLE_OK;
}

/* The value of the nonbasic border variable: Σq on one side, and −Σp on the other. */
static double border_target(int side) {
    return side == ROWS ? 1 : -1;
}

/* Copies those `values` that are weights, or the game's value, to their lines in `input`. */
static void scatter_weights(const lp_basis *b, int side, const double *values, double *input) {
    const tableau *t = &b->table;
    double *doubtful = input + b->reduced.eliminated;
    memset(doubtful, 0, t->size[!side] * sizeof(double));
    for (size_t k = 0; k < t->size[side]; k++) {
        size_t line = origin(b, !side, t->labels[side][k]);
        if (line < t->size[!side]) {
            doubtful[line] = values[k];
        }
    }
}

static bool is_settled(double value, double correction) {
    return fabs(correction) <= SETTLED * fabs(value) + ZERO_NOISE;
}

/* Puts the weights into the original equations. The nonbasic variables then miss their targets,
 * and the tableau tells how to move the basic ones to make up for it. */
static saddle_status refine(task *job, lp_basis *b, int side, bool *settled) {
    tableau *t = &b->table;
    size_t eliminated = b->reduced.eliminated;
    double *values = b->values[side];
    double *input = b->work[0];
    double *output = b->work[1] + eliminated;
    double *miss = b->work[2];
    double *correction = miss + t->size[!side];
    memcpy(input, b->eliminated[side], eliminated * sizeof(double));
    scatter_weights(b, side, values, input);
    TRY(reduced_lp_residual(job, &b->reduced, side, input, border_target(side), b->work[1]));
    for (size_t k = 0; k < t->size[!side]; k++) {
        size_t line = origin(b, side, t->labels[!side][k]);
        miss[k] = line < t->size[side] ? output[line] : 0;
    }
    TRY(tableau_apply(job, t, side, (matrix){1, t->size[!side], miss},
                      (matrix){1, t->size[side], correction}));
    *settled = true;
    for (size_t k = 0; k < t->size[side]; k++) {
        size_t line = origin(b, side, t->labels[side][k]);
        bool is_slack = line < t->size[side];
        values[k] = (is_slack ? output[line] : values[k]) - correction[k];
        *settled &= is_slack || k == b->border[side] || is_settled(values[k], correction[k]);
    }
    memcpy(input, b->work[1], eliminated * sizeof(double));
    scatter_weights(b, side, correction, input);
    TRY(reduced_lp_substitute(job, &b->reduced, side, input));
    for (size_t k = 0; k < eliminated; k++) {
        b->eliminated[side][k] -= input[k];
        *settled &= is_settled(b->eliminated[side][k], input[k]);
    }
    return SADDLE_OK;
}

saddle_status lp_basis_complete(task *job, lp_basis *b, int side) {
    size_t bytes = b->reduced.eliminated * sizeof(double);
    if (bytes == 0) {
        return SADDLE_OK;
    }
    memset(b->work[0], 0, bytes);
    scatter_weights(b, side, b->values[side], b->work[0]);
    TRY(reduced_lp_substitute(job, &b->reduced, side, b->work[0]));
    memcpy(b->eliminated[side], b->work[0], bytes);
    return SADDLE_OK;
}

void lp_basis_read(lp_basis *b, int side) {
    const double *line = tableau_fetch(&b->table, !side, b->border[!side]);
    memcpy(b->values[side], line, b->table.size[side] * sizeof(double));
}

saddle_status lp_basis_refine(task *job, lp_basis *b, int side) {
    bool settled = false;
    TRY(lp_basis_complete(job, b, side));
    for (int round = 0; !settled && round < MOST_REFINEMENTS; round++) {
        TRY(refine(job, b, side, &settled));
    }
    return SADDLE_OK;
}
