/* Jordan exchanges on a table T that states both cones of a fair game at once. Player 1's variables
 * at the columns are Tᵀ times those at the rows, and player 2's at the rows are −T times those at
 * the columns. */
#ifndef CORE_SELECT_EXCHANGE_H
#define CORE_SELECT_EXCHANGE_H

#include "core/select/fair_game.h"

typedef struct {
    matrix cells;
    matrix errors;        /* how uncertain each cell is, whatever its scale */
    double *least_errors; /* of each row, or less */
    size_t *labels[2];    /* what stands at each row, and at each column */
    double *scales;       /* by label: an action's weight is its variable times this */
} exchange_table;

/* Brings the largest cell of each line near 1 by powers of two, and gives those factors. */
saddle_status equilibrate(task *job, matrix m, double *row_scales, double *column_scales);

/* The equilibrated cells of the listed actions, with the factors of their rows and columns. */
saddle_status exchange_load(task *job, const fair_game *g, const saddle_index_list actions[2],
                            matrix *cells, double *scales[2]);

saddle_status exchange_table_new(task *job, const fair_game *g, const saddle_index_list actions[2],
                                 exchange_table *t);

/* A cell, or 0 if it is no larger than its error. */
static inline double exchange_cell(const exchange_table *t, size_t row, size_t column) {
    double cell = matrix_row(t->cells, row)[column];
    return cell != 0 && fabs(cell) > matrix_row(t->errors, row)[column] ? cell : 0;
}

/* How many times its error a cell is, or 0 likewise. */
static inline double exchange_clarity(const exchange_table *t, size_t row, size_t column) {
    double cell = fabs(exchange_cell(t, row, column));
    return cell > 0 ? cell / matrix_row(t->errors, row)[column] : 0;
}

/* Exchanges rows of the sign `row_sign` with columns of `column_sign` until only zeros are left
 * where they cross. Gives up rather than pivot on what may be one. */
saddle_status exchange_eliminate(task *job, exchange_table *t, const unsigned char *signs,
                                 unsigned char row_sign, unsigned char column_sign);

#endif
