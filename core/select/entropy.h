/* The point of greatest entropy on a face. */
#ifndef CORE_SELECT_ENTROPY_H
#define CORE_SELECT_ENTROPY_H

#include "core/proof/entropy.h"

/* In scratch memory, with all weights positive. OUTCOME_GAVE_UP if Newton's method does not
 * converge. */
saddle_status entropy_maximise(task *job, const optimal_face *face, entropy_certificate *found);

#endif
