/* The greatest entropy on a face, by Newton's method on the dual.
 *
 * Write the face as the cone Gx ≥ 0, some rows of which are equations, and let c count the copies.
 * The maximum of Σ x − x log(x/c) on it is a multiple of the strategy sought, and is
 *
 *     x = c ∘ exp(Gᵀλ)   for the λ that minimises Σ x, with λ ≥ 0 on the inequalities.
 *
 * So every iterate is stationary, and needs no barrier. A step minimises the quadratic model of
 * Σ x, which is a least-squares problem with those signs. */
#include "core/select/entropy.h"

#include "core/linalg/vector.h"
#include "core/select/face.h"
#include "core/select/nnls.h"

#include <string.h>

/* A step this short leaves an error of its square, which is rounding. */
static const double LAST_STEP = 1e-8;
/* Up to this rise of a logarithm the model is good enough for a full step. */
static const double TRUSTED_RISE = 0.5;
/* A step whose mean square is below this moves only weights that are lost beside the others. */
static const double NEGLIGIBLE_DECREMENT = 1e-24;
/* Keeps a playable action in the support, however far its true weight underflows. */
static const double LEAST_WEIGHT = 1e-290;

enum {
    /* A weight falls by about a factor of e in a step. */
    MOST_STEPS = 800,
    MOST_NEGLIGIBLE_STEPS = 40
};

/* Moves along `step`, in logarithms, and leaves in it what remains. The damped length is the one
 * that minimises a bound on Σ x, so no line search is needed. */
static void advance(double *x, double *step, size_t count) {
    double rise = step[vector_argmax(step, count)];
    double length = rise <= TRUSTED_RISE ? 1 : log1p(rise) / rise;
    for (size_t k = 0; k < count; k++) {
        x[k] = larger(LEAST_WEIGHT, x[k] * exp(length * step[k]));
        step[k] *= 1 - length;
    }
}

static saddle_status run_newton(task *job, const optimal_face *face, entropy_certificate found) {
    double *x = found.weights;
    size_t count = face->playable.count;
    nnls model;
    TRY(nnls_init(job, face->constraints, count - face->free_count, &model));
    memcpy(x, face->copies, count * sizeof(double));
    for (size_t steps = 0, negligible = 0; steps < MOST_STEPS; steps++) {
        TRY(nnls_solve(job, &model, x));
        double longest = vector_magnitude(model.step, count);
        double decrement = 0;
        for (size_t k = 0; k < count; k++) {
            decrement += x[k] * model.step[k] * model.step[k];
        }
        negligible += decrement <= NEGLIGIBLE_DECREMENT * vector_sum(x, count);
        if (isnan(longest)) {
            break;
        }
        advance(x, model.step, count);
        if (longest <= LAST_STEP || negligible > MOST_NEGLIGIBLE_STEPS) {
            memcpy(found.multipliers, model.multipliers, face->constraints.rows * sizeof(double));
            return vector_to_distribution(x, count) ? SADDLE_OK : OUTCOME_GAVE_UP;
        }
    }
    return OUTCOME_GAVE_UP;
}

saddle_status entropy_maximise(task *job, const optimal_face *face, entropy_certificate *found) {
    if (face->free_count == 1) {
        *found = (entropy_certificate){face->interior, NULL};
        return SADDLE_OK;
    }
    *found = (entropy_certificate){arena_doubles(&job->scratch, face->playable.count),
                                   arena_doubles(&job->scratch, face->constraints.rows)};
    arena_block *mark = job->scratch.top;
    saddle_status status = run_newton(job, face, *found);
    arena_rewind(&job->scratch, mark);
    TRY(status);
    face_tidy(face, found->weights);
    return SADDLE_OK;
}
