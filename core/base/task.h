/* The state of one public call: its settings, its memory and the work that it has done. */
#ifndef CORE_BASE_TASK_H
#define CORE_BASE_TASK_H

#include "core/base/arena.h"
#include "core/saddle.h"

#include <stdint.h>

typedef struct {
    saddle_settings settings;
    arena scratch; /* freed when the call ends; rewind it sooner where much is held */
    arena output;  /* what the result points to */
    /* Effort so far, in units of about one matrix cell visited. Unlike time, it repeats. */
    uint64_t work;
    uint64_t next_check;
    unsigned fallbacks;
    bool timed_out; /* a deadline has stopped some step, so the answer may depend on the clock */
    const char *reason;
} task;

/* The core's one way to fail: pass the status up. The arenas make clean-up needless. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        saddle_status tried_ = (call);                                                             \
        if (tried_ != SADDLE_OK) {                                                                 \
            return tried_;                                                                         \
        }                                                                                          \
    } while (0)

/* Outcomes that TRY carries like a status, and that never leave a public function. */
/* This method found no answer, though another may. If none does, the caller gets SADDLE_FAILED. */
#define OUTCOME_GAVE_UP ((saddle_status)64)
/* An equilibrium was found, but needs a probability too small for a double, so that no other method
 * will do better. The caller gets SADDLE_INVALID. */
#define OUTCOME_UNDERFLOW ((saddle_status)65)
/* There are more equilibria than max_equilibria. The caller gets those listed so far. */
#define OUTCOME_CAP_REACHED ((saddle_status)66)

/* The status of `call`, made under another deadline, or none if that is 0. */
#define WITH_DEADLINE(job, until, call)                                                            \
    __extension__({                                                                                \
        double outer_deadline_ = (job)->settings.limits.deadline;                                  \
        (job)->settings.limits.deadline = (until);                                                 \
        saddle_status scoped_ = (call);                                                            \
        (job)->settings.limits.deadline = outer_deadline_;                                         \
        scoped_;                                                                                   \
    })

#define NOT_FINITE_REASON "Every payoff must be finite."

/* The settings are copied, and may be NULL. The task must not move until task_end. */
void task_begin(task *job, const saddle_settings *settings);

/* Frees the scratch memory and hands the output over to `result`. */
void task_end(task *job, saddle_result *result);

/* Looks at the deadline and the cancel callback. The core asks in no other way, so that no step
 * can be cut short without the result saying so. */
saddle_status task_check(task *job);

/* Counts work, and now and then calls task_check. Once that has failed, it does so every time. */
saddle_status task_spend(task *job, size_t work);

/* The moment when `share` of the time left will have passed, or 0 if there is no deadline. */
double task_share_of_time(const task *job, double share);

/* Brings the deadline forward, if there is one, to leave time for what must follow it. */
void task_set_time_aside(task *job, double seconds);

/* Calls `piece` for each index below `count`, on the caller's threads if it lends any. A piece is
 * short, writes only what is its own and does not touch the task: count its work afterwards. The
 * split must depend on the problem alone, so that answers do not depend on the threads. */
void task_parallel(const task *job, size_t count, saddle_piece piece, void *argument);

/* SADDLE_NO_MEMORY if any allocation so far was refused. */
static inline saddle_status task_allocated(const task *job) {
    return job->scratch.failed || job->output.failed ? SADDLE_NO_MEMORY : SADDLE_OK;
}

/* Returns `status`, with a static sentence for the caller. */
static inline saddle_status task_refuse(task *job, saddle_status status, const char *reason) {
    job->reason = reason;
    return status;
}

/* For a method whose failure the caller can do without. A limit still stops the call. */
static inline saddle_status ignoring_failure(saddle_status status) {
    return status == OUTCOME_GAVE_UP || status == OUTCOME_UNDERFLOW ? SADDLE_OK : status;
}

#endif
