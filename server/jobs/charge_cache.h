/* Bytes that stay charged to a job between one thread's release and its next reserve.
 *
 * A solver reserves and releases a hundred small blocks in a few microseconds. So each thread keeps
 * a little of what it releases for its next reserve, and seldom touches the shared counters. */
#ifndef SERVER_JOBS_CHARGE_CACHE_H
#define SERVER_JOBS_CHARGE_CACHE_H

#include "server/jobs/budget.h"

#include <stdalign.h>

enum {
    CACHE_LINE_BYTES = 64,
    CHARGE_CACHES = 32
};

/* Start from zero, with `own` set. */
typedef struct {
    account *own;
    struct {
        alignas(CACHE_LINE_BYTES) atomic_size_t bytes;
    } caches[CHARGE_CACHES];
} charge_cache;

/* Takes up to `bytes` from this thread's cache, and returns how many are still to be charged. */
size_t charge_cache_take(charge_cache *cache, size_t bytes);

/* Keeps released bytes for this thread, or returns them to the account. */
void charge_cache_put(charge_cache *cache, size_t bytes);

/* Returns to the account what any thread has kept. */
void charge_cache_flush(charge_cache *cache);

#endif
