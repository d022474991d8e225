#include "server/jobs/team.h"

#include "server/machine.h"

#include <math.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/queue.h>

/* Waking a thread takes about as long as a fine loop, and loops come in runs. So a thread spins for
 * this long before it sleeps. */
static const double SPIN_SECONDS = 200e-6;

/* A small request is over before this, and so costs no long piece its work. */
static const double RECALL_SECONDS = 0.01;

/* A thread that loses its core inside a piece holds up the whole loop. So once it has lost its core
 * for longer than an interrupt takes, it stays away for a multiple of that delay. */
static const double HARMLESS_DELAY_SECONDS = 500e-6;
static const double BACKOFF_FACTOR = 16;
static const double LONGEST_BACKOFF_SECONDS = 0.5;

/* The caller takes pieces from the front and the team from the back, so that in a run of loops the
 * same data tends to stay in the same core's cache. */
typedef struct loop {
    saddle_piece piece;
    void *argument;
    size_t count;
    atomic_size_t taken, taken_from_back;
    atomic_size_t members;        /* threads of the team that are inside; changed under the lock */
    _Atomic double waiting_since; /* when the caller ran out of pieces, or 0 */
    TAILQ_ENTRY(loop) link;
} loop;

struct team {
    pthread_mutex_t lock;
    pthread_cond_t has_work, member_left, stopped;
    TAILQ_HEAD(, loop) open;
    atomic_size_t loops_opened, lent, awake; /* changed under the lock, and read while spinning */
    _Atomic double overdrawn_since;
    atomic_size_t recalled; /* threads that are awake, but dropping their piece */
    bool stopping;
    size_t thread_count, numbered;
    pthread_t threads[];
};

static _Thread_local size_t thread_number;
static _Thread_local bool is_in_loop, is_recalled;

size_t team_thread_number(void) {
    return thread_number;
}

static bool is_overdrawn(const team *own) {
    return own->awake > own->lent + own->recalled;
}

bool team_is_recalled(void *context) {
    team *own = context;
    if (thread_number > 0 && !is_recalled && is_overdrawn(own) &&
        saddle_now() - own->overdrawn_since >= RECALL_SECONDS) {
        pthread_mutex_lock(&own->lock);
        is_recalled = is_overdrawn(own);
        own->recalled += is_recalled;
        pthread_mutex_unlock(&own->lock);
    }
    return is_recalled;
}

/* ---- The team's threads. Each function is entered and left with the lock held. ---- */

/* The loop with pieces left that has the fewest members, or NULL. */
static loop *neediest_loop(const team *own) {
    loop *best = NULL;
    for (loop *open = TAILQ_FIRST(&own->open); open; open = TAILQ_NEXT(open, link)) {
        if (open->taken < open->count && (!best || open->members < best->members)) {
            best = open;
        }
    }
    return best;
}

static void back_off(team *own, double delay) {
    if (delay <= HARMLESS_DELAY_SECONDS || own->stopping) {
        return;
    }
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    long nanoseconds =
        until.tv_nsec + (long)(1e9 * fmin(BACKOFF_FACTOR * delay, LONGEST_BACKOFF_SECONDS));
    until.tv_sec += nanoseconds / 1000000000;
    until.tv_nsec = nanoseconds % 1000000000;
    own->awake--;
    pthread_cond_timedwait(&own->stopped, &own->lock, &until);
    own->awake++;
}

static void take_part(team *own, loop *shared) {
    shared->members++;
    pthread_mutex_unlock(&own->lock);
    double off_core = saddle_now() - machine_thread_seconds();
    while (!is_recalled && !is_overdrawn(own) && shared->taken++ < shared->count) {
        shared->piece(shared->argument, shared->count - ++shared->taken_from_back);
    }
    double now = saddle_now();
    double since = shared->waiting_since;
    double delay = since > 0 ? now - since : 0;
    if (delay > HARMLESS_DELAY_SECONDS) {
        delay = fmin(delay, now - machine_thread_seconds() - off_core);
    }
    pthread_mutex_lock(&own->lock);
    own->recalled -= is_recalled;
    is_recalled = false;
    if (--shared->members == 0) {
        pthread_cond_broadcast(&own->member_left);
    }
    back_off(own, delay);
}

/* True if a loop opened meanwhile. It yields, so it takes no time from a thread that has work. */
static bool spin_for_loop(team *own) {
    size_t seen = own->loops_opened;
    pthread_mutex_unlock(&own->lock);
    double until = saddle_now() + SPIN_SECONDS;
    while (own->loops_opened == seen && !is_overdrawn(own) && saddle_now() < until) {
        sched_yield();
    }
    double delay = saddle_now() - until;
    pthread_mutex_lock(&own->lock);
    back_off(own, delay);
    return own->loops_opened != seen;
}

static bool find_work(team *own) {
    if (is_overdrawn(own)) {
        return false;
    }
    loop *shared = neediest_loop(own);
    if (shared) {
        take_part(own, shared);
        return true;
    }
    return spin_for_loop(own);
}

static void *keep_sharing(void *context) {
    team *own = context;
    is_in_loop = true;
    pthread_mutex_lock(&own->lock);
    thread_number = ++own->numbered;
    own->awake++;
    while (!own->stopping) {
        if (!find_work(own) && !own->stopping) {
            own->awake--;
            pthread_cond_wait(&own->has_work, &own->lock);
            own->awake++;
        }
    }
    pthread_mutex_unlock(&own->lock);
    return NULL;
}

/* ---- The threads that run loops ---- */

/* Called without the lock, on which a woken thread would at once sleep again. */
static void wake(team *own, size_t wanted) {
    for (size_t k = own->awake; k < own->lent && wanted > 0; k++, wanted--) {
        pthread_cond_signal(&own->has_work);
    }
}

static void fork_loop(team *own, loop *shared) {
    pthread_mutex_lock(&own->lock);
    TAILQ_INSERT_TAIL(&own->open, shared, link);
    own->loops_opened++;
    pthread_mutex_unlock(&own->lock);
    wake(own, shared->count - 1);
}

/* This spin does not yield: on a busy core that would cost the job a whole time slice. */
static void join_loop(team *own, loop *shared) {
    shared->waiting_since = saddle_now();
    double until = shared->waiting_since + SPIN_SECONDS;
    while (shared->members > 0 && saddle_now() < until) {
    }
    pthread_mutex_lock(&own->lock);
    TAILQ_REMOVE(&own->open, shared, link);
    while (shared->members > 0) {
        pthread_cond_wait(&own->member_left, &own->lock);
    }
    pthread_mutex_unlock(&own->lock);
}

static void run_loop(void *context, size_t count, saddle_piece piece, void *argument) {
    team *own = context;
    if (count < 2 || is_in_loop || own->thread_count == 0) {
        for (size_t index = 0; index < count; index++) {
            piece(argument, index);
        }
        return;
    }
    loop shared = {.piece = piece, .argument = argument, .count = count};
    fork_loop(own, &shared);
    is_in_loop = true;
    for (size_t index = 0; shared.taken++ < count; index++) {
        piece(argument, index);
    }
    is_in_loop = false;
    join_loop(own, &shared);
}

saddle_parallel team_parallel(team *own) {
    return (saddle_parallel){.run = run_loop, .context = own};
}

void team_lend(team *own, size_t threads) {
    pthread_mutex_lock(&own->lock);
    if (!is_overdrawn(own) && threads < own->awake) {
        own->overdrawn_since = saddle_now();
    }
    own->lent = threads < own->thread_count ? threads : own->thread_count;
    bool is_needed = neediest_loop(own) != NULL;
    pthread_mutex_unlock(&own->lock);
    wake(own, is_needed ? threads : 0);
}

team *team_start(size_t threads) {
    team *own = malloc(sizeof *own + threads * sizeof(pthread_t));
    if (!own) {
        return NULL;
    }
    /* The lock is held for nanoseconds, so it too spins before it sleeps. */
    *own = (team){.lock = PTHREAD_ADAPTIVE_MUTEX_INITIALIZER_NP,
                  .has_work = PTHREAD_COND_INITIALIZER,
                  .member_left = PTHREAD_COND_INITIALIZER,
                  .stopped = PTHREAD_COND_INITIALIZER,
                  .lent = threads};
    TAILQ_INIT(&own->open);
    while (own->thread_count < threads) {
        if (pthread_create(&own->threads[own->thread_count], NULL, keep_sharing, own) != 0) {
            team_stop(own);
            return NULL;
        }
        pthread_setname_np(own->threads[own->thread_count++], "saddle-team");
    }
    return own;
}

void team_stop(team *own) {
    pthread_mutex_lock(&own->lock);
    own->stopping = true;
    pthread_cond_broadcast(&own->has_work);
    pthread_cond_broadcast(&own->stopped);
    pthread_mutex_unlock(&own->lock);
    for (size_t k = 0; k < own->thread_count; k++) {
        pthread_join(own->threads[k], NULL);
    }
    free(own);
}
