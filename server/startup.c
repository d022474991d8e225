#include "server/startup.h"

#include "server/event_loop.h"
#include "server/http/connection.h"
#include "server/libraries.h"
#include "server/machine.h"
#include "server/signals.h"

#include <fcntl.h>
#include <malloc.h>
#include <sys/random.h>
#include <time.h>
#include <unistd.h>

enum {
    /* Standard streams, the listener, event descriptors, and files under /proc. */
    OTHER_FILES = 32,
    MEGABYTE = 1 << 20,
    OWN_MAPPING_BYTES = MEGABYTE,
    KEPT_FREE_BYTES = 4 * MEGABYTE,
    /* For connections and small games. With less, malloc would fail where nothing can recover. */
    LEAST_ADDRESS_ROOM = 32 * MEGABYTE
};

/* Left alone, glibc raises both thresholds as large blocks are freed, and each thread's heap then
 * keeps tens of megabytes that the budget counts as free. Each heap also reserves 64M of addresses,
 * so under a cap on those the threads share one. */
static void tune_malloc(void) {
    mallopt(M_MMAP_THRESHOLD, OWN_MAPPING_BYTES);
    mallopt(M_TRIM_THRESHOLD, KEPT_FREE_BYTES);
    if (machine_address_room() < SIZE_MAX) {
        mallopt(M_ARENA_MAX, 1);
    }
}

/* Were standard output closed, a client's socket could take its number and receive the log. */
static void fill_closed_streams(void) {
    int descriptor = 0;
    do {
        descriptor = open("/dev/null", O_RDWR);
    } while (descriptor >= 0 && descriptor <= STDERR_FILENO);
    close(descriptor);
}

static void fit_connections_to_files(settings *config) {
    size_t others = SURPLUS_CONNECTIONS + OTHER_FILES;
    size_t files = machine_allow_files(config->max_connections + others);
    if (files < config->max_connections + others) {
        config->max_connections = files > others ? files - others : 1;
        fprintf(stderr, "saddle: --max-connections is lowered to %zu to fit ulimit -n.\n",
                config->max_connections);
    }
}

/* Call once the threads have their stacks. Half of the room is left for what is not charged. */
static bool fit_memory_to_machine(settings *config) {
    size_t room = machine_address_room();
    if (room < LEAST_ADDRESS_ROOM) {
        fprintf(stderr,
                "saddle: ulimit -v or -d leaves only %zuM for requests. Raise it, or lower "
                "--workers.\n",
                room / MEGABYTE);
        return false;
    }
    if (config->memory > room / 2) {
        config->memory = room / 2;
        fprintf(stderr, "saddle: --memory is lowered to %zuM to fit ulimit -v or -d.\n",
                config->memory / MEGABYTE);
    }
    size_t present = machine_memory("");
    if (config->memory > present) {
        fprintf(stderr,
                "saddle: warning: --memory %zuM exceeds the %zuM of this machine or its cgroup. "
                "Under load the kernel may kill the service.\n",
                config->memory / MEGABYTE, present / MEGABYTE);
    }
    return true;
}

static bool load_keys(service *app) {
    const char *path = app->config.api_key_file;
    char fault[KEYS_FAULT_SIZE];
    if (path && !keys_load(&app->keys, path, fault)) {
        fprintf(stderr, "saddle: --api-key-file %s: %s.\n", path, fault);
        return false;
    }
    return true;
}

static bool fit_workers_to_blas(settings *config, pool_size *size) {
    size_t wanted = pool_thread_count(pool_size_for(config->workers, SIZE_MAX));
    size_t allowed = libraries_allow_threads(wanted, POOL_LEAST_THREADS);
    if (allowed == 0) {
        return false;
    }
    *size = pool_size_for(config->workers, allowed);
    if (size->workers < config->workers) {
        config->workers = size->workers;
        fprintf(stderr,
                "saddle: --workers is lowered to %zu, as OpenBLAS has buffers for %zu threads%s.\n",
                config->workers, allowed,
                machine_address_room() < SIZE_MAX ? " under ulimit -v or -d" : "");
    }
    return true;
}

static bool start_threads_and_serve(service *app) {
    pool_size size;
    if (!fit_workers_to_blas(&app->config, &size)) {
        return false;
    }
    int signals = signals_catch();
    app->log = logger_start(STDOUT_FILENO);
    app->jobs = pool_start(size, app->config.queue);
    bool served = false;
    if (signals < 0 || !app->log || !app->jobs) {
        fprintf(stderr,
                "saddle: the system refused the threads or files for --workers %zu. Lower it, or "
                "raise ulimit -u, -n or -v.\n",
                app->config.workers);
    } else if (fit_memory_to_machine(&app->config)) {
        budget_init(&app->memory, app->config.memory);
        served = event_loop_run(app, signals);
    }
    if (app->jobs) {
        pool_stop(app->jobs);
    }
    if (app->log) {
        logger_stop(app->log);
    }
    return served;
}

bool startup_and_serve(const settings *config) {
    service app = {.config = *config, .counters.start_time = (uint64_t)time(NULL)};
    fill_closed_streams();
    tune_malloc();
    fit_connections_to_files(&app.config);
    if (getrandom(&app.instance, sizeof app.instance, GRND_NONBLOCK) < 0) {
        app.instance = (uint64_t)(saddle_now() * 1e9);
    }
    bool served = libraries_set_up() && load_keys(&app) && start_threads_and_serve(&app);
    keys_clear(&app.keys);
    return served;
}
