/* The player with fewer actions is cast as the minimising column player of a matrix M. With
 * N = [M, −1] and e = (1, …, 1, 0), the central path is
 *
 *     N (q, v) + s = 0,   Mᵀp − w − z = 0,   Σp = Σq = 1,   p∘s = q∘z = μ.
 *
 * Eliminating dp, ds and dz from Newton's equations leaves NᵀDN + diag(z/q) with D = diag(p/s):
 * one Gram matrix and one Cholesky factor of the smaller order for each step. */
#include "core/zerosum/interior_point.h"

#include "core/linalg/dense.h"
#include "core/linalg/tolerances.h"
#include "core/linalg/vector.h"

#include <math.h>
#include <string.h>

/* By this gap nearly every action has shown its side, and pivots settle the rest more cheaply. */
static const double DECIDING_GAP = 1e-8;

enum {
    MOST_STEPS = 60,
    GRAM_BAND = 256
};

/* Weights and slacks are (p, s) for ROWS and (q, z) for COLUMNS, and q is followed by v. */
typedef struct {
    double *weight[2], *slack[2];
    double w;
} point;

typedef struct {
    int side_of[2];     /* the scaled LP's side that plays each role here */
    size_t count[2];    /* of actions */
    size_t *actions[2]; /* their indices in the scaled LP */
    matrix bordered;    /* N */
    matrix normal, band;
    point at, step;
    double *residual[2]; /* of the two linear equations; COLUMNS ends with that of Σp */
    double *target[2];   /* the change asked of p∘s and of q∘z */
    double *solved_sum;  /* normal⁻¹ e */
} interior;

static saddle_status allocate(task *job, const scaled_lp *c, strategy_pair guess, interior *ip) {
    size_t *listed[2];
    size_t count[2] = {0, 0};
    for (int side = ROWS; side <= COLUMNS; side++) {
        listed[side] = arena_indices(&job->scratch, c->actions[side]);
        TRY(task_allocated(job));
        count[side] = vector_support(guess.of[side], c->actions[side], listed[side]);
    }
    for (int role = ROWS; role <= COLUMNS; role++) {
        int side = count[ROWS] >= count[COLUMNS] ? role : !role;
        ip->side_of[role] = side;
        ip->count[role] = count[side];
        ip->actions[role] = listed[side];
        double **vectors[] = {&ip->at.weight[role],  &ip->at.slack[role], &ip->step.weight[role],
                              &ip->step.slack[role], &ip->residual[role], &ip->target[role]};
        for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++) {
            *vectors[k] = arena_doubles(&job->scratch, count[side] + 1);
        }
    }
    size_t order = ip->count[COLUMNS] + 1;
    ip->bordered = matrix_new(&job->scratch, ip->count[ROWS], order);
    ip->normal = matrix_new(&job->scratch, order, order);
    ip->band = matrix_new(&job->scratch, size_min(GRAM_BAND, ip->count[ROWS]), order);
    ip->solved_sum = arena_doubles(&job->scratch, order);
    return task_allocated(job);
}

static saddle_status copy_payoffs(task *job, const scaled_lp *c, interior *ip) {
    bool swapped = ip->side_of[ROWS] != ROWS;
    for (size_t i = 0; i < ip->count[ROWS]; i++) {
        double *row = matrix_row(ip->bordered, i);
        size_t own = ip->actions[ROWS][i];
        for (size_t j = 0; j < ip->count[COLUMNS]; j++) {
            size_t other = ip->actions[COLUMNS][j];
            row[j] = scaled_lp_clip(swapped ? matrix_row(c->program, other)[own]
                                            : -matrix_row(c->program, own)[other]);
        }
        row[ip->count[COLUMNS]] = -1;
        TRY(task_spend(job, 4 * ip->count[COLUMNS]));
    }
    return SADDLE_OK;
}

static saddle_status find_residuals(task *job, interior *ip) {
    const point *at = &ip->at;
    size_t n = ip->count[COLUMNS];
    TRY(dense_multiply(job, ip->bordered, at->weight[COLUMNS], ip->residual[ROWS]));
    vector_add_scaled(ip->residual[ROWS], 1, at->slack[ROWS], ip->count[ROWS]);
    TRY(dense_multiply_transposed(job, ip->bordered, at->weight[ROWS], ip->residual[COLUMNS]));
    for (size_t j = 0; j < n; j++) {
        ip->residual[COLUMNS][j] -= at->w + at->slack[COLUMNS][j];
    }
    ip->residual[COLUMNS][n] += 1;
    return SADDLE_OK;
}

/* Uniform play, with v and w far enough apart that the point is feasible and well inside. */
static saddle_status start(task *job, interior *ip) {
    point *at = &ip->at;
    for (int role = ROWS; role <= COLUMNS; role++) {
        for (size_t k = 0; k < ip->count[role]; k++) {
            at->weight[role][k] = 1 / (double)ip->count[role];
        }
    }
    TRY(find_residuals(job, ip));
    double low[2];
    double high[2];
    for (int role = ROWS; role <= COLUMNS; role++) {
        vector_range(ip->residual[role], ip->count[role], low + role, high + role);
    }
    double margin = larger(high[ROWS] - low[COLUMNS], DECIDING_GAP);
    double v = high[ROWS] + margin;
    at->weight[COLUMNS][ip->count[COLUMNS]] = v;
    at->w = low[COLUMNS] - margin;
    for (size_t i = 0; i < ip->count[ROWS]; i++) {
        at->slack[ROWS][i] = v - ip->residual[ROWS][i];
    }
    for (size_t j = 0; j < ip->count[COLUMNS]; j++) {
        at->slack[COLUMNS][j] = ip->residual[COLUMNS][j] - at->w;
    }
    return SADDLE_OK;
}

static saddle_status factor_normal_matrix(task *job, interior *ip) {
    const point *at = &ip->at;
    size_t n = ip->count[COLUMNS];
    /* Adding a multiple of eeᵀ changes only dw, and keeps the matrix definite near the optimum. */
    double sum_weight = 0;
    for (size_t i = 0; i < ip->count[ROWS]; i++) {
        sum_weight += at->weight[ROWS][i] / at->slack[ROWS][i] / (double)n;
    }
    for (size_t j = 0; j <= n; j++) {
        double *row = matrix_row(ip->normal, j);
        for (size_t k = j; k < n; k++) {
            row[k] = sum_weight;
        }
        row[n] = 0;
        row[j] += j < n ? at->slack[COLUMNS][j] / at->weight[COLUMNS][j] : 0;
        ip->solved_sum[j] = j < n;
    }
    for (size_t top = 0; top < ip->count[ROWS]; top += ip->band.rows) {
        matrix band = {size_min(ip->band.rows, ip->count[ROWS] - top), n + 1, ip->band.cells};
        memset(band.cells, 0, band.rows * band.columns * sizeof(double));
        for (size_t i = top; i < top + band.rows; i++) {
            vector_add_scaled(matrix_row(band, i - top),
                              sqrt(at->weight[ROWS][i] / at->slack[ROWS][i]),
                              matrix_row(ip->bordered, i), n + 1);
        }
        TRY(dense_add_gram(job, ip->normal, 1, band));
    }
    TRY(dense_cholesky(job, ip->normal));
    return dense_cholesky_solve(job, ip->normal, ip->solved_sum);
}

/* Newton's step towards the targets. It keeps Σq as it is. */
static saddle_status find_step(task *job, interior *ip) {
    const point *at = &ip->at;
    size_t m = ip->count[ROWS];
    size_t n = ip->count[COLUMNS];
    const double *p = at->weight[ROWS];
    const double *q = at->weight[COLUMNS];
    double *dp = ip->step.weight[ROWS];
    double *dq = ip->step.weight[COLUMNS];
    double *ds = ip->step.slack[ROWS];
    for (size_t i = 0; i < m; i++) {
        dp[i] = -(p[i] * ip->residual[ROWS][i] + ip->target[ROWS][i]) / at->slack[ROWS][i];
    }
    TRY(dense_multiply_transposed(job, ip->bordered, dp, dq));
    for (size_t j = 0; j <= n; j++) {
        dq[j] += (j < n ? ip->target[COLUMNS][j] / q[j] : 0) - ip->residual[COLUMNS][j];
    }
    TRY(dense_cholesky_solve(job, ip->normal, dq));
    ip->step.w = -vector_sum(dq, n) / vector_sum(ip->solved_sum, n);
    vector_add_scaled(dq, ip->step.w, ip->solved_sum, n + 1);
    TRY(dense_multiply(job, ip->bordered, dq, ds));
    for (size_t i = 0; i < m; i++) {
        ds[i] = -ds[i] - ip->residual[ROWS][i];
        dp[i] = (ip->target[ROWS][i] - p[i] * ds[i]) / at->slack[ROWS][i];
    }
    for (size_t j = 0; j < n; j++) {
        ip->step.slack[COLUMNS][j] =
            (ip->target[COLUMNS][j] - at->slack[COLUMNS][j] * dq[j]) / q[j];
    }
    return SADDLE_OK;
}

/* Each player's weights move together with the opponent's slacks, by a length of their own. */
static void find_lengths(const interior *ip, double share, double length[2]) {
    for (int role = ROWS; role <= COLUMNS; role++) {
        double fall = share;
        for (size_t k = 0; k < ip->count[role]; k++) {
            fall = larger(fall, -ip->step.weight[role][k] / ip->at.weight[role][k]);
        }
        for (size_t k = 0; k < ip->count[!role]; k++) {
            fall = larger(fall, -ip->step.slack[!role][k] / ip->at.slack[!role][k]);
        }
        length[role] = share / fall;
    }
}

/* pᵀs + qᵀz after a step of the given lengths. */
static double gap_after(const interior *ip, const double length[2]) {
    double gap = 0;
    for (int role = ROWS; role <= COLUMNS; role++) {
        for (size_t k = 0; k < ip->count[role]; k++) {
            gap += (ip->at.weight[role][k] + length[role] * ip->step.weight[role][k]) *
                   (ip->at.slack[role][k] + length[!role] * ip->step.slack[role][k]);
        }
    }
    return gap;
}

/* Aims every product at `mu`, allowing for this share of the last step's second-order term. */
static void aim(interior *ip, double mu, double curvature) {
    for (int role = ROWS; role <= COLUMNS; role++) {
        for (size_t k = 0; k < ip->count[role]; k++) {
            ip->target[role][k] = mu - ip->at.weight[role][k] * ip->at.slack[role][k] -
                                  curvature * ip->step.weight[role][k] * ip->step.slack[role][k];
        }
    }
}

/* Leaves the point where it is, and `gap` not finite, if rounding has spoiled the step. */
static saddle_status advance(task *job, interior *ip, double *gap) {
    double length[2];
    TRY(find_residuals(job, ip));
    TRY(factor_normal_matrix(job, ip));
    aim(ip, 0, 0);
    TRY(find_step(job, ip));
    find_lengths(ip, 1, length);
    double centring = pow(gap_after(ip, length) / *gap, 3);
    aim(ip, centring * *gap / (double)(ip->count[ROWS] + ip->count[COLUMNS]), 1);
    TRY(find_step(job, ip));
    find_lengths(ip, TO_BOUNDARY, length);
    *gap = gap_after(ip, length);
    if (!isfinite(*gap)) {
        return SADDLE_OK;
    }
    for (int role = ROWS; role <= COLUMNS; role++) {
        size_t count = ip->count[role];
        vector_add_scaled(ip->at.weight[role], length[role], ip->step.weight[role], count + 1);
        vector_add_scaled(ip->at.slack[role], length[!role], ip->step.slack[role], count);
    }
    ip->at.w += length[ROWS] * ip->step.w;
    return SADDLE_OK;
}

saddle_status interior_point_supports(task *job, const scaled_lp *c, strategy_pair guess) {
    arena_block *mark = job->scratch.top;
    interior ip = {0};
    TRY(allocate(job, c, guess, &ip));
    TRY(copy_payoffs(job, c, &ip));
    TRY(start(job, &ip));
    double gap = gap_after(&ip, (double[]){0, 0});
    int steps = 0;
    for (; gap > DECIDING_GAP && isfinite(gap) && steps < MOST_STEPS; steps++) {
        saddle_status status = advance(job, &ip, &gap);
        if (status == OUTCOME_GAVE_UP) {
            break; /* the last point is still a guess worth having */
        }
        TRY(status);
    }
    for (int role = ROWS; role <= COLUMNS; role++) {
        size_t heaviest = vector_argmax(ip.at.weight[role], ip.count[role]);
        for (size_t k = 0; k < ip.count[role]; k++) {
            double weight = ip.at.weight[role][k];
            bool stays = weight > ip.at.slack[role][k] || k == heaviest;
            guess.of[ip.side_of[role]][ip.actions[role][k]] = stays ? weight : 0;
        }
    }
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}
