#include "core/correlated/presolve.h"

#include "core/linalg/vector.h"

enum {
    /* Up to this many actions each, the program is quick whatever is dominated. */
    FEW_ACTIONS = 15,
    /* The ratio of the players' actions at which most of one's are likely to be dominated. */
    LOPSIDED = 8
};

static const double SHARE_OF_TIME = 0.1, LOPSIDED_SHARE_OF_TIME = 0.4;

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

saddle_status presolve_dominated(task *job, mediator *m) {
    const saddle_game *game = m->game;
    size_t most = size_max(game->rows, game->columns);
    if (m->lp.coarse || most <= FEW_ACTIONS || mediator_is_done(m)) {
        return SADDLE_OK;
    }
    bool lopsided = most >= LOPSIDED * size_min(game->rows, game->columns);
    saddle_settings settings = {.limits = job->settings.limits};
    settings.limits.deadline =
        task_share_of_time(job, lopsided ? LOPSIDED_SHARE_OF_TIME : SHARE_OF_TIME);
    saddle_result reduced;
    saddle_status status = saddle_dominance(game, &settings, &reduced);
    if (status == SADDLE_OK) {
        status = demote_cells(job, reduced.reduction.surviving, m->lp.objective);
    }
    if (status == SADDLE_OK) {
        status = generation_offer_prices(job, &m->search, NULL, 0); /* the best cell left */
    }
    saddle_result_clear(&reduced);
    return status == SADDLE_NO_MEMORY || status == SADDLE_CANCELLED ? status : SADDLE_OK;
}
