/* The public operations that combine several modules. The others are in their own folders. */
#include "core/saddle.h"

#include "core/approx/approx.h"
#include "core/classify/classify.h"
#include "core/measure/measure.h"
#include "core/operation/operation.h"
#include "core/rational/equivalence.h"
#include "core/rational/mixture.h"
#include "core/select/select.h"

static saddle_status classify(task *job, const saddle_game *game, saddle_result *result) {
    TRY(classify_game(job, game, result));
    return classify_include_game(job, game, result);
}

static saddle_status approx(task *job, const saddle_game *game, saddle_result *result) {
    TRY(classify_game(job, game, result));
    return approx_solve_classified(job, game, result);
}

saddle_status saddle_classify(const saddle_game *game, const saddle_settings *settings,
                              saddle_result *result) {
    return operation_run(game, settings, result, classify, equivalence_report);
}

saddle_status saddle_zerosum(const saddle_game *game, const saddle_settings *settings,
                             saddle_result *result) {
    return operation_run(game, settings, result, select_zerosum, select_zerosum);
}

saddle_status saddle_approx(const saddle_game *game, const saddle_settings *settings,
                            saddle_result *result) {
    return operation_run(game, settings, result, approx, approx);
}

saddle_status saddle_solve(const saddle_game *game, const saddle_settings *settings,
                           saddle_result *result) {
    return operation_run(game, settings, result, select_solve, select_solve);
}

static saddle_status verify(task *job, const saddle_game *game, const void *argument,
                            saddle_result *result) {
    const saddle_strategies *strategies = argument;
    if (!(strategies && strategies->p && strategies->q)) {
        return task_refuse(job, SADDLE_INVALID, "Both p and q are needed.");
    }
    return (job->settings.exact ? mixtures_verify : measure_verify)(job, game, strategies, result);
}

saddle_status saddle_verify(const saddle_game *game, const saddle_strategies *strategies,
                            const saddle_settings *settings, saddle_result *result) {
    return operation_run_with(game, settings, result, verify, strategies);
}
