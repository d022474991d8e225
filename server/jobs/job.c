#include "server/jobs/job.h"

#include "server/machine.h"

#include <malloc.h>
#include <unistd.h>

/* Textbook games take a hundredth of this, and a request that waits behind a few slices is still
 * answered at once as a person sees it. */
static const double SLICE_SECONDS = 0.01;

enum {
    MEMORY_POLL_MICROSECONDS = 2000,
    /* A job that held this much may have left free pages inside malloc's heaps. */
    TRIM_AFTER_BYTES = 8 << 20
};

void job_stop(job *work, stop_reason reason) {
    stop_reason none = STOP_NONE;
    atomic_compare_exchange_strong(&work->stop, &none, reason);
}

void job_find_deadline(job *work) {
    if (work->deadline == 0) {
        work->deadline = work->request.received + api_time_limit(&work->request);
    }
}

static bool is_stopped(void *context) {
    const job *work = context;
    return work->stop != STOP_NONE;
}

/* The wall clock is the cheaper one, and never behind the CPU's. A job that is within a slice of
 * its deadline may stay, since starting again would leave it no time. */
static bool is_stopped_or_slow(void *context) {
    job *work = context;
    double now = saddle_now();
    if (is_stopped(work)) {
        return true;
    }
    if (now - work->started < SLICE_SECONDS ||
        machine_thread_seconds() - work->cpu_at_start < SLICE_SECONDS) {
        return false;
    }
    job_find_deadline(work);
    return work->deadline - now > SLICE_SECONDS;
}

static bool may_wait(job *work) {
    job_find_deadline(work);
    return !is_stopped(work) && saddle_now() < work->deadline;
}

static bool charge(job *work, size_t bytes) {
    account *own = &work->memory;
    charge_verdict verdict = account_charge(own, bytes);
    while (verdict == CHARGE_NOT_NOW && account_claim(own, bytes) && may_wait(work)) {
        usleep(MEMORY_POLL_MICROSECONDS);
        verdict = account_charge(own, bytes);
    }
    size_t held = own->held;
    work->peak = held > work->peak ? held : work->peak;
    return verdict == CHARGE_ACCEPTED;
}

static bool reserve(void *context, size_t bytes) {
    job *work = context;
    if (!work->cache) {
        return charge(work, bytes);
    }
    size_t lacking = charge_cache_take(work->cache, bytes);
    if (lacking == 0) {
        return true;
    }
    pthread_mutex_lock(&work->charging);
    bool granted = charge(work, lacking);
    pthread_mutex_unlock(&work->charging);
    if (!granted) {
        charge_cache_put(work->cache, bytes - lacking);
    }
    return granted;
}

static void release(void *context, size_t bytes) {
    job *work = context;
    if (work->cache) {
        charge_cache_put(work->cache, bytes);
    } else {
        account_release(&work->memory, bytes);
    }
}

static saddle_status handle(job *work, bool (*cancelled)(void *context)) {
    work->request.limits = (saddle_limits){
        .cancelled = cancelled, .reserve = reserve, .release = release, .context = work};
    work->started = saddle_now();
    api_handle(&work->request, &work->reply);
    saddle_status interrupted = work->reply.interrupted;
    work->answered = interrupted == SADDLE_OK;
    if (!work->answered) {
        buffer_clear(&work->reply.body);
    }
    return interrupted;
}

bool job_try_quickly(job *work) {
    work->cpu_at_start = machine_thread_seconds();
    handle(work, is_stopped_or_slow);
    if (!work->answered && work->memory.refused > 0) {
        job_stop(work, STOP_MEMORY_EXCEEDED);
    }
    if (!work->answered && !account_enlarge(&work->memory)) {
        job_stop(work, STOP_MEMORY_BUSY);
    }
    return work->answered || is_stopped(work);
}

void job_run(job *work, team *spare) {
    charge_cache cache = {.own = &work->memory};
    work->cache = &cache;
    work->charging = (pthread_mutex_t)PTHREAD_ADAPTIVE_MUTEX_INITIALIZER_NP;
    work->request.parallel = team_parallel(spare);
    work->request.recalled = team_is_recalled;
    account_start_running(&work->memory);
    if (handle(work, is_stopped) == SADDLE_NO_MEMORY) {
        job_stop(work, work->memory.refused > 0 ? STOP_MEMORY_EXCEEDED : STOP_MEMORY_BUSY);
    }
    charge_cache_flush(&cache);
    work->cache = NULL;
    job_free_body(work);
    account_stop_running(&work->memory);
    if (work->peak > TRIM_AFTER_BYTES) {
        malloc_trim(0);
    }
}

void job_free_body(job *work) {
    buffer_clear(&work->body);
    account_release(&work->memory, work->body_charge);
    work->body_charge = 0;
}
