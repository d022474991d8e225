/* What every public operation shares: it checks its arguments and runs its steps in one task.
 * The settings `minimize` and `include_actions` are served here, for all of them. */
#ifndef CORE_OPERATION_OPERATION_H
#define CORE_OPERATION_OPERATION_H

#include "core/base/task.h"

/* Fills in `result` from the task's output arena. Both players maximise. With SADDLE_TIME_LIMIT,
 * `timed_out` says that the profile is the best found so far. */
typedef saddle_status (*operation)(task *job, const saddle_game *game, saddle_result *result);

/* The whole of a public function. Runs `exact` if the settings ask for it, or else `floating`. */
saddle_status operation_run(const saddle_game *game, const saddle_settings *settings,
                            saddle_result *result, operation floating, operation exact);

/* The same for an operation with one more argument. */
typedef saddle_status (*operation_with)(task *job, const saddle_game *game, const void *argument,
                                        saddle_result *result);

saddle_status operation_run_with(const saddle_game *game, const saddle_settings *settings,
                                 saddle_result *result, operation_with body, const void *argument);

#endif
