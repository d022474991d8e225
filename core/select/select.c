#include "core/select/select.h"

#include "core/classify/classify.h"
#include "core/classify/symmetry.h"
#include "core/exact/exact.h"
#include "core/measure/measure.h"
#include "core/operation/operation.h"
#include "core/proof/claims.h"
#include "core/proof/ranges.h"
#include "core/rational/equivalence.h"
#include "core/rational/mixture.h"
#include "core/select/playable.h"
#include "core/select/welfare.h"
#include "core/solve/solve.h"
#include "core/zerosum/zerosum.h"

#include <math.h>

#define NOT_SYMMETRIC                                                                              \
    "`symmetric` needs a game in which both players have the same best responses. "
#define NOT_ZERO_SUM "`max_entropy` needs a game that is zero-sum, at least in disguise. "

/* Seconds past the deadline for the symmetry test, and again for mirroring. Each is a pass or two
 * over the payoffs, so only the largest games go without. */
static const double GRACE = 0.05;

/* None under the rule `symmetric`, which has no answer without these steps. */
static double lenient_deadline(const task *job) {
    double deadline = job->settings.limits.deadline;
    return deadline == 0 || job->settings.select == SADDLE_SELECT_SYMMETRIC
               ? 0
               : fmax(deadline, saddle_now()) + GRACE;
}

static saddle_status classify(task *job, const saddle_game *game, saddle_result *result) {
    return (job->settings.exact ? equivalence_report : classify_game)(job, game, result);
}

/* The floating-point test spares most games the cost of the exact one. */
static saddle_status test_symmetry(task *job, const saddle_game *game, bool *holds) {
    symmetry found;
    TRY(WITH_DEADLINE(job, lenient_deadline(job), symmetry_test(job, game, &found)));
    TRY(found.holds && job->settings.exact ? exact_symmetry_test(job, game, &found.holds)
                                           : SADDLE_OK);
    *holds = found.holds;
    return SADDLE_OK;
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

static bool is_mirrored(const saddle_game *game, const saddle_profile *profile) {
    for (size_t k = 0; k < game->rows; k++) {
        if (profile->exact_p ? !mpq_equal(profile->exact_p + k, profile->exact_q + k)
                             : profile->p[k] != profile->q[k]) {
            return false;
        }
    }
    return true;
}

/* Lets both play one player's strategy, unless that is worse than the profile and than was asked.
 */
static saddle_status try_mirror(task *job, const saddle_game *game, double *strategy,
                                mpq_srcptr fractions, saddle_profile *profile) {
    saddle_result twin = {.profile = {.p = strategy, .q = strategy}};
    saddle_strategies both = {strategy, strategy, fractions, fractions};
    TRY(fractions ? mixtures_verify(job, game, &both, &twin)
                  : measure_profile(job, game, &twin.profile));
    double allowed = fmax(profile->well_supported, job->settings.max_epsilon);
    bool keeps = twin.profile.is_equilibrium ||
                 (!profile->is_equilibrium && twin.profile.well_supported <= allowed);
    if (keeps && fractions) {
        *profile = twin.profile;
    } else if (keeps) {
        measure_copy_profile(game, profile, &twin.profile);
    }
    return SADDLE_OK;
}

/* In a symmetric zero-sum game, what is optimal for one player is optimal for both. */
static saddle_status mirror(task *job, const saddle_game *game, saddle_profile *profile) {
    if (!is_mirrored(game, profile)) {
        TRY(try_mirror(job, game, profile->p, profile->exact_p, profile));
    }
    return is_mirrored(game, profile)
               ? SADDLE_OK
               : try_mirror(job, game, profile->q, profile->exact_q, profile);
}

static saddle_status solve_symmetrically(task *job, const saddle_game *game,
                                         saddle_result *result) {
    TRY((job->settings.exact ? exact_solve_symmetric : solve_symmetric)(job, game, result));
    claim_equilibrium(&result->profile, &result->selection);
    return SADDLE_OK;
}

/* For a solved game of a zero-sum class that was not mirrored. */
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

/* Once there is an answer, the deadline only ends its refinement. */
static saddle_status ignoring_deadline(saddle_status status) {
    return status == SADDLE_TIME_LIMIT ? SADDLE_OK : status;
}

/* What both operations do with the answer of a solver. */
static saddle_status refine(task *job, const saddle_game *game, saddle_result *result,
                            bool *mirrored) {
    saddle_class kind = result->classification.kind;
    bool by_entropy = job->settings.select == SADDLE_SELECT_MAX_ENTROPY;
    bool symmetric = false;
    if (kind != SADDLE_GENERAL && kind != SADDLE_SEPARABLE) {
        TRY(ignoring_deadline(test_symmetry(job, game, &symmetric)));
    }
    if ((by_entropy || job->settings.include_ranges) && !result->timed_out) {
        TRY(ignoring_deadline(playable_select(job, game, symmetric, result)));
    }
    if (symmetric) {
        TRY(ignoring_deadline(
            WITH_DEADLINE(job, lenient_deadline(job), mirror(job, game, &result->profile))));
    }
    *mirrored = symmetric && is_mirrored(game, &result->profile);
    return SADDLE_OK;
}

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
    TRY(refine(job, game, result, &mirrored));
    if (rule == SADDLE_SELECT_SYMMETRIC && !mirrored) {
        TRY(insist_on_symmetry(job, game, result));
    }
    if (job->settings.include_ranges) {
        ranges_cover(game, &result->profile, &result->ranges);
    }
    if (rule != SADDLE_SELECT_MAX_ENTROPY) {
        claim_equilibrium(&result->profile, &result->selection);
    }
    return SADDLE_OK;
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
    TRY(refine(job, game, result, &mirrored));
    if (rule == SADDLE_SELECT_ANY) {
        claim_equilibrium(&result->profile, &result->selection);
    }
    return rule == SADDLE_SELECT_WELFARE ? welfare_select(job, game, result) : SADDLE_OK;
}
