/* Lists of indices, each with room for what is added to it. */
#ifndef CORE_BASE_LIST_H
#define CORE_BASE_LIST_H

#include "core/saddle.h"

#include <string.h>

static inline void list_append(saddle_index_list *list, size_t index) {
    list->indices[list->count++] = index;
}

/* The rest are for short lists in ascending order. */

static inline size_t list_position(saddle_index_list list, size_t index) {
    size_t position = 0;
    while (position < list.count && list.indices[position] < index) {
        position++;
    }
    return position;
}

static inline bool list_has(saddle_index_list list, size_t index) {
    size_t position = list_position(list, index);
    return position < list.count && list.indices[position] == index;
}

/* False if the index is there already. */
static inline bool list_insert(saddle_index_list *list, size_t index) {
    if (list_has(*list, index)) {
        return false;
    }
    size_t position = list_position(*list, index);
    size_t *place = list->indices + position;
    memmove(place + 1, place, (list->count++ - position) * sizeof(size_t));
    *place = index;
    return true;
}

#endif
