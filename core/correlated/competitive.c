#include "core/correlated/competitive.h"

#include "core/classify/classify.h"
#include "core/linalg/vector.h"
#include "core/zerosum/zerosum.h"

#include <math.h>

/* The objective is a constant less `excess` times the payoff of the player whom it weighs less.
 * That player can secure the value by switching to an optimal strategy, which proves the bound. */
static saddle_status offer_minimax_prices(task *job, mediator *m, const saddle_profile *saddle) {
    const incentive_lp *lp = &m->lp;
    size_t player = m->weights[0] > m->weights[1];
    const payoff_view *who = &lp->players[player];
    double other_scale = fabs(lp->players[1 - player].scale);
    double excess =
        lp->weights[1 - player] * (other_scale / fabs(who->scale)) - lp->weights[player];
    const double *strategy = player == 0 ? saddle->p : saddle->q;
    deviation *rows = arena_alloc(&job->scratch, who->actions, sizeof(deviation));
    TRY(task_allocated(job));
    for (size_t action = 0; action < who->actions; action++) {
        rows[action] = (deviation){player, ANY_ADVICE, action, excess * strategy[action]};
    }
    return generation_offer_prices(job, &m->search, rows, who->actions);
}

/* Here the equilibria differ in their payoffs, and the smaller, coarse program finds the best. */
static saddle_status offer_coarse_marginals(task *job, mediator *m) {
    incentive_lp coarse = m->lp;
    coarse.coarse = true;
    generation search;
    TRY(generation_new(job, &coarse, &search));
    double *p = arena_doubles(&job->scratch, m->game->rows + m->game->columns);
    TRY(task_allocated(job));
    double *q = p + m->game->rows;
    generation_restart(&search);
    search.floor = m->search.floor;
    search.work_limit = m->search.work_limit;
    saddle_status status = generation_run(job, &search, GENERATION_FRESH);
    m->search.bound = smaller(search.bound, m->search.bound);
    if (status != SADDLE_OK || !search.found) {
        return status;
    }
    for (size_t k = 0; k < search.set.cell_count; k++) {
        saddle_cell cell = search.set.cells[k];
        p[cell.row] += cell.probability;
        q[cell.column] += cell.probability;
    }
    return mediator_offer_product(job, m, p, q);
}

static saddle_status settle(task *job, mediator *m) {
    saddle_result solved = {0};
    TRY(classify_game(job, m->game, &solved));
    saddle_class kind = solved.classification.kind;
    if (kind == SADDLE_GENERAL || kind == SADDLE_SEPARABLE) {
        return SADDLE_OK;
    }
    TRY(zerosum_solve_classified(job, m->game, &solved));
    TRY(mediator_offer_product(job, m, solved.profile.p, solved.profile.q));
    return kind == SADDLE_STRATEGICALLY_ZERO_SUM ? offer_coarse_marginals(job, m)
                                                 : offer_minimax_prices(job, m, &solved.profile);
}

saddle_status competitive_settle(task *job, mediator *m) {
    arena_block *mark = job->scratch.top;
    saddle_status status = settle(job, m);
    arena_rewind(&job->scratch, mark);
    return ignoring_failure(status);
}
