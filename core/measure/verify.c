#include "core/linalg/vector.h"
#include "core/measure/measure.h"

#include <string.h>

static bool copy_as_distribution(double *to, const double *weights, size_t count) {
    double low = 0;
    double high = 0;
    memcpy(to, weights, count * sizeof(double));
    return vector_range(to, count, &low, &high) == 0 && low >= 0 &&
           vector_to_distribution(to, count);
}

saddle_status measure_verify(task *job, const saddle_game *game,
                             const saddle_strategies *strategies, saddle_result *result) {
    saddle_profile *profile = &result->profile;
    TRY(measure_new_profile(&job->output, game, profile));
    if (!copy_as_distribution(profile->p, strategies->p, game->rows) ||
        !copy_as_distribution(profile->q, strategies->q, game->columns)) {
        return task_refuse(job, SADDLE_INVALID,
                           "p and q must be finite and not negative, each with a positive sum.");
    }
    return measure_with_responses(job, game, profile, result->best_responses);
}
