/* Presolve: the game without the later copies of any action. Copies slow the first-order methods
 * and make the simplex method degenerate, and the normal form of a game tree is full of them. */
#ifndef CORE_ZEROSUM_DISTINCT_H
#define CORE_ZEROSUM_DISTINCT_H

#include "core/base/task.h"
#include "core/linalg/matrix.h"

/* Sets original[side][k] to the first row, or column, that equals the k-th. On a rare clash of
 * hashes, a copy may be taken for an original. */
saddle_status distinct_find_originals(task *job, matrix payoffs, size_t *const original[2]);

typedef struct {
    saddle_index_list kept[2]; /* rows and columns */
    matrix payoffs;            /* no cells if there are too few copies to be worth removing */
} distinct_game;

/* In scratch memory. */
saddle_status distinct_game_find(task *job, matrix payoffs, distinct_game *found);

#endif
