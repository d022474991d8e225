/* The classification reads u from one row. Its rounding is that of the row's payoffs, however small
 * u is, and would break the ties between columns. So each column's term is read again here, from
 * the row that gives it best, and what is left of the error is reported. */
#include "core/select/disguise.h"

#include "core/linalg/matrix.h"
#include "core/linalg/vector.h"

#include <float.h>
#include <math.h>

/* A payoff's own rounding, and as much again in making a term of it. */
static const double TERM_ROUNDING = 2 * PAYOFF_ROUNDING;
/* The classification seeks γ to twelve digits. */
static const double GAMMA_ERROR = 1e-12;

/* Lets row i give (uⱼ − u_c)/2 wherever it does so with less error than the rows before it. */
static void read_row(const saddle_game *game, double gamma, size_t i, size_t c, double *terms,
                     double *errors) {
    const double *a = matrix_row(game_a(game), i);
    const double *b = matrix_row(game_b(game), i);
    double shared = TERM_ROUNDING * fabs(a[c]) + gamma * (TERM_ROUNDING * fabs(b[c]));
    for (size_t j = 0; j < game->columns; j++) {
        double b_part = gamma * (b[j] / 2 - b[c] / 2);
        double own = TERM_ROUNDING * fabs(a[j]) + gamma * (TERM_ROUNDING * fabs(b[j]));
        double error = (own + shared) / 2 + GAMMA_ERROR * fabs(b_part);
        if (i == 0 || error < errors[j]) {
            terms[j] = (a[j] / 2 - a[c] / 2) + b_part;
            errors[j] = error;
        }
    }
}

/* A term within its error is 0, so that a game whose players differ only in unit keeps A whole. */
static saddle_status read_terms(task *job, const saddle_game *game, double gamma, size_t column,
                                double *terms, double *hidden_size) {
    double *errors = arena_doubles(&job->scratch, game->columns);
    TRY(task_allocated(job));
    for (size_t i = 0; i < game->rows; i++) {
        read_row(game, gamma, i, column, terms, errors);
        TRY(task_spend(job, 4 * game->columns));
    }
    for (size_t j = 0; j < game->columns; j++) {
        if (fabs(terms[j]) <= errors[j] && isfinite(errors[j])) {
            terms[j] = 0;
        } else {
            *hidden_size = larger(*hidden_size, errors[j] / TERM_ROUNDING);
        }
    }
    return SADDLE_OK;
}

saddle_status disguise_remove(task *job, const saddle_game *game,
                              const saddle_classification *found, bool fitted, size_t column,
                              const double **payoffs, resolution *doubt) {
    matrix a = game_a(game);
    matrix equivalent = matrix_new(&job->scratch, a.rows, a.columns);
    double *terms = arena_doubles(&job->scratch, a.columns);
    TRY(task_allocated(job));
    /* Subnormal payoffs are rounded like the least normal one. */
    double hidden_size = vector_magnitude(found->u, a.columns) / 2 +
                         vector_magnitude(found->v, a.rows) / 2 + DBL_MIN;
    TRY(isfinite(hidden_size) ? SADDLE_OK : OUTCOME_GAVE_UP);
    if (fitted || !isfinite(found->gamma)) {
        vector_add_scaled(terms, 0.5, found->u, a.columns);
    } else {
        TRY(read_terms(job, game, found->gamma, column, terms, &hidden_size));
    }
    for (size_t i = 0; i < a.rows; i++) {
        double *row = matrix_row(equivalent, i);
        for (size_t j = 0; j < a.columns; j++) {
            row[j] = matrix_row(a, i)[j] / 2 - terms[j];
        }
        bool finite = isfinite(vector_magnitude(row, a.columns) + hidden_size);
        TRY(finite ? task_spend(job, a.columns) : OUTCOME_GAVE_UP);
    }
    *doubt = (resolution){0, PAYOFF_ROUNDING * hidden_size};
    *payoffs = equivalent.cells;
    return SADDLE_OK;
}
