#include "api/formats/table/keys.h"

#include <string.h>

enum {
    FIRST_CAPACITY = 16
};

/* FNV-1a. Keys that are made to collide cost work, and so run into the time limit. */
static size_t *slot_of(reader *in, const key_set *set, text_span text) {
    uint64_t hash = 0xCBF29CE484222325;
    for (size_t i = 0; i < text.size && i < LABEL_MOST_BYTES; i++) {
        hash = (hash ^ (unsigned char)text.bytes[i]) * 0x100000001B3;
    }
    size_t mask = 2 * set->capacity - 1;
    size_t at = (size_t)(hash ^ hash >> 32) & mask;
    while (set->slots[at] && !span_equals(set->keys[set->slots[at] - 1].first.cell.text, text) &&
           reader_spend(in, text.size + 1)) {
        at = (at + 1) & mask;
    }
    return &set->slots[at];
}

static bool grow(reader *in, key_set *set) {
    key_set larger = {.count = set->count,
                      .capacity = set->capacity ? 2 * set->capacity : FIRST_CAPACITY};
    larger.keys = reader_take(in, larger.capacity, sizeof *larger.keys);
    larger.slots = reader_take(in, 2 * larger.capacity, sizeof *larger.slots);
    if (!larger.keys || !larger.slots) {
        return false;
    }
    memset(larger.slots, 0, 2 * larger.capacity * sizeof *larger.slots);
    for (size_t i = 0; i < set->count; i++) {
        larger.keys[i] = set->keys[i];
        *slot_of(in, &larger, set->keys[i].first.cell.text) = i + 1;
    }
    *set = larger;
    return true;
}

size_t keys_find(reader *in, key_set *set, const char *row, const table_cell *cell) {
    if (set->count == set->capacity && !grow(in, set)) {
        return SIZE_MAX;
    }
    size_t *slot = slot_of(in, set, cell->text);
    if (!*slot) {
        set->keys[set->count++] = (table_key){.first = {row, *cell}};
        *slot = set->count;
    }
    return in->halt == SADDLE_OK ? *slot - 1 : SIZE_MAX;
}
