#include "core/operation/operation.h"

#include <limits.h>
#include <math.h>

/* BLAS and GLPK index with int, and some systems have a few unknowns for each action. */
enum {
    MOST_ACTIONS = INT_MAX / 8
};

static saddle_status check_arguments(task *job, const saddle_game *game) {
    if (!game || !game->a || game->rows == 0 || game->columns == 0) {
        return task_refuse(job, SADDLE_INVALID, "The game needs at least one row and one column.");
    }
    if (game->rows > MOST_ACTIONS || game->columns > MOST_ACTIONS) {
        return task_refuse(job, SADDLE_TOO_LARGE, "A player may have at most 268435455 actions.");
    }
    const saddle_settings *settings = &job->settings;
    if (!(settings->tolerance >= 0 && isfinite(settings->tolerance))) {
        return task_refuse(job, SADDLE_INVALID, "tolerance must be finite and not negative.");
    }
    if (!(settings->max_epsilon >= 0)) {
        return task_refuse(job, SADDLE_INVALID, "max_epsilon must not be negative.");
    }
    return SADDLE_OK;
}

static saddle_status public_status(task *job, saddle_status status) {
    if (status == OUTCOME_UNDERFLOW) {
        return task_refuse(job, SADDLE_INVALID,
                           "The equilibrium needs a probability too small for a double. Ask for "
                           "`exact`, or narrow the range of the payoffs.");
    }
    return status == OUTCOME_GAVE_UP || status == OUTCOME_CAP_REACHED ? SADDLE_FAILED : status;
}

saddle_status operation_run_with(const saddle_game *game, const saddle_settings *settings,
                                 saddle_result *result, operation_with body, const void *argument) {
    task job;
    *result = (saddle_result){0};
    task_begin(&job, settings);
    saddle_status status = check_arguments(&job, game);
    if (status == SADDLE_OK) {
        status = body(&job, game, argument, result);
    }
    status = public_status(&job, status);
    task_end(&job, result);
    return status;
}

static saddle_status call_chosen(task *job, const saddle_game *game, const void *argument,
                                 saddle_result *result) {
    const operation *chosen = argument;
    return (*chosen)(job, game, result);
}

saddle_status operation_run(const saddle_game *game, const saddle_settings *settings,
                            saddle_result *result, operation floating, operation exact) {
    operation chosen = settings && settings->exact ? exact : floating;
    return operation_run_with(game, settings, result, call_chosen, &chosen);
}
