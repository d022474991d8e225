#include "core/select/ranges.h"

#include "core/linalg/vector.h"
#include "core/select/face_program.h"

#include <string.h>

typedef struct {
    double *least, *most; /* by action */
    bool complete;
} player_ranges;

saddle_status ranges_new(task *job, const saddle_game *game, saddle_ranges *ranges) {
    for (size_t player = 0; player < 2; player++) {
        size_t count = player == 0 ? game->rows : game->columns;
        ranges->least[player] = arena_doubles(&job->output, count);
        ranges->most[player] = arena_doubles(&job->output, count);
        TRY(task_allocated(job));
        for (size_t k = 0; k < count; k++) {
            ranges->most[player][k] = 1;
        }
    }
    return SADDLE_OK;
}

/* Most actions are left out at some vertex that is met on the way, which spares their second
 * program. So does having a copy. */
static saddle_status solve_programs(task *job, const optimal_face *face, player_ranges *out) {
    saddle_index_list playable = face->playable;
    arena_block *mark = job->scratch.top;
    face_program program;
    bool *left_out = arena_alloc(&job->scratch, playable.count, sizeof(bool));
    TRY(face_program_init(job, face, &program));
    bool proven = true;
    for (size_t turn = 0; turn < 2 * playable.count; turn++) {
        size_t k = turn < playable.count ? turn : turn - playable.count;
        double sign = turn < playable.count ? 1 : -1;
        if (sign < 0 && (left_out[k] || face->copies[k] > 1)) {
            continue;
        }
        TRY(face_program_maximise(job, &program, k, sign));
        (sign > 0 ? out->most : out->least)[playable.indices[k]] =
            program.proven ? program.weights[k] : fmin(fmax(sign * program.bound, 0), 1);
        proven = proven && program.proven;
        for (size_t other = 0; other < playable.count && program.proven; other++) {
            left_out[other] = left_out[other] || program.weights[other] == 0;
        }
    }
    out->complete = proven;
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

/* Without any program: unplayable actions, and a face that is a single point. */
static void narrow_plainly(const optimal_face *face, size_t actions, player_ranges *out) {
    memset(out->most, 0, actions * sizeof(double));
    out->complete = face->free_count == 1;
    for (size_t k = 0; k < face->playable.count; k++) {
        size_t action = face->playable.indices[k];
        out->most[action] = out->complete ? face->interior[k] : 1;
        out->least[action] = out->complete && face->copies[k] == 1 ? face->interior[k] : 0;
    }
}

saddle_status ranges_narrow(task *job, const optimal_sets *sets, saddle_ranges *ranges) {
    saddle_status status = SADDLE_OK;
    ranges->complete = true;
    for (size_t player = 0; player < 2; player++) {
        size_t actions = fair_actions(&sets->fair, player);
        player_ranges out = {ranges->least[player], ranges->most[player], false};
        if (player == 1 && sets->symmetric) {
            memcpy(out.least, ranges->least[0], actions * sizeof(double));
            memcpy(out.most, ranges->most[0], actions * sizeof(double));
            break;
        }
        narrow_plainly(&sets->faces[player], actions, &out);
        if (status == SADDLE_OK && !out.complete) {
            status = solve_programs(job, &sets->faces[player], &out);
        }
        for (size_t k = 0; k < actions; k++) {
            out.most[k] = out.most[sets->fair.original[fair_label(&sets->fair, player, k)]];
        }
        ranges->complete = ranges->complete && out.complete;
    }
    return status;
}

void ranges_of_point(const saddle_game *game, const saddle_profile *profile,
                     saddle_ranges *ranges) {
    ranges->least[0] = memcpy(ranges->most[0], profile->p, game->rows * sizeof(double));
    ranges->least[1] = memcpy(ranges->most[1], profile->q, game->columns * sizeof(double));
    ranges->complete = true;
}

void ranges_cover(const saddle_game *game, const saddle_profile *profile, saddle_ranges *ranges) {
    vector_widen_ranges(profile->p, game->rows, ranges->least[0], ranges->most[0]);
    vector_widen_ranges(profile->q, game->columns, ranges->least[1], ranges->most[1]);
}
