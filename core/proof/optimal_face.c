#include "core/proof/optimal_face.h"

#include "core/linalg/vector.h"

#include <string.h>

void face_complete(const optimal_face *face, double *weights) {
    size_t count = face->free_count;
    for (size_t b = count; b < face->playable.count; b++) {
        weights[b] = vector_dot(matrix_row(face->constraints, b - count), weights, count);
    }
}

void face_spread(const optimal_face *face, const double *weights, double *strategy) {
    memset(strategy, 0, face->actions * sizeof(double));
    for (size_t k = 0; k < face->playable.count; k++) {
        strategy[face->playable.indices[k]] = weights[k] / face->copies[k];
    }
    for (size_t k = 0; k < face->actions; k++) {
        strategy[k] = strategy[face->original[k]];
    }
}

saddle_status face_new_constraints(task *job, size_t most_replies, optimal_face *face) {
    size_t basic = face_basic_count(face);
    face->constraints = matrix_new(&job->scratch, basic + most_replies, face->free_count);
    face->constraints.rows = basic;
    face->replies = arena_indices(&job->scratch, most_replies);
    face->scales = arena_doubles(&job->scratch, most_replies);
    return task_allocated(job);
}

void face_keep_constraint(optimal_face *face, size_t reply, double scale) {
    size_t row = face->constraints.rows;
    double low = 0;
    double high = 0;
    double poison = vector_range(matrix_row(face->constraints, row), face->free_count, &low, &high);
    face->replies[row - face_basic_count(face)] = reply;
    face->scales[row - face_basic_count(face)] = scale;
    face->constraints.rows += !(poison == 0 && low >= 0 && high > 0);
}
