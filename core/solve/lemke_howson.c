/* Following a path. Both bases leave t out. Along most segments one basic variable is pinned at
 * zero instead, and t moves just so as to keep it there. */
#include "core/solve/lemke_howson.h"

#include "core/linalg/tolerances.h"
#include "core/linalg/vector.h"

#include <float.h>
#include <math.h>

/* Values within this of zero tie. Regrets are of order 1, and a long path loses some digits. */
static const double TIE = 1e-11;
/* Beside a large value TIE is lost to rounding. This margin lets such a value still block. */
static const double REACH_MARGIN = 1 + 8 * DBL_EPSILON;
/* A pivot on a larger regret costs too many digits. One of this size is already so large that
 * making it larger seldom changes the supports of an equilibrium. */
static const double CLIPPED_REGRET = 1e5;

enum {
    /* A pivot's multiply-adds stay in the cache and are vectorised. */
    CACHED_PRODUCTS_PER_WORK = 3,
    /* The ratio test and the updates, for each slot and for each pivot. */
    SLOT_WORK = 3,
    PIVOT_WORK = 200
};

typedef struct {
    size_t side;
    lcp_basis_variable variable;
} path_variable;

/* A step along the path: `length` plus `perturbation` times an infinitesimal. */
typedef struct {
    double length, perturbation;
    path_variable blocker;
    bool arrives; /* t blocks it, rather than a variable */
} path_step;

typedef struct {
    double t_motion;
    bool moves[2]; /* whether path->motion holds anything for a side */
} path_segment;

saddle_status lemke_howson_allocate(task *job, const regret_game *reduced, lemke_howson *path) {
    *path = (lemke_howson){.job = job, .reduced = reduced};
    for (size_t s = 0; s < regrets_sides(reduced); s++) {
        matrix regrets = reduced->players[s].regrets;
        lcp_basis_allocate(&job->scratch, regrets, &path->sides[s]);
        path->motion[s] =
            arena_doubles(&job->scratch, regrets.columns + path->sides[s].inverse.rows);
    }
    return task_allocated(job);
}

static saddle_status clip_regrets(task *job, matrix regrets, matrix *clipped) {
    *clipped = matrix_new(&job->scratch, regrets.rows, regrets.columns);
    TRY(task_allocated(job));
    for (size_t j = 0; j < regrets.rows; j++) {
        for (size_t i = 0; i < regrets.columns; i++) {
            matrix_row(*clipped, j)[i] = smaller(matrix_row(regrets, j)[i], CLIPPED_REGRET);
        }
        TRY(task_spend(job, regrets.columns));
    }
    return SADDLE_OK;
}

saddle_status lemke_howson_clip_penalties(lemke_howson *path, bool clips) {
    for (size_t s = 0; s < regrets_sides(path->reduced); s++) {
        matrix regrets = path->reduced->players[s].regrets;
        if (clips && !path->clipped[s].cells) {
            TRY(clip_regrets(path->job, regrets, &path->clipped[s]));
        }
        path->sides[s].regrets = clips ? path->clipped[s] : regrets;
    }
    return SADDLE_OK;
}

saddle_status lemke_howson_spend(const lemke_howson *path, const lcp_basis *side) {
    return task_spend(path->job, lcp_basis_products(side) / CACHED_PRODUCTS_PER_WORK +
                                     SLOT_WORK * lcp_basis_slots(side) + PIVOT_WORK);
}

static path_variable complement(const lemke_howson *path, path_variable x) {
    return (path_variable){regrets_opponent(path->reduced, x.side),
                           {!x.variable.is_weight, x.variable.action}};
}

static bool is_same(path_variable x, path_variable y) {
    return x.side == y.side && x.variable.is_weight == y.variable.is_weight &&
           x.variable.action == y.variable.action;
}

/* Below what size an entry of a vector over the basis is only rounding error. */
static double noise_in(const lcp_basis *side, const double *vector) {
    return ROUNDED_ZERO * vector_magnitude(vector + lcp_basis_level_slot(side) + 1, side->size);
}

VECTORISED static void combine(double *motion, const lcp_basis *side, bool enters, double t_motion,
                               double noise) {
    const double *rate = side->vectors[BASIS_RATE];
    /* Unless a variable enters, the direction is stale, and even 0 times it might be NaN. */
    const double *direction = enters ? side->direction : rate;
    double along = enters;
    size_t count = lcp_basis_slots(side);
#pragma omp simd
    for (size_t k = 0; k < count; k++) {
        double sum = along * direction[k] + t_motion * rate[k];
        motion[k] = fabs(sum) > noise ? sum : 0;
    }
    motion[lcp_basis_level_slot(side)] = 0; /* the level is free, so it never blocks */
}

/* Sets a side's motion to t's share, plus the entering variable's if that is on this side. */
static void set_motion(lemke_howson *path, path_segment *segment, size_t s, bool enters) {
    const lcp_basis *side = &path->sides[s];
    segment->moves[s] = enters || segment->t_motion != 0;
    if (segment->moves[s]) {
        double noise = fabs(segment->t_motion) * noise_in(side, side->vectors[BASIS_RATE]) +
                       (enters ? noise_in(side, side->direction) : 0);
        combine(path->motion[s], side, enters, segment->t_motion, noise);
    }
}

static path_segment begin_segment(lemke_howson *path, path_variable entering, size_t pinned_side,
                                  size_t slot) {
    lcp_basis *side = &path->sides[entering.side];
    lcp_basis_enter(side, entering.variable);
    path_segment segment = {0};
    if (pinned_side == entering.side &&
        fabs(side->direction[slot]) > noise_in(side, side->direction)) {
        segment.t_motion = -side->direction[slot] / side->vectors[BASIS_RATE][slot];
    }
    for (size_t s = 0; s < regrets_sides(path->reduced); s++) {
        set_motion(path, &segment, s, s == entering.side);
    }
    path->motion[pinned_side][slot] = 0;
    return segment;
}

/* The inverse of the longest step that takes no value below −TIE. */
VECTORISED static double steepest_fall(const double *value, const double *motion, size_t count) {
    double steepest = 0;
#pragma omp simd reduction(max : steepest)
    for (size_t k = 0; k < count; k++) {
        steepest = larger(steepest, -motion[k] / (larger(value[k], 0) + TIE));
    }
    return steepest;
}

/* Among the variables that reach zero within `reach`, prefers the one whose perturbation does
 * first. */
static void break_ties(const lemke_howson *path, size_t s, double reach, path_step *step) {
    const lcp_basis *side = &path->sides[s];
    const double *value = side->vectors[BASIS_VALUE];
    const double *motion = path->motion[s];
    size_t count = lcp_basis_slots(side);
    for (size_t k = 0; k < count; k++) {
        if (value[k] + reach * motion[k] < 0 && motion[k] < 0) {
            double perturbation = side->vectors[BASIS_PERTURBATION][k] / -motion[k];
            if (perturbation < step->perturbation) {
                *step = (path_step){.length = larger(value[k], 0) / -motion[k],
                                    .perturbation = perturbation,
                                    .blocker = {s, lcp_basis_variable_at(side, k)}};
            }
        }
    }
}

/* The lexicographic ratio test. The perturbation stays infinite if nothing blocks. */
static path_step find_step(const lemke_howson *path, const path_segment *segment) {
    double steepest = 0;
    for (size_t s = 0; s < regrets_sides(path->reduced); s++) {
        const lcp_basis *side = &path->sides[s];
        if (segment->moves[s]) {
            steepest = larger(steepest, steepest_fall(side->vectors[BASIS_VALUE], path->motion[s],
                                                      lcp_basis_slots(side)));
        }
    }
    path_step step = {.perturbation = INFINITY};
    step.arrives = segment->t_motion < 0 && -segment->t_motion >= steepest * (path->t - TIE);
    for (size_t s = 0; s < regrets_sides(path->reduced) && !step.arrives; s++) {
        if (segment->moves[s]) {
            break_ties(path, s, REACH_MARGIN / steepest, &step);
        }
    }
    return step;
}

static bool is_blocked(const path_step *step) {
    return isfinite(step->perturbation);
}

static path_step take_step(lemke_howson *path, const path_segment *segment) {
    path_step step = find_step(path, segment);
    for (size_t s = 0; s < regrets_sides(path->reduced) && is_blocked(&step); s++) {
        lcp_basis *side = &path->sides[s];
        if (segment->moves[s]) {
            size_t count = lcp_basis_slots(side);
            vector_add_scaled(side->vectors[BASIS_VALUE], step.length, path->motion[s], count);
            vector_add_scaled(side->vectors[BASIS_PERTURBATION], step.perturbation, path->motion[s],
                              count);
        }
    }
    path->t += step.length * segment->t_motion;
    return step;
}

static double pivot_size(const lcp_basis *side, lcp_basis_variable leaving) {
    return fabs(side->direction[lcp_basis_slot_of(side, leaving)]);
}

/* The blocker and the pinned variable are both at zero now. One leaves the entering variable's
 * basis, and the other is returned as the next to be pinned. */
static path_variable exchange(lemke_howson *path, path_variable entering, path_variable pinned,
                              const path_step *step) {
    lcp_basis *side = &path->sides[entering.side];
    path_variable blocker = step->blocker;
    bool pinned_leaves = step->arrives || blocker.side != entering.side ||
                         (pinned.side == entering.side &&
                          pivot_size(side, pinned.variable) > pivot_size(side, blocker.variable));
    lcp_basis_variable leaving = pinned_leaves ? pinned.variable : blocker.variable;
    size_t slot = lcp_basis_pivot(side, entering.variable, lcp_basis_slot_of(side, leaving));
    side->vectors[BASIS_VALUE][slot] = step->length;
    side->vectors[BASIS_PERTURBATION][slot] = step->perturbation;
    return pinned_leaves ? blocker : pinned;
}

/* With no variable pinned, t alone moves, until it pins one. */
static path_step move_t(lemke_howson *path, double t_motion) {
    path_segment segment = {.t_motion = t_motion};
    for (size_t s = 0; s < regrets_sides(path->reduced); s++) {
        set_motion(path, &segment, s, false);
    }
    return take_step(path, &segment);
}

/* The complement of the variable that last reached zero rises from zero. */
static path_step raise_variable(lemke_howson *path, path_variable entering, path_variable *pinned) {
    const lcp_basis *side = &path->sides[pinned->side];
    size_t slot = lcp_basis_slot_of(side, pinned->variable);
    if (is_same(entering, *pinned)) {
        path_step step = move_t(path, copysign(1, side->vectors[BASIS_RATE][slot]));
        *pinned = step.blocker;
        return step;
    }
    path_segment segment = begin_segment(path, entering, pinned->side, slot);
    path_step step = take_step(path, &segment);
    if (is_blocked(&step) || step.arrives) {
        *pinned = exchange(path, entering, *pinned, &step);
    }
    return step;
}

saddle_status lemke_howson_follow(lemke_howson *path, uint64_t cap, lemke_howson_outcome *outcome) {
    uint64_t start = path->job->work;
    path_step step = move_t(path, -1);
    path_variable pinned = step.blocker;
    TRY(lemke_howson_spend(path, &path->sides[0]));
    while (is_blocked(&step) && path->job->work - start < cap) {
        path_variable entering = complement(path, step.blocker);
        step = raise_variable(path, entering, &pinned);
        TRY(lemke_howson_spend(path, &path->sides[entering.side]));
    }
    *outcome = step.arrives ? PATH_ARRIVED : is_blocked(&step) ? PATH_CAPPED : PATH_LOST;
    return SADDLE_OK;
}
