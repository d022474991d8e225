/* The primal simplex method in search of a ray: some x ≥ 0 with Gx ≥ 0 and a positive objective.
 *
 * That cone is degenerate at 0, so each constraint is relaxed to Gx + b ≥ 0 with a random b > 0.
 * The relaxation is unbounded exactly if the cone has such a ray, whatever b is. So a constraint
 * that is added late gets the b that the current vertex needs, and no pivot is ever undone.
 *
 * An entry counts as 0 when its terms cancel, which is true in any units of rows and columns. */
#ifndef CORE_DOMINANCE_CONE_H
#define CORE_DOMINANCE_CONE_H

#include "core/base/random.h"
#include "core/base/task.h"

/* The constraint whose left side is maximised. */
#define CONE_OBJECTIVE SIZE_MAX

/* An unknown of x, or the slack of a constraint, by the caller's own number. */
typedef struct {
    bool is_slack;
    size_t number;
} cone_variable;

typedef struct {
    long double (*coefficient)(const void *context, size_t constraint, size_t unknown);
    const void *context;
    long double cancellation; /* a sum this small beside its terms counts as 0 */
    /* basic[r] = values[r] + Σ cone_rate(r, c) · nonbasic[c]. Row 0 is the objective. */
    size_t rows, columns, capacity;
    cone_variable *basic, *nonbasic;
    long double *rates, *values;
    long double *terms; /* workspace */
    size_t pivots;
    random_stream stream;
} cone;

static inline long double *cone_rate(const cone *lp, size_t row, size_t column) {
    return lp->rates + row * lp->capacity + column;
}

/* The variables that move along a ray, for `row` below lp->rows. Row 0 stands for the ray's own. */
static inline cone_variable cone_along_ray(const cone *lp, size_t ray, size_t row,
                                           long double *rate) {
    *rate = row == 0 ? 1 : *cone_rate(lp, row, ray);
    return row == 0 ? lp->nonbasic[ray] : lp->basic[row];
}

/* `lp` starts from zero but for its first three fields, and its first constraint is the objective.
 * Both take scratch memory. */
saddle_status cone_add_constraint(task *job, cone *lp, size_t constraint);
saddle_status cone_add_unknown(task *job, cone *lp, size_t unknown);

/* Pivots until a column is a ray, or else sets `ray` to SIZE_MAX. The objective's rates for the
 * slacks are then minus the dual solution. OUTCOME_GAVE_UP if rounding makes it cycle. */
saddle_status cone_find_ray(task *job, cone *lp, size_t *ray);

/* One step of iterative refinement, which restores what a pivot on a huge entry took from a ray.
 * The rest of the tableau is left as it is, so keep this for a ray that would be the last. */
void cone_refine_ray(const cone *lp, size_t ray);

#endif
