/* With r the residual of Gx + s, and aims a for the change in each product, eliminating s, y and z
 * leaves the normal equations in the cells,
 *
 *     (Gᵀ(y/s)G + z/x) Δx + Δlevel = c − Gᵀy − level + z − Gᵀ((a − y·r)/s) + a/x,
 *
 * and Δlevel follows from ΣΔx = 1 − Σx. */
#include "core/correlated/newton.h"

#include "core/linalg/dense.h"
#include "core/linalg/vector.h"

#include <math.h>
#include <string.h>

static const size_t CENTRALITY_CORRECTORS = 2;
/* Of the way to the boundary. New cells need room, so it is less than is usual. */
static const double STEP_SHARE = 0.9;
static const double LEAST_CENTRING = 0.05;
/* A corrector aims at a step this much longer, with the products within a factor of the target. */
static const double STEP_GROWTH = 1.5;
static const double STEP_INCREMENT = 0.1;
static const double PRODUCT_RANGE = 10;
static const double LEAST_IMPROVEMENT = 1.01;

saddle_status newton_allocate(task *job, interior_point *ip, size_t most_cells) {
    double **vectors[] = {&ip->point.primal,
                          &ip->point.dual,
                          &ip->directions[0].primal,
                          &ip->directions[0].dual,
                          &ip->directions[1].primal,
                          &ip->directions[1].dual,
                          &ip->aims[0],
                          &ip->aims[1],
                          &ip->trend,
                          &ip->weights,
                          &ip->residual,
                          &ip->spare};
    for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++) {
        *vectors[k] = arena_doubles(&job->scratch, interior_point_rows(ip) + most_cells);
    }
    ip->curvature = arena_doubles(&job->scratch, most_cells);
    ip->limits = arena_doubles(&job->scratch, incentive_lp_cells(ip->model.lp));
    return task_allocated(job);
}

double newton_mean_product(const interior_point *ip) {
    size_t pairs = interior_point_rows(ip) + ip->set.cell_count;
    return vector_dot(ip->point.primal, ip->point.dual, pairs) / (double)pairs;
}

typedef struct {
    interior_point *ip;
    size_t rows, cells, pairs;
    matrix factor;
    double *of_ones; /* the solution for a right side of ones */
} newton_system;

/* Fills in the weights, dual / primal, and the residuals: of Gx + s, and then of each cell. */
static saddle_status factor(task *job, newton_system *sys) {
    interior_point *ip = sys->ip;
    const interior_pair at = ip->point;
    sys->factor = matrix_new(&job->scratch, sys->cells, sys->cells);
    sys->of_ones = arena_doubles(&job->scratch, sys->cells);
    TRY(task_allocated(job));
    TRY(dense_model_gains(job, &ip->model, ip->set.cells, sys->cells, at.primal + sys->rows,
                          ip->residual));
#pragma omp simd
    for (size_t k = 0; k < sys->pairs; k++) {
        ip->weights[k] = at.dual[k] / at.primal[k];
        ip->residual[k] = ip->relaxation - ip->residual[k] - at.primal[k];
    }
    TRY(dense_model_add_normal(job, &ip->model, ip->set.cells, ip->weights, sys->factor));
    for (size_t k = 0; k < sys->cells; k++) {
        double limit = ip->limits[cell_index(ip->model.lp, ip->set.cells[k])];
        ip->residual[sys->rows + k] = limit - at.level + at.dual[sys->rows + k];
        ip->curvature[k] = matrix_row(sys->factor, k)[k];
        matrix_row(sys->factor, k)[k] += ip->weights[sys->rows + k];
        sys->of_ones[k] = 1;
    }
    TRY(dense_cholesky(job, sys->factor));
    return dense_cholesky_solve(job, sys->factor, sys->of_ones);
}

/* The dual change that goes with a primal one, for the first `count` pairs. */
VECTORISED static void complete_dual(const interior_point *ip, const double *aims,
                                     const double *primal, size_t count, double *dual) {
    const double *values = ip->point.primal;
    const double *weights = ip->weights;
#pragma omp simd
    for (size_t k = 0; k < count; k++) {
        dual[k] = aims[k] / values[k] - weights[k] * primal[k];
    }
}

static saddle_status solve(task *job, const newton_system *sys, const double *aims,
                           interior_pair *move) {
    interior_point *ip = sys->ip;
    const double *x = ip->point.primal + sys->rows;
    double *dx = move->primal + sys->rows;
    complete_dual(ip, aims, ip->residual, sys->rows, ip->spare);
    TRY(dense_model_costs(job, &ip->model, ip->set.cells, sys->cells, ip->spare, dx));
    for (size_t k = 0; k < sys->cells; k++) {
        dx[k] = ip->residual[sys->rows + k] - dx[k] + aims[sys->rows + k] / x[k];
    }
    TRY(dense_cholesky_solve(job, sys->factor, dx));
    move->level = (vector_sum(dx, sys->cells) + vector_sum(x, sys->cells) - 1) /
                  vector_sum(sys->of_ones, sys->cells);
    vector_add_scaled(dx, -move->level, sys->of_ones, sys->cells);
    TRY(dense_model_gains(job, &ip->model, ip->set.cells, sys->cells, dx, ip->spare));
    memcpy(move->primal, ip->residual, sys->rows * sizeof(double));
    vector_add_scaled(move->primal, -1, ip->spare, sys->rows);
    complete_dual(ip, aims, move->primal, sys->pairs, move->dual);
    return task_spend(job, 8 * sys->pairs);
}

/* The longest step, up to 1, that keeps every value positive. */
VECTORISED static double longest_step(const double *values, const double *move, size_t count) {
    double most = 1;
#pragma omp simd reduction(max : most)
    for (size_t k = 0; k < count; k++) {
        double fall = -move[k] / values[k];
        most = fall > most ? fall : most;
    }
    return 1 / most;
}

typedef struct {
    double primal, dual;
} step_lengths;

static step_lengths lengths_of(const newton_system *sys, const interior_pair *move) {
    return (step_lengths){longest_step(sys->ip->point.primal, move->primal, sys->pairs),
                          longest_step(sys->ip->point.dual, move->dual, sys->pairs)};
}

VECTORISED static void find_products(const newton_system *sys, const interior_pair *move,
                                     step_lengths step, double *products) {
    const interior_pair at = sys->ip->point;
    const interior_pair by = *move;
#pragma omp simd
    for (size_t k = 0; k < sys->pairs; k++) {
        products[k] =
            (at.primal[k] + step.primal * by.primal[k]) * (at.dual[k] + step.dual * by.dual[k]);
    }
}

/* Leaves the corrected direction and its aims in the first places, and returns its target μ. */
static saddle_status predict_and_correct(task *job, const newton_system *sys, double *target) {
    interior_point *ip = sys->ip;
    interior_pair *move = &ip->directions[0];
    double *aims = ip->aims[0];
#pragma omp simd
    for (size_t k = 0; k < sys->pairs; k++) {
        aims[k] = -ip->point.primal[k] * ip->point.dual[k];
    }
    TRY(solve(job, sys, aims, move));
    find_products(sys, move, lengths_of(sys, move), ip->spare);
    double mean = newton_mean_product(ip);
    double ratio = vector_sum(ip->spare, sys->pairs) / (double)sys->pairs / mean;
    *target = mean * larger(ratio * ratio, LEAST_CENTRING);
    double centre = *target;
#pragma omp simd
    for (size_t k = 0; k < sys->pairs; k++) {
        ip->trend[k] = move->primal[k] / ip->point.primal[k];
        aims[k] += centre - move->primal[k] * move->dual[k];
    }
    return solve(job, sys, aims, move);
}

/* Pulls towards the target the products that a longer step would leave far from it. */
static saddle_status centre(task *job, const newton_system *sys, double target, size_t from,
                            step_lengths step) {
    interior_point *ip = sys->ip;
    double *aims = ip->aims[1 - from];
    const double *before = ip->aims[from];
    step_lengths longer = {smaller(STEP_GROWTH * step.primal + STEP_INCREMENT, 1),
                           smaller(STEP_GROWTH * step.dual + STEP_INCREMENT, 1)};
    find_products(sys, &ip->directions[from], longer, aims);
    double least = target / PRODUCT_RANGE;
    double most = target * PRODUCT_RANGE;
#pragma omp simd
    for (size_t k = 0; k < sys->pairs; k++) {
        aims[k] = before[k] + larger(larger(smaller(aims[k], most), least) - aims[k], -most);
    }
    return solve(job, sys, aims, &ip->directions[1 - from]);
}

saddle_status newton_step(task *job, interior_point *ip) {
    arena_block *mark = job->scratch.top;
    newton_system sys = {ip, interior_point_rows(ip), .cells = ip->set.cell_count};
    sys.pairs = sys.rows + sys.cells;
    double target = 0;
    TRY(factor(job, &sys));
    TRY(predict_and_correct(job, &sys, &target));
    size_t best = 0;
    step_lengths step = lengths_of(&sys, &ip->directions[best]);
    for (size_t k = 0;
         k < CENTRALITY_CORRECTORS && LEAST_IMPROVEMENT * (step.primal + step.dual) < 2; k++) {
        TRY(centre(job, &sys, target, best, step));
        step_lengths longer = lengths_of(&sys, &ip->directions[1 - best]);
        if (!(longer.primal + longer.dual >= LEAST_IMPROVEMENT * (step.primal + step.dual))) {
            break;
        }
        best = 1 - best;
        step = longer;
    }
    vector_add_scaled(ip->point.primal, STEP_SHARE * step.primal, ip->directions[best].primal,
                      sys.pairs);
    vector_add_scaled(ip->point.dual, STEP_SHARE * step.dual, ip->directions[best].dual, sys.pairs);
    ip->point.level += STEP_SHARE * step.dual * ip->directions[best].level;
    for (size_t k = 0; k < sys.cells; k++) {
        ip->set.cells[k].probability = ip->point.primal[sys.rows + k];
    }
    arena_rewind(&job->scratch, mark);
    return isfinite(newton_mean_product(ip)) ? SADDLE_OK : OUTCOME_GAVE_UP;
}
