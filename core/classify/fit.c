#include "core/classify/fit.h"

#include "core/linalg/matrix.h"
#include "core/linalg/vector.h"

#include <math.h>

/* scale · (F − F₀₀) is row_terms[i] + column_terms[j], plus an interaction that no such terms
 * can reduce. */
typedef struct {
    matrix payoffs;
    double scale;
    double *row_terms, *column_terms;
} decomposition;

static double centred(const decomposition *parts, size_t i, size_t j) {
    return parts->scale * matrix_row(parts->payoffs, i)[j] - parts->scale * parts->payoffs.cells[0];
}

static double interaction(const decomposition *parts, size_t i, size_t j) {
    return centred(parts, i, j) - parts->row_terms[i] - parts->column_terms[j];
}

static saddle_status decompose(task *job, matrix m, decomposition *parts) {
    *parts = (decomposition){m, unit_scale(vector_magnitude(m.cells, m.rows * m.columns)),
                             arena_doubles(&job->scratch, m.rows),
                             arena_doubles(&job->scratch, m.columns)};
    TRY(task_allocated(job));
    for (size_t i = 0; i < m.rows; i++) {
        for (size_t j = 0; j < m.columns; j++) {
            parts->row_terms[i] += centred(parts, i, j);
        }
        parts->row_terms[i] /= (double)m.columns;
        for (size_t j = 0; j < m.columns; j++) {
            parts->column_terms[j] += centred(parts, i, j) - parts->row_terms[i];
        }
        TRY(task_spend(job, 4 * m.columns));
    }
    for (size_t j = 0; j < m.columns; j++) {
        parts->column_terms[j] /= (double)m.rows;
    }
    return SADDLE_OK;
}

/* The factor that minimises the squares of A's interaction plus factor times B's. */
static saddle_status fit_factor(task *job, const decomposition *a, const decomposition *b,
                                double *factor) {
    double cross = 0;
    double square = 0;
    for (size_t i = 0; i < a->payoffs.rows; i++) {
        for (size_t j = 0; j < a->payoffs.columns; j++) {
            cross += interaction(a, i, j) * interaction(b, i, j);
            square += interaction(b, i, j) * interaction(b, i, j);
        }
        TRY(task_spend(job, 4 * a->payoffs.columns));
    }
    *factor = -cross / square;
    return SADDLE_OK;
}

saddle_status fit_within_tolerance(task *job, const saddle_game *game,
                                   saddle_classification *found) {
    decomposition a;
    decomposition b;
    double factor = 0;
    TRY(decompose(job, game_a(game), &a));
    TRY(decompose(job, game_b(game), &b));
    TRY(fit_factor(job, &a, &b, &factor));
    double gamma = (double)((long double)factor * b.scale / a.scale);
    if (!(gamma > 0 && isfinite(gamma))) {
        return SADDLE_OK;
    }
    double residual = 0;
    for (size_t i = 0; i < game->rows; i++) {
        for (size_t j = 0; j < game->columns; j++) {
            double left = interaction(&a, i, j) + factor * interaction(&b, i, j);
            residual = larger(residual, fabs(left));
        }
        TRY(task_spend(job, 4 * game->columns));
    }
    if (!(residual / a.scale <= job->settings.tolerance)) {
        return SADDLE_OK;
    }
    *found = (saddle_classification){.kind = SADDLE_STRATEGICALLY_ZERO_SUM,
                                     .zero_sum_equivalent = true,
                                     .gamma = gamma,
                                     .residual = residual / a.scale,
                                     .u = found->u,
                                     .v = found->v};
    double first_row = a.row_terms[0] + factor * b.row_terms[0];
    double corner = a.scale * game->a[0] + factor * (b.scale * game->b[0]);
    for (size_t i = 0; i < game->rows; i++) {
        found->v[i] = (a.row_terms[i] + factor * b.row_terms[i] - first_row) / a.scale;
    }
    for (size_t j = 0; j < game->columns; j++) {
        double term = a.column_terms[j] + factor * b.column_terms[j];
        found->u[j] = (corner + (first_row + term)) / a.scale;
    }
    return SADDLE_OK;
}
