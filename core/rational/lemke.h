/* Lemke's complementary pivoting in integers, from any basis and without a tableau. */
#ifndef CORE_RATIONAL_LEMKE_H
#define CORE_RATIONAL_LEMKE_H

#include "core/rational/conditions.h"

/* Follows one path to an extreme equilibrium, for both players in `found`. `start` lists equally
 * many actions of each, on which the conditions are nonsingular. OUTCOME_GAVE_UP if the path
 * outlasts the work limit or `most_pivots`, or if it leaves for infinity. The last cannot
 * happen from one action each, or in a game that is equivalent to a zero-sum one. */
saddle_status lemke_follow(task *job, conditions *c, const saddle_index_list start[2],
                           size_t most_pivots, random_stream *stream, mixture *found);

#endif
