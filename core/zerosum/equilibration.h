/* Diagonal scaling for the first-order methods, whose steps are as short as the largest row or
 * column demands. */
#ifndef CORE_ZEROSUM_EQUILIBRATION_H
#define CORE_ZEROSUM_EQUILIBRATION_H

#include "core/zerosum/scaled_lp.h"

/* Each row and column of diag(scale[ROWS]) · (program − centre) · diag(scale[COLUMNS]), without the
 * border, has a root mean square near 1. */
typedef struct {
    double centre;
    strategy_pair scale;
} equilibration;

/* The scales are in scratch memory. */
saddle_status equilibration_find(task *job, const scaled_lp *c, equilibration *e);

#endif
