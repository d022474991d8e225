/* The extremes of each probability over a face, by the primal simplex method with steepest-edge
 * pricing. Each program starts from the basis of the last. */
#ifndef CORE_SELECT_FACE_PROGRAM_H
#define CORE_SELECT_FACE_PROGRAM_H

#include "core/proof/ranges.h"

/* Offers the ledger a certificate for each end that it has not settled. */
saddle_status face_program_narrow(task *job, range_ledger *ledger);

#endif
