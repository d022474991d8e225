/* For a large support: follows the central path of the plain program, with cells joining and
 * leaving on the way, to a point from which few pivots remain. */
#ifndef CORE_CORRELATED_CENTRAL_PATH_H
#define CORE_CORRELATED_CENTRAL_PATH_H

#include "core/correlated/mediator.h"

/* About the least work that the path takes, which is worth spending on pivots first; 0 if the
 * program is coarse or has too many deviations. */
uint64_t central_path_cost(const incentive_lp *lp);

/* Replaces the search's working set by a guess at the optimum, without a basis. Whatever the
 * status, it may have lowered the bound and filled in `m->reserve`. */
saddle_status central_path_follow(task *job, mediator *m);

#endif
