/* A dense simplex tableau T in condensed form. Its rows give the basic variables of the primal,
 * x = T · (nonbasic), and its columns those of the dual, y = −Tᵀ · (nonbasic).
 *
 * Exchanges are gathered and applied in one matrix product, which runs at the speed of the
 * processor where one at a time would run at the speed of memory. */
#ifndef CORE_ZEROSUM_TABLEAU_H
#define CORE_ZEROSUM_TABLEAU_H

#include "core/base/task.h"
#include "core/linalg/matrix.h"

/* The two sides of a tableau or a game. The other side of `side` is `!side`. */
enum {
    ROWS,
    COLUMNS
};

typedef struct {
    size_t size[2];
    /* What stands at each row and column. At first the rows are 0, 1, … and the columns follow. */
    size_t *labels[2];
    /* Written by tableau_fetch: line[ROWS] is a row of T, and line[COLUMNS] a column. */
    double *line[2];
    /* T = stored − pending[ROWS]ᵀ · pending[COLUMNS], over the first `waiting` rows of each. The
     * pivot columns of those exchanges are `stale` in `stored`, and count as 0 there. */
    matrix stored, pending[2];
    size_t *stale;
    size_t waiting;
} tableau;

saddle_status tableau_new(task *job, size_t rows, size_t columns, tableau *t);

/* Starts again from what has been written to `stored`. */
void tableau_restart(tableau *t);

const double *tableau_fetch(tableau *t, int side, size_t position);

/* Swaps the labels of a row and a column, which must be the ones fetched last. */
saddle_status tableau_exchange(task *job, tableau *t, const size_t at[2]);

/* Applies the pending exchanges, so that T is `stored`. */
saddle_status tableau_flush(task *job, tableau *t);

/* Sets each row of `out` to T · (that row of `in`) for ROWS, or to −Tᵀ · (it) for COLUMNS. */
saddle_status tableau_apply(task *job, tableau *t, int side, matrix in, matrix out);

#endif
