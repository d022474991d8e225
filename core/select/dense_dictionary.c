#include "core/select/dense_dictionary.h"

#include "core/linalg/vector.h"

VECTORISED static void pivot(matrix m, size_t row, size_t column, double *norms) {
    double *solved = matrix_row(m, row);
    double inverse = -1 / solved[column];
    solved[column] = -1;
#pragma omp simd
    for (size_t c = 0; c < m.columns; c++) {
        solved[c] *= inverse;
    }
    for (size_t c = 0; norms && c < m.columns; c++) {
        norms[c] = 1;
    }
    for (size_t r = 0; r < m.rows; r++) {
        double *cells = matrix_row(m, r);
        double factor = r == row ? 0 : cells[column];
        cells[column] = r == row ? cells[column] : 0;
        if (norms) {
#pragma omp simd
            for (size_t c = 0; c < m.columns; c++) {
                double cell = cells[c] + factor * solved[c];
                cells[c] = cell;
                norms[c] += cell * cell;
            }
        } else if (factor != 0) {
#pragma omp simd
            for (size_t c = 0; c < m.columns; c++) {
                cells[c] += factor * solved[c];
            }
        }
    }
}

void dense_dictionary_pivot(dense_dictionary *d, size_t row, size_t column, double *norms) {
    pivot(d->cells, row, column, norms);
    size_t label = d->basic[row];
    d->basic[row] = d->nonbasic[column];
    d->nonbasic[column] = label;
}
