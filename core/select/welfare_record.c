#include "core/select/welfare_record.h"

#include "core/enumerate/enumerate.h"
#include "core/linalg/vector.h"
#include "core/measure/measure.h"
#include "core/rational/rescue.h"

#include <math.h>
#include <string.h>

enum {
    /* Up to here, integers confirm an equilibrium in about the time that finding it takes. */
    MOST_CONFIRMED_CELLS = 10000
};

double welfare_of(const saddle_profile *profile) {
    return profile->payoffs[0] / WELFARE_UNIT + profile->payoffs[1] / WELFARE_UNIT;
}

static double best_welfare(const welfare_record *record) {
    const saddle_profile *best = &record->result->profile;
    return best->is_equilibrium ? welfare_of(best) : -HUGE_VAL;
}

/* In fractions a near tie counts, so only what is clearly worse may be dropped. */
void welfare_record_update(welfare_record *record) {
    support_tree *tree = &record->tree;
    support_tree_weigh(tree, best_welfare(record));
    if (!record->exact) {
        tree->cutoff = best_welfare(record) + tree->tolerance;
    } else if (exact_welfare_is_ceiling(record->exact)) {
        tree->cutoff = HUGE_VAL;
    } else {
        tree->cutoff = best_welfare(record) - tree->tolerance - tree->rounding;
    }
}

/* Beside huge payoffs, a profile can pass the measure and be near no equilibrium. So where the
 * payoffs are exact, the trial becomes the true equilibrium on its supports, or else another. */
static saddle_status confirm_trial(task *job, welfare_record *record) {
    const saddle_game *meant = &record->resolved.meant;
    if (job->settings.exact || !resolved_game_is_exact(&record->resolved) ||
        meant->rows * meant->columns > MOST_CONFIRMED_CELLS) {
        return SADDLE_OK;
    }
    TRY(ignoring_failure(rational_rescue(job, meant, record->trial.p, record->trial.q)));
    return measure_profile(job, record->game, &record->trial);
}

saddle_status welfare_record_confirm(task *job, welfare_record *record) {
    saddle_profile *best = &record->result->profile;
    if (best->is_equilibrium && !job->settings.exact) {
        measure_copy_profile(record->game, &record->trial, best);
        TRY(confirm_trial(job, record));
        if (record->trial.is_equilibrium) {
            measure_copy_profile(record->game, best, &record->trial);
        }
    }
    return SADDLE_OK;
}

static bool trial_is_better(const welfare_record *record, double margin) {
    return record->trial.is_equilibrium &&
           welfare_of(&record->trial) > best_welfare(record) + margin;
}

saddle_status welfare_record_offer(task *job, welfare_record *record, const double *p,
                                   const double *q, saddle_method method) {
    const saddle_game *game = record->game;
    saddle_profile *trial = &record->trial;
    memmove(trial->p, p, game->rows * sizeof(double));
    memmove(trial->q, q, game->columns * sizeof(double));
    if (!vector_to_distribution(trial->p, game->rows) ||
        !vector_to_distribution(trial->q, game->columns)) {
        return SADDLE_OK;
    }
    TRY(measure_profile(job, game, trial));
    bool is_true = method == SADDLE_METHOD_PURE || method == SADDLE_METHOD_EXACT_PIVOTING;
    double margin = is_true ? 0 : record->tree.tolerance;
    TRY(trial_is_better(record, margin) && !is_true ? confirm_trial(job, record) : SADDLE_OK);
    if (!trial_is_better(record, margin)) {
        return SADDLE_OK;
    }
    if (record->exact) {
        TRY(exact_welfare_offer(job, record->exact, trial, method));
    } else {
        measure_copy_profile(game, &record->result->profile, trial);
        record->result->method = method;
    }
    welfare_record_update(record);
    return SADDLE_OK;
}

saddle_status welfare_record_scan(task *job, welfare_record *record) {
    matrix a = game_a(record->game);
    matrix b = game_b(record->game);
    double sign = game_b_sign(record->game);
    double *column_best = arena_doubles(&job->scratch, 2 * a.columns);
    TRY(task_allocated(job));
    memcpy(column_best, a.cells, a.columns * sizeof(double));
    for (size_t i = 0; i < a.rows; i++) {
        vector_widen_ranges(matrix_row(a, i), a.columns, column_best + a.columns, column_best);
        TRY(task_spend(job, a.columns));
    }
    double best = -HUGE_VAL;
    size_t at[2] = {0, 0};
    record->tree.bound = -HUGE_VAL;
    for (size_t i = 0; i < a.rows; i++) {
        const double *row = matrix_row(b, i);
        size_t reply = sign > 0 ? vector_argmax(row, b.columns) : vector_argmin(row, b.columns);
        for (size_t j = 0; j < a.columns; j++) {
            double own = matrix_row(a, i)[j];
            double sum = own / WELFARE_UNIT + sign * row[j] / WELFARE_UNIT;
            record->tree.bound = larger(record->tree.bound, sum);
            if (sum > best && own == column_best[j] && row[j] == row[reply]) {
                best = sum;
                at[0] = i;
                at[1] = j;
            }
        }
        TRY(task_spend(job, 2 * a.columns));
    }
    memset(record->trial.p, 0, a.rows * sizeof(double));
    memset(record->trial.q, 0, a.columns * sizeof(double));
    record->trial.p[at[0]] = record->trial.q[at[1]] = 1;
    return SADDLE_OK;
}

/* Gives an equilibrium of a restated game its payoffs in the caller's. Its supports are small. */
static void weigh(const saddle_game *game, saddle_profile *profile) {
    long double sums[2] = {0, 0};
    for (size_t i = 0; i < game->rows; i++) {
        for (size_t j = 0; j < game->columns && profile->p[i] > 0; j++) {
            long double weight = (long double)profile->p[i] * profile->q[j];
            sums[0] += weight * matrix_row(game_a(game), i)[j];
            sums[1] += weight * game_b_sign(game) * matrix_row(game_b(game), i)[j];
        }
    }
    profile->payoffs[0] = (double)sums[0];
    profile->payoffs[1] = (double)sums[1];
}

/* Offers the best that an enumeration of `game` finds in the time, and raises `bound` to what it
 * leaves open. */
static saddle_status offer_all(task *job, welfare_record *record, const saddle_game *game,
                               double *bound) {
    arena_block *marks[2] = {job->scratch.top, job->output.top};
    saddle_result all = {0};
    job->settings.max_equilibria = 0;
    TRY(enumerate_equilibria(job, game, &all));
    arena_rewind(&job->scratch, marks[0]);
    *bound = all.enumeration.complete ? *bound : HUGE_VAL;
    saddle_profile *best = all.enumeration.equilibria;
    for (size_t k = 0; k < all.enumeration.count; k++) {
        saddle_profile *next = all.enumeration.equilibria + k;
        if (record->exact) {
            exact_welfare_take(record->exact, next, SADDLE_METHOD_EXACT_PIVOTING);
        } else {
            weigh(record->game, next);
            best = welfare_of(next) > welfare_of(best) ? next : best;
        }
    }
    if (!record->exact && all.enumeration.count > 0) {
        TRY(WITH_DEADLINE(
            job, 0,
            welfare_record_offer(job, record, best->p, best->q, SADDLE_METHOD_EXACT_PIVOTING)));
        /* Rounding may have spoiled it. */
        *bound = record->trial.is_equilibrium ? *bound : larger(welfare_of(best), *bound);
        arena_rewind(&job->output, marks[1]);
    }
    return SADDLE_OK;
}

saddle_status welfare_record_all(task *job, welfare_record *record) {
    double bound = -HUGE_VAL;
    TRY(offer_all(job, record, &record->resolved.meant, &bound));
    bool in_doubt = !record->exact && !resolved_game_is_exact(&record->resolved);
    for (int direction = -1; direction <= 1 && in_doubt && bound < HUGE_VAL; direction += 2) {
        saddle_game moved;
        TRY(resolved_game_jitter(job, &record->resolved, direction, &moved));
        TRY(offer_all(job, record, &moved, &bound));
    }
    record->tree.bound = smaller(bound, record->tree.bound);
    welfare_record_update(record);
    return SADDLE_OK;
}
