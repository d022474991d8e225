#include "server/http/connection.h"

#include <netdb.h>
#include <stdlib.h>

static connection *connection_open(service *app, struct MHD_Connection *http) {
    connection *peer = calloc(1, sizeof *peer);
    if (!peer) {
        return NULL;
    }
    peer->app = app;
    peer->http = http;
    peer->socket = MHD_get_connection_info(http, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    const struct sockaddr *address =
        MHD_get_connection_info(http, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr;
    getnameinfo(address, sizeof(struct sockaddr_in6), peer->client, sizeof peer->client, NULL, 0,
                NI_NUMERICHOST);
    LIST_INSERT_HEAD(&app->connections, peer, link);
    app->connection_count++;
    app->surplus_count++;
    peer->is_surplus = true;
    connection_take_place(peer);
    connection_await_request(peer);
    return peer;
}

void connection_notice(void *app, struct MHD_Connection *http, void **socket_context,
                       enum MHD_ConnectionNotificationCode event) {
    connection *peer = *socket_context;
    if (event == MHD_CONNECTION_NOTIFY_STARTED) {
        *socket_context = connection_open(app, http);
    } else if (peer) {
        peer->app->connection_count--;
        peer->app->surplus_count -= peer->is_surplus;
        LIST_REMOVE(peer, link);
        free(peer);
    }
}

bool connection_take_place(connection *peer) {
    service *app = peer->app;
    if (peer->is_surplus &&
        app->connection_count - app->surplus_count < app->config.max_connections) {
        peer->is_surplus = false;
        app->surplus_count--;
    }
    return !peer->is_surplus;
}

void connection_await_request(connection *peer) {
    peer->quiet_since = saddle_now();
    peer->deadline =
        peer->quiet_since + (peer->is_surplus ? SURPLUS_SECONDS : peer->app->config.idle_timeout);
}
