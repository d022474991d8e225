#include "server/http/shedding.h"

#include "server/http/stages.h"

/* Jobs that were refused memory give theirs back within this; only then is more taken. */
static const double SHED_AFTER_SECONDS = 0.1;

static size_t held_by_large_upload(const connection *peer) {
    const exchange *request = peer->current;
    bool counts = request && exchange_is_uploading(request) && !request->work.memory.is_small;
    return counts ? request->work.memory.held : 0;
}

/* Uploads and queued jobs cannot move while the eldest job waits for their memory, so the newest
 * give way. If they hold too little, it waits for the other running jobs instead. */
static void shed(service *app, size_t shortfall) {
    size_t in_uploads = 0;
    for (connection *peer = LIST_FIRST(&app->connections); peer; peer = LIST_NEXT(peer, link)) {
        in_uploads += held_by_large_upload(peer);
    }
    if (in_uploads < shortfall) {
        pool_shed(app->jobs, shortfall - in_uploads);
        return;
    }
    size_t freed = 0;
    for (connection *peer = LIST_FIRST(&app->connections); peer; peer = LIST_NEXT(peer, link)) {
        if (freed < shortfall && held_by_large_upload(peer) > 0) {
            freed += held_by_large_upload(peer);
            stages_stop(peer->current, STOP_MEMORY_BUSY);
        }
    }
}

void shed_for_memory(service *app, double now) {
    size_t shortfall = budget_shortfall(&app->memory);
    if (shortfall == 0) {
        app->short_of_memory_since = 0;
    } else if (app->short_of_memory_since == 0) {
        app->short_of_memory_since = now;
    } else if (now - app->short_of_memory_since >= SHED_AFTER_SECONDS) {
        shed(app, shortfall);
    }
}
