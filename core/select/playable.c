/* What is reported of the set of all optimal strategies: uniqueness, entropy and ranges. */
#include "core/select/playable.h"

#include "core/measure/measure.h"
#include "core/select/entropy.h"
#include "core/select/exact_face.h"
#include "core/select/face_program.h"
#include "core/select/optimal_sets.h"
#include "core/select/separable.h"

#include <string.h>

typedef struct {
    saddle_result *result;
    bool wants_entropy; /* still */
} report;

/* If Newton's method fails, the interior point at least plays every playable action. */
static saddle_status find_weights(task *job, const optimal_faces *faces,
                                  entropy_certificate found[2], bool *converged) {
    *converged = true;
    for (size_t player = 0; player < (faces_are_shared(faces) ? 1 : 2); player++) {
        saddle_status status = entropy_maximise(job, &faces->of[player], &found[player]);
        TRY(ignoring_failure(status));
        found[player].weights =
            status == SADDLE_OK ? found[player].weights : faces->of[player].interior;
        *converged &= status == SADDLE_OK;
    }
    found[1] = found[!faces_are_shared(faces)];
    return SADDLE_OK;
}

static saddle_status report_fractions(task *job, const optimal_sets *sets,
                                      const entropy_certificate found[2], saddle_result *result) {
    const optimal_faces *faces = &sets->faces;
    mixture profile[2];
    TRY(exact_face_near(job, sets->integers, faces, 0, found[0].weights, &profile[0]));
    profile[1] = profile[0];
    if (!faces_are_shared(faces)) {
        TRY(exact_face_near(job, sets->integers, faces, 1, found[1].weights, &profile[1]));
    }
    saddle_profile measured = {0};
    TRY(mixtures_report(job, sets->integers, profile, &measured, NULL));
    TRY(measured.is_equilibrium ? SADDLE_OK : OUTCOME_GAVE_UP);
    result->profile = measured;
    return claim_exact_entropy(job, sets->integers, faces, profile, &result->selection);
}

static saddle_status report_doubles(task *job, const optimal_sets *sets,
                                    const entropy_certificate found[2], saddle_profile *profile) {
    const saddle_game *game = sets->game;
    saddle_profile best;
    TRY(measure_new_profile(&job->scratch, game, &best));
    face_spread(&sets->faces.of[0], found[0].weights, best.p);
    face_spread(&sets->faces.of[1], found[1].weights, best.q);
    if (profile->is_equilibrium && memcmp(best.p, profile->p, game->rows * sizeof(double)) == 0 &&
        memcmp(best.q, profile->q, game->columns * sizeof(double)) == 0) {
        return SADDLE_OK;
    }
    TRY(measure_profile(job, game, &best));
    saddle_profile judged = best;
    if (!judged.is_equilibrium && sets->fitted) {
        TRY(measure_profile(job, &sets->equivalent, &judged));
    }
    TRY(judged.is_equilibrium ? SADDLE_OK : OUTCOME_GAVE_UP);
    measure_copy_profile(game, profile, &best);
    return SADDLE_OK;
}

static saddle_status report_entropy(task *job, const optimal_sets *sets, report *r) {
    saddle_result *result = r->result;
    entropy_certificate found[2] = {0};
    bool converged = false;
    TRY(find_weights(job, &sets->faces, found, &converged));
    if (sets->integers) {
        TRY(report_fractions(job, sets, found, result));
        r->wants_entropy = !converged && !result->selection.optimal;
        return SADDLE_OK;
    }
    TRY(report_doubles(job, sets, found, &result->profile));
    TRY(converged ? claim_entropy(job, &sets->faces, found, &result->selection) : SADDLE_OK);
    r->wants_entropy = !result->selection.optimal;
    return SADDLE_OK;
}

static saddle_status report_ranges(task *job, const optimal_faces *faces, saddle_ranges *ranges) {
    range_ledger ledgers[2];
    size_t count = faces_are_shared(faces) ? 1 : 2;
    for (size_t player = 0; player < count; player++) {
        TRY(range_ledger_begin(job, faces, player, ranges, &ledgers[player]));
    }
    saddle_status status = SADDLE_OK;
    for (size_t player = 0; player < count && status == SADDLE_OK; player++) {
        status = face_program_narrow(job, &ledgers[player]);
    }
    claim_ranges((const range_ledger *[]){ledgers, ledgers + count - 1}, ranges);
    return status;
}

static saddle_status report_sets(task *job, const optimal_sets *sets, void *context) {
    report *r = context;
    saddle_ranges *ranges = &r->result->ranges;
    claim_unique(&sets->faces, &r->result->selection);
    TRY(r->wants_entropy ? ignoring_failure(report_entropy(job, sets, r)) : SADDLE_OK);
    bool wants_ranges = job->settings.include_ranges && !ranges->complete;
    TRY(wants_ranges ? report_ranges(job, &sets->faces, ranges) : SADDLE_OK);
    /* The first equilibrium may owe a weight to a tie that rounding broke. */
    if (wants_ranges && !sets->integers && !r->result->selection.optimal &&
        !ranges_hold(sets->game, &r->result->profile, ranges)) {
        entropy_certificate inside[2] = {{.weights = sets->faces.of[0].interior},
                                         {.weights = sets->faces.of[1].interior}};
        TRY(report_doubles(job, sets, inside, &r->result->profile));
    }
    return r->wants_entropy || (wants_ranges && !ranges->complete) ? OUTCOME_GAVE_UP : SADDLE_OK;
}

saddle_status playable_select(task *job, const saddle_game *game, bool symmetric,
                              saddle_result *result) {
    TRY(job->settings.include_ranges ? ranges_new(job, game, &result->ranges) : SADDLE_OK);
    report r = {result, job->settings.select == SADDLE_SELECT_MAX_ENTROPY};
    return ignoring_failure(
        result->classification.kind == SADDLE_SEPARABLE
            ? separable_select(job, game, result)
            : optimal_sets_visit(job, game, result, symmetric, report_sets, &r));
}
