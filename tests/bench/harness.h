/* What every benchmark program shares: choosing cases, measuring, and reporting in Markdown.
 *
 *     bench_begin(argc, argv);
 *     bench_table("Zero-sum games");
 *     if (bench_wants(name)) {
 *         double ours = bench_repeat(solve, &game, RACE_REPEAT_SECONDS);
 *         bench_check(ours_is_right, "%s: wrong value", name);
 *         bench_row(name, bench_format("%.1f×", theirs / ours).text, "≥ 10×", theirs >= 10 * ours);
 *     }
 *     return bench_end();
 */
#ifndef TESTS_BENCH_HARNESS_H
#define TESTS_BENCH_HARNESS_H

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

/* ---- Choosing and reporting ---- */

/* Also calls saddle_setup. */
void bench_begin(int argc, char **argv);

/* Whether `name` contains every argument of the program, as in `make bench CASES='tied 100'`. */
bool bench_wants(const char *name);

/* The exit status: 1 if a check failed or a target was missed. */
int bench_end(void);

/* Starts a table of work, figure, target and verdict, which is printed with its first row. */
void bench_table(const char *title);

/* The same with columns of one's own, such as "n | Mean ε", for rows from bench_cells. */
void bench_table_of(const char *title, const char *columns);

/* `target` is NULL for a figure that has none. */
void bench_row(const char *work, const char *figure, const char *target, bool met);

/* One row, with " | " between its cells. */
__attribute__((format(printf, 1, 2))) void bench_cells(const char *format, ...);

/* Counts a target, and returns "met" or "**missed**" for a cell. */
const char *bench_verdict(bool met);

/* Unless `holds`, prints the message and makes the program fail in the end. Returns `holds`. */
__attribute__((format(printf, 2, 3))) bool bench_check(bool holds, const char *format, ...);

/* How many checks have failed so far. */
unsigned bench_failures(void);

/* Unless `holds`, prints `what` with errno's text and ends the program. */
static inline void bench_require(bool holds, const char *what) {
    if (!holds) {
        perror(what);
        exit(EXIT_FAILURE);
    }
}

/* Never NULL. */
void *bench_calloc(size_t count, size_t size);

typedef struct {
    char text[256];
} bench_text;

__attribute__((format(printf, 1, 2))) bench_text bench_format(const char *format, ...);
bench_text bench_duration(double seconds); /* three digits, in µs, ms or s */
bench_text bench_megabytes(size_t bytes);

/* ---- Measuring. For the wall clock there is saddle_now. ---- */

typedef void (*bench_work)(void *context);

/* CPU time of the calling thread. */
double bench_cpu_seconds(void);

/* The budget of both sides of a race, so that they are repeated by the same rule. */
#define RACE_REPEAT_SECONDS 0.2

enum {
    BENCH_MOST_RUNS = 30
};

/* The least CPU time of one call. It calls at least once, and again while `budget` seconds and
 * BENCH_MOST_RUNS allow. */
double bench_repeat(bench_work work, void *context, double budget);

/* Sorts the values. */
double bench_median(double *values, size_t count);

typedef struct {
    double seconds;    /* CPU time */
    size_t peak_bytes; /* resident, with what this process held at the fork: so hold little */
    bool capped;       /* stopped at the cap: report "more than" */
} bench_usage;

/* Runs `work` in a child process for at most `cap` seconds of CPU time (0: no cap). Unless it was
 * capped or failed a check, which counts here, the `size` bytes at `context` are copied back. */
bench_usage bench_in_child(bench_work work, void *context, size_t size, double cap);

/* In such a child, starts the cap afresh: so that setting up does not count. 0 lifts it. */
void bench_restart_cap(double cap);

/* Runs a program likewise, with its standard output in `output_path` (NULL: dropped). */
bench_usage bench_command(const char *const argv[], const char *output_path, double cap);

#endif
