#include "core/zerosum/continuation.h"

#include "core/zerosum/simplex.h"

#include <math.h>

/* An outlier is this large, and this many times the median of its row. */
static const double OUTLIER = 1e5;
/* The largest payoff of the first stage. */
static const double FIRST_MAGNITUDE = 1500;
static const double EXPONENT_GROWTH = 2;

saddle_status continuation_begin(task *job, scaled_lp *c) {
    size_t widest = vector_argmax(c->magnitude[ROWS], c->actions[ROWS]);
    double magnitude = scaled_lp_magnitude(c, ROWS, widest);
    const double *row = matrix_row(c->program, widest);
    size_t ordinary = 0;
    for (size_t j = 0; magnitude > OUTLIER && j < c->actions[COLUMNS]; j++) {
        ordinary += fabs(row[j]) * OUTLIER < magnitude;
    }
    if (2 * ordinary < c->actions[COLUMNS]) {
        return SADDLE_OK;
    }
    double exponent = log(FIRST_MAGNITUDE / SCALED_LP_KNEE) / log(magnitude / SCALED_LP_KNEE);
    /* Whole doublings then end at 1. */
    return scaled_lp_compress(job, c, exp2(round(log2(exponent))));
}

/* The scale of a first-order method would hide the huge entries from the choice of pivots. */
static void forget_scale(const scaled_lp *c, warm_start *start) {
    for (int side = ROWS; side <= COLUMNS; side++) {
        for (size_t k = 0; k < c->actions[side]; k++) {
            start->scale.of[side][k] = 1;
        }
    }
}

saddle_status continuation_follow(task *job, scaled_lp *c, warm_start *start) {
    if (c->exponent == 1) {
        return SADDLE_OK;
    }
    simplex_result stage = {0};
    TRY(scaled_lp_new_pair(job, c, &stage.weights));
    warm_start_set_error(c, start, HUGE_VAL);
    while (c->exponent < 1) {
        bool from_basis = start->is_basis;
        TRY(ignoring_failure(simplex_solve(job, c, SIMPLEX_USUAL_TOLERANCE, start, &stage)));
        bool settled = from_basis && stage.pivots == 0;
        TRY(scaled_lp_compress(job, c, settled ? 1 : smaller(c->exponent * EXPONENT_GROWTH, 1)));
        forget_scale(c, start);
        start->is_near = true;
    }
    return SADDLE_OK;
}
