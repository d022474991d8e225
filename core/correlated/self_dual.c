/* Any basis is optimal for a program whose b and c are moved far enough. The method moves them back
 * along a line, and pivots whenever a variable reaches 0 on the way. The move is random, so however
 * degenerate the program is, there are no ties until the end, and no cycles. */
#include "core/correlated/self_dual.h"

#include "core/base/random.h"
#include "core/linalg/vector.h"

#include <math.h>

enum {
    PIVOTS_BETWEEN_REFRESHES = 256,
    /* A path with more of either is following noise. */
    MOST_REFACTORINGS = 32,
    PIVOTS_PER_ORDER = 16,
    /* One huge violation makes the first pivots cover most of the way, so a run takes a few more.
     */
    ROOM_PER_LEAST_STEP = 8
};

/* A number this small beside the largest of its vector may be noise, and is refined before use. */
static const double DOUBTFUL_SHARE = 1e-10;
/* An inverse that misses its equations by this much is computed afresh. */
static const double MOST_DRIFT = 1e-8;
/* The first move, as a share of a side's worst violation; or, with none, of its typical value. */
static const double VIOLATION_SHARE = 0.1;
static const double TYPICAL_SHARE = 1e-3;

typedef struct {
    sparse_lp *lp;
    wide_basis *wide;
    /* By line, the owner's variable: in the true program, and in the moved one, where it is ≥ 0. */
    double *target, *current;
    double *edges[2];
    unsigned char *owner; /* 2 on the equation's line, whose variable has no sign */
    size_t stale;         /* pivots since the targets were refined */
    double largest[3];    /* by owner: the largest target at that time */
    bool unblocked;       /* the last ratio test found nothing */
    size_t refactorings;
} path;

/* Fills edges[side]. */
static saddle_status solve(task *job, path *p, size_t side, size_t driver) {
    if (p->wide) {
        return wide_basis_solve(job, p->wide, side, driver, p->edges[side]);
    }
    double drift = 0;
    TRY(sparse_lp_solve(job, p->lp, side, driver, p->edges[side], &drift));
    if (!(drift <= MOST_DRIFT) && p->lp->updated) {
        TRY(p->refactorings++ < MOST_REFACTORINGS ? sparse_lp_refactor(job, p->lp)
                                                  : OUTCOME_GAVE_UP);
        TRY(sparse_lp_solve(job, p->lp, side, driver, p->edges[side], &drift));
    }
    return isnan(drift) ? OUTCOME_GAVE_UP : SADDLE_OK;
}

static saddle_status refine(task *job, path *p, size_t side, size_t driver) {
    return p->wide ? SADDLE_OK : sparse_lp_refine(job, p->lp, side, driver, p->edges[side]);
}

/* Whether a pivot might take the basis beyond its room. */
static bool is_full(const path *p, size_t room) {
    const sparse_lp *lp = p->lp;
    size_t order = p->wide ? p->wide->order[0] : lp->inverse.order[0];
    return order == room && room < size_min(lp->columns, lp->lines - lp->columns);
}

/* Unless `refined`, they are still stale. */
static saddle_status refresh_targets(task *job, path *p, bool refined) {
    p->largest[0] = p->largest[1] = 0;
    for (size_t side = 0; side < 2; side++) {
        TRY(solve(job, p, side, NO_LINE));
        TRY(refined ? refine(job, p, side, NO_LINE) : SADDLE_OK);
    }
    for (size_t line = 0; line < p->lp->lines; line++) {
        p->target[line] = p->edges[sparse_lp_owner(p->lp, line)][line];
        p->largest[p->owner[line]] = larger(p->largest[p->owner[line]], fabs(p->target[line]));
    }
    p->stale = !refined;
    return SADDLE_OK;
}

/* Makes every variable positive. A guess is kept as it is, so that the move stays short. */
static void move_program(path *p, bool guided) {
    random_stream stream = {p->lp->lines};
    double worst[3] = {0};
    double exponents[3] = {0};
    double positives[3] = {0};
    for (size_t line = 0; line < p->lp->lines; line++) {
        size_t side = p->owner[line];
        p->current[line] = larger(guided ? p->current[line] : p->target[line], 0);
        worst[side] = larger(worst[side], guided ? 0 : -p->target[line]);
        if (p->current[line] > 0) {
            exponents[side] += ilogb(p->current[line]);
            positives[side]++;
        }
    }
    double shift[3];
    for (size_t side = 0; side < 3; side++) {
        double typical = exp2(exponents[side] / larger(positives[side], 1));
        shift[side] = larger(VIOLATION_SHARE * worst[side], TYPICAL_SHARE * typical);
    }
    for (size_t line = 0; line < p->lp->lines; line++) {
        p->current[line] += shift[p->owner[line]] * (1 + random_uniform(&stream));
    }
}

/* The line whose variable reaches 0 first, or NO_LINE. Sets the share of the way that is left. */
static size_t next_breakpoint(const path *p, double *left) {
    size_t first = NO_LINE;
    *left = 0;
    for (size_t line = 0; line < p->lp->lines; line++) {
        double deficit = -p->target[line];
        if (deficit > 0 && deficit > *left * (p->current[line] + deficit) && p->owner[line] < 2) {
            *left = deficit / (p->current[line] + deficit);
            first = line;
        }
    }
    return first;
}

static size_t ratio_test(const path *p, size_t side) {
    const double *edge = p->edges[side];
    size_t blocking = NO_LINE;
    double step = INFINITY;
    for (size_t line = 0; line < p->lp->lines; line++) {
        if (p->current[line] < -step * edge[line] && p->owner[line] == side) {
            step = p->current[line] / -edge[line];
            blocking = line;
        }
    }
    return blocking;
}

/* Given the line at the breakpoint as the driver of `side`, finds the other and both edges. */
static saddle_status find_pivot(task *job, path *p, size_t side, size_t drivers[2]) {
    double *edge = p->edges[side];
    TRY(solve(job, p, side, drivers[side]));
    size_t blocking = ratio_test(p, side);
    bool doubtful = blocking == NO_LINE ||
                    -edge[blocking] < DOUBTFUL_SHARE * vector_magnitude(edge, p->lp->lines);
    if (doubtful) {
        TRY(refine(job, p, side, drivers[side]));
        blocking = ratio_test(p, side);
    }
    p->unblocked = blocking == NO_LINE;
    if (p->unblocked) {
        return OUTCOME_GAVE_UP;
    }
    drivers[1 - side] = blocking;
    TRY(solve(job, p, 1 - side, blocking));
    /* The pivot lies on both edges, with opposite signs. */
    double *pivot = p->edges[1 - side] + drivers[side];
    if (doubtful || !(fabs(*pivot + edge[blocking]) <= MOST_DRIFT * -edge[blocking])) {
        TRY(refine(job, p, 1 - side, blocking));
    }
    *pivot = -edge[blocking];
    return SADDLE_OK;
}

/* Along each side's edge, as far as brings the other's driver to 0. */
static void follow_edges(path *p, const size_t drivers[2]) {
    double target_step[3] = {0};
    double current_step[3] = {0};
    for (size_t side = 0; side < 2; side++) {
        size_t blocking = drivers[1 - side];
        target_step[side] = p->target[blocking] / -p->edges[side][blocking];
        current_step[side] = p->current[blocking] / -p->edges[side][blocking];
    }
    for (size_t line = 0; line < p->lp->lines; line++) {
        size_t side = p->owner[line];
        double rate = p->edges[side % 2][line];
        p->target[line] += target_step[side] * rate;
        p->current[line] = larger(p->current[line] + current_step[side] * rate, 0);
    }
    for (size_t side = 0; side < 2; side++) {
        p->target[drivers[side]] = target_step[side];
        p->current[drivers[side]] = current_step[side];
        p->owner[drivers[side]] = (unsigned char)side;
    }
}

static saddle_status pivot_at(task *job, path *p, size_t line, double left) {
    for (size_t k = 0; k < p->lp->lines; k++) {
        p->current[k] = larger(left * p->current[k] + (1 - left) * p->target[k], 0);
    }
    p->current[line] = 0;
    size_t side = 1 - p->owner[line];
    size_t drivers[2] = {line, line};
    TRY(find_pivot(job, p, side, drivers));
    follow_edges(p, drivers);
    p->stale++;
    TRY(p->wide ? wide_basis_pivot(job, p->wide, drivers)
                : sparse_lp_pivot(job, p->lp, drivers, p->edges));
    return task_spend(job, 8 * p->lp->lines);
}

saddle_status self_dual_solve(task *job, sparse_lp *lp, self_dual_plan *plan, double *values) {
    size_t lines = lp->lines;
    path p = {lp, plan->wide, values, arena_doubles(&job->scratch, 3 * lines),
              .owner = arena_alloc(&job->scratch, lines, 1)};
    TRY(task_allocated(job));
    p.edges[0] = p.current + lines;
    p.edges[1] = p.edges[0] + lines;
    for (size_t line = 0; line < lines; line++) {
        p.owner[line] = (unsigned char)(line == lp->columns ? 2 : sparse_lp_owner(lp, line));
        p.current[line] = values[line];
    }
    TRY(refresh_targets(job, &p, p.wide || plan->enough == 0));
    move_program(&p, plan->guided);
    double remaining = 1;
    for (size_t step = 0; step < PIVOTS_PER_ORDER * plan->room + PIVOTS_BETWEEN_REFRESHES; step++) {
        double left = 0;
        size_t line = next_breakpoint(&p, &left);
        bool far_enough =
            step > plan->room / ROOM_PER_LEAST_STEP && remaining * left < plan->enough;
        plan->stopped_early = line == NO_LINE ? plan->enough > 0 && p.stale > 0
                                              : far_enough || is_full(&p, plan->room);
        if (plan->stopped_early || (line == NO_LINE && p.stale == 0)) {
            return SADDLE_OK;
        }
        if (job->work > plan->work_limit) {
            return OUTCOME_CAP_REACHED;
        }
        bool refresh = line == NO_LINE || p.stale >= (p.wide ? 1 : PIVOTS_BETWEEN_REFRESHES) ||
                       (p.stale > 0 && -p.target[line] < DOUBTFUL_SHARE * p.largest[p.owner[line]]);
        remaining *= refresh ? 1 : left;
        saddle_status status = refresh ? SADDLE_OK : pivot_at(job, &p, line, left);
        /* A target that no pivot can mend is noise, unless it is fresh. */
        bool retry = status == OUTCOME_GAVE_UP && p.unblocked && p.stale > 0;
        TRY(refresh || retry ? refresh_targets(job, &p, true) : status);
    }
    return OUTCOME_GAVE_UP;
}
