#include "core/base/task.h"

#include <time.h>

/* Some tens of microseconds of work, against which reading the clock costs nothing. */
enum {
    WORK_BETWEEN_CHECKS = 1 << 16
};

double saddle_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

saddle_status saddle_limits_check(const saddle_limits *limits) {
    if (limits->cancelled && limits->cancelled(limits->context)) {
        return SADDLE_CANCELLED;
    }
    if (limits->deadline != 0 && !(saddle_now() < limits->deadline)) {
        return SADDLE_TIME_LIMIT;
    }
    return SADDLE_OK;
}

void task_begin(task *job, const saddle_settings *settings) {
    *job = (task){0};
    if (settings) {
        job->settings = *settings;
    }
    job->scratch.limits = job->output.limits = &job->settings.limits;
}

void task_end(task *job, saddle_result *result) {
    arena_rewind(&job->scratch, NULL);
    result->storage = job->output.top;
    result->fallbacks = job->fallbacks;
    result->reason = job->reason;
}

void saddle_result_clear(saddle_result *result) {
    arena output = {.top = result->storage};
    arena_rewind(&output, NULL);
    *result = (saddle_result){0};
}

saddle_status task_check(task *job) {
    saddle_status status = saddle_limits_check(&job->settings.limits);
    job->timed_out |= status == SADDLE_TIME_LIMIT;
    return status;
}

saddle_status task_spend(task *job, size_t work) {
    job->work += work;
    if (job->work < job->next_check) {
        return SADDLE_OK;
    }
    TRY(task_check(job));
    job->next_check = job->work + WORK_BETWEEN_CHECKS;
    return SADDLE_OK;
}

double task_share_of_time(const task *job, double share) {
    double deadline = job->settings.limits.deadline;
    double now = saddle_now();
    return deadline > now ? now + share * (deadline - now) : deadline;
}

void task_set_time_aside(task *job, double seconds) {
    if (job->settings.limits.deadline != 0) {
        job->settings.limits.deadline -= seconds;
    }
}

void task_parallel(const task *job, size_t count, saddle_piece piece, void *argument) {
    const saddle_parallel *threads = &job->settings.parallel;
    if (threads->run && count > 1) {
        threads->run(threads->context, count, piece, argument);
        return;
    }
    for (size_t index = 0; index < count; index++) {
        piece(argument, index);
    }
}
