#include "server/libraries.h"

#include "api/api.h"

#include <cblas.h>
#include <limits.h>
#include <sched.h>
#include <stdio.h>
#include <string.h>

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

/* This runs before any library's constructor, and the program's own run after them all. */
__attribute__((section(".preinit_array"),
               used)) static void (*const BEFORE_LIBRARIES)(void) = keep_to_one_core;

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
    fputs(
        openblas_get_parallel() == OPENBLAS_SEQUENTIAL
            ? "saddle: this build of OpenBLAS is not safe for threads. Install "
              "libopenblas0-pthread in place of libopenblas0-serial.\n"
            : "saddle: ulimit -v or -d leaves no room for the 128M of address space that OpenBLAS "
              "needs. Raise it.\n",
        stderr);
    return false;
}
