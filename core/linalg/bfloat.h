/* Products with a matrix in bfloat16, the upper halves of floats. They read half as much memory,
 * which is what bounds their speed, and each entry is off by up to 0.4%.
 *
 * A word holds the entries of two rows, and the functions take the words of four rows at once. */
#ifndef CORE_LINALG_BFLOAT_H
#define CORE_LINALG_BFLOAT_H

#include <stddef.h>
#include <stdint.h>

enum {
    BFLOAT_ROWS = 4
};

/* Adds row `row` of the four, which is still zero, to their 2 · `columns` words. */
void bfloat_store(uint32_t *words, size_t columns, size_t row, const float *entries);

/* image = rows · x */
void bfloat_multiply(const uint32_t *words, size_t columns, const float *x,
                     float image[BFLOAT_ROWS]);

/* sum += rowsᵀ · y */
void bfloat_accumulate(const uint32_t *words, size_t columns, const float y[BFLOAT_ROWS],
                       float *sum);

#endif
