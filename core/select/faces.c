#include "core/select/faces.h"

#include "core/base/random.h"
#include "core/linalg/dense.h"
#include "core/linalg/vector.h"
#include "core/select/partition.h"

/* Whether a square block has no null vectors but the two strategies, which a block of ones then
 * fills. One LU factorisation is many times faster than the exchanges that it spares most games. */
static saddle_status test_single_point(task *job, const fair_game *g,
                                       const saddle_index_list playable[2], bool *single) {
    size_t order = playable[0].count;
    *single = order == playable[1].count;
    if (!*single || order == 1) {
        return SADDLE_OK;
    }
    arena_block *mark = job->scratch.top;
    matrix block;
    double *scales[2];
    double *probe = arena_doubles(&job->scratch, order);
    TRY(exchange_load(job, g, playable, &block, scales));
    random_stream stream = {0};
    for (size_t k = 0; k < order; k++) {
        probe[k] = 2 * random_uniform(&stream) - 1;
    }
    double share = 1 / (double)order;
#pragma omp simd
    for (size_t k = 0; k < order * order; k++) {
        block.cells[k] += share;
    }
    dense_lu lu;
    saddle_status status = dense_lu_factor(job, block, &lu);
    TRY(status == SADDLE_OK ? dense_lu_solve_transposed(job, &lu, probe)
                            : ignoring_failure(status));
    double error =
        g->tie + g->floor * vector_magnitude(scales[0], order) * vector_magnitude(scales[1], order);
    *single = status == SADDLE_OK && SIGNIFICANCE * error * vector_magnitude(probe, order) < 1;
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

saddle_status faces_of_point(task *job, const fair_game *g, optimal_face faces[2]) {
    for (size_t player = 0; player < 2; player++) {
        optimal_face *face = &faces[player];
        *face = (optimal_face){.free_count = 1};
        TRY(fair_game_list(job, g, player, positive_for(player), &face->playable));
        face->copies = arena_doubles(&job->scratch, 2 * face->playable.count);
        TRY(task_allocated(job));
        face->interior = face->copies + face->playable.count;
        for (size_t k = 0; k < face->playable.count; k++) {
            size_t label = fair_label(g, player, face->playable.indices[k]);
            face->copies[k] = (double)g->copies[label];
            face->interior[k] = g->weight[label];
        }
    }
    return SADDLE_OK;
}

saddle_status faces_find(task *job, fair_game *g, bool symmetric, optimal_face faces[2]) {
    bool single = !fair_game_is_open(g);
    TRY(single ? SADDLE_OK : partition_decide(job, g));
    TRY(faces_of_point(job, g, faces));
    saddle_index_list playable[2] = {faces[0].playable, faces[1].playable};
    TRY(single ? test_single_point(job, g, playable, &single) : SADDLE_OK);
    if (single) {
        return SADDLE_OK;
    }
    /* The partition's table has been through many exchanges, so the faces come from a new one. */
    exchange_table t;
    TRY(exchange_table_new(job, g, playable, &t));
    TRY(exchange_eliminate(job, &t, g->sign, POSITIVE_FOR_FIRST, POSITIVE_FOR_SECOND));
    TRY(face_describe(job, g, &t, 0, &faces[0]));
    faces[1] = faces[symmetric ? 0 : 1];
    return symmetric ? SADDLE_OK : face_describe(job, g, &t, 1, &faces[1]);
}
