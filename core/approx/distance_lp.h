/* The distance LP, which Pi, Heyman and Gupta call LP1:
 * the factors and shifts that bring a game nearest to a zero-sum one. */
#ifndef CORE_APPROX_DISTANCE_LP_H
#define CORE_APPROX_DISTANCE_LP_H

#include "core/approx/transform.h"

/* Overwrites `map` with the best transform found, which is feasible whatever happens to the
 * engines. Each engine that ends without a certificate of optimality counts as a fallback. */
saddle_status distance_lp_solve(task *job, const centred_game *game, transform *map);

#endif
