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

/* The greatest value of `sign` times the probability of one playable action, or a bound on it. */
static saddle_status find_extreme(task *job, face_program *program, size_t k, double sign,
                                  double *objective, double *extreme) {
    objective[k] = sign;
    saddle_status status = face_program_maximise(job, program, objective);
    objective[k] = 0;
    if (status == SADDLE_OK) {
        *extreme = program->proven ? program->weights[k] : fmin(fmax(sign * program->bound, 0), 1);
    } else {
        program->proven = false;
    }
    return ignoring_failure(status);
}

/* Most actions are left out at some vertex that is met on the way, which spares their second
 * program. So does having a copy. */
static saddle_status solve_programs(task *job, face_program *program, void *context) {
    player_ranges *out = context;
    saddle_index_list playable = program->face->playable;
    double *objective = arena_doubles(&job->scratch, playable.count);
    bool *left_out = arena_alloc(&job->scratch, playable.count, sizeof(bool));
    TRY(task_allocated(job));
    bool proven = true;
    for (size_t turn = 0; turn < 2 * playable.count; turn++) {
        size_t k = turn % playable.count;
        bool greatest = turn < playable.count;
        if (!greatest && (left_out[k] || program->face->copies[k] > 1)) {
            continue;
        }
        double *extreme = (greatest ? out->most : out->least) + playable.indices[k];
        TRY(find_extreme(job, program, k, greatest ? 1 : -1, objective, extreme));
        proven = proven && program->proven;
        for (size_t other = 0; other < playable.count && program->proven; other++) {
            left_out[other] = left_out[other] || program->weights[other] == 0;
        }
    }
    out->complete = proven;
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
            status =
                ignoring_failure(face_program_run(job, &sets->faces[player], solve_programs, &out));
        }
        for (size_t k = 0; k < actions; k++) {
            out.most[k] = out.most[sets->fair.original[fair_label(&sets->fair, player, k)]];
        }
        ranges->complete = ranges->complete && out.complete;
    }
    return status;
}

void ranges_cover(const saddle_game *game, const saddle_profile *profile, saddle_ranges *ranges) {
    vector_widen_ranges(profile->p, game->rows, ranges->least[0], ranges->most[0]);
    vector_widen_ranges(profile->q, game->columns, ranges->least[1], ranges->most[1]);
}
