#include "core/approx/preconditioner.h"

#include "core/linalg/dense.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* Share of each diagonal entry that is added to it. It damps the directions, such as u + c with
 * v − c, that nothing else holds. Any more would leave a dual residual too large to certify. */
static const double RIDGE = DBL_EPSILON;

static const size_t NONE = SIZE_MAX;

saddle_status preconditioner_init(task *job, const relaxation *lp, preconditioner *inverse) {
    const centred_game *game = lp->game;
    arena *memory = &job->scratch;
    size_t short_count = size_min(game->rows, game->columns);
    size_t order = 2 * short_count + 1;
    *inverse = (preconditioner){
        .lp = lp,
        .blocks = arena_alloc(memory, game->lines, sizeof(line_block)),
        .short_end = game->rows > game->columns,
        .short_count = short_count,
        .ranking = arena_alloc(memory, short_count, sizeof(ranked_line)),
        .position = arena_indices(memory, game->lines),
        .coupled = arena_indices(memory, lp->capacity),
        .first_cut = arena_indices(memory, game->lines),
        .next_cut = arena_indices(memory, lp->capacity),
        .schur = matrix_new(memory, order, order),
        .reduced = arena_doubles(memory, order),
    };
    return task_allocated(job);
}

static const double *cut_weights(const preconditioner *inverse) {
    return inverse->weights + inverse->lp->game->lines;
}

/* The variance is summed about the mean, since a difference of sums would cancel. */
static void build_blocks(preconditioner *inverse) {
    const relaxation *lp = inverse->lp;
    const double *weights = cut_weights(inverse);
    memset(inverse->blocks, 0, lp->game->lines * sizeof(line_block));
    for (size_t c = 0; c < lp->count; c++) {
        for (size_t end = 0; end < 2; end++) {
            line_block *block = inverse->blocks + lp->cuts[c].line[end];
            block->total += weights[c];
            block->mean += weights[c] * lp->cuts[c].payoff[end];
        }
    }
    for (size_t k = 0; k < lp->game->lines; k++) {
        line_block *block = inverse->blocks + k;
        block->ridge = RIDGE * block->total;
        block->total += block->ridge;
        block->mean /= block->total;
        block->variance = inverse->weights[k] + block->ridge * (1 + block->mean * block->mean);
    }
    for (size_t c = 0; c < lp->count; c++) {
        for (size_t end = 0; end < 2; end++) {
            line_block *block = inverse->blocks + lp->cuts[c].line[end];
            double deviation = lp->cuts[c].payoff[end] - block->mean;
            block->variance += weights[c] * deviation * deviation;
        }
    }
}

/* Overwrites a line's two entries with the block's inverse times them. */
static void solve_block(const line_block *block, double pair[2]) {
    pair[0] = (pair[0] + block->mean * pair[1]) / block->variance;
    pair[1] = pair[1] / block->total + block->mean * pair[0];
}

static int heavier_first(const void *left, const void *right) {
    const ranked_line *x = left;
    const ranked_line *y = right;
    int by_weight = (x->weight < y->weight) - (x->weight > y->weight);
    return by_weight ? by_weight : (x->line > y->line) - (x->line < y->line);
}

static void choose_core(preconditioner *inverse) {
    const centred_game *game = inverse->lp->game;
    for (size_t k = 0; k < inverse->short_count; k++) {
        size_t line = inverse->short_end * game->rows + k;
        inverse->ranking[k] = (ranked_line){inverse->blocks[line].total, line};
    }
    if (inverse->core_count < inverse->short_count) {
        qsort(inverse->ranking, inverse->short_count, sizeof(ranked_line), heavier_first);
    }
    for (size_t k = 0; k < game->lines; k++) {
        inverse->position[k] = inverse->first_cut[k] = NONE;
    }
    for (size_t k = 0; k < inverse->core_count; k++) {
        inverse->position[inverse->ranking[k].line] = factor_index(k);
    }
    inverse->schur.rows = inverse->schur.columns = 2 * inverse->core_count + 1;
}

static size_t core_position(const preconditioner *inverse, const cut *c) {
    return inverse->position[c->line[inverse->short_end]];
}

/* Returns the weight of the other cuts. */
static double list_coupled_cuts(preconditioner *inverse) {
    const relaxation *lp = inverse->lp;
    double loose_weight = 0;
    inverse->coupled_count = 0;
    for (size_t c = 0; c < lp->count; c++) {
        if (core_position(inverse, lp->cuts + c) == NONE) {
            loose_weight += cut_weights(inverse)[c];
            continue;
        }
        size_t line = lp->cuts[c].line[1 - inverse->short_end];
        inverse->coupled[inverse->coupled_count++] = c;
        inverse->next_cut[c] = inverse->first_cut[line];
        inverse->first_cut[line] = c;
    }
    return loose_weight;
}

/* Adds weight · (e's payoff, −1)(f's payoff, −1)ᵀ, unless it lies below the diagonal. */
static void add_coupling(preconditioner *inverse, const cut *e, const cut *f, double weight) {
    size_t row = core_position(inverse, e);
    size_t column = core_position(inverse, f);
    if (row <= column) {
        double *upper = matrix_row(inverse->schur, row) + column;
        double *lower = upper + inverse->schur.columns;
        double across = f->payoff[inverse->short_end];
        double down = weight * e->payoff[inverse->short_end];
        upper[0] += down * across;
        upper[1] -= down;
        lower[0] -= weight * across;
        lower[1] += weight;
    }
}

/* Adds what a line's cuts leave once its block is eliminated. Returns how many pairs they form. */
static size_t eliminate_line(preconditioner *inverse, size_t line) {
    const cut *cuts = inverse->lp->cuts;
    const double *weights = cut_weights(inverse);
    size_t own = 1 - inverse->short_end;
    size_t last = inverse->schur.rows - 1;
    size_t degree = 0;
    for (size_t e = inverse->first_cut[line]; e != NONE; e = inverse->next_cut[e]) {
        double pair[2] = {weights[e] * cuts[e].payoff[own], -weights[e]};
        solve_block(inverse->blocks + line, pair);
        double with_t = 0;
        for (size_t f = inverse->first_cut[line]; f != NONE; f = inverse->next_cut[f]) {
            double through_line = weights[f] * (cuts[f].payoff[own] * pair[0] - pair[1]);
            double weight = (e == f ? weights[e] : 0) - through_line;
            add_coupling(inverse, cuts + e, cuts + f, weight);
            with_t += weight * cuts[f].sign;
        }
        size_t row = core_position(inverse, cuts + e);
        matrix_row(inverse->schur, row)[last] -= with_t * cuts[e].payoff[inverse->short_end];
        matrix_row(inverse->schur, row + 1)[last] += with_t;
        matrix_row(inverse->schur, last)[last] += with_t * cuts[e].sign;
        degree++;
    }
    return degree * degree;
}

saddle_status preconditioner_build(task *job, preconditioner *inverse, const double *weights) {
    inverse->weights = weights;
    build_blocks(inverse);
    choose_core(inverse);
    size_t last = inverse->schur.rows - 1;
    for (size_t k = 0; k < last; k++) {
        size_t line = inverse->ranking[k / 2].line;
        double *row = matrix_row(inverse->schur, k);
        memset(row + k, 0, (last + 1 - k) * sizeof(double));
        row[k] = inverse->blocks[line].ridge + (k % 2 == 0 ? weights[line] : 0);
        TRY(task_spend(job, last - k));
    }
    matrix_row(inverse->schur, last)[last] = list_coupled_cuts(inverse);
    for (size_t k = 0; k < inverse->lp->game->lines; k++) {
        TRY(task_spend(job, 4 * eliminate_line(inverse, k)));
    }
    return dense_cholesky(job, inverse->schur);
}

/* Solves each block alone. What that gives for the core is never used. */
static void solve_blocks(const preconditioner *inverse, double *x) {
    for (size_t k = 0; k < inverse->lp->game->lines; k++) {
        solve_block(inverse->blocks + k, x + factor_index(k));
    }
}

/* Subtracts from the dense system's right side the pull of the longer side at x. */
static void pull_on_core(preconditioner *inverse, const double *x) {
    size_t end = inverse->short_end;
    double *t = inverse->reduced + inverse->schur.rows - 1;
    for (size_t k = 0; k < inverse->coupled_count; k++) {
        const cut *c = inverse->lp->cuts + inverse->coupled[k];
        const double *pair = x + factor_index(c->line[1 - end]);
        double force =
            cut_weights(inverse)[inverse->coupled[k]] * (c->payoff[1 - end] * pair[0] - pair[1]);
        double *core = inverse->reduced + core_position(inverse, c);
        core[0] -= force * c->payoff[end];
        core[1] += force;
        *t += force * c->sign;
    }
}

/* Subtracts from the longer side's entries of b the pull of the core and t. */
static void pull_from_core(const preconditioner *inverse, double *b) {
    size_t end = inverse->short_end;
    double t = inverse->reduced[inverse->schur.rows - 1];
    for (size_t k = 0; k < inverse->coupled_count; k++) {
        const cut *c = inverse->lp->cuts + inverse->coupled[k];
        const double *core = inverse->reduced + core_position(inverse, c);
        double force = cut_weights(inverse)[inverse->coupled[k]] *
                       (c->payoff[end] * core[0] - core[1] - c->sign * t);
        double *pair = b + factor_index(c->line[1 - end]);
        pair[0] -= force * c->payoff[1 - end];
        pair[1] += force;
    }
}

saddle_status preconditioner_apply(task *job, preconditioner *inverse, const double *b, double *x) {
    size_t unknowns = inverse->lp->unknowns;
    size_t last = inverse->schur.rows - 1;
    for (size_t k = 0; k < last; k++) {
        inverse->reduced[k] = b[factor_index(inverse->ranking[k / 2].line) + k % 2];
    }
    inverse->reduced[last] = b[unknowns - 1];
    memcpy(x, b, unknowns * sizeof(double));
    solve_blocks(inverse, x);
    pull_on_core(inverse, x);
    TRY(dense_cholesky_solve(job, inverse->schur, inverse->reduced));
    memcpy(x, b, unknowns * sizeof(double));
    pull_from_core(inverse, x);
    solve_blocks(inverse, x);
    for (size_t k = 0; k < last; k++) {
        x[factor_index(inverse->ranking[k / 2].line) + k % 2] = inverse->reduced[k];
    }
    x[unknowns - 1] = inverse->reduced[last];
    return SADDLE_OK;
}
