/* The actions that the lines of the long layout name, numbered in order of first appearance. */
#ifndef API_FORMATS_TABLE_KEYS_H
#define API_FORMATS_TABLE_KEYS_H

#include "api/formats/table/notation.h"

typedef struct {
    witness first; /* where it first appears */
    size_t lines;
} table_key;

/* A hash table with linear probing. Start from zero. */
typedef struct {
    size_t count, capacity;
    table_key *keys;
    size_t *slots; /* twice the capacity: a key's number plus one, or 0 */
} key_set;

/* The number of a key, which is added if it is new. SIZE_MAX once the reader has halted. */
size_t keys_find(reader *in, key_set *set, const char *row, const table_cell *cell);

#endif
