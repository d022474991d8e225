#include "core/linalg/bands.h"

#include "core/linalg/matrix.h"

enum {
    /* Some tens of microseconds, against which handing a band to a thread costs little. */
    LEAST_BAND_WORK = 1 << 14,
    /* A few milliseconds, so that a lent thread can soon be recalled. */
    MOST_BAND_WORK = 1 << 21,
    /* Some tens of milliseconds between two looks at the limits. */
    MOST_GROUP_WORK = 1 << 25,
    MOST_LANES = 8
};

typedef struct {
    band_loop loop;
    size_t height, lanes;
    size_t top; /* of the group of bands that is running */
    band_body body;
    void *context;
} band_plan;

static size_t divide_up(size_t x, size_t y) {
    return (x + y - 1) / y;
}

static bool is_short(band_loop loop) {
    return loop.rows * loop.row_work < (size_t)2 * LEAST_BAND_WORK || loop.rows <= loop.least_rows;
}

static band_plan plan_for(band_loop loop) {
    size_t least = size_max(loop.least_rows, divide_up(LEAST_BAND_WORK, loop.row_work));
    size_t height = size_min(divide_up(loop.rows, MOST_LANES), MOST_BAND_WORK / loop.row_work);
    size_t count = size_max(1, loop.rows / size_max(least, height));
    /* An even number of equal bands keeps two threads busy to the end. */
    height = divide_up(loop.rows, count + count % 2);
    size_t lanes = size_max(2, MOST_GROUP_WORK / (height * loop.row_work));
    return (band_plan){loop, height, .lanes = size_min(lanes, MOST_LANES)};
}

size_t bands_lanes(band_loop loop) {
    return is_short(loop) ? 1 : plan_for(loop).lanes;
}

static void run_band(void *argument, size_t lane) {
    const band_plan *plan = argument;
    size_t top = plan->top + lane * plan->height;
    plan->body(plan->context, (band){top, size_min(top + plan->height, plan->loop.rows), lane});
}

saddle_status bands_run(task *job, band_loop loop, band_body body, void *context) {
    if (is_short(loop)) {
        body(context, (band){0, loop.rows, 0});
        return task_spend(job, loop.rows * loop.row_work);
    }
    band_plan plan = plan_for(loop);
    plan.body = body;
    plan.context = context;
    while (plan.top < loop.rows) {
        size_t rows = size_min(plan.lanes * plan.height, loop.rows - plan.top);
        task_parallel(job, divide_up(rows, plan.height), run_band, &plan);
        TRY(task_spend(job, rows * loop.row_work));
        plan.top += rows;
    }
    return SADDLE_OK;
}
