/* Cross differences F̂ᵢⱼ = Fᵢⱼ − Fᵣⱼ − Fᵢc + Fᵣc against a reference row r and column c, each with
 * the most that rounding can explain. F is a row term plus a column term exactly when F̂ = 0. */
#ifndef CORE_CLASSIFY_CROSS_H
#define CORE_CLASSIFY_CROSS_H

#include "core/base/task.h"
#include "core/linalg/matrix.h"

typedef struct {
    matrix payoffs[2];  /* A and B */
    size_t row, column; /* the reference */
    double rounding;    /* the relative error allowed in each payoff */
    double shrink;      /* a power of two applied to every payoff, against overflow */
    double *scores;     /* workspace, one for each column */
} cross_frame;

/* The combination weights[0]·A + weights[1]·B, whose ratio of weights is known to `uncertainty`. */
typedef struct {
    double weights[2];
    double uncertainty;
} cross_blend;

typedef struct {
    size_t row, column;
    double value[2], noise[2]; /* of Â and B̂, shrunk */
} cross_cell;

typedef struct {
    bool vanishes;
    double residual;      /* if it does: the largest cross difference, shrunk and weighted */
    cross_cell exception; /* if not: a cell that rounding cannot explain */
} cross_verdict;

/* For a game with both matrices. */
saddle_status cross_frame_init(task *job, const saddle_game *game, double shrink,
                               cross_frame *frame);

/* Whether every cross difference of the blend is within rounding. A yes has seen every payoff,
 * and so proves them finite. */
saddle_status cross_test(task *job, const cross_frame *frame, cross_blend blend,
                         cross_verdict *verdict);

/* A cell from which γ = −Â/B̂ can be read with nearly the least error. */
saddle_status cross_find_pivot(task *job, const cross_frame *frame, cross_cell *pivot);

#endif
