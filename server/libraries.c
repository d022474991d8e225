#include "server/libraries.h"

#include "api/api.h"
#include "server/machine.h"

#include <cblas.h>
#include <limits.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    BLAS_BUFFER_BYTES = 128 << 20,
    LOADING_BYTES = 4 << 20, /* what the libraries' constructors take besides */
    EXIT_COMMAND_TROUBLE = 3 /* a command's status 1 would mean a 422 */
};

static void report_lack_of_room(size_t threads) {
    fprintf(stderr,
            "saddle: ulimit -v or -d is too low. OpenBLAS needs 128M of address space for each "
            "thread that solves, and %zu must fit. Raise it, or limit memory with --memory.\n",
            threads);
}

/* As it loads, OpenBLAS starts a thread for each usable core. Saddle never uses them, yet each maps
 * 128M, and spins for ever if it cannot. It is too late then to set a variable, so the process runs
 * on one core until the libraries have loaded. */
static cpu_set_t usable_cores;

static void keep_to_one_core(void) {
    int current = sched_getcpu();
    if (current >= 0 && sched_getaffinity(0, sizeof usable_cores, &usable_cores) == 0) {
        cpu_set_t one;
        CPU_ZERO(&one);
        CPU_SET(current, &one);
        sched_setaffinity(0, sizeof one, &one);
    }
}

/* Newer versions of OpenBLAS also map one buffer as they load, and would spin before main. */
static void prepare_loading(int argc, char **argv) {
    if (machine_address_room() < BLAS_BUFFER_BYTES + LOADING_BYTES) {
        report_lack_of_room(1);
        _Exit(argc > 1 && argv[1][0] != '-' ? EXIT_COMMAND_TROUBLE : EXIT_FAILURE);
    }
    keep_to_one_core();
}

/* This runs before any library's constructor, and the program's own run after them all. */
__attribute__((section(".preinit_array"),
               used)) static void (*const BEFORE_LIBRARIES)(int, char **) = prepare_loading;

/* A full mask, where that comes to the same, lets the process follow a cpuset that changes. */
__attribute__((constructor)) static void use_all_cores(void) {
    if (CPU_COUNT(&usable_cores) == 0) {
        return;
    }
    cpu_set_t all;
    memset(&all, UCHAR_MAX, sizeof all);
    sched_setaffinity(0, sizeof all, &all);
    if (sched_getaffinity(0, sizeof all, &all) != 0 || !CPU_EQUAL(&all, &usable_cores)) {
        sched_setaffinity(0, sizeof usable_cores, &usable_cores);
    }
}

bool libraries_set_up(void) {
    if (api_setup()) {
        return true;
    }
    if (openblas_get_parallel() == OPENBLAS_SEQUENTIAL) {
        fputs("saddle: this build of OpenBLAS is not safe for threads. Install "
              "libopenblas0-pthread in place of libopenblas0-serial.\n",
              stderr);
    } else {
        report_lack_of_room(1);
    }
    return false;
}

size_t libraries_allow_threads(size_t wanted, size_t least) {
    size_t affordable = machine_address_room() / 2 / BLAS_BUFFER_BYTES;
    affordable = affordable > least ? affordable : least;
    size_t allowed = saddle_prepare_threads(wanted < affordable ? wanted : affordable);
    if (allowed < least) {
        report_lack_of_room(least);
        return 0;
    }
    return allowed;
}
