#include "server/http/watchdog.h"

#include "server/http/stages.h"
#include "server/http/upload.h"

#include <math.h>
#include <poll.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

/* Most replies are out before this, and then a half-closed client is never probed. */
static const double FIRST_PROBE_SECONDS = 0.1;

/* A connection that has been silent this long is checked for an end that the library missed. By
 * then the library has also dealt with whatever it had read. */
static const double QUIET_SECONDS = 0.1;

/* The library sees this as an error on the socket, and cleans up. */
static void hang_up(connection *peer) {
    shutdown(peer->socket, SHUT_RDWR);
    peer->deadline = INFINITY;
}

static int socket_events(const connection *peer) {
    struct pollfd state = {.fd = peer->socket, .events = POLLRDHUP};
    return poll(&state, 1, 0) == 1 ? state.revents : 0;
}

/* A client that has closed and one that has only finished sending look alike until we send
 * something, to which the first answers with a reset. An interim reply is safe to send, except in
 * HTTP/1.0. It is repeated ever more rarely, because the client may yet close. */
static bool has_left(exchange *request, double now) {
    static const char interim[] = "HTTP/1.1 100 Continue\r\n\r\n";
    int events = socket_events(request->peer);
    if (events & (POLLERR | POLLHUP)) {
        return true;
    }
    double age = now - request->work.request.received;
    if (!(events & POLLRDHUP) || age < fmax(FIRST_PROBE_SECONDS, request->next_probe_age)) {
        return false;
    }
    request->next_probe_age = 2 * age;
    return request->is_http_1_0 || send(request->peer->socket, interim, strlen(interim),
                                        MSG_NOSIGNAL) != (ssize_t)strlen(interim);
}

/* The library misses the end of the stream when it arrives together with the last bytes. */
static bool has_stopped_sending(connection *peer, double now) {
    if (now - peer->quiet_since < QUIET_SECONDS) {
        return false;
    }
    peer->quiet_since = now;
    int unread = 0;
    return socket_events(peer) != 0 && ioctl(peer->socket, FIONREAD, &unread) == 0 && unread == 0;
}

/* With every surplus place taken, a probe would wait in the backlog behind refused uploads. */
static bool is_in_the_way(const exchange *request, double now) {
    const connection *peer = request->peer;
    return request->stage == STAGE_LINGERING && peer->is_surplus &&
           peer->app->surplus_count >= SURPLUS_CONNECTIONS &&
           now - request->began >= SURPLUS_SECONDS;
}

static void watch(connection *peer, double now) {
    exchange *request = peer->current;
    bool uploading = request && exchange_is_uploading(request);
    bool awaits_bytes = !request || uploading || request->stage == STAGE_LINGERING;
    if (request && request->stage == STAGE_WORKING) {
        if (has_left(request, now)) {
            stages_stop(request, STOP_CLIENT_LEFT);
        }
    } else if (uploading && now >= peer->deadline) {
        stages_stop(request, STOP_UPLOAD_TOO_SLOW);
    } else if (now >= peer->deadline || (request && is_in_the_way(request, now)) ||
               (awaits_bytes && has_stopped_sending(peer, now))) {
        hang_up(peer);
    } else if (uploading) {
        upload_review_promise(request, now);
    }
}

void watchdog_check(service *app, double now) {
    for (connection *peer = LIST_FIRST(&app->connections); peer; peer = LIST_NEXT(peer, link)) {
        watch(peer, now);
    }
}

bool watchdog_stop_requests(service *app) {
    bool any_unsettled = false;
    for (connection *peer = LIST_FIRST(&app->connections); peer; peer = LIST_NEXT(peer, link)) {
        if (peer->current) {
            any_unsettled |= !exchange_is_settled(peer->current);
            stages_stop(peer->current, STOP_DRAINING);
        }
    }
    return any_unsettled;
}

void watchdog_close_all(service *app) {
    for (connection *peer = LIST_FIRST(&app->connections); peer; peer = LIST_NEXT(peer, link)) {
        hang_up(peer);
    }
}
