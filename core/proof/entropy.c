#include "core/proof/entropy.h"

#include "core/linalg/vector.h"
#include "core/proof/ranges.h"

/* In nats. Newton's method ends at a thousandth of this. */
static const double MOST_ENTROPY_GAP = 1e-11;
/* A probability this small moves no entropy and no payoff that a double shows. */
static const double LOST_WEIGHT = 1e-24;

void claim_unique(const optimal_faces *faces, saddle_selection *selection) {
    for (size_t player = 0; player < 2; player++) {
        const optimal_face *face = &faces->of[player];
        selection->unique[player] = faces->proven && face->free_count == 1 &&
                                    vector_magnitude(face->copies, face->playable.count) == 1;
    }
}

/* Whether the weights meet the constraint, in proportion to its terms. */
static bool meets(const optimal_face *face, size_t r, const double *weights) {
    const double *row = matrix_row(face->constraints, r);
    double value = 0;
    double size = 0;
#pragma omp simd reduction(+ : value, size)
    for (size_t f = 0; f < face->free_count; f++) {
        value += row[f] * weights[f];
        size += fabs(row[f] * weights[f]);
    }
    double miss = r < face_basic_count(face) ? fabs(value - weights[face->free_count + r]) : -value;
    return miss <= RANGE_ACCURACY * size + LOST_WEIGHT;
}

/* With w = Gᵀλ, no point x of the face has a negative w · x, and so by Gibbs's inequality none has
 * an entropy above log Σ copies · exp(w). */
static saddle_status check_weights(task *job, const optimal_face *face, entropy_certificate offered,
                                   bool *holds) {
    double *exponents = arena_doubles(&job->scratch, face->playable.count);
    TRY(task_allocated(job));
    for (size_t r = 0; r < face->constraints.rows; r++) {
        double multiplier = offered.multipliers[r];
        if (r < face_basic_count(face)) {
            exponents[face->free_count + r] = -multiplier;
        } else {
            multiplier = larger(multiplier, 0);
        }
        vector_add_scaled(exponents, multiplier, matrix_row(face->constraints, r),
                          face->free_count);
        *holds &= meets(face, r, offered.weights);
        TRY(task_spend(job, 2 * face->free_count));
    }
    double total = 0;
    double entropy = 0;
    for (size_t k = 0; k < face->playable.count; k++) {
        total += face->copies[k] * exp(exponents[k]);
        entropy -= offered.weights[k] * log(offered.weights[k] / face->copies[k]);
    }
    *holds &= fabs(log(total) - entropy) <= MOST_ENTROPY_GAP;
    return SADDLE_OK;
}

saddle_status claim_entropy(task *job, const optimal_faces *faces,
                            const entropy_certificate offered[2], saddle_selection *selection) {
    bool holds = faces->proven;
    for (size_t player = 0; player < 2; player++) {
        const optimal_face *face = &faces->of[player];
        if (face->free_count > 1) {
            TRY(check_weights(job, face, offered[player], &holds));
        } else {
            holds &= offered[player].weights == face->interior;
        }
    }
    selection->optimal = holds;
    return SADDLE_OK;
}

/* Whether two actions have one weight, and the same payoffs against all that the opponent plays. */
static bool are_alike(const integer_matrix *payoffs, mixture own, saddle_index_list replies,
                      size_t x, size_t y) {
    bool alike = mpz_cmp(own.weights + x, own.weights + y) == 0;
    for (size_t k = 0; k < replies.count && alike; k++) {
        alike = mpz_cmp(integer_cell(payoffs, x, replies.indices[k]),
                        integer_cell(payoffs, y, replies.indices[k])) == 0;
    }
    return alike;
}

/* With one more kind of action than there are equations, those fix each kind's total, and sharing
 * it equally is the best that can be done. So is playing all actions alike. */
static saddle_status check_fractions(task *job, const integer_matrix *payoffs,
                                     const optimal_face *face, saddle_index_list replies,
                                     mixture own, bool *holds) {
    const size_t *actions = face->playable.indices;
    size_t kinds = 0;
    bool uniform = true;
    for (size_t k = 0; k < face->playable.count; k++) {
        size_t first = 0;
        while (!are_alike(payoffs, own, replies, actions[first], actions[k])) {
            first++;
            TRY(integer_spend(job, own.weights + actions[k], own.weights + actions[k]));
        }
        kinds += first == k;
        uniform = uniform && mpz_cmp(own.weights + actions[0], own.weights + actions[k]) == 0;
    }
    *holds &= uniform || kinds == face_basic_count(face) + 1;
    return SADDLE_OK;
}

saddle_status claim_exact_entropy(task *job, const integer_game *game, const optimal_faces *faces,
                                  const mixture profile[2], saddle_selection *selection) {
    bool holds = faces->proven;
    for (size_t player = 0; player < 2; player++) {
        TRY(check_fractions(job, &game->payoffs[player], &faces->of[player],
                            faces->of[1 - player].playable, profile[player], &holds));
    }
    selection->optimal = holds;
    return SADDLE_OK;
}
