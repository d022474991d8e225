#include "core/classify/cross.h"

#include "core/linalg/vector.h"
#include "core/resolution/resolution.h"

#include <float.h>
#include <math.h>

/* A payoff's own, and two more in taking its cross difference. */
static const double CROSS_ROUNDING = PAYOFF_ROUNDING + DBL_EPSILON;
/* Below here rounding is far less than 1, so it does not matter whether payoffs are whole. */
static const double SMALLEST_COARSE_PAYOFF = 0x1p24;
/* A pivot this far above its noise gives γ to 12 digits, and ends the search. */
static const double CLEAR_PIVOT = 1e12;
/* The first row or column is the reference unless another is this much smaller. */
static const double REASON_TO_MOVE = 1024;

enum {
    REFERENCE_CANDIDATES = 8
};

/* A huge payoff in the reference would lend its rounding to every cell. Returns the candidate
 * whose sizes, in A and B, are least in proportion to the smallest. */
static size_t quietest(double sizes[2][REFERENCE_CANDIDATES], size_t count) {
    double cost[REFERENCE_CANDIDATES] = {0};
    for (size_t side = 0; side < 2; side++) {
        double least = DBL_MAX;
        for (size_t k = 0; k < count; k++) {
            least = sizes[side][k] > 0 ? smaller(least, sizes[side][k]) : least;
        }
        for (size_t k = 0; k < count; k++) {
            cost[k] -= sizes[side][k] / least;
        }
    }
    return -cost[0] > REASON_TO_MOVE ? vector_argmax(cost, count) : 0;
}

/* Returns the largest payoff in the reference row and column. */
static double choose_reference(cross_frame *frame) {
    size_t rows = frame->payoffs[0].rows;
    size_t columns = frame->payoffs[0].columns;
    double row_sizes[2][REFERENCE_CANDIDATES] = {0};
    size_t count = size_min(rows, REFERENCE_CANDIDATES);
    for (size_t side = 0; side < 2; side++) {
        for (size_t k = 0; k < count; k++) {
            row_sizes[side][k] =
                vector_magnitude(matrix_row(frame->payoffs[side], k * rows / count), columns);
        }
    }
    size_t row = quietest(row_sizes, count);
    frame->row = row * rows / size_max(count, 1);

    double sizes[2][REFERENCE_CANDIDATES] = {0};
    count = size_min(columns, REFERENCE_CANDIDATES);
    for (size_t side = 0; side < 2; side++) {
        for (size_t i = 0; i < rows; i++) {
            /* The cell where the two cross is an operand of every difference. */
            double weight = i == frame->row ? 1 : 0.5 / REASON_TO_MOVE;
            const double *cells = matrix_row(frame->payoffs[side], i);
            for (size_t k = 0; k < count; k++) {
                sizes[side][k] = larger(sizes[side][k], weight * fabs(cells[k]));
            }
        }
    }
    frame->column = quietest(sizes, count);
    double column_size = larger(sizes[0][frame->column], sizes[1][frame->column]);
    return larger(larger(row_sizes[0][row], row_sizes[1][row]), 2 * REASON_TO_MOVE * column_size);
}

static saddle_status check_whole(task *job, matrix m, bool *whole) {
    for (size_t i = 0; *whole && i < m.rows; i++) {
        const double *row = matrix_row(m, i);
        for (size_t j = 0; *whole && j < m.columns; j++) {
            *whole = fabs(row[j]) <= LARGEST_EXACT_WHOLE && row[j] == (double)(int64_t)row[j];
        }
        TRY(task_spend(job, m.columns));
    }
    return SADDLE_OK;
}

saddle_status cross_frame_init(task *job, const saddle_game *game, double shrink,
                               cross_frame *frame) {
    *frame = (cross_frame){.payoffs = {game_a(game), game_b(game)},
                           .shrink = shrink,
                           .scores = arena_doubles(&job->scratch, game->columns)};
    TRY(task_allocated(job));
    bool whole = choose_reference(frame) >= SMALLEST_COARSE_PAYOFF;
    TRY(check_whole(job, frame->payoffs[0], &whole));
    TRY(check_whole(job, frame->payoffs[1], &whole));
    frame->rounding = whole ? 0 : CROSS_ROUNDING;
    return SADDLE_OK;
}

/* What the cross differences in one row of one matrix have in common. */
typedef struct {
    const double *cells, *reference;
    double shrink, rounding;
    double offset, offset_noise;
} cross_row;

static cross_row row_of(const cross_frame *frame, size_t side, size_t i) {
    const double *cells = matrix_row(frame->payoffs[side], i);
    const double *reference = matrix_row(frame->payoffs[side], frame->row);
    double own = frame->shrink * cells[frame->column];
    double corner = frame->shrink * reference[frame->column];
    return (cross_row){cells,           reference,    frame->shrink,
                       frame->rounding, own - corner, frame->rounding * (fabs(own) + fabs(corner))};
}

__attribute__((always_inline)) static inline double value_at(cross_row row, size_t j) {
    return (row.shrink * row.cells[j] - row.shrink * row.reference[j]) - row.offset;
}

__attribute__((always_inline)) static inline double noise_at(cross_row row, size_t j) {
    return row.rounding * (fabs(row.shrink * row.cells[j]) + fabs(row.shrink * row.reference[j])) +
           row.offset_noise;
}

static cross_cell cell_at(const cross_frame *frame, size_t i, size_t j) {
    cross_row a = row_of(frame, 0, i);
    cross_row b = row_of(frame, 1, i);
    return (cross_cell){i, j, {value_at(a, j), value_at(b, j)}, {noise_at(a, j), noise_at(b, j)}};
}

/* Scores each cell by how far its residual passes what is allowed. Returns the sum of the positive
 * scores, which is NaN after an overflow. */
VECTORISED static double score_excess(const cross_frame *frame, size_t i, cross_blend blend,
                                      double *residual) {
    cross_row a = row_of(frame, 0, i);
    cross_row b = row_of(frame, 1, i);
    double *scores = frame->scores;
    double total = 0;
    double most = *residual;
#pragma omp simd reduction(+ : total) reduction(max : most)
    for (size_t j = 0; j < frame->payoffs[0].columns; j++) {
        double b_part = blend.weights[1] * value_at(b, j);
        double left = fabs(blend.weights[0] * value_at(a, j) + b_part);
        double allowed = blend.weights[0] * noise_at(a, j) + blend.weights[1] * noise_at(b, j) +
                         blend.uncertainty * fabs(b_part);
        double excess = left - allowed;
        scores[j] = excess;
        total += excess + fabs(excess);
        most = larger(most, left);
    }
    *residual = most;
    return total;
}

saddle_status cross_test(task *job, const cross_frame *frame, cross_blend blend,
                         cross_verdict *verdict) {
    size_t columns = frame->payoffs[0].columns;
    *verdict = (cross_verdict){.vanishes = true};
    for (size_t i = 0; verdict->vanishes && i < frame->payoffs[0].rows; i++) {
        if (score_excess(frame, i, blend, &verdict->residual) != 0) {
            verdict->vanishes = false;
            verdict->exception = cell_at(frame, i, vector_argmax(frame->scores, columns));
        }
        TRY(task_spend(job, 2 * columns));
    }
    return SADDLE_OK;
}

/* Scores each cell by the lesser ratio of value to noise, and returns the best score. */
VECTORISED static double score_clarity(const cross_frame *frame, size_t i) {
    cross_row a = row_of(frame, 0, i);
    cross_row b = row_of(frame, 1, i);
    double *scores = frame->scores;
    double best = 0;
#pragma omp simd reduction(max : best)
    for (size_t j = 0; j < frame->payoffs[0].columns; j++) {
        double a_size = fabs(value_at(a, j));
        double b_size = fabs(value_at(b, j));
        /* 0/0, where a difference and its noise both vanish, scores 0. */
        double a_score = larger(a_size / noise_at(a, j), 0);
        double b_score = larger(b_size / noise_at(b, j), 0);
        scores[j] = smaller(a_score, b_score);
        best = larger(best, smaller(a_score, b_score));
    }
    return best;
}

saddle_status cross_find_pivot(task *job, const cross_frame *frame, cross_cell *pivot) {
    size_t columns = frame->payoffs[0].columns;
    double best = 0;
    *pivot = cell_at(frame, frame->row, frame->column);
    for (size_t i = 0; best < CLEAR_PIVOT && i < frame->payoffs[0].rows; i++) {
        double score = score_clarity(frame, i);
        if (score > best) {
            best = score;
            *pivot = cell_at(frame, i, vector_argmax(frame->scores, columns));
        }
        TRY(task_spend(job, 2 * columns));
    }
    return SADDLE_OK;
}
