#include "core/correlated/central_path.h"

#include "core/correlated/newton.h"
#include "core/linalg/vector.h"

#include <math.h>
#include <string.h>

enum {
    /* Every deviation has a dozen numbers, and the cells a dense matrix of 0.4 GB at most. */
    MOST_ROWS = 2100000,
    MOST_CELLS = 7000,
    /* So many cost too little to be worth dropping. */
    FEW_CELLS = 200,
    /* Twice as many as a hard game takes. */
    MOST_STEPS = 150,
    /* At most this share of the work goes on proving bounds. */
    WORK_PER_BOUND_WORK = 8,
    /* What a path with a small support costs. */
    WORK_PER_ROW = 12000,
    LEAST_WORK = 6000000
};

/* Over the number of actions: about what a deviation from a random advice gains. */
static const double FIRST_SLACK = 4;
/* Of the set's size, in one step. */
static const double GROWTH = 0.25;
/* A cell leaves once its own barrier holds it this much more firmly than all deviations do. */
static const double IDLE_RATIO = 1;
/* Until the duality gap has begun to fall, every cell looks idle. */
static const double DROPPING_GAP = 0.5;
/* The gap at which the simplex method takes over, in the model's unit. */
static const double FINAL_GAP = 1e-6;
/* Constraints are relaxed by this multiple of μ, so that prices stay bounded with no interior. */
static const double RELAXATION = 1e-4;
/* A trend below this is that of an entry that goes to 0. */
static const double VANISHING = -0.5;

uint64_t central_path_cost(const incentive_lp *lp) {
    size_t rows =
        lp->objective.rows * lp->objective.rows + lp->objective.columns * lp->objective.columns;
    return !lp->coarse && rows <= MOST_ROWS ? WORK_PER_ROW * rows + LEAST_WORK : 0;
}

/* Adds the best cells whose limit is above `threshold`, each with a product of μ. Its z is the
 * distance of its limit from the level, or `least_z` if that is more. */
static saddle_status add_cells(task *job, interior_point *ip, size_t batch, double threshold,
                               double mean, double least_z) {
    working_set *set = &ip->set;
    size_t first = set->cell_count;
    batch = size_min(batch, MOST_CELLS - first);
    TRY(working_set_add_cells(job, ip->model.lp, ip->limits, threshold, batch, set));
    for (size_t k = first; k < set->cell_count; k++) {
        double excess = ip->limits[cell_index(ip->model.lp, set->cells[k])] - ip->point.level;
        double z = larger(excess, least_z);
        ip->point.dual[interior_point_rows(ip) + k] = z;
        ip->point.primal[interior_point_rows(ip) + k] = set->cells[k].probability = mean / z;
    }
    return SADDLE_OK;
}

/* Uniform on the best cells, with a gap of 1. A deviation that risks a penalty gets a slack to
 * match, and so a small price. */
static saddle_status start(task *job, const incentive_lp *lp, interior_point *ip) {
    size_t cells = incentive_lp_cells(lp);
    size_t actions = lp->objective.rows + lp->objective.columns;
    TRY(dense_model_new(job, lp, &ip->model));
    TRY(working_set_new(job, lp, &ip->set));
    TRY(newton_allocate(job, ip, size_min(cells, MOST_CELLS)));
    double mean = 1 / (double)interior_point_rows(ip);
    for (size_t r = 0; r < interior_point_rows(ip); r++) {
        ip->point.primal[r] =
            larger(FIRST_SLACK, dense_model_deterrent(&ip->model, r) / 2) / (double)actions;
        ip->point.dual[r] = mean / ip->point.primal[r];
        TRY(task_spend(job, actions));
    }
    memcpy(ip->limits, ip->model.objective.cells, cells * sizeof(double));
    ip->point.level = ip->limits[vector_argmax(ip->limits, cells)];
    size_t count = size_min(actions + actions / 2, cells);
    return add_cells(job, ip, count, -INFINITY, mean, mean * (double)count);
}

static void drop_idle_cells(interior_point *ip) {
    working_set *set = &ip->set;
    double *x = ip->point.primal + interior_point_rows(ip);
    double *z = ip->point.dual + interior_point_rows(ip);
    size_t kept = 0;
    for (size_t k = 0; k < set->cell_count; k++) {
        double true_z = ip->point.level - ip->limits[cell_index(ip->model.lp, set->cells[k])];
        set->basic_cells[k] = z[k] < IDLE_RATIO * ip->curvature[k] * x[k] || true_z < z[k] / 2;
        x[kept] = x[k];
        z[kept] = z[k];
        kept += set->basic_cells[k];
    }
    working_set_keep_basis(ip->model.lp, set);
}

static saddle_status renew_cells(task *job, interior_point *ip, double gap) {
    if (gap < DROPPING_GAP && ip->set.cell_count > FEW_CELLS) {
        drop_idle_cells(ip);
    }
    size_t count = ip->set.cell_count;
    if (count == 0) {
        return OUTCOME_GAVE_UP;
    }
    double exponents = 0;
    for (size_t k = 0; k < count; k++) {
        exponents += log2(ip->point.dual[interior_point_rows(ip) + k]);
    }
    return add_cells(job, ip, 1 + (size_t)(GROWTH * (double)count), ip->point.level,
                     newton_mean_product(ip), exp2(exponents / (double)count));
}

/* ---- What the path gives before its end ---- */

static saddle_status offer_prices(task *job, mediator *m, const interior_point *ip) {
    arena_block *mark = job->scratch.top;
    deviation *rows = arena_alloc(&job->scratch, interior_point_rows(ip), sizeof(deviation));
    TRY(task_allocated(job));
    for (size_t r = 0; r < interior_point_rows(ip); r++) {
        rows[r] = dense_model_deviation(&ip->model, r, ip->point.dual[r]);
    }
    TRY(ceiling_offer_prices(job, &m->proof, rows, interior_point_rows(ip)));
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

static saddle_status reserve_if_feasible(task *job, mediator *m, const interior_point *ip) {
    const working_set *set = &ip->set;
    size_t rows = interior_point_rows(ip);
    const double *x = ip->point.primal + rows;
    TRY(dense_model_gains(job, &ip->model, set->cells, set->cell_count, x, ip->spare));
    double least = 0;
    double most = 0;
    if (vector_range(ip->spare, rows, &least, &most) == 0 && most <= 0) {
        double total = vector_sum(x, set->cell_count);
        m->reserve_count = set->cell_count;
        for (size_t k = 0; k < set->cell_count; k++) {
            m->reserve[k] = (saddle_cell){set->cells[k].row, set->cells[k].column, x[k] / total};
        }
    }
    return SADDLE_OK;
}

/* ---- The end ---- */

typedef struct {
    const interior_point *ip;
    working_set *set;
} handover;

/* Those that come nearest to binding. No more of them can bind than the advice has cells. */
static saddle_status hand_over_deviations(task *job, const advice_group *group, void *context) {
    const interior_point *ip = ((handover *)context)->ip;
    working_set *set = ((handover *)context)->set;
    size_t first = dense_model_first_row(&ip->model, group->player, group->advice);
    double *scores = ip->spare + first;
    memcpy(scores, ip->weights + first, ip->model.payoffs[group->player].columns * sizeof(double));
    scores[group->advice] = 0;
    size_t r = set->row_count;
    TRY(working_set_add_rows(job, ip->model.lp, group, scores, set, NULL));
    for (; r < set->row_count; r++) {
        size_t row = first + set->rows[r].action;
        set->rows[r].price = ip->trend[row] < VANISHING
                                 ? dense_model_deviation(&ip->model, row, ip->point.dual[row]).price
                                 : 0;
    }
    return SADDLE_OK;
}

/* Tapia's indicator, the trend, tells which of a pair goes to 0 whatever their units. */
static saddle_status hand_over(task *job, const interior_point *ip, working_set *set) {
    const incentive_lp *lp = ip->model.lp;
    size_t rows = interior_point_rows(ip);
    working_set_clear(lp, set);
    set->level = ip->point.level * ip->model.objective_unit;
    for (size_t k = 0; k < ip->set.cell_count; k++) {
        saddle_cell cell = ip->set.cells[k];
        cell.probability = ip->trend[rows + k] > VANISHING ? cell.probability : 0;
        TRY(working_set_add_cell(set, lp, cell));
        set->basic_cells[k] = cell.probability > 0;
    }
    handover both = {ip, set};
    TRY(incentives_visit(job, lp, ip->set.cells, ip->set.cell_count, hand_over_deviations, &both));
    return working_set_add_cells(job, lp, ip->limits, -INFINITY,
                                 (size_t)(GROWTH * (double)ip->set.cell_count), set);
}

static saddle_status follow(task *job, mediator *m) {
    interior_point ip = {0};
    size_t cells = incentive_lp_cells(&m->lp);
    uint64_t bound_work = 3 * cells * (m->game->rows + m->game->columns);
    uint64_t next_bound = job->work + WORK_PER_BOUND_WORK * bound_work;
    TRY(start(job, &m->lp, &ip));
    for (size_t step = 0; step < MOST_STEPS; step++) {
        TRY(generation_heed_work_limit(job, &m->search));
        TRY(dense_model_limits(job, &ip.model, ip.point.dual, ip.limits));
        double highest = ip.limits[vector_argmax(ip.limits, cells)];
        double mean = newton_mean_product(&ip);
        double gap = mean * (double)interior_point_rows(&ip);
        if (gap <= FINAL_GAP) {
            return hand_over(job, &ip, &m->search.set);
        }
        if (job->work >= next_bound && highest * ip.model.objective_unit < m->proof.bound) {
            TRY(offer_prices(job, m, &ip));
            next_bound = job->work + WORK_PER_BOUND_WORK * bound_work;
        }
        TRY(renew_cells(job, &ip, gap));
        ip.relaxation = RELAXATION * mean;
        TRY(newton_step(job, &ip));
        TRY(reserve_if_feasible(job, m, &ip));
    }
    return OUTCOME_GAVE_UP;
}

saddle_status central_path_follow(task *job, mediator *m) {
    m->reserve = arena_alloc(&job->output, size_min(incentive_lp_cells(&m->lp), MOST_CELLS),
                             sizeof(saddle_cell));
    arena_block *mark = job->scratch.top;
    saddle_status status = follow(job, m);
    arena_rewind(&job->scratch, mark);
    return status;
}
