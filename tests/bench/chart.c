#include "tests/bench/chart.h"

#include "tests/bench/harness.h"

#include <math.h>

/* In pixels. */
enum {
    WIDTH = 720,
    TOP = 44,
    BOTTOM = 32,
    NAMES_END = 150,
    PARITY = 210, /* where a lead of 1× lies */
    DECADE = 160,
    ROW = 20,
    BAR = 14
};

static const double SHORTEST = 0.5;
static const double LONGEST = 500;

static double position_of(double lead) {
    return PARITY + DECADE * log10(fmin(fmax(lead, SHORTEST), LONGEST));
}

static int longest_first(const void *x, const void *y) {
    double difference = ((const chart_bar *)y)->lead - ((const chart_bar *)x)->lead;
    return (difference > 0) - (difference < 0);
}

static void write_grid(FILE *file, size_t end) {
    static const int marks[] = {1, 3, 10, 30, 100, 300};
    for (size_t k = 0; k < sizeof marks / sizeof *marks; k++) {
        double x = position_of(marks[k]);
        fprintf(file, "<path d='M%.0f %dV%zu' stroke='%s'/>", x, TOP, end, k ? "#ddd" : "#222");
        fprintf(file, "<text x='%.0f' y='%zu' text-anchor='middle'>%d×</text>\n", x, end + ROW,
                marks[k]);
    }
}

static void write_bar(FILE *file, const chart_bar *bar, size_t top) {
    double end = position_of(bar->lead);
    size_t baseline = top + BAR - 2;
    fprintf(file, "<text x='%d' y='%zu' text-anchor='end'>%s</text>", NAMES_END, baseline,
            bar->name);
    fprintf(file, "<rect x='%.0f' y='%zu' width='%.0f' height='%d' fill='%s'/>", fmin(end, PARITY),
            top, fabs(end - PARITY), BAR, bar->lead >= 1 ? "#2b6cb0" : "#c53030");
    fprintf(file, "<text x='%.0f' y='%zu'>%s%.*f×</text>\n", fmax(end, PARITY) + 4, baseline,
            bar->at_least ? "more than " : "", bar->lead < 10, bar->lead);
}

void chart_write(const char *path, const char *title, chart_bar *bars, size_t count) {
    FILE *file = fopen(path, "w");
    bench_require(file != NULL, path);
    qsort(bars, count, sizeof *bars, longest_first);
    size_t end = TOP + count * ROW;
    fprintf(file,
            "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%zu' role='img' "
            "font-family='sans-serif' font-size='13' fill='#222'>\n<title>%s</title>\n"
            "<rect width='100%%' height='100%%' fill='#fff'/>\n"
            "<text x='50%%' y='24' text-anchor='middle' font-weight='bold'>%s</text>\n",
            WIDTH, end + BOTTOM, title, title);
    write_grid(file, end);
    for (size_t k = 0; k < count; k++) {
        write_bar(file, &bars[k], TOP + k * ROW + (ROW - BAR) / 2);
    }
    fputs("</svg>\n", file);
    bench_require(fclose(file) == 0, path);
}
