/* A dense matrix M in single precision, for the first-order methods, which need only its products
 * and its norm. The products go by blocks of rows, so that one read from memory serves both. */
#ifndef CORE_LINALG_SINGLE_OPERATOR_H
#define CORE_LINALG_SINGLE_OPERATOR_H

#include "core/base/task.h"

typedef struct {
    size_t rows, columns;
    size_t block_rows;
    size_t row_work; /* counted for each row of a pass */
    float *cells;
    uint32_t *words; /* in place of the cells, if the operator is packed as in bfloat.h */
    float *image;    /* M·x, one for each row */
    float *coimage; /* Mᵀ·y, one for each column; more rows follow it, for the lanes of a pass */
} single_operator;

static inline float *arena_floats(arena *memory, size_t count) {
    return arena_alloc(memory, count, sizeof(float));
}

/* Zeroed, in scratch memory. */
saddle_status single_operator_new(task *job, size_t rows, size_t columns, single_operator *m);

/* Likewise, but packed. Only single_operator_pass and single_operator_norm can use it. */
saddle_status single_operator_new_packed(task *job, size_t rows, size_t columns,
                                         single_operator *m);

/* Writes one row of a matrix. It may run on a lent thread. */
typedef void (*single_source)(const void *context, size_t row, float *entries);

/* Fills a new packed operator. */
saddle_status single_operator_pack(task *job, const single_operator *m, single_source source,
                                   const void *context);

static inline float *single_operator_row(const single_operator *m, size_t row) {
    return m->cells + row * m->columns;
}

/* Sets image = M·x in the block that starts at row `top`, and returns the row after it. */
size_t single_operator_multiply(const single_operator *m, size_t top, const float *x);

/* Adds that block's share of Mᵀ·y to the coimage, and counts the work of both products. */
saddle_status single_operator_accumulate(task *job, const single_operator *m, size_t top,
                                         size_t end, const float *y);

/* Turns image[top … end) from M·x into y. It may run on a lent thread. */
typedef void (*single_update)(void *context, size_t top, size_t end);

/* Both products for all rows, shared among the threads. Without `update`, y is M·x. */
saddle_status single_operator_pass(task *job, const single_operator *m, const float *x,
                                   single_update update, void *context);

/* ‖M‖₂ by power iteration, which errs low. Overwrites the image and the coimage. */
saddle_status single_operator_norm(task *job, const single_operator *m, size_t iterations,
                                   double *norm);

#endif
