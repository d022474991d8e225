/* Bearer keys. */
#ifndef SERVER_ACCESS_KEYS_H
#define SERVER_ACCESS_KEYS_H

#include "api/buffer.h"

enum {
    LONGEST_KEY = 255,
    KEYS_FAULT_SIZE = 128
};

/* Start from zero. An empty ring lets everyone in. */
typedef struct {
    buffer padded_keys;
} key_ring;

/* Reads one key a line, passing over empty lines and those that start with #. The keys replace the
 * ring's only if there is at least one and all are well formed. If not, `fault` says why. */
bool keys_load(key_ring *ring, const char *path, char fault[KEYS_FAULT_SIZE]);

/* Takes the Authorization header or NULL, and as long whatever the keys hold. */
bool keys_accept(const key_ring *ring, const char *authorization);

void keys_clear(key_ring *ring);

#endif
