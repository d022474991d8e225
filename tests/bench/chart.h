/* A bar chart of leads, as SVG. */
#ifndef TESTS_BENCH_CHART_H
#define TESTS_BENCH_CHART_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *name;
    double lead;
    bool at_least; /* the peers were stopped, so the true lead is greater */
} chart_bar;

/* Draws the bars from 1× on a logarithmic scale, the longest first. Sorts them. */
void chart_write(const char *path, const char *title, chart_bar *bars, size_t count);

#endif
