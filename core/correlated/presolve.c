#include "core/correlated/presolve.h"

#include "core/dominance/dominance.h"

enum {
    /* Up to this many actions each, the program is quick whatever is dominated. */
    FEW_ACTIONS = 15,
    /* The ratio of the players' actions at which most of one's are likely to be dominated. */
    LOPSIDED = 8
};

static const double USUAL_SHARE_OF_TIME = 0.1, LOPSIDED_SHARE_OF_TIME = 0.4;

static saddle_status remove_dominated(task *job, mediator *m) {
    saddle_reduction removals;
    TRY(dominance_reduce(job, m->lp.game, (dominance_rule){.quick = true}, &removals, NULL));
    return ceiling_offer_removals(job, &m->proof, &removals);
}

saddle_status presolve_dominated(task *job, mediator *m) {
    const saddle_game *game = m->game;
    size_t most = size_max(game->rows, game->columns);
    if (m->lp.coarse || most <= FEW_ACTIONS || mediator_is_done(m)) {
        return SADDLE_OK;
    }
    bool lopsided = most >= LOPSIDED * size_min(game->rows, game->columns);
    double until = task_share_of_time(job, lopsided ? LOPSIDED_SHARE_OF_TIME : USUAL_SHARE_OF_TIME);
    arena_block *marks[2] = {job->scratch.top, job->output.top};
    unsigned fallbacks = job->fallbacks;
    saddle_status status = WITH_DEADLINE(job, until, remove_dominated(job, m));
    job->fallbacks = fallbacks; /* an action that is left costs only time */
    arena_rewind(&job->scratch, marks[0]);
    arena_rewind(&job->output, marks[1]);
    return status == SADDLE_NO_MEMORY || status == SADDLE_CANCELLED ? status : SADDLE_OK;
}
