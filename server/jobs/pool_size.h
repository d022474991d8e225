/* How the pool's threads are shared out, when OpenBLAS cannot serve as many as are wanted. */
#ifndef SERVER_JOBS_POOL_SIZE_H
#define SERVER_JOBS_POOL_SIZE_H

#include <stddef.h>

/* The threads that may be solving at the same time. */
typedef struct {
    size_t workers;
    size_t quick; /* in each half of the quick lane */
    size_t lent;
} pool_size;

enum {
    POOL_LEAST_THREADS = 3
};

/* The size for `workers` within `most_threads` in all, which is at least POOL_LEAST_THREADS. */
pool_size pool_size_for(size_t workers, size_t most_threads);

size_t pool_thread_count(pool_size size);

#endif
