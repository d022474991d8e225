#include "server/jobs/pool_size.h"

/* Each half of the quick lane gets at most this share. Of OpenBLAS's usual 127 that is 7 threads,
 * which is more than the one event loop can feed. */
enum {
    QUICK_SHARE_DIVISOR = 16
};

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

pool_size pool_size_for(size_t workers, size_t most_threads) {
    pool_size size = {.workers = workers, .quick = workers, .lent = workers - 1};
    if (pool_thread_count(size) <= most_threads) {
        return size;
    }
    size_t share = most_threads / QUICK_SHARE_DIVISOR;
    size.quick = share > 0 ? smaller(workers, share) : 1;
    size_t left = most_threads - 2 * size.quick;
    size.workers = smaller(workers, left);
    size.lent = smaller(size.workers - 1, left - size.workers);
    return size;
}

size_t pool_thread_count(pool_size size) {
    return size.workers + 2 * size.quick + size.lent;
}
