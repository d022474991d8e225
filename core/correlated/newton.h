/* One step of a primal-dual interior-point method on the cells of a working set: Mehrotra's
 * predictor and corrector, with Gondzio's centrality correctors. */
#ifndef CORE_CORRELATED_NEWTON_H
#define CORE_CORRELATED_NEWTON_H

#include "core/correlated/dense_model.h"
#include "core/correlated/working_set.h"

/* Gx + s = relaxation, Σx = 1 and Gᵀy + level − z = c. Both vectors have an entry for each row of
 * the model and then for each cell of the set, and the optimum makes their products 0. */
typedef struct {
    double *primal; /* s, then x */
    double *dual;   /* y, then z */
    double level;
} interior_pair;

typedef struct {
    dense_model model;
    working_set set; /* its cells alone, with x as their probabilities */
    interior_pair point;
    double relaxation;
    double *limits; /* c − Gᵀy on all cells */
    /* Found by each step: */
    double *trend;     /* the share by which the predictor moves each primal entry, in [−1, 0] */
    double *curvature; /* by cell: the diagonal of Gᵀ(y/s)G */
    interior_pair directions[2];
    double *aims[2], *weights, *residual, *spare;
} interior_point;

static inline size_t interior_point_rows(const interior_point *ip) {
    return ip->model.first_row[2];
}

/* Makes room for `most_cells`, given the model. */
saddle_status newton_allocate(task *job, interior_point *ip, size_t most_cells);

/* The mean product, μ. */
double newton_mean_product(const interior_point *ip);

/* Moves the point, given `limits` for it. OUTCOME_GAVE_UP if the numbers overflow. */
saddle_status newton_step(task *job, interior_point *ip);

#endif
