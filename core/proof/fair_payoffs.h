/* A zero-sum game less its value, with what rounding and the resolution leave in doubt. */
#ifndef CORE_PROOF_FAIR_PAYOFFS_H
#define CORE_PROOF_FAIR_PAYOFFS_H

#include "core/proof/optimal_face.h"
#include "core/resolution/resolution.h"

/* Keeps the difference of any two payoffs, less the value, finite. */
#define FAIR_SCALE 0.25

typedef struct {
    matrix payoffs;
    /* Scaled, the value is their sum. The first is a payoff, so an offset costs no digits. */
    double origin, value;
    double stake; /* the size of the terms that make the value */
    double share,
        floor; /* a sum of terms of this size in all is in doubt by share · size + floor */
} fair_payoffs;

/* What a strategy gains against each reply, and the size of the terms. */
typedef struct {
    double *gains, *sizes;
    double *spare; /* room for a row */
} fair_sums;

saddle_status fair_sums_new(task *job, const fair_payoffs *fair, fair_sums *sums);

/* For weights of the face's playable actions. */
saddle_status fair_sums_find(task *job, const fair_payoffs *fair, size_t player,
                             const optimal_face *face, const double *weights, fair_sums sums);

/* What `player` gains with the action `own` against `reply`, before the value is taken off. */
static inline double fair_term(const fair_payoffs *fair, size_t player, size_t own, size_t reply) {
    return player == 0 ? FAIR_SCALE * matrix_row(fair->payoffs, own)[reply] - fair->origin
                       : fair->origin - FAIR_SCALE * matrix_row(fair->payoffs, reply)[own];
}

static inline double fair_value(const fair_payoffs *fair, size_t player) {
    return player == 0 ? fair->value : -fair->value;
}

static inline double fair_noise(const fair_payoffs *fair, double size) {
    return fair->share * size + fair->floor;
}

#endif
