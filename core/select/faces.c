#include "core/select/faces.h"

#include "core/linalg/vector.h"
#include "core/select/face.h"
#include "core/select/partition.h"

/* Makes a single point of the playable actions. `weights` are by action, as are any `copies`. The
 * heaviest is the free one, which leaves the others the best conditioned block. */
static void place_point(const double *weights, const size_t *copies, double *room,
                        optimal_face *face) {
    size_t *actions = face->playable.indices;
    for (size_t k = 1; k < face->playable.count; k++) {
        if (weights[actions[k]] > weights[actions[0]]) {
            size_t heavier = actions[k];
            actions[k] = actions[0];
            actions[0] = heavier;
        }
    }
    face->free_count = 1;
    face->copies = room;
    face->interior = room + face->playable.count;
    for (size_t k = 0; k < face->playable.count; k++) {
        face->copies[k] = copies ? (double)copies[actions[k]] : 1;
        face->interior[k] = weights[actions[k]];
    }
}

saddle_status faces_of_vertex(task *job, matrix payoffs, const resolution *doubt,
                              const saddle_profile *vertex, optimal_faces *faces) {
    size_t labels = payoffs.rows + payoffs.columns;
    size_t *indices = arena_indices(&job->scratch, 2 * labels);
    double *room = arena_doubles(&job->scratch, 2 * labels);
    TRY(task_allocated(job));
    *faces = (optimal_faces){0};
    for (size_t k = 0; k < labels; k++) {
        indices[k] = k;
    }
    for (size_t player = 0, first = 0; player < 2; player++, first += payoffs.rows) {
        const double *strategy = player == 0 ? vertex->p : vertex->q;
        optimal_face *face = &faces->of[player];
        face->actions = player == 0 ? payoffs.rows : payoffs.columns;
        face->original = indices;
        face->playable.indices = indices + labels + first;
        face->playable.count = vector_support(strategy, face->actions, face->playable.indices);
        place_point(strategy, NULL, room + 2 * first, face);
    }
    return faces_check(job, payoffs, doubt, faces);
}

static saddle_status list_playable(task *job, const fair_game *g, optimal_faces *faces) {
    *faces = (optimal_faces){0};
    for (size_t player = 0; player < 2; player++) {
        size_t first = fair_label(g, player, 0);
        optimal_face *face = &faces->of[player];
        *face = (optimal_face){fair_actions(g, player), .original = g->original + first};
        TRY(fair_game_list(job, g, player, positive_for(player), &face->playable));
        double *room = arena_doubles(&job->scratch, 2 * face->playable.count);
        TRY(task_allocated(job));
        TRY(face->playable.count > 0 ? SADDLE_OK : OUTCOME_GAVE_UP);
        place_point(g->weight + first, g->copies + first, room, face);
    }
    return SADDLE_OK;
}

saddle_status faces_find(task *job, fair_game *g, resolution doubt, bool symmetric,
                         optimal_faces *faces) {
    bool is_open = fair_game_is_open(g);
    TRY(is_open ? partition_decide(job, g) : SADDLE_OK);
    TRY(list_playable(job, g, faces));
    /* The judge's one factorisation is many times faster than the exchanges that it may spare. */
    saddle_status status = is_open ? OUTCOME_GAVE_UP : faces_check(job, g->payoffs, &doubt, faces);
    if (status != OUTCOME_GAVE_UP) {
        return status;
    }
    /* The partition's table has been through many exchanges, so the faces come from a new one. */
    exchange_table t;
    saddle_index_list playable[2] = {faces->of[0].playable, faces->of[1].playable};
    TRY(exchange_table_new(job, g, playable, &t));
    TRY(exchange_eliminate(job, &t, g->sign, POSITIVE_FOR_FIRST, POSITIVE_FOR_SECOND));
    TRY(face_describe(job, g, &t, 0, &faces->of[0]));
    faces->of[1] = faces->of[symmetric ? 0 : 1];
    TRY(symmetric ? SADDLE_OK : face_describe(job, g, &t, 1, &faces->of[1]));
    return faces_check(job, g->payoffs, &doubt, faces);
}
