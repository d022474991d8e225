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

/* A sum this small beside its terms is a zero that the rounding of the data has disturbed. */
#define CONE_CANCELLATION 1e-11L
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

/* `lp` starts from zero but for its first two fields, and its first constraint is the objective.
 * Both take scratch memory. */
saddle_status cone_add_constraint(task *job, cone *lp, size_t constraint);
saddle_status cone_add_unknown(task *job, cone *lp, size_t unknown);

/* Pivots until a column is a ray, or else sets `ray` to SIZE_MAX. The objective's rates for the
 * slacks are then minus the dual solution. OUTCOME_GAVE_UP if rounding makes it cycle. */
saddle_status cone_find_ray(task *job, cone *lp, size_t *ray);

#endif
