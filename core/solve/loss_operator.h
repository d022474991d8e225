/* One player's regrets in single precision, conditioned for a first-order method: the linear map
 * from the opponent's weights to the player's losses, loss = Mᵀ·weight + offset. M's rows and
 * columns have mean 0, and its norm is about OPERATOR_NORM. */
#ifndef CORE_SOLVE_LOSS_OPERATOR_H
#define CORE_SOLVE_LOSS_OPERATOR_H

#include "core/linalg/matrix.h"
#include "core/linalg/single_operator.h"

/* It sets the size of slacks against weights. From 1.2 to 2.4 serves about equally. */
#define OPERATOR_NORM 2.0F

typedef struct {
    single_operator m; /* a row for each action of the opponent; its coimage holds the losses */
    float *offset;
    double *row_scales; /* a weight times this is one of the reduced game */
    float loss_unit;    /* the usual size of M's entries */
} loss_operator;

saddle_status loss_operator_build(task *job, matrix regrets, loss_operator *losses);

#endif
