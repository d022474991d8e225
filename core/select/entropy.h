#ifndef CORE_SELECT_ENTROPY_H
#define CORE_SELECT_ENTROPY_H

#include "core/select/face.h"

/* The probabilities of the playable actions at the face's point of greatest entropy, all positive.
 * OUTCOME_GAVE_UP if Newton's method does not converge. */
saddle_status entropy_maximise(task *job, const optimal_face *face, double *weights);

#endif
