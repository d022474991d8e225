#include "server/machine.h"

#include <limits.h>
#include <math.h>
#include <sched.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

/* Fields of /proc/self/statm, which counts pages. */
enum {
    STATM_SIZE = 0,
    STATM_RESIDENT = 1,
    STATM_DATA = 5
};

/* Reads one cgroup's limit. No limit is NaN, which fmin passes over. */
typedef double (*limit_reader)(const char *folder);

static FILE *open_in(const char *folder, const char *name) {
    char path[PATH_MAX];
    int length = snprintf(path, sizeof path, "%s/%s", folder, name);
    return length < (int)sizeof path ? fopen(path, "re") : NULL;
}

/* The file's number at `index`, or NaN unless it is positive: "max" and -1 mean no limit. */
static double number_in(const char *folder, const char *name, unsigned index) {
    char line[256] = "";
    FILE *file = open_in(folder, name);
    if (!file) {
        return NAN;
    }
    char *cursor = fgets(line, sizeof line, file);
    fclose(file);
    double number = 0;
    for (unsigned k = 0; cursor && k <= index; k++) {
        number = strtod(cursor, &cursor);
    }
    return number > 0 ? number : NAN;
}

static double cores_in(const char *folder) {
    return fmin(number_in(folder, "cpu.max", 0) / number_in(folder, "cpu.max", 1),
                number_in(folder, "cpu.cfs_quota_us", 0) /
                    number_in(folder, "cpu.cfs_period_us", 0));
}

static double memory_in(const char *folder) {
    return fmin(number_in(folder, "memory.max", 0), number_in(folder, "memory.limit_in_bytes", 0));
}

/* Every ancestor's limit binds too, and in a container only the top folder may exist. */
static double least_upwards(const char *root, const char *mount, char *group, limit_reader reader) {
    double least = NAN;
    while (true) {
        char folder[PATH_MAX];
        snprintf(folder, sizeof folder, "%s/sys/fs/cgroup/%s%s", root, mount, group);
        least = fmin(least, reader(folder));
        char *last_slash = strrchr(group, '/');
        if (!last_slash) {
            return least;
        }
        *last_slash = '\0';
    }
}

/* Lines read "4:cpu,cpuacct:/group" in version 1 of cgroups, and "0::/group" in version 2. */
static double cgroup_limit(const char *root, limit_reader reader) {
    FILE *groups = open_in(root, "proc/self/cgroup");
    if (!groups) {
        return NAN;
    }
    double least = NAN;
    char line[PATH_MAX / 2];
    while (fgets(line, sizeof line, groups)) {
        char *rest = line;
        strsep(&rest, ":");
        const char *controllers = strsep(&rest, ":");
        if (rest) {
            least = fmin(least, least_upwards(root, controllers, strsep(&rest, "\n"), reader));
        }
    }
    fclose(groups);
    return least;
}

size_t machine_cores(const char *root) {
    cpu_set_t mask;
    long cores = sched_getaffinity(0, sizeof mask, &mask) == 0 ? CPU_COUNT(&mask)
                                                               : sysconf(_SC_NPROCESSORS_ONLN);
    return (size_t)fmax(1, fmin((double)cores, ceil(cgroup_limit(root, cores_in))));
}

size_t machine_memory(const char *root) {
    double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    return (size_t)fmin(physical, cgroup_limit(root, memory_in));
}

static size_t bytes_in_statm(unsigned field) {
    return (size_t)fmax(0, number_in("/proc/self", "statm", field) * (double)sysconf(_SC_PAGESIZE));
}

size_t machine_resident_bytes(void) {
    return bytes_in_statm(STATM_RESIDENT);
}

static size_t room_under(int resource, unsigned field) {
    struct rlimit cap;
    if (getrlimit(resource, &cap) != 0 || cap.rlim_cur == RLIM_INFINITY) {
        return SIZE_MAX;
    }
    size_t used = bytes_in_statm(field);
    return cap.rlim_cur > used ? cap.rlim_cur - used : 0;
}

size_t machine_address_room(void) {
    size_t in_all = room_under(RLIMIT_AS, STATM_SIZE);
    size_t for_data = room_under(RLIMIT_DATA, STATM_DATA);
    return in_all < for_data ? in_all : for_data;
}

size_t machine_allow_files(size_t wanted) {
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) != 0 || files.rlim_cur >= wanted) {
        return wanted;
    }
    size_t before = files.rlim_cur;
    files.rlim_cur = files.rlim_max < wanted ? files.rlim_max : wanted;
    return setrlimit(RLIMIT_NOFILE, &files) == 0 ? files.rlim_cur : before;
}

double machine_thread_seconds(void) {
    struct timespec used;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &used);
    return (double)used.tv_sec + 1e-9 * (double)used.tv_nsec;
}
