#include "api/endpoints/endpoint.h"

#include <string.h>

static const api_endpoint *const ENDPOINTS[] = {
    &classify_endpoint,
    &zerosum_endpoint,
    &approx_endpoint,
    &solve_endpoint,
    &verify_endpoint,
    &enumerate_endpoint,
    &dominance_endpoint,
    &correlated_endpoint,
    &stackelberg_endpoint,
    &parse_endpoint,
    NULL,
};

const api_endpoint *api_find_endpoint(const char *path) {
    const api_endpoint *const *endpoint = ENDPOINTS;
    while (*endpoint && strcmp((*endpoint)->path, path) != 0) {
        endpoint++;
    }
    return *endpoint;
}

const api_endpoint *api_endpoint_at(size_t index) {
    return index < sizeof ENDPOINTS / sizeof(const api_endpoint *) ? ENDPOINTS[index] : NULL;
}

const char *api_endpoint_path(const api_endpoint *endpoint) {
    return endpoint->path;
}

const char *api_endpoint_summary(const api_endpoint *endpoint) {
    return endpoint->summary;
}
