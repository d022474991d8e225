/* Algorithms 1 and 2 of Pi, Heyman and Gupta, in floating point. Each test stops at its first
 * exception, so that a game is read about once. */
#include "core/classify/classify.h"

#include "core/classify/cross.h"
#include "core/classify/fit.h"
#include "core/linalg/vector.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Sixteen payoffs shrunk by this can be added without overflow. */
static const double OVERFLOW_SHRINK = 0x1p-4;
/* The rounding of γ itself, and of the product with it. */
static const double GAMMA_ROUNDING = 2 * DBL_EPSILON;

enum {
    /* A γ beyond 2 to this power is split between A and B, so that both weights are doubles. */
    WIDEST_GAMMA_EXPONENT = 900,
    /* Only ties broken by rounding make best responses take more than one turn to settle. */
    BEST_RESPONSE_TURNS = 8
};

/* The constants that A + B could equal, and the least and greatest sums seen. */
typedef struct {
    double floor, ceiling;
    double least, most;
} sum_range;

/* Returns 0, or NaN if a sum is not finite. */
VECTORISED static double narrow_sums(const cross_frame *frame, size_t i, double tolerance,
                                     sum_range *range) {
    const double *a = matrix_row(frame->payoffs[0], i);
    const double *b = matrix_row(frame->payoffs[1], i);
    double rounding = frame->rounding;
    double floor = range->floor;
    double ceiling = range->ceiling;
    double least = range->least;
    double most = range->most;
    double poison = 0;
#pragma omp simd reduction(max : floor, most) reduction(min : ceiling, least) reduction(+ : poison)
    for (size_t j = 0; j < frame->payoffs[0].columns; j++) {
        double sum = a[j] + b[j];
        double allowed = rounding * fabs(a[j]) + rounding * fabs(b[j]) + tolerance;
        floor = larger(floor, sum - allowed);
        ceiling = smaller(ceiling, sum + allowed);
        least = smaller(least, sum);
        most = larger(most, sum);
        poison += 0 * sum;
    }
    *range = (sum_range){floor, ceiling, least, most};
    return poison;
}

static saddle_status test_constant_sum(task *job, const cross_frame *frame,
                                       saddle_classification *found) {
    matrix a = frame->payoffs[0];
    sum_range range = {-HUGE_VAL, HUGE_VAL, HUGE_VAL, -HUGE_VAL};
    for (size_t i = 0; i < a.rows; i++) {
        if (narrow_sums(frame, i, job->settings.tolerance, &range) != 0 ||
            !(range.floor <= range.ceiling)) {
            return SADDLE_OK;
        }
        TRY(task_spend(job, 2 * a.columns));
    }
    size_t corner = frame->row * a.columns + frame->column;
    double constant = a.cells[corner] + frame->payoffs[1].cells[corner];
    bool zero = range.floor <= 0 && range.ceiling >= 0;
    constant = zero ? 0 : smaller(larger(constant, range.floor), range.ceiling);
    found->kind = zero ? SADDLE_ZERO_SUM : SADDLE_CONSTANT_SUM;
    found->zero_sum_equivalent = true;
    found->gamma = 1;
    found->residual = larger(range.most - constant, constant - range.least);
    for (size_t j = 0; j < a.columns; j++) {
        found->u[j] = constant;
    }
    return SADDLE_OK;
}

/* With M = A + γB: u is M's reference row, and vᵢ = Mᵢc − Mᵣc. */
static void accept_blend(const cross_frame *frame, cross_blend blend, double residual,
                         saddle_classification *found) {
    matrix a = frame->payoffs[0];
    matrix b = frame->payoffs[1];
    long double gamma = (long double)blend.weights[1] / blend.weights[0];
    const double *a_row = matrix_row(a, frame->row);
    const double *b_row = matrix_row(b, frame->row);
    size_t c = frame->column;
    for (size_t j = 0; j < a.columns; j++) {
        found->u[j] = (double)(a_row[j] + gamma * b_row[j]);
    }
    for (size_t i = 0; i < a.rows; i++) {
        found->v[i] = (double)(((long double)matrix_row(a, i)[c] - a_row[c]) +
                               gamma * ((long double)matrix_row(b, i)[c] - b_row[c]));
    }
    found->zero_sum_equivalent = true;
    found->gamma = gamma >= DBL_MIN && gamma <= DBL_MAX ? (double)gamma : NAN;
    found->residual = residual / blend.weights[0] / frame->shrink;
}

static bool is_clear(const cross_cell *cell, size_t side) {
    return fabs(cell->value[side]) > cell->noise[side];
}

static void add_witness(const cross_frame *frame, const cross_cell *cell,
                        saddle_classification *found) {
    /* Ascending indices read best; each swap changes the sign. */
    double sign = (cell->row < frame->row) == (cell->column < frame->column) ? 1 : -1;
    found->witness[found->witness_count++] = (saddle_witness){
        .rows = {size_min(frame->row, cell->row), size_max(frame->row, cell->row)},
        .columns = {size_min(frame->column, cell->column), size_max(frame->column, cell->column)},
        .a = is_clear(cell, 0) ? sign * cell->value[0] / frame->shrink : 0,
        .b = is_clear(cell, 1) ? sign * cell->value[1] / frame->shrink : 0,
    };
}

/* One player has a dominant action, so alternating best responses reach an equilibrium. */
static void find_pure_equilibrium(const cross_frame *frame, size_t cell[2]) {
    matrix b = frame->payoffs[1];
    size_t row = frame->row;
    size_t column = frame->column;
    bool moved = true;
    for (int turn = 0; moved && turn < BEST_RESPONSE_TURNS; turn++) {
        row = matrix_best_row(frame->payoffs[0], column, row);
        size_t reply = vector_argmax(matrix_row(b, row), b.columns);
        moved = matrix_row(b, row)[reply] > matrix_row(b, row)[column];
        column = moved ? reply : column;
    }
    cell[0] = row;
    cell[1] = column;
}

static void accept_separable(const cross_frame *frame, const cross_verdict alone[2],
                             saddle_classification *found) {
    found->kind = SADDLE_SEPARABLE;
    find_pure_equilibrium(frame, found->pure_equilibrium);
    if (alone[0].vanishes && alone[1].vanishes) {
        accept_blend(frame, (cross_blend){{1, 1}, 0}, alone[0].residual + alone[1].residual, found);
    } else {
        add_witness(frame, &alone[alone[0].vanishes ? 1 : 0].exception, found);
    }
}

/* The weights 1 and γ = −Â/B̂ that cancel the pivot. */
static cross_blend blend_for(const cross_cell *pivot) {
    double a = fabs(pivot->value[0]);
    double b = fabs(pivot->value[1]);
    int exponent = ilogb(a) - ilogb(b);
    double split = abs(exponent) > WIDEST_GAMMA_EXPONENT ? ldexp(1, -exponent / 2) : 1;
    return (cross_blend){{split, split * a / b},
                         pivot->noise[0] / a + pivot->noise[1] / b + GAMMA_ROUNDING};
}

static bool has_same_signs(const cross_cell *cell) {
    return is_clear(cell, 0) && is_clear(cell, 1) && (cell->value[0] > 0) == (cell->value[1] > 0);
}

/* Neither matrix is separable, as the exceptions in `alone` show. */
static saddle_status test_equivalence(task *job, const cross_frame *frame,
                                      const cross_verdict alone[2], saddle_classification *found) {
    cross_cell pivot;
    TRY(cross_find_pivot(job, frame, &pivot));
    if (!is_clear(&pivot, 0) || !is_clear(&pivot, 1)) {
        add_witness(frame, &alone[0].exception, found);
        add_witness(frame, &alone[1].exception, found);
        return SADDLE_OK;
    }
    if (has_same_signs(&pivot)) {
        add_witness(frame, &pivot, found);
        return SADDLE_OK;
    }
    cross_blend blend = blend_for(&pivot);
    cross_verdict verdict;
    TRY(cross_test(job, frame, blend, &verdict));
    if (verdict.vanishes) {
        found->kind = SADDLE_STRATEGICALLY_ZERO_SUM;
        accept_blend(frame, blend, verdict.residual, found);
        return SADDLE_OK;
    }
    if (!has_same_signs(&verdict.exception)) {
        add_witness(frame, &pivot, found);
    }
    add_witness(frame, &verdict.exception, found);
    return SADDLE_OK;
}

static saddle_status classify_shrunk(task *job, const saddle_game *game, double shrink,
                                     saddle_classification *found) {
    *found = (saddle_classification){.kind = SADDLE_GENERAL, .u = found->u, .v = found->v};
    cross_frame frame;
    TRY(cross_frame_init(job, game, shrink, &frame));
    TRY(test_constant_sum(job, &frame, found));
    if (found->zero_sum_equivalent) {
        return SADDLE_OK;
    }
    cross_verdict alone[2];
    TRY(cross_test(job, &frame, (cross_blend){{1, 0}, 0}, &alone[0]));
    TRY(cross_test(job, &frame, (cross_blend){{0, 1}, 0}, &alone[1]));
    if (alone[0].vanishes || alone[1].vanishes) {
        accept_separable(&frame, alone, found);
        return SADDLE_OK;
    }
    return test_equivalence(job, &frame, alone, found);
}

static saddle_status widen_magnitude(task *job, matrix m, double *magnitude) {
    for (size_t i = 0; i < m.rows; i++) {
        double row = vector_magnitude(matrix_row(m, i), m.columns);
        if (isnan(row)) {
            return task_refuse(job, SADDLE_INVALID, NOT_FINITE_REASON);
        }
        *magnitude = larger(*magnitude, row);
        TRY(task_spend(job, m.columns));
    }
    return SADDLE_OK;
}

static saddle_status classify_pair(task *job, const saddle_game *game,
                                   saddle_classification *found) {
    TRY(classify_shrunk(job, game, 1, found));
    if (found->kind != SADDLE_GENERAL) {
        return SADDLE_OK;
    }
    /* Tests that stopped early may have missed a payoff that is not finite, or met an overflow. */
    double magnitude = 0;
    TRY(widen_magnitude(job, game_a(game), &magnitude));
    TRY(widen_magnitude(job, game_b(game), &magnitude));
    if (magnitude > DBL_MAX * OVERFLOW_SHRINK) {
        TRY(classify_shrunk(job, game, OVERFLOW_SHRINK, found));
    }
    if (found->kind == SADDLE_GENERAL && job->settings.tolerance > 0) {
        TRY(fit_within_tolerance(job, game, found));
    }
    return SADDLE_OK;
}

saddle_status classify_game(task *job, const saddle_game *game, saddle_result *result) {
    saddle_classification *found = &result->classification;
    *found = (saddle_classification){.kind = SADDLE_ZERO_SUM,
                                     .zero_sum_equivalent = true,
                                     .gamma = 1,
                                     .u = arena_doubles(&job->output, game->columns),
                                     .v = arena_doubles(&job->output, game->rows)};
    TRY(task_allocated(job));
    arena_block *mark = job->scratch.top;
    double magnitude = 0;
    TRY(game->b ? classify_pair(job, game, found) : widen_magnitude(job, game_a(game), &magnitude));
    arena_rewind(&job->scratch, mark);
    if (!found->zero_sum_equivalent) {
        found->u = found->v = NULL;
    }
    return SADDLE_OK;
}

saddle_status classify_include_game(task *job, const saddle_game *game, saddle_result *result) {
    if (!job->settings.include_game || !result->classification.zero_sum_equivalent) {
        return SADDLE_OK;
    }
    matrix equivalent = matrix_new(&job->output, game->rows, game->columns);
    TRY(task_allocated(job));
    for (size_t i = 0; i < game->rows; i++) {
        for (size_t j = 0; j < game->columns; j++) {
            matrix_row(equivalent, i)[j] =
                matrix_row(game_a(game), i)[j] - result->classification.u[j];
        }
        TRY(task_spend(job, game->columns));
    }
    result->zero_sum_game = equivalent.cells;
    return SADDLE_OK;
}
