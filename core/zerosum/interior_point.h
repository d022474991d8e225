#ifndef CORE_ZEROSUM_INTERIOR_POINT_H
#define CORE_ZEROSUM_INTERIOR_POINT_H

#include "core/zerosum/scaled_lp.h"

/* Mehrotra's predictor-corrector interior-point method on the actions to which `guess` gives
 * weight. Overwrites it with the end point's weights, and zero for the actions on their way out. */
saddle_status interior_point_supports(task *job, const scaled_lp *c, strategy_pair guess);

#endif
