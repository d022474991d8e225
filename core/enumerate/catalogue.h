/* The equilibria found so far: checked, kept once each, and at last sorted into components. */
#ifndef CORE_ENUMERATE_CATALOGUE_H
#define CORE_ENUMERATE_CATALOGUE_H

#include "core/rational/mixture.h"

/* A growing array with a hash index. Each item starts with its 64-bit hash. */
typedef struct {
    size_t item_size, count, capacity;
    char *items;
    size_t *slots; /* 2 · capacity of them: an item's position plus 1, or 0 */
} item_set;

typedef struct {
    const integer_game *game;
    item_set strategies, equilibria;
} catalogue;

catalogue catalogue_new(const integer_game *game);

/* SADDLE_FAILED unless it is an equilibrium, and OUTCOME_CAP_REACHED if it is one more than
 * max_equilibria. Brings the deadline forward by what finishing will cost. */
saddle_status catalogue_add(task *job, catalogue *list, const mixture profile[2]);

/* Fills in all but `complete`, whatever the time. */
saddle_status catalogue_finish(task *job, catalogue *list, saddle_enumeration *out);

#endif
