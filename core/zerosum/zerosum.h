#ifndef CORE_ZEROSUM_ZEROSUM_H
#define CORE_ZEROSUM_ZEROSUM_H

#include "core/base/task.h"
#include "core/linalg/matrix.h"

/* Optimal strategies, with true zeros, of the game in which the row player receives `payoffs`.
 * They have passed measure_profile as an equilibrium, or else the status is OUTCOME_GAVE_UP or
 * OUTCOME_UNDERFLOW and they are the best distributions found. */
saddle_status zerosum_saddle_point(task *job, matrix payoffs, double *p, double *q);

/* The best distributions found, for a caller that checks them. It stops within rounding of the
 * spread, since noise in computed payoffs can put a true equilibrium out of the doubles' reach. */
saddle_status zerosum_near_saddle_point(task *job, matrix payoffs, double *p, double *q);

/* Given result->classification, fills in the measured result->profile and result->method.
 * SADDLE_NOT_ZERO_SUM for a general game. On SADDLE_TIME_LIMIT the profile is the best so far, and
 * `timed_out` is set, or else its p is NULL. */
saddle_status zerosum_solve_classified(task *job, const saddle_game *game, saddle_result *result);

#endif
