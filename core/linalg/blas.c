#include "core/linalg/blas.h"

#include <dlfcn.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    /* The table has max(50, 2 · MAX_THREADS) entries, and OpenBLAS's own threads may hold half. */
    LEAST_CALLERS = 25,
    MOST_CALLERS = 512,
    /* The size on x86-64, which is the largest in use, with room for its guard pages. */
    BUFFER_BYTES = 129 << 20
};

/* OpenBLAS exports these, and declares them in no installed header. */
void *blas_memory_alloc(int position);
void blas_memory_free(void *buffer);

/* The core's only global state. It mirrors the table, of which the process has one. */
static struct {
    pthread_once_t once;
    sem_t free_buffers;
    bool has_buffers;
    /* Only on the OpenMP build, which reads its thread count from the calling thread. */
    int (*get_threads)(void);
    void (*set_threads)(int count);
} gate = {.once = PTHREAD_ONCE_INIT};

static long callers_in_table(void) {
    static const char key[] = "MAX_THREADS=";
    const char *found = strstr(openblas_get_config(), key);
    long callers = found ? strtol(found + strlen(key), NULL, 10) : 0;
    return callers < LEAST_CALLERS  ? LEAST_CALLERS
           : callers < MOST_CALLERS ? callers
                                    : MOST_CALLERS;
}

static bool is_capped(int resource) {
    struct rlimit cap;
    return getrlimit(resource, &cap) == 0 && cap.rlim_cur != RLIM_INFINITY;
}

static bool has_room_for(long buffers) {
    size_t size = (size_t)buffers * BUFFER_BYTES;
    void *trial = mmap(NULL, size, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    return trial != MAP_FAILED && munmap(trial, size) == 0;
}

/* A freed buffer stays mapped, so later calls need no more room. Beyond the first, the buffers take
 * at most half of what there is, and there is at most one for each core. */
static long map_buffers(long most) {
    void *buffers[MOST_CALLERS];
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
    long count = 0;
    while (count < most && count < cores && has_room_for(count == 0 ? 1 : count + 2)) {
        buffers[count++] = blas_memory_alloc(0);
    }
    for (long k = 0; k < count; k++) {
        blas_memory_free(buffers[k]);
    }
    return count;
}

static void open_gate(void) {
    long callers = callers_in_table();
    if (is_capped(RLIMIT_AS) || is_capped(RLIMIT_DATA)) {
        callers = map_buffers(callers);
    }
    gate.has_buffers = callers > 0;
    sem_init(&gate.free_buffers, 0, gate.has_buffers ? (unsigned)callers : 1);
    if (openblas_get_parallel() == OPENBLAS_OPENMP) {
        gate.get_threads = (int (*)(void))dlsym(RTLD_DEFAULT, "omp_get_max_threads");
        gate.set_threads = (void (*)(int))dlsym(RTLD_DEFAULT, "omp_set_num_threads");
    }
}

bool blas_setup(void) {
    openblas_set_num_threads(1);
    pthread_once(&gate.once, open_gate);
    return gate.has_buffers && openblas_get_parallel() != OPENBLAS_SEQUENTIAL;
}

/* Returns the caller's own OpenMP thread count, or 0 on another build. */
int blas_enter(void) {
    pthread_once(&gate.once, open_gate);
    while (sem_wait(&gate.free_buffers) != 0) {
        /* A signal interrupted the wait. */
    }
    if (!gate.get_threads || !gate.set_threads) {
        return 0;
    }
    int threads = gate.get_threads();
    gate.set_threads(1);
    return threads;
}

void blas_leave(const int *entry) {
    if (*entry > 0) {
        gate.set_threads(*entry);
    }
    sem_post(&gate.free_buffers);
}
