/* Open connections: their limit and their deadlines. */
#ifndef SERVER_HTTP_CONNECTION_H
#define SERVER_HTTP_CONNECTION_H

#include "server/service.h"

#include <microhttpd.h>
#include <netinet/in.h>

enum {
    /* Accepted beyond --max-connections, only to answer a probe or to say 503. */
    SURPLUS_CONNECTIONS = 128,
    /* One that stays silent, or sends a body that was refused, must soon make way for the next. */
    SURPLUS_SECONDS = 1
};

typedef struct connection {
    service *app;
    struct MHD_Connection *http;
    int socket;
    char client[INET6_ADDRSTRLEN];
    bool is_surplus;
    double deadline;          /* for the client's next step; infinite while the step is ours */
    double quiet_since;       /* the last news of the client, or the last check for its end */
    struct exchange *current; /* NULL between requests */
    LIST_ENTRY(connection) link;
} connection;

/* libmicrohttpd's callback for a connection that opens or closes. */
void connection_notice(void *app, struct MHD_Connection *http, void **socket_context,
                       enum MHD_ConnectionNotificationCode event);

/* False for a surplus connection, unless a place has come free for it. */
bool connection_take_place(connection *peer);

/* Starts the clock for the headers of the next request. */
void connection_await_request(connection *peer);

#endif
