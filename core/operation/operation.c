#include "core/operation/operation.h"

#include "core/measure/measure.h"
#include "core/operation/costs.h"
#include "core/rational/actions.h"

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

static saddle_status add_actions(task *job, const saddle_game *game, saddle_profile *profile) {
    if (!profile->exact_p) {
        return measure_actions(job, game, profile);
    }
    integer_game integers;
    TRY(integer_game_read(job, game, &integers));
    return actions_report(job, &integers, profile);
}

/* Negating the game and listing its actions are single passes that ignore the deadline, so that
 * an operation that has an answer at the deadline keeps it. */
static saddle_status run_body(task *job, const saddle_game *given, operation_with body,
                              const void *argument, saddle_result *result) {
    TRY(check_arguments(job, given));
    saddle_game game = *given;
    if (job->settings.minimize) {
        TRY(WITH_DEADLINE(job, 0, costs_to_payoffs(job, given, &game)));
    }
    arena_block *mark = job->scratch.top;
    saddle_status status = body(job, &game, argument, result);
    arena_rewind(&job->scratch, mark);
    bool has_profile = status == SADDLE_OK ? result->profile.p != NULL
                                           : status == SADDLE_TIME_LIMIT && result->timed_out;
    if (job->settings.include_actions && has_profile) {
        TRY(WITH_DEADLINE(job, 0, add_actions(job, &game, &result->profile)));
    }
    result->timed_out |= status == SADDLE_OK && job->timed_out;
    bool has_figures = status == SADDLE_OK || status == SADDLE_NOT_ZERO_SUM ||
                       status == SADDLE_NOT_SELECTABLE || has_profile;
    if (job->settings.minimize && has_figures) {
        costs_restate(&game, result);
    }
    return status;
}

saddle_status operation_run_with(const saddle_game *game, const saddle_settings *settings,
                                 saddle_result *result, operation_with body, const void *argument) {
    task job;
    *result = (saddle_result){0};
    task_begin(&job, settings);
    saddle_status status = public_status(&job, run_body(&job, game, body, argument, result));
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
