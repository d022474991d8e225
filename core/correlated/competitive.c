#include "core/correlated/competitive.h"

#include "core/classify/classify.h"
#include "core/linalg/vector.h"
#include "core/zerosum/zerosum.h"

#include <math.h>

/* Here the equilibria differ in their payoffs, and the smaller, coarse program finds the best. */
static saddle_status offer_coarse_marginals(task *job, mediator *m) {
    incentive_lp coarse = m->lp;
    coarse.coarse = true;
    generation search;
    TRY(generation_new(job, &coarse, &m->proof, &search));
    double *p = arena_doubles(&job->scratch, m->game->rows + m->game->columns);
    TRY(task_allocated(job));
    double *q = p + m->game->rows;
    generation_restart(&search);
    search.floor = m->search.floor;
    search.work_limit = m->search.work_limit;
    saddle_status status = generation_run(job, &search, GENERATION_FRESH);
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
    if (kind == SADDLE_STRATEGICALLY_ZERO_SUM) {
        return offer_coarse_marginals(job, m);
    }
    return m->best.count > 0
               ? ceiling_offer_saddle(job, &m->proof, &solved.profile, m->search.floor)
               : SADDLE_OK;
}

saddle_status competitive_settle(task *job, mediator *m) {
    arena_block *mark = job->scratch.top;
    saddle_status status = mediator_is_done(m) ? SADDLE_OK : settle(job, m);
    arena_rewind(&job->scratch, mark);
    return ignoring_failure(status);
}
