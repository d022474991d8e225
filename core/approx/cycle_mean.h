/* The distance LP with its factors held fixed, which is a maximum cycle mean.
 *
 * Walk from a row to a column along a cell taken with a plus, from there to a row along a cell
 * taken with a minus, and so on until the walk closes. The shifts cancel, so ‖E‖max is at least
 * the mean of the signed cells, and the best shifts attain the largest such mean. */
#ifndef CORE_APPROX_CYCLE_MEAN_H
#define CORE_APPROX_CYCLE_MEAN_H

#include "core/approx/transform.h"

/* Moves the shifts to the best for the factors, and sets the distance. `lower_bound` is one on
 * the distance LP's optimum, and is raised by each cycle that no larger factor could shorten. */
saddle_status cycle_mean_fit_shifts(task *job, const centred_game *game, transform *map,
                                    double *lower_bound);

#endif
