/* A simplex dictionary in doubles: each row gives a basic variable in terms of the nonbasic ones.
 * Programs that are small, dense and solved by the thousand spend their time in one tight loop. */
#ifndef CORE_SELECT_DENSE_DICTIONARY_H
#define CORE_SELECT_DENSE_DICTIONARY_H

#include "core/linalg/matrix.h"

typedef struct {
    matrix cells;             /* further rows hold objectives, and further columns constants */
    size_t *basic, *nonbasic; /* the labels of the variables */
} dense_dictionary;

/* Unless `norms` is NULL, it gets 1 plus the sum of squares of each column. */
void dense_dictionary_pivot(dense_dictionary *d, size_t row, size_t column, double *norms);

#endif
