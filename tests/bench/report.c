/* The half of harness.h that chooses cases and prints. */
#include "tests/bench/harness.h"

#include "core/saddle.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static struct {
    char **words;
    int word_count;
    bench_text title, columns; /* of a table that has no row yet */
    unsigned missed, failures;
} report;

void bench_begin(int argc, char **argv) {
    report.words = argv + 1;
    report.word_count = argc - 1;
    /* Rows show as they come, and no child process inherits unwritten ones. */
    setvbuf(stdout, NULL, _IOLBF, 0);
    bench_require(saddle_setup(), "OpenBLAS is the serial build");
}

bool bench_wants(const char *name) {
    for (int k = 0; k < report.word_count; k++) {
        if (!strstr(name, report.words[k])) {
            return false;
        }
    }
    return true;
}

int bench_end(void) {
    if (report.missed > 0) {
        printf("\nTargets missed: %u\n", report.missed);
    }
    return report.failures + report.missed > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}

unsigned bench_failures(void) {
    return report.failures;
}

void bench_table_of(const char *title, const char *columns) {
    report.title = bench_format("%s", title);
    report.columns = bench_format("%s", columns);
}

void bench_table(const char *title) {
    bench_table_of(title, "Work | Figure | Target | Verdict");
}

static void print_pending_heading(void) {
    if (report.title.text[0] == '\0') {
        return;
    }
    printf("\n### %s\n\n| %s |\n|---|", report.title.text, report.columns.text);
    for (const char *bar = strchr(report.columns.text, '|'); bar; bar = strchr(bar + 1, '|')) {
        fputs("---|", stdout);
    }
    putchar('\n');
    report.title.text[0] = '\0';
}

void bench_cells(const char *format, ...) {
    print_pending_heading();
    va_list arguments;
    va_start(arguments, format);
    fputs("| ", stdout);
    vprintf(format, arguments);
    puts(" |");
    va_end(arguments);
}

const char *bench_verdict(bool met) {
    report.missed += !met;
    return met ? "met" : "**missed**";
}

void bench_row(const char *work, const char *figure, const char *target, bool met) {
    bench_cells("%s | %s | %s | %s", work, figure, target ? target : "",
                target ? bench_verdict(met) : "");
}

bool bench_check(bool holds, const char *format, ...) {
    if (!holds) {
        va_list arguments;
        va_start(arguments, format);
        fputs("FAILED: ", stderr);
        vfprintf(stderr, format, arguments);
        fputc('\n', stderr);
        va_end(arguments);
        report.failures++;
    }
    return holds;
}

void *bench_calloc(size_t count, size_t size) {
    void *memory = calloc(count, size);
    bench_require(memory != NULL, "calloc");
    return memory;
}

bench_text bench_format(const char *format, ...) {
    bench_text result;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(result.text, sizeof result.text, format, arguments);
    va_end(arguments);
    return result;
}

bench_text bench_duration(double seconds) {
    /* The thresholds are where three digits would round up to 1000. */
    if (seconds < 999.5e-6) {
        return bench_format("%.3g µs", seconds * 1e6);
    }
    if (seconds < 999.5e-3) {
        return bench_format("%.3g ms", seconds * 1e3);
    }
    return bench_format("%.3g s", seconds);
}

bench_text bench_megabytes(size_t bytes) {
    return bench_format("%.0f MB", (double)bytes / 1e6);
}
