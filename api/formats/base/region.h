/* Blocks that stay where they are until all are freed together, charged to a request's limits. */
#ifndef API_FORMATS_BASE_REGION_H
#define API_FORMATS_BASE_REGION_H

#include "api/buffer.h"

/* Start from zero, with `limits` set. */
typedef struct {
    saddle_limits limits;
    buffer newest; /* each chunk starts with the buffer of the one before it */
    struct adopted_buffer *adopted;
    char *spare;
    size_t spare_size, chunk_size;
} region;

/* Unset memory, aligned for pointers and doubles, or NULL. */
void *region_take(region *memory, size_t count, size_t size);

/* Takes over a buffer, to be freed with the rest. False if that needs memory that is refused. */
bool region_adopt(region *memory, const buffer *grown);

void region_clear(region *memory);

#endif
