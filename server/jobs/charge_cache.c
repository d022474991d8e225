#include "server/jobs/charge_cache.h"

#include "server/jobs/team.h"

/* Holds all that a small game takes, and is little beside a body that needs a worker. */
enum {
    MOST_KEPT_BYTES = 32 << 10
};

/* In a large team two threads may share one, so it is atomic all the same. */
static atomic_size_t *own_cache(charge_cache *cache) {
    return &cache->caches[team_thread_number() % CHARGE_CACHES].bytes;
}

size_t charge_cache_take(charge_cache *cache, size_t bytes) {
    atomic_size_t *own = own_cache(cache);
    size_t kept = *own;
    while (!atomic_compare_exchange_weak(own, &kept, kept > bytes ? kept - bytes : 0)) {
    }
    return kept > bytes ? 0 : bytes - kept;
}

void charge_cache_put(charge_cache *cache, size_t bytes) {
    atomic_size_t *own = own_cache(cache);
    if (*own + bytes <= MOST_KEPT_BYTES) {
        *own += bytes;
    } else {
        account_release(cache->own, bytes);
    }
}

void charge_cache_flush(charge_cache *cache) {
    for (size_t k = 0; k < CHARGE_CACHES; k++) {
        account_release(cache->own, atomic_exchange(&cache->caches[k].bytes, 0));
    }
}
