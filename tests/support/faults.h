/* Injects a fault into an operation at each point in turn. Each run must end with the fault's own
 * status and give all its memory back, and the first run that the fault misses with SADDLE_OK. */
#ifndef TESTS_SUPPORT_FAULTS_H
#define TESTS_SUPPORT_FAULTS_H

#include "core/saddle.h"

typedef saddle_status (*public_operation)(const saddle_game *game, const saddle_settings *settings,
                                          saddle_result *result);

/* Both replace the limits in `settings`. */
void sweep_allocations(public_operation call, const saddle_game *game, saddle_settings settings);
void sweep_cancellations(public_operation call, const saddle_game *game, saddle_settings settings);

#endif
