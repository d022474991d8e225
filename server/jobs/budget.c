#include "server/jobs/budget.h"

#include <stdint.h>

/* An eighth of the budget, up to what a thousand small bodies take. */
enum {
    SMALL_SHARE_DIVISOR = 8,
    LARGEST_SMALL_SHARE = 64 << 20
};

void budget_init(budget *memory, size_t bytes) {
    size_t small = bytes / SMALL_SHARE_DIVISOR;
    small = small < LARGEST_SMALL_SHARE ? small : LARGEST_SMALL_SHARE;
    *memory = (budget){
        .small.size = small, .large.size = bytes - small, .lock = PTHREAD_MUTEX_INITIALIZER};
    TAILQ_INIT(&memory->running);
}

size_t budget_needed_for(size_t bytes) {
    size_t small = bytes > 0 ? (bytes - 1) / (SMALL_SHARE_DIVISOR - 1) : 0;
    return bytes + (small < LARGEST_SMALL_SHARE ? small : LARGEST_SMALL_SHARE);
}

size_t budget_used(const budget *memory) {
    return memory->small.used + memory->large.used;
}

size_t budget_shortfall(const budget *memory) {
    size_t wanted = memory->large.used + memory->claim;
    return wanted > memory->large.size ? wanted - memory->large.size : 0;
}

/* Takes `bytes` if that leaves `spared` free. */
static bool take(share *from, size_t bytes, size_t spared) {
    size_t used = from->used;
    do {
        if (used + bytes + spared > from->size) {
            return false;
        }
    } while (!atomic_compare_exchange_weak(&from->used, &used, used + bytes));
    return true;
}

static void drop_claim(account *own) {
    if (own->is_claiming) {
        own->owner->claim = 0;
        own->is_claiming = false;
    }
}

charge_verdict account_charge(account *own, size_t bytes) {
    budget *memory = own->owner;
    size_t held = own->held;
    if (bytes > memory->large.size - held) {
        own->refused = bytes < SIZE_MAX / 2 ? held + bytes : SIZE_MAX / 2;
        return CHARGE_NEVER;
    }
    bool taken = own->is_small ? take(&memory->small, bytes, 0)
                               : take(&memory->large, bytes, own->is_claiming ? 0 : memory->claim);
    if (!taken) {
        own->refused = 0;
        return CHARGE_NOT_NOW;
    }
    own->held += bytes;
    drop_claim(own);
    return CHARGE_ACCEPTED;
}

void account_release(account *own, size_t bytes) {
    share *from = own->is_small ? &own->owner->small : &own->owner->large;
    from->used -= bytes;
    own->held -= bytes;
}

bool account_enlarge(account *own) {
    budget *memory = own->owner;
    if (own->is_small && take(&memory->large, own->held, memory->claim)) {
        memory->small.used -= own->held;
        own->is_small = false;
    }
    return !own->is_small;
}

void account_start_running(account *own) {
    pthread_mutex_lock(&own->owner->lock);
    TAILQ_INSERT_TAIL(&own->owner->running, own, link);
    pthread_mutex_unlock(&own->owner->lock);
}

void account_stop_running(account *own) {
    drop_claim(own);
    pthread_mutex_lock(&own->owner->lock);
    TAILQ_REMOVE(&own->owner->running, own, link);
    pthread_mutex_unlock(&own->owner->lock);
}

bool account_claim(account *own, size_t bytes) {
    pthread_mutex_lock(&own->owner->lock);
    own->is_claiming = TAILQ_FIRST(&own->owner->running) == own;
    pthread_mutex_unlock(&own->owner->lock);
    if (own->is_claiming) {
        own->owner->claim = bytes;
    }
    return own->is_claiming;
}
