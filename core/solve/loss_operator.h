/* One player's regrets in single precision, conditioned for a first-order method: the linear map
 * from the opponent's weights to the player's losses, loss = Mᵀ·weight + offset. M's rows and
 * columns have mean 0, and its norm is about OPERATOR_NORM. */
#ifndef CORE_SOLVE_LOSS_OPERATOR_H
#define CORE_SOLVE_LOSS_OPERATOR_H

#include "core/base/task.h"
#include "core/linalg/matrix.h"

/* It sets the size of slacks against weights. From 1.2 to 2.4 serves about equally. */
#define OPERATOR_NORM 2.0F

typedef struct {
    size_t rows, columns; /* the opponent's actions, and the player's own */
    size_t block_rows;
    float *cells; /* M */
    float *offset;
    double *row_scales; /* a weight times this is one of the reduced game */
    float loss_unit;    /* the usual size of M's entries */
    float *pull, *loss; /* the results of the two products */
} loss_operator;

saddle_status loss_operator_build(task *job, matrix regrets, loss_operator *losses);

/* The products go by blocks of rows, so that one read from memory serves both. This sets
 * pull = M·x in the block that starts at row `top`, and returns the row after it. */
size_t loss_operator_pull(const loss_operator *losses, size_t top, const float *x);

/* Adds that block's share of Mᵀ·weight to the loss. */
saddle_status loss_operator_add_losses(task *job, const loss_operator *losses, size_t top,
                                       size_t end, const float *weight);

static inline float *operator_floats(arena *memory, size_t count) {
    return arena_alloc(memory, count, sizeof(float));
}

#endif
