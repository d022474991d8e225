#include "api/formats/base/region.h"

#include <stdint.h>
#include <string.h>

enum {
    ALIGNMENT = 8,
    FIRST_CHUNK = 4096, /* holds all of a small request */
    LARGEST_CHUNK = 1 << 20
};

struct adopted_buffer {
    buffer bytes;
    struct adopted_buffer *older;
};

static char *add_chunk(region *memory, size_t size) {
    buffer chunk = {.limits = memory->limits};
    if (!buffer_reserve(&chunk, sizeof chunk + size)) {
        return NULL;
    }
    memcpy(chunk.bytes, &memory->newest, sizeof chunk);
    memory->newest = chunk;
    return chunk.bytes + sizeof chunk;
}

void *region_take(region *memory, size_t count, size_t size) {
    if (count > SIZE_MAX / 2 / size) {
        return NULL;
    }
    size_t bytes = (count * size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (bytes > memory->spare_size || !memory->spare) {
        size_t chunk_size = memory->chunk_size ? memory->chunk_size : FIRST_CHUNK;
        if (bytes > chunk_size) {
            return add_chunk(memory, bytes);
        }
        char *chunk = add_chunk(memory, chunk_size);
        if (!chunk) {
            return NULL;
        }
        memory->spare = chunk;
        memory->spare_size = chunk_size;
        memory->chunk_size = chunk_size < LARGEST_CHUNK ? 2 * chunk_size : chunk_size;
    }
    memory->spare += bytes;
    memory->spare_size -= bytes;
    return memory->spare - bytes;
}

bool region_adopt(region *memory, const buffer *grown) {
    struct adopted_buffer *kept = region_take(memory, 1, sizeof *kept);
    if (kept) {
        *kept = (struct adopted_buffer){*grown, memory->adopted};
        memory->adopted = kept;
    }
    return kept != NULL;
}

void region_clear(region *memory) {
    for (struct adopted_buffer *kept = memory->adopted; kept; kept = kept->older) {
        buffer_clear(&kept->bytes);
    }
    /* A copy, because the region may live in one of its own chunks. */
    buffer chunk = memory->newest;
    *memory = (region){.limits = memory->limits};
    while (chunk.bytes) {
        buffer older;
        memcpy(&older, chunk.bytes, sizeof older);
        buffer_clear(&chunk);
        chunk = older;
    }
}
