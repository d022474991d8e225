#include "core/zerosum/steepest_edge.h"

#include "core/linalg/vector.h"

#include <string.h>

enum {
    /* More vectors save pivots, which is worth their cost where a pivot is dear. */
    FEWEST_PROBES = 6,
    MOST_PROBES = 20,
    ORDER_PER_PROBE = 24
};

saddle_status edge_lengths_new(task *job, const tableau *t, edge_lengths *e) {
    size_t longer = size_max(t->size[ROWS], t->size[COLUMNS]);
    size_t probes = size_min(t->size[ROWS], t->size[COLUMNS]) / ORDER_PER_PROBE;
    probes = size_min(size_max(probes, FEWEST_PROBES), MOST_PROBES);
    double *block = arena_doubles(&job->scratch, (2 * probes + 1) * longer);
    TRY(task_allocated(job));
    *e = (edge_lengths){{probes, 0, block}, block + probes * longer, block + 2 * probes * longer};
    return SADDLE_OK;
}

static void add_signs(matrix m, size_t column, random_stream *random) {
    uint64_t signs = random_bits(random);
    for (size_t k = 0; k < m.rows; k++) {
        matrix_row(m, k)[column] += 2 * (double)((signs >> k) & 1) - 1;
    }
}

saddle_status edge_lengths_start(task *job, edge_lengths *e, tableau *t, int side, size_t border,
                                 random_stream *random) {
    matrix probes = {e->sketch.rows, t->size[!side], e->probes};
    memset(probes.cells, 0, probes.rows * probes.columns * sizeof(double));
    for (size_t k = 0; k < probes.columns; k++) {
        if (k != border) {
            add_signs(probes, k, random);
        }
    }
    e->sketch.columns = t->size[side];
    TRY(tableau_apply(job, t, side, probes, e->sketch));
    for (size_t k = 0; k < e->sketch.columns; k++) {
        add_signs(e->sketch, k, random); /* for the basic variable's own coordinate */
        e->squares[k] = 0;
        for (size_t probe = 0; probe < probes.rows; probe++) {
            e->squares[k] += matrix_row(e->sketch, probe)[k] * matrix_row(e->sketch, probe)[k];
        }
    }
    return SADDLE_OK;
}

VECTORISED static void update(matrix sketch, double *squares, size_t position,
                              const double *direction, double sign) {
    double inverse = 1 / direction[position];
    double own_square = 0;
    memset(squares, 0, sketch.columns * sizeof(double));
    for (size_t probe = 0; probe < sketch.rows; probe++) {
        double *x = matrix_row(sketch, probe);
        double step = -x[position] * inverse;
#pragma omp simd
        for (size_t k = 0; k < sketch.columns; k++) {
            x[k] += step * direction[k];
            squares[k] += x[k] * x[k];
        }
        x[position] = sign * step;
        own_square += step * step;
    }
    squares[position] = own_square;
}

void edge_lengths_update(const edge_lengths *e, size_t position, const double *direction,
                         double sign) {
    update(e->sketch, e->squares, position, direction, sign);
}
