#include "core/correlated/competitive.h"

#include "core/classify/classify.h"
#include "core/linalg/vector.h"
#include "core/zerosum/zerosum.h"

#include <math.h>

/* Of the tolerance: more than the error of cᵀx, which is summed in twice the precision. */
static const double ROUNDING_SHARE = 1e-5;

saddle_status competitive_sum_defect(task *job, const saddle_game *game, double *defect) {
    const size_t work_per_cell = 4;
    compensated first = {0, 0};
    *defect = 0;
    for (size_t k = 0; game->b && k < game->rows * game->columns; k++) {
        compensated sum = compensated_add_product((compensated){game->a[k], 0}, game->b[k], 1);
        first = k == 0 ? sum : first;
        double gap = fabs((sum.high - first.high) + (sum.low - first.low));
        *defect = isnan(gap) ? INFINITY : larger(*defect, gap);
        TRY(task_spend(job, work_per_cell));
    }
    return SADDLE_OK;
}

/* Each player can secure the value, so every equilibrium gives it. The profile's payoffs miss it by
 * at most its ε, and by the defect of each of the four sums that the proof compares. */
static saddle_status bound_by_value(task *job, mediator *m, const saddle_profile *saddle) {
    generation *search = &m->search;
    double defect = 0;
    TRY(competitive_sum_defect(job, m->game, &defect));
    double doubts[2] = {0, 0};
    for (size_t player = 0; player < 2; player++) {
        double scale = m->lp.players[player].scale;
        doubts[0] += fabs(m->lp.weights[player] * (scale * saddle->nash));
        doubts[1] += fabs(m->lp.weights[player] * (scale * (4 * defect)));
    }
    double rounding = ROUNDING_SHARE * search->floor.tolerance;
    search->bound =
        smaller(search->floor.value + (rounding + doubts[0] + doubts[1]), search->bound);
    m->best.optimal = doubts[1] <= search->floor.tolerance;
    return SADDLE_OK;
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
    if (kind == SADDLE_STRATEGICALLY_ZERO_SUM) {
        return offer_coarse_marginals(job, m);
    }
    return m->best.count > 0 ? bound_by_value(job, m, &solved.profile) : SADDLE_OK;
}

saddle_status competitive_settle(task *job, mediator *m) {
    arena_block *mark = job->scratch.top;
    saddle_status status = mediator_is_done(m) ? SADDLE_OK : settle(job, m);
    arena_rewind(&job->scratch, mark);
    return ignoring_failure(status);
}
