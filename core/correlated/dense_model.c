#include "core/correlated/dense_model.h"

#include "core/base/random.h"
#include "core/linalg/blas.h"
#include "core/linalg/dense.h"
#include "core/linalg/vector.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    SAMPLES = 255
};

/* In units. A larger prize would dwarf the first steps, and is pursued in much the same way. A
 * penalty does no such harm, as long as its square is finite. */
static const double LARGEST_ENTRY = 1e4;
static const double LEAST_ENTRY = -1e14;

static int compare_doubles(const void *left, const void *right) {
    double x = *(const double *)left;
    double y = *(const double *)right;
    return (x > y) - (x < y);
}

/* Divides by the typical gap between two entries of a row, which it returns. That is about the
 * median, but is taken from the smallest eighth, since most gaps may be penalties. */
static double normalise(matrix m) {
    random_stream stream = {0};
    double gaps[SAMPLES] = {1 / unit_scale(vector_magnitude(m.cells, m.rows * m.columns))};
    size_t count = 0;
    for (size_t k = 0; k < SAMPLES; k++) {
        const double *row = matrix_row(m, random_below(&stream, m.rows));
        double first = row[random_below(&stream, m.columns)];
        double gap = fabs(first - row[random_below(&stream, m.columns)]);
        if (gap > 0) {
            gaps[count++] = gap;
        }
    }
    qsort(gaps, count, sizeof(double), compare_doubles);
    double unit = 4 * gaps[count / 8];
    for (size_t k = 0; k < m.rows * m.columns; k++) {
        m.cells[k] = larger(smaller(m.cells[k] / unit, LARGEST_ENTRY), LEAST_ENTRY);
    }
    return unit;
}

/* Less, for each reply, the payoff nearest to 0. */
static void copy_payoffs(const payoff_view *who, matrix table) {
    for (size_t reply = 0; reply < table.rows; reply++) {
        double *row = matrix_row(table, reply);
        double centre = INFINITY;
        for (size_t action = 0; action < table.columns; action++) {
            row[action] = scaled_payoff(who, action, reply);
            centre = fabs(row[action]) < fabs(centre) ? row[action] : centre;
        }
        for (size_t action = 0; action < table.columns; action++) {
            row[action] -= centre;
        }
    }
}

saddle_status dense_model_new(task *job, const incentive_lp *lp, dense_model *model) {
    size_t cells = incentive_lp_cells(lp);
    *model = (dense_model){
        lp, .objective = matrix_new(&job->scratch, lp->objective.rows, lp->objective.columns)};
    for (size_t player = 0; player < 2; player++) {
        size_t actions = lp->players[player].actions;
        model->first_row[player + 1] = model->first_row[player] + actions * actions;
        model->payoffs[player] =
            matrix_new(&job->scratch, lp->players[1 - player].actions, actions);
        TRY(task_allocated(job));
        copy_payoffs(&lp->players[player], model->payoffs[player]);
        model->payoff_units[player] = normalise(model->payoffs[player]);
        TRY(task_spend(job, 8 * cells));
    }
    memcpy(model->objective.cells, lp->objective.cells, cells * sizeof(double));
    model->objective_unit = normalise(model->objective);
    return SADDLE_OK;
}

deviation dense_model_deviation(const dense_model *model, size_t row, double price) {
    size_t player = row >= model->first_row[1];
    size_t actions = model->payoffs[player].columns;
    row -= model->first_row[player];
    return (deviation){player, row / actions, row % actions,
                       price * model->objective_unit / model->payoff_units[player]};
}

double dense_model_deterrent(const dense_model *model, size_t row) {
    deviation d = dense_model_deviation(model, row, 0);
    matrix table = model->payoffs[d.player];
    double most = 0;
    for (size_t reply = 0; reply < table.rows; reply++) {
        most =
            larger(most, matrix_row(table, reply)[d.advice] - matrix_row(table, reply)[d.action]);
    }
    return most;
}

static const double *payoffs_in(const dense_model *model, size_t player, saddle_cell cell) {
    return matrix_row(model->payoffs[player], cell_action(cell, 1 - player));
}

VECTORISED static double dot_gains(const double *y, const double *payoffs, double obedient,
                                   size_t count) {
    double sum = 0;
#pragma omp simd reduction(+ : sum) simdlen(8)
    for (size_t k = 0; k < count; k++) {
        sum += y[k] * (payoffs[k] - obedient);
    }
    return sum;
}

saddle_status dense_model_gains(task *job, const dense_model *model, const saddle_cell *cells,
                                size_t count, const double *x, double *gains) {
    memset(gains, 0, model->first_row[2] * sizeof(double));
    for (size_t player = 0; player < 2; player++) {
        size_t actions = model->payoffs[player].columns;
        for (size_t k = 0; k < count; k++) {
            size_t advice = cell_action(cells[k], player);
            const double *payoffs = payoffs_in(model, player, cells[k]);
            incentives_add_gains(gains + dense_model_first_row(model, player, advice), x[k], 1,
                                 payoffs, advice, actions);
        }
        TRY(task_spend(job, count * actions));
    }
    return SADDLE_OK;
}

saddle_status dense_model_costs(task *job, const dense_model *model, const saddle_cell *cells,
                                size_t count, const double *y, double *costs) {
    memset(costs, 0, count * sizeof(double));
    for (size_t player = 0; player < 2; player++) {
        size_t actions = model->payoffs[player].columns;
        for (size_t k = 0; k < count; k++) {
            size_t advice = cell_action(cells[k], player);
            const double *payoffs = payoffs_in(model, player, cells[k]);
            costs[k] += dot_gains(y + dense_model_first_row(model, player, advice), payoffs,
                                  payoffs[advice], actions);
        }
        TRY(task_spend(job, count * actions));
    }
    return SADDLE_OK;
}

/* With each advice's own price set to minus the sum of the others, Gᵀy is a matrix product. */
saddle_status dense_model_limits(task *job, const dense_model *model, const double *y,
                                 double *limits) {
    int rows = (int)model->objective.rows;
    int columns = (int)model->objective.columns;
    arena_block *mark = job->scratch.top;
    double *prices = arena_doubles(&job->scratch, model->first_row[2]);
    TRY(task_allocated(job));
    memcpy(prices, y, model->first_row[2] * sizeof(double));
    for (size_t player = 0; player < 2; player++) {
        size_t actions = model->payoffs[player].columns;
        for (size_t advice = 0; advice < actions; advice++) {
            double *row = prices + dense_model_first_row(model, player, advice);
            row[advice] = 0;
            row[advice] = -vector_sum(row, actions);
        }
    }
    size_t cells = incentive_lp_cells(model->lp);
    memcpy(limits, model->objective.cells, cells * sizeof(double));
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, rows, columns, rows, -1, prices, rows,
                model->payoffs[0].cells, rows, 1, limits, columns);
    TRY(task_spend(job, cells * (size_t)rows / DENSE_PRODUCTS_PER_WORK));
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, rows, columns, columns, -1,
                model->payoffs[1].cells, columns, prices + model->first_row[1], columns, 1, limits,
                columns);
    arena_rewind(&job->scratch, mark);
    return task_spend(job, cells * (size_t)columns / DENSE_PRODUCTS_PER_WORK);
}

typedef struct {
    const dense_model *model;
    const double *weights;
    matrix normal;
} normal_sum;

/* The rows of one advice touch only its own cells, so each adds one small dense block. */
static saddle_status add_block(task *job, const advice_group *group, void *context) {
    const normal_sum *sum = context;
    size_t actions = sum->model->payoffs[group->player].columns;
    size_t count = group->count;
    double *roots = arena_doubles(&job->scratch, actions + count * (actions + count));
    TRY(task_allocated(job));
    matrix gains = {count, actions, roots + actions};
    matrix block = {count, count, gains.cells + count * actions};
    const double *weights =
        sum->weights + dense_model_first_row(sum->model, group->player, group->advice);
#pragma omp simd
    for (size_t action = 0; action < actions; action++) {
        roots[action] = sqrt(weights[action]);
    }
    for (size_t k = 0; k < count; k++) {
        const double *payoffs = payoffs_in(sum->model, group->player, group->cells[k]);
        double obedient = payoffs[group->advice];
#pragma omp simd
        for (size_t action = 0; action < actions; action++) {
            matrix_row(gains, k)[action] = roots[action] * (payoffs[action] - obedient);
        }
    }
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, (int)count, (int)count, (int)actions, 1,
                gains.cells, (int)actions, gains.cells, (int)actions, 0, block.cells, (int)count);
    for (size_t k = 0; k < count; k++) {
        double *row = matrix_row(sum->normal, group->positions[k]);
        for (size_t l = k; l < count; l++) {
            row[group->positions[l]] += matrix_row(block, k)[l];
        }
    }
    return task_spend(job,
                      count * (2 * actions + count + count * actions / DENSE_PRODUCTS_PER_WORK));
}

saddle_status dense_model_add_normal(task *job, const dense_model *model, const saddle_cell *cells,
                                     const double *weights, matrix normal) {
    normal_sum sum = {model, weights, normal};
    return incentives_visit(job, model->lp, cells, normal.rows, add_block, &sum);
}
