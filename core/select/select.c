#include "core/select/select.h"

#include "core/classify/classify.h"
#include "core/classify/symmetry.h"
#include "core/exact/exact.h"
#include "core/measure/measure.h"
#include "core/operation/operation.h"
#include "core/rational/equivalence.h"
#include "core/rational/mixture.h"
#include "core/select/playable.h"
#include "core/select/welfare.h"
#include "core/solve/solve.h"
#include "core/zerosum/zerosum.h"

#include <math.h>
#include <string.h>

#define NOT_SYMMETRIC                                                                              \
    "`symmetric` needs a game in which both players have the same best responses. "
#define NOT_ZERO_SUM "`max_entropy` needs a game that is zero-sum, at least in disguise. "

static saddle_status classify(task *job, const saddle_game *game, saddle_result *result) {
    return (job->settings.exact ? equivalence_report : classify_game)(job, game, result);
}

/* The floating-point test spares most games the cost of the exact one. */
static saddle_status test_symmetry(task *job, const saddle_game *game, bool *holds) {
    symmetry found;
    TRY(symmetry_test(job, game, &found));
    *holds = found.holds;
    return *holds && job->settings.exact ? exact_symmetry_test(job, game, holds) : SADDLE_OK;
}

/* ---- Rules that do not fit ---- */

static saddle_status check_rule(task *job) {
    return (unsigned)job->settings.select <= SADDLE_SELECT_WELFARE
               ? SADDLE_OK
               : task_refuse(job, SADDLE_INVALID, "select is not one of the rules.");
}

static saddle_status refuse_max_entropy(task *job, const saddle_game *game) {
    bool symmetric = false;
    TRY(WITH_DEADLINE(job, 0, test_symmetry(job, game, &symmetric)));
    return task_refuse(job, SADDLE_NOT_SELECTABLE,
                       symmetric ? NOT_ZERO_SUM
                           "For this one, select `symmetric`, `welfare` or `any`."
                                 : NOT_ZERO_SUM "For this one, select `welfare` or `any`.");
}

static saddle_status refuse_symmetric(task *job, const saddle_game *game, saddle_result *result) {
    TRY(WITH_DEADLINE(job, 0, classify(job, game, result)));
    return task_refuse(job, SADDLE_NOT_SELECTABLE,
                       result->classification.kind == SADDLE_GENERAL ? NOT_SYMMETRIC
                           "For this one, select `welfare` or `any`."
                                                                     : NOT_SYMMETRIC
                           "For this one, select `max_entropy`, `welfare` or `any`.");
}

/* ---- The same strategy for both players ---- */

/* Lets both play one player's strategy, unless that is worse than the profile and than was asked.
 */
static saddle_status try_mirror(task *job, const saddle_game *game, const double *strategy,
                                mpq_srcptr fractions, saddle_profile *profile, bool *mirrored) {
    saddle_result twin = {.profile = {.p = (double *)strategy, .q = (double *)strategy}};
    saddle_strategies both = {strategy, strategy, fractions, fractions};
    TRY(fractions ? mixtures_verify(job, game, &both, &twin)
                  : measure_profile(job, game, &twin.profile));
    double allowed = fmax(profile->well_supported, job->settings.max_epsilon);
    *mirrored = twin.profile.is_equilibrium ||
                (!profile->is_equilibrium && twin.profile.well_supported <= allowed);
    if (*mirrored && fractions) {
        *profile = twin.profile;
    } else if (*mirrored) {
        measure_copy_profile(game, profile, &twin.profile);
    }
    return SADDLE_OK;
}

/* In a symmetric zero-sum game, what is optimal for one player is optimal for both. */
static saddle_status mirror(task *job, const saddle_game *game, saddle_result *result,
                            bool *mirrored) {
    saddle_class kind = result->classification.kind;
    saddle_profile *profile = &result->profile;
    bool symmetric = false;
    if (kind != SADDLE_GENERAL && kind != SADDLE_SEPARABLE) {
        TRY(test_symmetry(job, game, &symmetric));
    }
    *mirrored = symmetric && !profile->exact_p &&
                memcmp(profile->p, profile->q, game->rows * sizeof(double)) == 0;
    if (symmetric && !*mirrored) {
        TRY(try_mirror(job, game, profile->p, profile->exact_p, profile, mirrored));
    }
    if (symmetric && !*mirrored) {
        TRY(try_mirror(job, game, profile->q, profile->exact_q, profile, mirrored));
    }
    return SADDLE_OK;
}

/* A deadline leaves the answer as it is. */
static saddle_status mirror_in_time(task *job, const saddle_game *game, saddle_result *result,
                                    bool *mirrored) {
    saddle_status status = mirror(job, game, result, mirrored);
    return status == SADDLE_TIME_LIMIT ? SADDLE_OK : status;
}

static saddle_status solve_symmetrically(task *job, const saddle_game *game,
                                         saddle_result *result) {
    TRY((job->settings.exact ? exact_solve_symmetric : solve_symmetric)(job, game, result));
    result->selection.optimal = result->profile.is_equilibrium;
    return SADDLE_OK;
}

/* For a solved game of a zero-sum class that could not be mirrored. */
static saddle_status insist_on_symmetry(task *job, const saddle_game *game, saddle_result *result) {
    saddle_result searched = {0};
    saddle_status status = solve_symmetrically(job, game, &searched);
    if (status == SADDLE_NOT_SELECTABLE) {
        return task_refuse(job, status,
                           NOT_SYMMETRIC "For this one, select `max_entropy` or `any`.");
    }
    TRY(status);
    result->profile = searched.profile;
    result->method = searched.method;
    result->timed_out = searched.timed_out;
    return searched.timed_out ? SADDLE_TIME_LIMIT : SADDLE_OK;
}

/* ---- The operations ---- */

saddle_status select_zerosum(task *job, const saddle_game *game, saddle_result *result) {
    saddle_rule rule = job->settings.select;
    TRY(check_rule(job));
    if (rule == SADDLE_SELECT_WELFARE) {
        return task_refuse(job, SADDLE_NOT_SELECTABLE,
                           "`welfare` is a rule of solve. For zerosum, select `max_entropy` or "
                           "`any`, or `symmetric` if the game is.");
    }
    job->settings.max_epsilon = 0; /* not a setting of this operation */
    TRY(job->settings.exact ? exact_zerosum(job, game, result) : classify_game(job, game, result));
    TRY(job->settings.exact ? SADDLE_OK : zerosum_solve_classified(job, game, result));
    bool mirrored = false;
    TRY(mirror_in_time(job, game, result, &mirrored));
    if (rule == SADDLE_SELECT_SYMMETRIC && !mirrored) {
        TRY(insist_on_symmetry(job, game, result));
    }
    result->selection.optimal = rule != SADDLE_SELECT_MAX_ENTROPY && result->profile.is_equilibrium;
    return rule == SADDLE_SELECT_MAX_ENTROPY || job->settings.include_ranges
               ? playable_select(job, game, mirrored, result)
               : SADDLE_OK;
}

saddle_status select_solve(task *job, const saddle_game *game, saddle_result *result) {
    saddle_rule rule = job->settings.select;
    TRY(check_rule(job));
    job->settings.tolerance = 0; /* neither is a setting of this operation */
    job->settings.include_ranges = false;
    if (rule == SADDLE_SELECT_SYMMETRIC) {
        saddle_status status = solve_symmetrically(job, game, result);
        return status == SADDLE_NOT_SELECTABLE ? refuse_symmetric(job, game, result) : status;
    }
    if (rule == SADDLE_SELECT_MAX_ENTROPY) {
        TRY(WITH_DEADLINE(job, 0, classify(job, game, result)));
        TRY(result->classification.kind == SADDLE_GENERAL ? refuse_max_entropy(job, game)
                                                          : SADDLE_OK);
    }
    /* These rules choose among equilibria, so nothing less will do. */
    job->settings.max_epsilon = rule == SADDLE_SELECT_ANY ? job->settings.max_epsilon : 0;
    operation solve = job->settings.exact                 ? exact_solve
                      : rule == SADDLE_SELECT_MAX_ENTROPY ? solve_classified
                                                          : solve_game;
    TRY(solve(job, game, result));
    bool mirrored = false;
    TRY(mirror_in_time(job, game, result, &mirrored));
    if (rule == SADDLE_SELECT_WELFARE) {
        return welfare_select(job, game, result);
    }
    result->selection.optimal = rule == SADDLE_SELECT_ANY && result->profile.is_equilibrium;
    return rule == SADDLE_SELECT_MAX_ENTROPY && result->profile.is_equilibrium
               ? playable_select(job, game, mirrored, result)
               : SADDLE_OK;
}
