#include "core/zerosum/simplex.h"

#include "core/base/random.h"
#include "core/linalg/vector.h"
#include "core/zerosum/lp_basis.h"

#include <math.h>
#include <string.h>

/* How far below zero a variable may end, in its own unit. Each attempt that fails the measure is
 * followed by a stricter one. */
static const double TOLERANCES[] = {1e-12, 1e-14, 1e-16, 1e-17, 1e-20, 1e-24};
/* Random shifts break ties. The first is this many tolerances, and each phase shrinks the next. */
static const double FIRST_SHIFT = 64;
static const double SHIFT_DECAY = 1e-2;
/* A guessed action with no larger pivot depends on the ones before it. */
static const double INDEPENDENT_PIVOT = 1e-7;
/* A weight this far below the tolerance is a zero that rounding has disturbed. */
static const double NEGLIGIBLE_SHARE = 1e-2;

enum {
    /* Pivots for each action of the shorter side: twice what random games take from cold. */
    PIVOTS_PER_ACTION = 12,
    SPARE_PIVOTS = 1000,
    MOST_PHASES = 12,
    SKETCHES = 8
};

typedef struct {
    lp_basis vertex;
    random_stream random;
    size_t pivots_left;
    double tolerance;
    double *unit[2];         /* by position: the size of a change in the variable that matters */
    double *sketch, *probes; /* SKETCHES rows each */
    strategy_pair weights;
} simplex;

static double unit_of(const simplex *s, int side, size_t position) {
    size_t action = 0;
    if (position == s->vertex.border[side]) {
        return HUGE_VAL; /* the value may be negative */
    }
    if (lp_basis_holds_weight(&s->vertex, side, position, &action)) {
        return 1 / larger(1, scaled_lp_magnitude(s->vertex.problem, !side, action));
    }
    return 1;
}

static size_t count_infeasible(const simplex *s, int side) {
    size_t count = 0;
    for (size_t k = 0; k < s->vertex.table.size[side]; k++) {
        count += s->vertex.values[side][k] < -s->tolerance * s->unit[side][k];
    }
    return count;
}

/* The steepest-edge rule needs the length of each line of the tableau. Its products with a few
 * random vectors estimate that, and are updated like the values at no more cost. */
static saddle_status start_sketch(task *job, simplex *s, int side) {
    tableau *t = &s->vertex.table;
    matrix probes = {SKETCHES, t->size[!side], s->probes};
    matrix sketch = {SKETCHES, t->size[side], s->sketch};
    for (size_t k = 0; k < probes.columns; k++) {
        uint64_t signs = random_bits(&s->random);
        double size = k == s->vertex.border[!side] ? 0 : 1;
        for (size_t lane = 0; lane < SKETCHES; lane++) {
            matrix_row(probes, lane)[k] = (signs >> lane) & 1 ? size : -size;
        }
    }
    TRY(tableau_apply(job, t, side, probes, sketch));
    for (size_t k = 0; k < sketch.columns; k++) {
        uint64_t signs = random_bits(&s->random);
        for (size_t lane = 0; lane < SKETCHES; lane++) {
            matrix_row(sketch, lane)[k] += (signs >> lane) & 1 ? 1 : -1;
        }
    }
    return SADDLE_OK;
}

/* The infeasible variable that is most so for the length of its line, or `count` if none is. */
VECTORISED static size_t choose_leaving(const simplex *s, int side) {
    size_t count = s->vertex.table.size[side];
    const double *values = s->vertex.values[side];
    const double *unit = s->unit[side];
    const double *sketch = s->sketch;
    double *scores = s->vertex.work[0];
    double tolerance = s->tolerance;
    double best = -1;
#pragma omp simd reduction(max : best)
    for (size_t k = 0; k < count; k++) {
        double length = 0;
#pragma GCC unroll 16
        for (size_t lane = 0; lane < SKETCHES; lane++) {
            length += sketch[lane * count + k] * sketch[lane * count + k];
        }
        double score = larger(values[k] * values[k] / length, 0);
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
    for (size_t lane = 0; lane < SKETCHES; lane++) {
        step_to_zero(s->sketch + lane * t->size[side], at[side], along, t->size[side], sign);
    }
    TRY(tableau_exchange(job, t, at));
    s->unit[ROWS][at[ROWS]] = unit_of(s, ROWS, at[ROWS]);
    s->unit[COLUMNS][at[COLUMNS]] = unit_of(s, COLUMNS, at[COLUMNS]);
    s->pivots_left--;
    return SADDLE_OK;
}

/* Pretends that the other side is strictly feasible, and keeps it so while pivots make `side`
 * feasible: the dual simplex method for ROWS, and the primal one for COLUMNS. */
static saddle_status run_phase(task *job, simplex *s, int side, double shift) {
    tableau *t = &s->vertex.table;
    double *other = s->vertex.values[!side];
    for (size_t k = 0; k < t->size[!side]; k++) {
        double nudge = shift * smaller(s->unit[!side][k], 1) * (1 + random_uniform(&s->random));
        other[k] = fabs(other[k]) + nudge;
    }
    TRY(start_sketch(job, s, side));
    while (s->pivots_left > 0) {
        size_t at[2];
        at[side] = choose_leaving(s, side);
        if (at[side] == t->size[side]) {
            break;
        }
        const double *line = tableau_fetch(t, side, at[side]);
        at[!side] = choose_entering(s, !side, line, side == ROWS ? 1 : -1);
        if (at[!side] == t->size[!side]) {
            break; /* every game is feasible, so this is rounding */
        }
        TRY(pivot(job, s, side, at));
    }
    return SADDLE_OK;
}

/* Gives the weight 1 to every action in the basis. */
static void read_supports(const simplex *s) {
    for (int side = ROWS; side <= COLUMNS; side++) {
        memset(s->weights.of[!side], 0, s->vertex.problem->actions[!side] * sizeof(double));
        for (size_t k = 0; k < s->vertex.table.size[side]; k++) {
            size_t action = 0;
            if (lp_basis_holds_weight(&s->vertex, side, k, &action)) {
                s->weights.of[!side][action] = 1;
            }
        }
    }
}

static void read_weights(const simplex *s) {
    read_supports(s);
    for (int side = ROWS; side <= COLUMNS; side++) {
        for (size_t k = 0; k < s->vertex.table.size[side]; k++) {
            size_t action = 0;
            double value = s->vertex.values[side][k];
            if (lp_basis_holds_weight(&s->vertex, side, k, &action)) {
                bool counts = value > NEGLIGIBLE_SHARE * s->tolerance * s->unit[side][k];
                s->weights.of[!side][action] =
                    counts ? scaled_lp_uncap(s->vertex.problem, !side, action, value) : 0;
            }
        }
    }
}

/* A fresh tableau for the same vertex sheds the rounding of the path that led there. */
static saddle_status rebuild(task *job, simplex *s) {
    read_supports(s);
    return lp_basis_start(job, &s->vertex, s->weights, 0);
}

/* Unless `carefully`, a vertex that is plainly infeasible is spared the refinement. */
static saddle_status take_stock(task *job, simplex *s, bool carefully, size_t infeasible[2]) {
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

/* Runs phases until the vertex is optimal, and offers it. */
static saddle_status optimise(task *job, simplex *s, incumbent *best) {
    const scaled_lp *c = s->vertex.problem;
    double shift = FIRST_SHIFT * s->tolerance;
    size_t infeasible[2];
    TRY(take_stock(job, s, s->tolerance < TOLERANCES[0], infeasible));
    for (int phase = 0;
         infeasible[ROWS] + infeasible[COLUMNS] > 0 && phase < MOST_PHASES && s->pivots_left > 0;
         phase++) {
        int side = infeasible[ROWS] >= infeasible[COLUMNS] ? ROWS : COLUMNS;
        bool only_nudged = infeasible[!side] == 0 && shift <= s->tolerance;
        TRY(run_phase(job, s, side, shift));
        read_weights(s);
        TRY(take_stock(job, s, true, infeasible));
        /* In a nearly singular game, taking back the least nudge can undo the whole vertex. The
         * nudged weights may well pass as they are. */
        if (only_nudged && infeasible[ROWS] + infeasible[COLUMNS] > 0) {
            TRY(incumbent_offer(job, c, s->weights, best));
            if (best->certified) {
                return SADDLE_OK;
            }
        }
        if (infeasible[side] > 0) { /* the tableau has drifted from the scaled LP */
            TRY(rebuild(job, s));
            TRY(take_stock(job, s, true, infeasible));
        }
        shift *= SHIFT_DECAY;
    }
    read_weights(s);
    return incumbent_offer(job, c, s->weights, best);
}

saddle_status simplex_solve(task *job, const scaled_lp *c, strategy_pair guess, incumbent *best) {
    arena_block *mark = job->scratch.top;
    size_t shorter = size_min(c->program.rows, c->program.columns);
    size_t longer = size_max(c->program.rows, c->program.columns);
    simplex s = {.pivots_left = PIVOTS_PER_ACTION * shorter + SPARE_PIVOTS,
                 .unit = {arena_doubles(&job->scratch, c->program.rows),
                          arena_doubles(&job->scratch, c->program.columns)},
                 .sketch = arena_doubles(&job->scratch, SKETCHES * longer),
                 .probes = arena_doubles(&job->scratch, SKETCHES * longer),
                 .weights = guess};
    TRY(lp_basis_new(job, c, &s.vertex));
    size_t attempts = scaled_lp_is_capped(c) ? 1 : sizeof TOLERANCES / sizeof *TOLERANCES;
    for (size_t k = 0; k < attempts && !best->certified && s.pivots_left > 0; k++) {
        s.tolerance = TOLERANCES[k];
        TRY(k == 0 ? lp_basis_start(job, &s.vertex, guess, INDEPENDENT_PIVOT) : rebuild(job, &s));
        TRY(optimise(job, &s, best));
    }
    read_supports(&s);
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}
