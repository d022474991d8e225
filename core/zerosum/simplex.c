/* The dual and primal simplex methods, with steepest-edge pricing (Forrest and Goldfarb, 1992),
 * Harris's ratio test (1973), and cost shifting in place of a first phase. */
#include "core/zerosum/simplex.h"

#include "core/base/random.h"
#include "core/linalg/vector.h"
#include "core/zerosum/lp_basis.h"
#include "core/zerosum/steepest_edge.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* Random shifts break ties. The first is this many tolerances, and each phase shrinks the next. */
static const double FIRST_SHIFT = 64;
static const double SHIFT_DECAY = 1e-2;
/* A guessed action with no larger pivot depends on the ones before it. */
static const double INDEPENDENT_PIVOT = 1e-7;
/* Loose, so that the heavy actions come in first. */
static const double LOOSE_ROOK_THRESHOLD = 16;
/* A weight this far below the tolerance is a zero that rounding has disturbed. */
static const double NEGLIGIBLE_SHARE = 1e-2;

enum {
    /* Pivots for each action of the shorter side: twice what random games take from cold. */
    PIVOTS_PER_ACTION = 12,
    SPARE_PIVOTS = 1000,
    MOST_PHASES = 12
};

typedef struct {
    lp_basis vertex;
    random_stream random;
    size_t pivots_left;
    double tolerance;
    double *unit[2]; /* by position: the size of a change in the variable that matters */
    edge_lengths edges;
    warm_start *start;
} simplex;

/* A weight matters sooner the larger the payoffs that it multiplies. */
static double unit_of_variable(const simplex *s, lp_variable v) {
    double magnitude = scaled_lp_magnitude(s->vertex.reduced.problem, v.side, v.action);
    return 1 / (v.scale * (v.is_weight ? larger(1, magnitude) : 1));
}

static double unit_of(const simplex *s, int side, size_t position) {
    if (position == s->vertex.border[side]) {
        return HUGE_VAL; /* the value may be negative */
    }
    return unit_of_variable(s, lp_basis_variable(&s->vertex, side, position));
}

static size_t count_infeasible(const simplex *s, int side) {
    size_t count = 0;
    for (size_t k = 0; k < s->vertex.table.size[side]; k++) {
        count += s->vertex.values[side][k] < -s->tolerance * s->unit[side][k];
    }
    return count;
}

/* The infeasible variable that is most so for the length of its line, or `count` if none is. */
VECTORISED static size_t choose_leaving(const simplex *s, int side) {
    size_t count = s->vertex.table.size[side];
    const double *values = s->vertex.values[side];
    const double *unit = s->unit[side];
    const double *squares = s->edges.squares;
    double *scores = s->vertex.work[0];
    double tolerance = s->tolerance;
    double best = -1;
#pragma omp simd reduction(max : best)
    for (size_t k = 0; k < count; k++) {
        double score = larger(values[k] * values[k] / squares[k], 0);
        score = values[k] < -tolerance * unit[k] ? score : -1;
        scores[k] = score;
        best = larger(best, score);
    }
    size_t leaving = 0;
    while (best >= 0 && scores[leaving] != best) {
        leaving++;
    }
    return best >= 0 ? leaving : count;
}

/* Harris's ratio test: the largest pivot that leaves no variable of `side` further below zero than
 * the tolerance. Variable k falls at the rate sign · line[k]. Returns `count` if none falls. */
VECTORISED static size_t choose_entering(const simplex *s, int side, const double *line,
                                         double sign) {
    size_t count = s->vertex.table.size[side];
    const double *values = s->vertex.values[side];
    const double *unit = s->unit[side];
    double tolerance = s->tolerance;
    double urgency = 0; /* 1 / the longest step */
#pragma omp simd reduction(max : urgency)
    for (size_t k = 0; k < count; k++) {
        urgency = larger(sign * line[k] / (larger(values[k], 0) + tolerance * unit[k]), urgency);
    }
    size_t entering = count;
    double pivot = 0;
    for (size_t k = 0; urgency > 0 && k < count; k++) {
        double rate = sign * line[k];
        if (values[k] * urgency <= rate && rate > pivot && k != s->vertex.border[side]) {
            entering = k;
            pivot = rate;
        }
    }
    return entering;
}

/* Moves `x` along `direction` until x[position] is zero, and leaves the step there. */
static void step_to_zero(double *x, size_t position, const double *direction, size_t count,
                         double sign) {
    double step = -x[position] / direction[position];
    vector_add_scaled(x, step, direction, count);
    x[position] = sign * step;
}

static saddle_status pivot(task *job, simplex *s, int side, const size_t at[2]) {
    lp_basis *b = &s->vertex;
    tableau *t = &b->table;
    double sign = side == ROWS ? 1 : -1;
    const double *across = t->line[side];
    const double *along = tableau_fetch(t, !side, at[!side]);
    t->line[!side][at[side]] = across[at[!side]]; /* two roundings of one pivot must not differ */
    b->values[!side][at[!side]] = larger(b->values[!side][at[!side]], 0);
    step_to_zero(b->values[!side], at[!side], across, t->size[!side], -sign);
    step_to_zero(b->values[side], at[side], along, t->size[side], sign);
    edge_lengths_update(&s->edges, at[side], along, sign);
    TRY(tableau_exchange(job, t, at));
    s->unit[ROWS][at[ROWS]] = unit_of(s, ROWS, at[ROWS]);
    s->unit[COLUMNS][at[COLUMNS]] = unit_of(s, COLUMNS, at[COLUMNS]);
    s->pivots_left--;
    return SADDLE_OK;
}

/* Cost shifting: pretends that `side` is strictly feasible. The values of a nearly feasible start
 * change the problem far less than those of a wrong basis, which may be wild. */
static void shift_values(simplex *s, int side, double shift) {
    double *values = s->vertex.values[side];
    for (size_t k = 0; k < s->vertex.table.size[side]; k++) {
        if (k == s->vertex.border[side]) {
            continue;
        }
        if (s->start->is_near) {
            lp_variable v = lp_basis_variable(&s->vertex, side, k);
            values[k] = s->start->estimate.of[v.side][v.action] / v.scale;
        }
        values[k] = fabs(values[k]) + shift * s->unit[side][k] * (1 + random_uniform(&s->random));
    }
}

/* Keeps the other side feasible while pivots make `side` so: the dual simplex method for ROWS, and
 * the primal one for COLUMNS. */
static saddle_status run_phase(task *job, simplex *s, int side, double shift) {
    tableau *t = &s->vertex.table;
    shift_values(s, !side, shift);
    TRY(edge_lengths_start(job, &s->edges, t, side, s->vertex.border[!side], &s->random));
    while (s->pivots_left > 0) {
        size_t at[2];
        at[side] = choose_leaving(s, side);
        if (at[side] == t->size[side]) {
            break;
        }
        const double *line = tableau_fetch(t, side, at[side]);
        at[!side] = choose_entering(s, !side, line, side == ROWS ? 1 : -1);
        if (at[!side] == t->size[!side]) {
            break; /* every game is feasible, so this is rounding or a wrong elimination */
        }
        TRY(pivot(job, s, side, at));
    }
    return SADDLE_OK;
}

/* Writes the vertex to the start. A basic weight stays positive there, to mark the basis. */
static void record_vertex(const simplex *s) {
    const lp_basis *b = &s->vertex;
    for (int side = ROWS; side <= COLUMNS; side++) {
        for (size_t k = 0; k < b->table.size[side]; k++) {
            if (k != b->border[side]) {
                lp_variable v = lp_basis_variable(b, side, k);
                double value = larger(v.scale * b->values[side][k], DBL_MIN);
                s->start->estimate.of[v.side][v.action] = v.is_weight ? value : -value;
            }
        }
    }
    s->start->is_basis = true;
    s->start->is_near = false;
}

static void read_weight(const simplex *s, lp_variable v, double value, strategy_pair weights) {
    if (v.is_weight && value > NEGLIGIBLE_SHARE * s->tolerance * unit_of_variable(s, v)) {
        weights.of[v.side][v.action] =
            scaled_lp_uncap(s->vertex.reduced.problem, v.side, v.action, v.scale * value);
    }
}

static saddle_status read_weights(task *job, simplex *s, simplex_result *result, bool refined) {
    lp_basis *b = &s->vertex;
    const reduced_lp *r = &b->reduced;
    for (int side = ROWS; side <= COLUMNS; side++) {
        memset(result->weights.of[!side], 0, r->problem->actions[!side] * sizeof(double));
        for (size_t k = 0; k < b->table.size[side]; k++) {
            if (k != b->border[side]) {
                read_weight(s, lp_basis_variable(b, side, k), b->values[side][k], result->weights);
            }
        }
        TRY(refined ? SADDLE_OK : lp_basis_complete(job, b, side));
        for (size_t k = 0; k < r->eliminated; k++) {
            lp_variable v = {!side, r->lines[!side][k], true, r->scale[!side][k]};
            read_weight(s, v, b->eliminated[side][k], result->weights);
        }
    }
    return SADDLE_OK;
}

/* Returns how many of the eliminated weights are not positive. */
static size_t record_eliminated(const simplex *s, strategy_pair weights) {
    const reduced_lp *r = &s->vertex.reduced;
    size_t misjudged = 0;
    for (int side = ROWS; side <= COLUMNS; side++) {
        for (size_t k = 0; k < r->eliminated; k++) {
            double weight = weights.of[side][r->lines[side][k]];
            s->start->estimate.of[side][r->lines[side][k]] = larger(weight, DBL_MIN);
            misjudged += weight == 0;
        }
    }
    return misjudged;
}

/* Unless `carefully`, a vertex that is plainly infeasible is spared the refinement. */
static saddle_status count_both(task *job, simplex *s, bool carefully, size_t infeasible[2]) {
    for (int side = ROWS; side <= COLUMNS; side++) {
        for (size_t k = 0; k < s->vertex.table.size[side]; k++) {
            s->unit[side][k] = unit_of(s, side, k);
        }
        lp_basis_read(&s->vertex, side);
        infeasible[side] = count_infeasible(s, side);
    }
    carefully = carefully || infeasible[ROWS] + infeasible[COLUMNS] == 0;
    for (int side = ROWS; carefully && side <= COLUMNS; side++) {
        TRY(lp_basis_refine(job, &s->vertex, side));
        infeasible[side] = count_infeasible(s, side);
    }
    return SADDLE_OK;
}

static saddle_status crash(task *job, simplex *s) {
    crash_rule rule = {SIZE_MAX, s->start->is_basis ? 0 : INDEPENDENT_PIVOT, LOOSE_ROOK_THRESHOLD};
    return lp_basis_crash(job, &s->vertex, s->start, rule);
}

static saddle_status optimise(task *job, simplex *s, simplex_result *result) {
    double shift = FIRST_SHIFT * s->tolerance;
    size_t infeasible[2];
    TRY(count_both(job, s, s->tolerance < SIMPLEX_USUAL_TOLERANCE, infeasible));
    for (int phase = 0;
         infeasible[ROWS] + infeasible[COLUMNS] > 0 && phase < MOST_PHASES && s->pivots_left > 0;
         phase++) {
        int side = infeasible[ROWS] >= infeasible[COLUMNS] ? ROWS : COLUMNS;
        bool from_point = s->start->is_near;
        bool barely_shifted = !from_point && infeasible[!side] == 0 && shift <= s->tolerance;
        TRY(run_phase(job, s, side, shift));
        record_vertex(s);
        barely_shifted = barely_shifted && count_infeasible(s, side) == 0;
        TRY(barely_shifted ? read_weights(job, s, result, false) : SADDLE_OK);
        TRY(count_both(job, s, !from_point, infeasible));
        /* In a nearly singular game, taking back the least shift can undo the whole vertex. The
         * shifted weights are within the tolerance as they are. */
        if (barely_shifted && infeasible[ROWS] + infeasible[COLUMNS] > 0) {
            return SADDLE_OK;
        }
        if (infeasible[side] > 0 && s->vertex.reduced.eliminated > 0) {
            return OUTCOME_GAVE_UP;
        }
        if (infeasible[side] > 0) { /* a fresh tableau sheds the rounding of the path so far */
            TRY(crash(job, s));
            TRY(count_both(job, s, true, infeasible));
        }
        shift *= SHIFT_DECAY;
    }
    record_vertex(s);
    return read_weights(job, s, result, infeasible[ROWS] + infeasible[COLUMNS] == 0);
}

saddle_status simplex_solve(task *job, const scaled_lp *c, double tolerance, warm_start *start,
                            simplex_result *result) {
    arena_block *mark = job->scratch.top;
    simplex s = {.tolerance = tolerance, .start = start};
    TRY(lp_basis_new(job, c, start, &s.vertex));
    const size_t *size = s.vertex.table.size;
    size_t most_pivots = PIVOTS_PER_ACTION * size_min(size[ROWS], size[COLUMNS]) + SPARE_PIVOTS;
    s.pivots_left = most_pivots;
    s.unit[ROWS] = arena_doubles(&job->scratch, size[ROWS] + size[COLUMNS]);
    TRY(edge_lengths_new(job, &s.vertex.table, &s.edges));
    s.unit[COLUMNS] = s.unit[ROWS] + size[ROWS];
    saddle_status status = crash(job, &s);
    status = status == SADDLE_OK ? optimise(job, &s, result) : status;
    result->misjudged = status == SADDLE_OK ? record_eliminated(&s, result->weights) : 0;
    result->pivots = most_pivots - s.pivots_left;
    result->out_of_pivots = s.pivots_left == 0;
    arena_rewind(&job->scratch, mark);
    return status;
}
