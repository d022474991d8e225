/* The value of --cors-origin: "*", "none", or origins between commas or spaces. */
#ifndef SERVER_ACCESS_CORS_H
#define SERVER_ACCESS_CORS_H

#include <stdbool.h>

bool cors_list_is_valid(const char *list);

/* Whether replies differ by the request's origin. */
bool cors_varies(const char *list);

/* The value for Access-Control-Allow-Origin, or NULL. `origin` may be NULL. */
const char *cors_allowed_origin(const char *list, const char *origin);

/* The headers that tell where a request comes from, each NULL if it is absent. */
typedef struct {
    const char *origin, *fetch_site, *requested_with, *host, *forwarded_host;
} cors_headers;

/* False for a request from a page that is neither on the list nor the service's own. */
bool cors_admits(const char *list, const cors_headers *sent);

#endif
