#include "core/correlated/presolve.h"

#include "core/linalg/vector.h"

enum {
    /* One player has more than this many actions, and that many times the other's. */
    FEW_ACTIONS = 100,
    LOPSIDED = 8
};

static const double SHARE_OF_TIME = 0.4;

static saddle_status demote_cells(task *job, const saddle_index_list surviving[2], matrix c) {
    bool *kept = arena_alloc(&job->scratch, c.rows + c.columns, sizeof(bool));
    TRY(task_allocated(job));
    for (size_t player = 0; player < 2; player++) {
        for (size_t k = 0; k < surviving[player].count; k++) {
            kept[player * c.rows + surviving[player].indices[k]] = true;
        }
    }
    double least = c.cells[vector_argmin(c.cells, c.rows * c.columns)];
    for (size_t i = 0; i < c.rows; i++) {
        for (size_t j = 0; j < c.columns; j++) {
            matrix_row(c, i)[j] = kept[i] && kept[c.rows + j] ? matrix_row(c, i)[j] : least;
        }
    }
    return task_spend(job, 2 * c.rows * c.columns);
}

saddle_status presolve_dominated(task *job, const saddle_game *game, incentive_lp *lp) {
    size_t most = size_max(game->rows, game->columns);
    if (lp->coarse || most <= FEW_ACTIONS ||
        most < LOPSIDED * size_min(game->rows, game->columns)) {
        return SADDLE_OK;
    }
    saddle_settings settings = {.limits = job->settings.limits};
    settings.limits.deadline = task_share_of_time(job, SHARE_OF_TIME);
    saddle_result reduced;
    saddle_status status = saddle_dominance(game, &settings, &reduced);
    if (status == SADDLE_OK) {
        status = demote_cells(job, reduced.reduction.surviving, lp->objective);
    }
    saddle_result_clear(&reduced);
    return status == SADDLE_NO_MEMORY || status == SADDLE_CANCELLED ? status : SADDLE_OK;
}
