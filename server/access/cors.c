#include "server/access/cors.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

static const char SEPARATORS[] = ", ";

/* Moves to the start of the next entry, and returns its length, or 0 at the end. */
static size_t next_entry(const char **cursor) {
    *cursor += strspn(*cursor, SEPARATORS);
    return strcspn(*cursor, SEPARATORS);
}

/* scheme://host[:port], as a browser sends it. A path or a wildcard would never match. */
static bool is_origin(const char *entry, size_t length) {
    const char *end = entry + length;
    const char *scheme_end = memmem(entry, length, "://", strlen("://"));
    if (!scheme_end || scheme_end == entry) {
        return false;
    }
    const char *host = scheme_end + strlen("://");
    for (const char *letter = host; letter < end; letter++) {
        if (!isalnum((unsigned char)*letter) && !strchr(".-_:[]", *letter)) {
            return false;
        }
    }
    return host < end;
}

bool cors_varies(const char *list) {
    return strcmp(list, "*") != 0 && strcmp(list, "none") != 0;
}

bool cors_list_is_valid(const char *list) {
    if (!cors_varies(list)) {
        return true;
    }
    size_t count = 0;
    for (size_t length; (length = next_entry(&list)) > 0; list += length, count++) {
        if (!is_origin(list, length)) {
            return false;
        }
    }
    return count > 0;
}

const char *cors_allowed_origin(const char *list, const char *origin) {
    if (!cors_varies(list)) {
        return *list == '*' ? list : NULL;
    }
    for (size_t length; origin && (length = next_entry(&list)) > 0; list += length) {
        if (strlen(origin) == length && strncasecmp(origin, list, length) == 0) {
            return origin;
        }
    }
    return NULL;
}

/* A proxy may add the scheme's usual port, which a browser leaves out, or a list of other hosts. */
static bool is_at_host(const char *origin, const char *host) {
    const char *scheme_end = strstr(origin, "://");
    if (!host || !scheme_end) {
        return false;
    }
    const char *authority = scheme_end + strlen("://");
    size_t length = strlen(authority);
    if (length == 0 || strncasecmp(host, authority, length) != 0) {
        return false;
    }
    const char *usual_port = strncmp(origin, "https:", strlen("https:")) == 0 ? ":443" : ":80";
    size_t rest = strcspn(host + length, SEPARATORS);
    return rest == 0 ||
           (rest == strlen(usual_port) && memcmp(host + length, usual_port, rest) == 0);
}

/* Browsers send Sec-Fetch-Site only over HTTPS and to localhost, and no page can forge it. Nor can
 * a foreign page add either X- header: that takes a preflight, which it fails. */
static bool is_own_page(const cors_headers *sent) {
    if (sent->fetch_site) {
        return strcmp(sent->fetch_site, "same-origin") == 0;
    }
    return (sent->requested_with && strcmp(sent->requested_with, "saddle") == 0) ||
           is_at_host(sent->origin, sent->host) || is_at_host(sent->origin, sent->forwarded_host);
}

bool cors_admits(const char *list, const cors_headers *sent) {
    return !sent->origin || cors_allowed_origin(list, sent->origin) || is_own_page(sent);
}
