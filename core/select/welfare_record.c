#include "core/select/welfare_record.h"

#include "core/enumerate/enumerate.h"
#include "core/linalg/vector.h"
#include "core/measure/measure.h"

#include <math.h>
#include <string.h>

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
    if (!record->exact) {
        tree->cutoff = best_welfare(record) + tree->tolerance;
    } else if (exact_welfare_is_ceiling(record->exact)) {
        tree->cutoff = HUGE_VAL;
    } else {
        tree->cutoff = best_welfare(record) - tree->tolerance - tree->rounding;
    }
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
    if (!trial->is_equilibrium ||
        !(welfare_of(trial) > best_welfare(record) + record->tree.tolerance)) {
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
    record->trial.p[at[0]] = record->trial.q[at[1]] = 1;
    return SADDLE_OK;
}

saddle_status welfare_record_all(task *job, welfare_record *record) {
    arena_block *mark = job->output.top;
    saddle_result all = {0};
    job->settings.max_equilibria = 0;
    TRY(enumerate_equilibria(job, record->game, &all));
    const saddle_profile *best = all.enumeration.equilibria;
    for (size_t k = 0; k < all.enumeration.count; k++) {
        const saddle_profile *next = all.enumeration.equilibria + k;
        best = welfare_of(next) > welfare_of(best) ? next : best;
        if (record->exact) {
            exact_welfare_take(record->exact, next, SADDLE_METHOD_EXACT_PIVOTING);
        }
    }
    bool reached = record->exact;
    double bound = all.enumeration.complete ? welfare_of(best) : HUGE_VAL;
    if (!record->exact && all.enumeration.count > 0) {
        TRY(WITH_DEADLINE(
            job, 0,
            welfare_record_offer(job, record, best->p, best->q, SADDLE_METHOD_EXACT_PIVOTING)));
        reached = record->trial.is_equilibrium; /* rounding may have spoiled it */
        arena_rewind(&job->output, mark);
    }
    record->tree.bound =
        all.enumeration.complete && reached ? -HUGE_VAL : smaller(bound, record->tree.bound);
    welfare_record_update(record);
    return SADDLE_OK;
}
