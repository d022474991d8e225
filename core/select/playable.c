/* What is reported of the set of all optimal strategies: uniqueness, entropy and ranges. */
#include "core/select/playable.h"

#include "core/exact/hint.h"
#include "core/measure/measure.h"
#include "core/select/exact_face.h"
#include "core/select/exact_vertex.h"
#include "core/select/ranges.h"
#include "core/select/separable.h"

typedef struct {
    saddle_result *result;
    const integer_game *integers; /* NULL in floating point */
} report;

static saddle_status report_fractions(task *job, const optimal_sets *sets, const report *r) {
    mixture profile[2];
    TRY(exact_face_confirm(job, r->integers, sets, profile));
    if (job->settings.select != SADDLE_SELECT_MAX_ENTROPY) {
        return SADDLE_OK;
    }
    if (sets->faces[0].free_count > 1 || sets->faces[1].free_count > 1) {
        saddle_profile best;
        TRY(optimal_sets_max_entropy(job, sets, &best));
        TRY(exact_face_point(job, r->integers, sets, &best, profile));
    }
    saddle_profile measured = {0};
    TRY(mixtures_report(job, r->integers, profile, &measured, NULL));
    if (!measured.is_equilibrium) {
        return OUTCOME_GAVE_UP;
    }
    bool greatest[2];
    for (size_t player = 0; player < 2; player++) {
        TRY(exact_face_is_greatest(job, r->integers, sets, player, profile[player],
                                   &greatest[player]));
    }
    r->result->profile = measured;
    r->result->selection.optimal = greatest[0] && greatest[1];
    return SADDLE_OK;
}

static saddle_status report_doubles(task *job, const optimal_sets *sets, const report *r) {
    saddle_profile best;
    if (job->settings.select != SADDLE_SELECT_MAX_ENTROPY) {
        return optimal_sets_interior(job, sets, &best);
    }
    TRY(optimal_sets_max_entropy(job, sets, &best));
    measure_copy_profile(sets->game, &r->result->profile, &best);
    r->result->selection.optimal = true;
    return SADDLE_OK;
}

static saddle_status report_sets(task *job, const optimal_sets *sets, void *context) {
    const report *r = context;
    TRY((r->integers ? report_fractions : report_doubles)(job, sets, r));
    for (size_t player = 0; player < 2; player++) {
        r->result->selection.unique[player] = face_is_unique(&sets->faces[player]);
    }
    return job->settings.include_ranges ? ranges_narrow(job, sets, &r->result->ranges) : SADDLE_OK;
}

static saddle_status report_single_point(task *job, const saddle_game *game,
                                         saddle_result *result) {
    result->selection.optimal = result->selection.unique[0] = result->selection.unique[1] = true;
    if (job->settings.include_ranges) {
        ranges_of_point(game, &result->profile, &result->ranges);
    }
    return SADDLE_OK;
}

/* Unless the vertex is plainly the only equilibrium, floating point finds the sets in the zero-sum
 * game, without its offset, and integers confirm them. */
static saddle_status select_exactly(task *job, const saddle_game *game, bool symmetric,
                                    saddle_result *result) {
    const saddle_profile *known = &result->profile;
    integer_game integers;
    blend sum;
    mixture vertex[2];
    bool strict = false;
    saddle_result rounded = {.profile = {.p = known->p, .q = known->q}};
    TRY(equivalence_classify(job, game, &integers, &sum, &rounded.classification));
    TRY(mixture_read(job, known->p, known->exact_p, game->rows, &vertex[0]));
    TRY(mixture_read(job, known->q, known->exact_q, game->columns, &vertex[1]));
    TRY(exact_vertex_is_strict(job, &integers, vertex, NULL, &strict));
    if (strict) {
        return report_single_point(job, game, result);
    }
    saddle_game centred;
    TRY(hint_centre(job, &sum, true, &centred));
    return optimal_sets_visit(job, &centred, &rounded, symmetric, report_sets,
                              &(report){.result = result, .integers = &integers});
}

saddle_status playable_select(task *job, const saddle_game *game, bool symmetric,
                              saddle_result *result) {
    TRY(job->settings.include_ranges ? ranges_new(job, game, &result->ranges) : SADDLE_OK);
    if (result->classification.kind == SADDLE_SEPARABLE) {
        return ignoring_failure(separable_select(job, game, result));
    }
    return ignoring_failure(job->settings.exact
                                ? select_exactly(job, game, symmetric, result)
                                : optimal_sets_visit(job, game, result, symmetric, report_sets,
                                                     &(report){.result = result}));
}
