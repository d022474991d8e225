#include "server/jobs/pool.h"

#include <stdlib.h>
#include <sys/eventfd.h>
#include <unistd.h>

/* A small job's turn comes this much later for each byte of its body. So shorter games pass a crowd
 * of longer ones, and yet no job waits for ever. */
static const double SECONDS_PER_BYTE = 1e-3;

/* Holds a textbook game, and hardly any game that could use up its slice. */
enum {
    TINY_BODY_SIZE = 512
};

/* A small job goes through TINY or SMALL, which together are the quick lane, and is treated as
 * large if it overruns. A large job goes to WORKERS; if it has to wait there, it first passes
 * INTAKE, which finds its deadline. */
enum {
    TINY,
    SMALL,
    INTAKE,
    WORKERS,
    LANE_COUNT
};

typedef struct lane {
    pool *owner;
    job_list waiting; /* by turn */
    pthread_cond_t has_work;
} lane;

struct pool {
    pthread_mutex_t lock;
    lane lanes[LANE_COUNT];
    job_list finished;
    int finished_event;
    size_t workers, queue_limit;
    size_t admitted; /* jobs that wait or run in INTAKE and WORKERS */
    size_t quick;    /* jobs that wait or run in TINY and SMALL */
    team *spare;
    bool stopping;
    size_t thread_count;
    pthread_t threads[];
};

/* ---- With the lock held ---- */

static bool is_quick(const lane *own) {
    return own < &own->owner->lanes[INTAKE];
}

static void enqueue(lane *target, job *work, double turn) {
    job *before = TAILQ_LAST(&target->waiting, job_list);
    while (before && before->turn > turn) {
        before = TAILQ_PREV(before, job_list, link);
    }
    if (before) {
        TAILQ_INSERT_AFTER(&target->waiting, before, work, link);
    } else {
        TAILQ_INSERT_HEAD(&target->waiting, work, link);
    }
    work->turn = turn;
    work->waiting_in = target;
}

static void dequeue(job *work) {
    TAILQ_REMOVE(&work->waiting_in->waiting, work, link);
    work->waiting_in = NULL;
}

/* Each job, large or small, has first call on a core. Call this whenever their number changes. */
static void lend_idle_cores(const pool *jobs) {
    size_t taken = jobs->admitted + jobs->quick;
    team_lend(jobs->spare, taken < jobs->workers ? jobs->workers - taken : 0);
}

static void finish(pool *jobs, job *work) {
    lend_idle_cores(jobs);
    if (TAILQ_EMPTY(&jobs->finished)) {
        eventfd_write(jobs->finished_event, 1);
    }
    TAILQ_INSERT_TAIL(&jobs->finished, work, link);
}

static void withdraw(pool *jobs, job *work, stop_reason reason) {
    job_stop(work, reason);
    if (work->waiting_in) {
        jobs->quick -= is_quick(work->waiting_in);
        jobs->admitted -= !is_quick(work->waiting_in);
        dequeue(work);
        finish(jobs, work);
    }
}

static bool has_room(const pool *jobs) {
    return jobs->admitted < jobs->workers + jobs->queue_limit;
}

static void line_up(pool *jobs, lane *target, job *work, double turn) {
    enqueue(target, work, turn);
    pthread_cond_signal(&target->has_work);
    if (work->stop != STOP_NONE) {
        withdraw(jobs, work, work->stop);
    }
}

static void admit(pool *jobs, job *work) {
    if (!has_room(jobs)) {
        job_stop(work, STOP_QUEUE_FULL);
        finish(jobs, work);
    } else if (++jobs->admitted <= jobs->workers) {
        line_up(jobs, &jobs->lanes[WORKERS], work, 0); /* a worker is free for it */
    } else {
        line_up(jobs, &jobs->lanes[INTAKE], work, work->request.received);
    }
}

/* Does the lane's part of the job without the lock, and passes the job on. */
static void serve(pool *jobs, const lane *own, job *work) {
    pthread_mutex_unlock(&jobs->lock);
    if (is_quick(own)) {
        bool done = job_try_quickly(work);
        pthread_mutex_lock(&jobs->lock);
        jobs->quick--;
        if (done) {
            finish(jobs, work);
        } else {
            admit(jobs, work);
        }
    } else if (own == &jobs->lanes[INTAKE]) {
        job_find_deadline(work);
        pthread_mutex_lock(&jobs->lock);
        line_up(jobs, &jobs->lanes[WORKERS], work, work->request.received);
    } else {
        job_run(work, jobs->spare);
        pthread_mutex_lock(&jobs->lock);
        jobs->admitted--;
        finish(jobs, work);
    }
}

/* ---- Taking the lock ---- */

static void *keep_serving(void *context) {
    lane *own = context;
    pool *jobs = own->owner;
    pthread_mutex_lock(&jobs->lock);
    while (!jobs->stopping) {
        job *work = TAILQ_FIRST(&own->waiting);
        if (work) {
            dequeue(work);
            serve(jobs, own, work);
        } else {
            pthread_cond_wait(&own->has_work, &jobs->lock);
        }
    }
    pthread_mutex_unlock(&jobs->lock);
    return NULL;
}

static bool open_lane(pool *jobs, lane *own, const char *name, size_t threads) {
    own->owner = jobs;
    TAILQ_INIT(&own->waiting);
    pthread_cond_init(&own->has_work, NULL);
    for (size_t k = 0; k < threads; k++) {
        if (pthread_create(&jobs->threads[jobs->thread_count], NULL, keep_serving, own) != 0) {
            return false;
        }
        pthread_setname_np(jobs->threads[jobs->thread_count++], name);
    }
    return true;
}

pool *pool_start(pool_size size, size_t queue_limit) {
    pool *jobs = calloc(1, sizeof *jobs + (size.workers + 2 * size.quick + 1) * sizeof(pthread_t));
    if (!jobs) {
        return NULL;
    }
    jobs->workers = size.workers;
    jobs->queue_limit = queue_limit;
    jobs->finished_event = eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK);
    pthread_mutex_init(&jobs->lock, NULL);
    TAILQ_INIT(&jobs->finished);
    bool started = open_lane(jobs, &jobs->lanes[TINY], "saddle-tiny", size.quick);
    started &= open_lane(jobs, &jobs->lanes[SMALL], "saddle-small", size.quick);
    started &= open_lane(jobs, &jobs->lanes[INTAKE], "saddle-intake", 1);
    started &= open_lane(jobs, &jobs->lanes[WORKERS], "saddle-worker", size.workers);
    jobs->spare = team_start(size.lent);
    if (!started || !jobs->spare || jobs->finished_event < 0) {
        pool_stop(jobs);
        return NULL;
    }
    return jobs;
}

void pool_stop(pool *jobs) {
    pthread_mutex_lock(&jobs->lock);
    jobs->stopping = true;
    for (size_t k = 0; k < LANE_COUNT; k++) {
        pthread_cond_broadcast(&jobs->lanes[k].has_work);
    }
    pthread_mutex_unlock(&jobs->lock);
    for (size_t k = 0; k < jobs->thread_count; k++) {
        pthread_join(jobs->threads[k], NULL);
    }
    if (jobs->spare) {
        team_stop(jobs->spare);
    }
    close(jobs->finished_event);
    free(jobs);
}

bool pool_has_room(pool *jobs) {
    pthread_mutex_lock(&jobs->lock);
    bool room = has_room(jobs);
    pthread_mutex_unlock(&jobs->lock);
    return room;
}

pool_load pool_measure(pool *jobs) {
    pthread_mutex_lock(&jobs->lock);
    size_t admitted = jobs->admitted;
    pthread_mutex_unlock(&jobs->lock);
    size_t busy = admitted < jobs->workers ? admitted : jobs->workers;
    return (pool_load){.busy = busy, .queued = admitted - busy};
}

void pool_submit(pool *jobs, job *work) {
    bool is_small = work->memory.is_small;
    lane *quick = &jobs->lanes[work->request.body_size <= TINY_BODY_SIZE ? TINY : SMALL];
    pthread_mutex_lock(&jobs->lock);
    if (is_small) {
        jobs->quick++;
        enqueue(quick, work,
                work->request.received + SECONDS_PER_BYTE * (double)work->request.body_size);
    } else {
        admit(jobs, work);
    }
    lend_idle_cores(jobs);
    pthread_mutex_unlock(&jobs->lock);
    /* After the unlock, or the woken thread would at once sleep again on the lock. */
    if (is_small) {
        pthread_cond_signal(&quick->has_work);
    }
}

void pool_cancel(pool *jobs, job *work, stop_reason reason) {
    pthread_mutex_lock(&jobs->lock);
    withdraw(jobs, work, reason);
    pthread_mutex_unlock(&jobs->lock);
}

void pool_expire(pool *jobs, double now) {
    pthread_mutex_lock(&jobs->lock);
    for (job *work = TAILQ_FIRST(&jobs->lanes[WORKERS].waiting), *next; work; work = next) {
        next = TAILQ_NEXT(work, link);
        if (work->deadline != 0 && now >= work->deadline) {
            withdraw(jobs, work, STOP_QUEUE_TIMEOUT);
        }
    }
    pthread_mutex_unlock(&jobs->lock);
}

void pool_shed(pool *jobs, size_t bytes) {
    job_list *waiting = &jobs->lanes[WORKERS].waiting;
    pthread_mutex_lock(&jobs->lock);
    size_t held = 0;
    job *first = TAILQ_LAST(waiting, job_list);
    for (; first; first = TAILQ_PREV(first, job_list, link)) {
        held += first->memory.held;
        if (held >= bytes) {
            break;
        }
    }
    for (job *work = first, *next; work; work = next) {
        next = TAILQ_NEXT(work, link);
        withdraw(jobs, work, STOP_MEMORY_BUSY);
    }
    pthread_mutex_unlock(&jobs->lock);
}

int pool_descriptor(const pool *jobs) {
    return jobs->finished_event;
}

void pool_collect(pool *jobs, job_list *finished) {
    eventfd_t ignored = 0;
    eventfd_read(jobs->finished_event, &ignored);
    TAILQ_INIT(finished);
    pthread_mutex_lock(&jobs->lock);
    TAILQ_CONCAT(finished, &jobs->finished, link);
    pthread_mutex_unlock(&jobs->lock);
}
