/* OpenBLAS gives each caller a buffer from a fixed table. It corrupts the table when there are more
 * callers than entries, and spins for ever if a buffer cannot be mapped. */
#include "core/linalg/blas.h"

#include "core/linalg/matrix.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>

enum {
    /* The table has twice MAX_THREADS entries, and at least this many. */
    LEAST_BUFFERS = 50,
    MOST_CALLERS = 1024,
    /* The size on x86-64, which is the largest in use, with room for its guard pages. */
    BUFFER_BYTES = 129 << 20
};

/* OpenBLAS exports these, and declares them in no installed header. */
void *blas_memory_alloc(int position);
void blas_memory_free(void *buffer);

/* NULL unless something, such as the OpenMP build, has loaded an OpenMP runtime. */
__attribute__((weak)) int omp_get_max_threads(void);
__attribute__((weak)) void omp_set_num_threads(int count);

/* Each of OpenBLAS's own threads, of which there may be one a core, holds an entry for good. */
static size_t free_entries(void) {
    static const char key[] = "MAX_THREADS=";
    const char *found = strstr(openblas_get_config(), key);
    size_t most_threads = found ? strtoul(found + strlen(key), NULL, 10) : 0;
    size_t entries = size_max(LEAST_BUFFERS, 2 * most_threads);
    return entries - size_min(most_threads, (size_t)openblas_get_num_procs());
}

static bool is_capped(int resource) {
    struct rlimit cap;
    return getrlimit(resource, &cap) == 0 && cap.rlim_cur != RLIM_INFINITY;
}

static bool has_room_for_buffer(void) {
    void *trial = mmap(NULL, BUFFER_BYTES, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return trial != MAP_FAILED && munmap(trial, BUFFER_BYTES) == 0;
}

bool saddle_setup(void) {
    openblas_set_num_threads(1);
    return openblas_get_parallel() != OPENBLAS_SEQUENTIAL && has_room_for_buffer();
}

/* A freed buffer stays mapped, so later calls need no more room. */
size_t saddle_prepare_threads(size_t wanted) {
    size_t most = size_min(wanted, size_min(free_entries(), MOST_CALLERS));
    if (!is_capped(RLIMIT_AS) && !is_capped(RLIMIT_DATA)) {
        return most;
    }
    void *buffers[MOST_CALLERS];
    size_t count = 0;
    while (count < most && has_room_for_buffer()) {
        buffers[count++] = blas_memory_alloc(0);
    }
    for (size_t k = 0; k < count; k++) {
        blas_memory_free(buffers[k]);
    }
    return count;
}

/* Returns the caller's own OpenMP thread count, or 0 if nothing has to be put back. */
int blas_enter(void) {
    if (!omp_set_num_threads || openblas_get_parallel() != OPENBLAS_OPENMP) {
        return 0;
    }
    int threads = omp_get_max_threads();
    omp_set_num_threads(1);
    return threads;
}

void blas_leave(const int *entry) {
    if (*entry > 0) {
        omp_set_num_threads(*entry);
    }
}
