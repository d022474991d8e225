/* The half of harness.h that measures time and memory. */
#include "tests/bench/harness.h"

#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

double bench_cpu_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double bench_repeat(bench_work work, void *context, double budget) {
    double least = INFINITY;
    double spent = 0;
    int runs = 0;
    do {
        double start = bench_cpu_seconds();
        work(context);
        double seconds = bench_cpu_seconds() - start;
        least = fmin(least, seconds);
        spent += seconds;
    } while (++runs < BENCH_MOST_RUNS && spent + least <= budget);
    return least;
}

static int compare_doubles(const void *x, const void *y) {
    return (*(const double *)x > *(const double *)y) - (*(const double *)x < *(const double *)y);
}

double bench_median(double *values, size_t count) {
    qsort(values, count, sizeof *values, compare_doubles);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

/* SIGPROF ends the process after `cap` seconds of CPU, across exec too. */
void bench_restart_cap(double cap) {
    struct itimerval timer = {.it_value = {(time_t)cap, (suseconds_t)(1e6 * fmod(cap, 1))}};
    bench_require(setitimer(ITIMER_PROF, &timer, NULL) == 0, "setitimer");
}

static pid_t start_child(double cap) {
    fflush(NULL);
    pid_t child = fork();
    bench_require(child >= 0, "fork");
    if (child == 0) {
        bench_restart_cap(cap);
    }
    return child;
}

static double seconds_of(struct timeval time) {
    return (double)time.tv_sec + 1e-6 * (double)time.tv_usec;
}

static bench_usage await_child(pid_t child, const char *name) {
    int status = 0;
    struct rusage used;
    bench_require(wait4(child, &status, 0, &used) == child, "wait4");
    bool capped = WIFSIGNALED(status) && WTERMSIG(status) == SIGPROF;
    bench_check(status == 0 || capped, "%s ended with wait status %#x", name, (unsigned)status);
    return (bench_usage){.seconds = seconds_of(used.ru_utime) + seconds_of(used.ru_stime),
                         .peak_bytes = (size_t)used.ru_maxrss * 1024,
                         .capped = capped};
}

bench_usage bench_in_child(bench_work work, void *context, size_t size, double cap) {
    /* One more byte, since a mapping cannot be empty. */
    void *shared = mmap(NULL, size + 1, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    bench_require(shared != MAP_FAILED, "mmap");
    pid_t child = start_child(cap);
    if (child == 0) {
        unsigned earlier_failures = bench_failures();
        work(context);
        if (size > 0) {
            memcpy(shared, context, size);
        }
        _exit(bench_failures() == earlier_failures ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    unsigned earlier_failures = bench_failures();
    bench_usage usage = await_child(child, "a child process");
    if (size > 0 && !usage.capped && bench_failures() == earlier_failures) {
        memcpy(context, shared, size);
    }
    munmap(shared, size + 1);
    return usage;
}

bench_usage bench_command(const char *const argv[], const char *output_path, double cap) {
    pid_t child = start_child(cap);
    if (child == 0) {
        const char *path = output_path ? output_path : "/dev/null";
        int output = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0600);
        bench_require(output >= 0 && dup2(output, STDOUT_FILENO) >= 0, path);
        /* A peer's chatter would break the table. Its exit status still tells of a failure. */
        bench_require(freopen("/dev/null", "w", stderr) != NULL, "/dev/null");
        execvp(argv[0], (char *const *)argv);
        bench_require(false, argv[0]);
    }
    return await_child(child, argv[0]);
}
