#include "core/zerosum/warm_start.h"

#include <math.h>
#include <string.h>

/* The possible error of an estimate, in root-mean-square moves of the last round of steps. */
static const double ERROR_PER_MOVE = 3;
/* That holds where each round moves this share of the one before. */
static const double USUAL_DECAY = 0.72;
static const double SLOWEST_DECAY = 0.83;
/* Of a scaled estimate. A slack below it is a tie, however little the others move. */
static const double LEAST_ERROR = 1e-9;

saddle_status warm_start_new(task *job, const scaled_lp *c, warm_start *start) {
    TRY(scaled_lp_new_pair(job, c, &start->estimate));
    TRY(scaled_lp_new_pair(job, c, &start->scale));
    return scaled_lp_new_pair(job, c, &start->certainty);
}

void warm_start_reset(const scaled_lp *c, warm_start *start, double estimate) {
    start->is_basis = start->is_near = false;
    start->moved = HUGE_VAL;
    for (int side = ROWS; side <= COLUMNS; side++) {
        for (size_t k = 0; k < c->actions[side]; k++) {
            start->estimate.of[side][k] = estimate;
            start->scale.of[side][k] = 1;
            start->certainty.of[side][k] = 0;
        }
    }
}

void warm_start_copy(const scaled_lp *c, warm_start *to, const warm_start *from) {
    to->is_basis = from->is_basis;
    to->is_near = from->is_near;
    for (int side = ROWS; side <= COLUMNS; side++) {
        size_t bytes = c->actions[side] * sizeof(double);
        memcpy(to->estimate.of[side], from->estimate.of[side], bytes);
        memcpy(to->scale.of[side], from->scale.of[side], bytes);
        memcpy(to->certainty.of[side], from->certainty.of[side], bytes);
    }
}

/* Sets the estimates, and leaves each action's error in place of its certainty. */
static double update_side(const scaled_lp *c, warm_start *start, int side, const double *iterate,
                          const double *scale, double step) {
    size_t actions = c->actions[side];
    double *estimate = start->estimate.of[side];
    double *error = start->certainty.of[side];
    /* Squares summed over the actions out of play, and over those in play. */
    double moves[2] = {0, 0};
    size_t count[2] = {0, 0};
    for (size_t k = 0; k < actions; k++) {
        double move = iterate[k] - estimate[k] * (estimate[k] > 0 ? 1 / scale[k] : step * scale[k]);
        error[k] = move * move;
        moves[iterate[k] > 0] += move * move;
        count[iterate[k] > 0]++;
    }
    double moved = sqrt((moves[0] + moves[1]) / vector_dot(iterate, iterate, actions));
    if (!isfinite(moved) || count[true] == 0) {
        return NAN;
    }
    for (size_t k = 0; k < actions; k++) {
        bool played = iterate[k] > 0;
        error[k] = ERROR_PER_MOVE * sqrt(error[k] + moves[played] / (double)count[played]);
        estimate[k] = iterate[k] * (played ? scale[k] : 1 / (step * scale[k]));
        start->scale.of[side][k] = 1 / unit_scale(sqrt(2 * step) * scale[k]);
    }
    return moved;
}

double warm_start_update(const scaled_lp *c, warm_start *start, strategy_pair iterate,
                         strategy_pair scale, const double step[2]) {
    double moved = 0;
    for (int side = ROWS; side <= COLUMNS; side++) {
        moved += update_side(c, start, side, iterate.of[side], scale.of[side], step[side]) / 2;
    }
    /* The moves to come are a geometric series, whose sum grows as they shrink more slowly. */
    double decay = moved / start->moved;
    double caution = (1 - USUAL_DECAY) / (1 - larger(smaller(decay, SLOWEST_DECAY), USUAL_DECAY));
    for (int side = ROWS; side <= COLUMNS; side++) {
        double *certainty = start->certainty.of[side];
        for (size_t k = 0; k < c->actions[side]; k++) {
            certainty[k] = iterate.of[side][k] / larger(caution * certainty[k], LEAST_ERROR);
        }
    }
    start->is_basis = false;
    start->is_near = !isnan(moved);
    start->moved = moved;
    return moved;
}

void warm_start_set_error(const scaled_lp *c, warm_start *start, double share) {
    for (int side = ROWS; side <= COLUMNS; side++) {
        double *certainty = start->certainty.of[side];
        double sums[2] = {0, 0};
        size_t count[2] = {0, 0};
        for (size_t k = 0; k < c->actions[side]; k++) {
            double estimate = start->estimate.of[side][k];
            double scale = start->scale.of[side][k];
            certainty[k] = estimate > 0 ? estimate / scale : estimate * scale;
            sums[estimate > 0] += fabs(certainty[k]);
            count[estimate > 0]++;
        }
        for (size_t k = 0; k < c->actions[side]; k++) {
            bool played = certainty[k] > 0;
            certainty[k] /= larger(share * sums[played] / (double)count[played], LEAST_ERROR);
        }
    }
}
