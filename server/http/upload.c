#include "server/http/upload.h"

#include <malloc.h>
#include <math.h>
#include <sys/mman.h>
#include <unistd.h>

/* Faulting in small pages is half the cost of a large upload. Huge ones are used only after this
 * much has arrived, so that a part-filled one adds little to what is charged. */
enum {
    HUGE_PAGES_FROM = 16 << 20
};

/* What Content-Length announces is charged at once, so that a body is refused before it is sent
 * and not halfway. The upload keeps that promise only while, after a grace, it is on course to
 * end within the horizon. */
static const double PROMISE_GRACE_SECONDS = 1;
static const double PROMISE_HORIZON_SECONDS = 20;

/* Raises the body's charge to `size`, in the large share if the small one will not do. */
static stop_reason charge_body(job *work, size_t size) {
    if (size <= work->body_charge) {
        return STOP_NONE;
    }
    account *own = &work->memory;
    size_t more = size - work->body_charge;
    charge_verdict verdict = CHARGE_NOT_NOW;
    if (own->is_small && size <= SMALL_BODY_SIZE) {
        verdict = account_charge(own, more);
    }
    if (verdict == CHARGE_NOT_NOW && account_enlarge(own)) {
        verdict = account_charge(own, more);
    }
    if (verdict != CHARGE_ACCEPTED) {
        return verdict == CHARGE_NEVER ? STOP_MEMORY_EXCEEDED : STOP_MEMORY_BUSY;
    }
    work->body_charge = size;
    return STOP_NONE;
}

/* What can never succeed is said first, so that nobody retries it. */
stop_reason upload_admit(exchange *request) {
    service *app = request->peer->app;
    uint64_t announced = request->incoming.announced;
    request->work.memory.is_small = announced <= SMALL_BODY_SIZE;
    if (announced > app->config.max_body) {
        return STOP_BODY_TOO_LARGE;
    }
    if (announced > app->memory.large.size) {
        request->work.memory.refused = announced;
        return STOP_MEMORY_EXCEEDED;
    }
    if (app->draining) {
        return STOP_DRAINING;
    }
    if (request->peer->is_surplus) {
        return STOP_TOO_MANY_CONNECTIONS;
    }
    if (request->work.memory.is_small) {
        return STOP_NONE;
    }
    return pool_has_room(app->jobs) ? charge_body(&request->work, announced) : STOP_QUEUE_FULL;
}

/* Each byte buys the time that it would take at the least rate, and time saved is capped. So both
 * silence and a trickle run out. */
void upload_count(exchange *request, size_t size) {
    const settings *config = &request->peer->app->config;
    double now = saddle_now();
    double latest = request->stage == STAGE_LINGERING
                        ? fmin(now + LINGER_SECONDS, request->incoming.linger_until)
                        : now + config->idle_timeout;
    double bought =
        config->min_upload_rate > 0 ? (double)size / (double)config->min_upload_rate : INFINITY;
    request->peer->deadline = fmin(latest, request->peer->deadline + bought);
    request->peer->quiet_since = now;
    request->incoming.received += size;
}

static void ask_for_huge_pages(const buffer *body) {
    size_t into_page = (uintptr_t)body->bytes % (size_t)sysconf(_SC_PAGESIZE);
    madvise(body->bytes - into_page, into_page + malloc_usable_size(body->bytes), MADV_HUGEPAGE);
}

stop_reason upload_keep(exchange *request, const char *bytes, size_t size) {
    service *app = request->peer->app;
    job *work = &request->work;
    size_t total = work->body.size + size;
    if (total > app->config.max_body) {
        return STOP_BODY_TOO_LARGE;
    }
    if (work->memory.is_small && total > SMALL_BODY_SIZE && !pool_has_room(app->jobs)) {
        return STOP_QUEUE_FULL;
    }
    stop_reason reason = charge_body(work, total);
    if (reason != STOP_NONE) {
        return reason;
    }
    /* Capacity that has not been written to is not resident, and so is not charged. */
    if (!buffer_reserve(&work->body, request->incoming.announced + 1) ||
        !buffer_append(&work->body, bytes, size)) {
        return STOP_MEMORY_BUSY;
    }
    if (total >= HUGE_PAGES_FROM && total - size < HUGE_PAGES_FROM) {
        ask_for_huge_pages(&work->body);
    }
    return STOP_NONE;
}

stop_reason upload_finish(exchange *request) {
    job *work = &request->work;
    work->request.body_size = work->body.size;
    work->request.received = saddle_now();
    if (!buffer_append(&work->body, "", 1)) {
        return STOP_MEMORY_BUSY;
    }
    work->request.body = work->body.bytes;
    return STOP_NONE;
}

void upload_review_promise(exchange *request, double now) {
    job *work = &request->work;
    double share_due = (now - request->began - PROMISE_GRACE_SECONDS) / PROMISE_HORIZON_SECONDS;
    if ((double)work->body.size < share_due * (double)request->incoming.announced) {
        account_release(&work->memory, work->body_charge - work->body.size);
        work->body_charge = work->body.size;
    }
}
