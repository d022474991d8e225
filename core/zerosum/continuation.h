/* Continuation for games with outliers: a few payoffs that are huge beside the rest of their row.
 *
 * Most vertices of such a game are too ill-conditioned to pivot through. So the large payoffs are
 * first compressed by a power below 1, which keeps their order and the ratios of their logarithms.
 * The power then doubles by stages, and each stage starts from the vertex of the one before. */
#ifndef CORE_ZEROSUM_CONTINUATION_H
#define CORE_ZEROSUM_CONTINUATION_H

#include "core/zerosum/warm_start.h"

/* Compresses the program for the first stage, if it has outliers. */
saddle_status continuation_begin(task *job, scaled_lp *c);

/* Solves each stage but the last, which is the game itself, and leaves a start for that. */
saddle_status continuation_follow(task *job, scaled_lp *c, warm_start *start);

#endif
