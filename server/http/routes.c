#include "server/http/routes.h"

#include "server/access/cors.h"
#include "server/http/assets.h"
#include "server/http/refusals.h"
#include "server/http/response.h"

#include <string.h>
#include <strings.h>

static const char CONTENT_POLICY[] =
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

/* A path, with what answers there. */
typedef struct {
    const char *label;
    void (*serve)(exchange *request);
    bool is_posted, needs_key, is_probe;
} destination;

static void respond_with_json(exchange *request, const char *text) {
    respond(request, MHD_HTTP_OK, "application/json", text, strlen(text));
}

static void serve_health(exchange *request) {
    respond_with_json(request, "{\"status\":\"ok\"}\n");
}

static void serve_readiness(exchange *request) {
    if (request->peer->app->draining) {
        refuse(request, STOP_DRAINING);
    } else {
        serve_health(request);
    }
}

static void serve_metrics(exchange *request) {
    service *app = request->peer->app;
    pool_load load = pool_measure(app->jobs);
    const readings now = {
        .workers = app->config.workers,
        .workers_busy = load.busy,
        .queue_limit = app->config.queue,
        .queued = load.queued,
        .memory_limit = app->config.memory,
        .memory_used = budget_used(&app->memory),
        .connection_limit = app->config.max_connections,
        .connections = app->connection_count,
        .log_lines_dropped = logger_dropped(app->log),
        .draining = app->draining,
    };
    buffer *text = &request->work.reply.body;
    metrics_render(&app->counters, &now, text);
    if (text->failed) {
        buffer_clear(text);
        refuse(request, STOP_MEMORY_BUSY);
    } else {
        respond(request, MHD_HTTP_OK, "text/plain; version=0.0.4; charset=utf-8", text->bytes,
                text->size);
    }
}

static const asset *asset_at(const char *path) {
    const asset *file = ASSETS;
    while (file->path && strcmp(file->path, path) != 0) {
        file++;
    }
    return file->path ? file : NULL;
}

static void serve_asset(exchange *request) {
    const asset *file = asset_at(request->path);
    const char *known = exchange_header(request, MHD_HTTP_HEADER_IF_NONE_MATCH);
    /* With 304 the library gives the body's length, and does not send it. */
    unsigned status = known && strstr(known, file->etag) ? MHD_HTTP_NOT_MODIFIED : MHD_HTTP_OK;
    respond(request, status, file->content_type, file->bytes, file->size);
    response_add_header(request, "ETag", file->etag);
    response_add_header(request, "Content-Security-Policy", CONTENT_POLICY);
}

/* Stops at a pair that the API could not be given whole. */
static enum MHD_Result add_parameter(void *context, enum MHD_ValueKind kind, const char *name,
                                     size_t name_size, const char *value, size_t value_size) {
    (void)kind;
    exchange *request = context;
    size_t *count = &request->work.request.query_count;
    if (*count == MOST_PARAMETERS || strlen(name) != name_size ||
        (value && strlen(value) != value_size)) {
        problem error;
        problem_set(&error, PROBLEM_INVALID_OPTION,
                    "The query string holds %%00, or over %d parameters. Give each option once.",
                    MOST_PARAMETERS);
        respond_with_problem(request, &error);
        return MHD_NO;
    }
    if (name_size > 0 || value) {
        request->query[(*count)++] = (api_parameter){name, value};
    }
    return MHD_YES;
}

static void prepare_job(exchange *request) {
    const settings *config = &request->peer->app->config;
    request->work.request = (api_request){
        .endpoint = api_find_endpoint(request->path),
        .query = request->query,
        .content_type = exchange_header(request, MHD_HTTP_HEADER_CONTENT_TYPE),
        .content_encoding = exchange_header(request, MHD_HTTP_HEADER_CONTENT_ENCODING),
        .max_cells = config->max_cells,
        .max_body = config->max_body,
        .max_time = config->max_time,
    };
    MHD_get_connection_values_n(request->peer->http, MHD_GET_ARGUMENT_KIND, add_parameter, request);
}

static destination destination_of(const char *path) {
    static const destination fixed[] = {
        {.label = "/healthz", .serve = serve_health, .is_probe = true},
        {.label = "/readyz", .serve = serve_readiness, .is_probe = true},
        {.label = "/metrics", .serve = serve_metrics, .needs_key = true},
    };
    for (size_t k = 0; k < sizeof fixed / sizeof *fixed; k++) {
        if (strcmp(path, fixed[k].label) == 0) {
            return fixed[k];
        }
    }
    const api_endpoint *endpoint = api_find_endpoint(path);
    if (endpoint) {
        return (destination){.label = api_endpoint_path(endpoint),
                             .serve = prepare_job,
                             .is_posted = true,
                             .needs_key = true};
    }
    const asset *file = asset_at(path);
    if (file) {
        bool is_nested = strchr(file->path + 1, '/') != NULL;
        return (destination){.label = is_nested ? "/assets" : file->path, .serve = serve_asset};
    }
    return (destination){.label = METRICS_OTHER_ENDPOINT};
}

static const char *methods_of(const destination *target) {
    return target->is_posted ? "POST, OPTIONS" : "GET, HEAD, OPTIONS";
}

/* Any path passes, so that a page in a browser can go on to read its 404 or 405. */
static void answer_options(exchange *request, const destination *target) {
    respond(request, MHD_HTTP_NO_CONTENT, NULL, NULL, 0);
    response_add_header(request, "Allow", target->serve ? methods_of(target) : NULL);
    response_add_header(request, "Access-Control-Allow-Methods", "GET, HEAD, POST, OPTIONS");
    response_add_header(request, "Access-Control-Allow-Headers",
                        "Authorization, Content-Type, X-Request-Id, *");
    response_add_header(request, "Access-Control-Max-Age", "7200");
}

static void refuse_path(exchange *request) {
    problem error;
    problem_set(&error, PROBLEM_NOT_FOUND, "Nothing is at this path. POST a game to");
    for (size_t k = 0; api_endpoint_at(k); k++) {
        problem_set(&error, PROBLEM_NOT_FOUND, "%s %s,", error.detail,
                    api_endpoint_path(api_endpoint_at(k)));
    }
    problem_set(&error, PROBLEM_NOT_FOUND, "%s or GET /docs or /openapi.yaml.", error.detail);
    respond_with_problem(request, &error);
}

static void refuse_method(exchange *request, const destination *target) {
    problem error;
    problem_set(&error, PROBLEM_METHOD_NOT_ALLOWED, "%s takes %s.", request->path,
                target->is_posted ? "POST, with the game as the body" : "GET");
    respond_with_problem(request, &error);
    response_add_header(request, "Allow", methods_of(target));
}

static void refuse_key(exchange *request, bool offered) {
    problem error;
    problem_set(&error, PROBLEM_UNAUTHORIZED, "%s Send the header Authorization: Bearer KEY.",
                offered ? "The key was not accepted." : "This service needs a key.");
    respond_with_problem(request, &error);
    response_add_header(request, "WWW-Authenticate", "Bearer realm=\"saddle\"");
}

static bool has_allowed_origin(const exchange *request) {
    const cors_headers sent = {
        .origin = exchange_header(request, MHD_HTTP_HEADER_ORIGIN),
        .fetch_site = exchange_header(request, "Sec-Fetch-Site"),
        .requested_with = exchange_header(request, "X-Requested-With"),
        .host = exchange_header(request, MHD_HTTP_HEADER_HOST),
        .forwarded_host = exchange_header(request, "X-Forwarded-Host"),
    };
    return cors_admits(request->peer->app->config.cors_origin, &sent);
}

static void refuse_origin(exchange *request) {
    problem error;
    problem_set(&error, PROBLEM_FORBIDDEN_ORIGIN,
                "Pages on %.200s may not call this service. Add that origin to --cors-origin.",
                exchange_header(request, MHD_HTTP_HEADER_ORIGIN));
    respond_with_problem(request, &error);
}

const char *route_path_of(const char *target) {
    if (strncasecmp(target, "http://", strlen("http://")) != 0 &&
        strncasecmp(target, "https://", strlen("https://")) != 0) {
        return target;
    }
    const char *path = strchr(strchr(target, ':') + strlen("://"), '/');
    return path ? path : "/";
}

void route(exchange *request) {
    destination target = destination_of(request->path);
    const char *method = request->method;
    const char *authorization = exchange_header(request, MHD_HTTP_HEADER_AUTHORIZATION);
    bool method_fits = target.is_posted ? strcmp(method, "POST") == 0
                                        : strcmp(method, "GET") == 0 || strcmp(method, "HEAD") == 0;
    request->endpoint = target.label;
    request->is_probe = target.is_probe && method_fits;
    if (strcmp(method, "OPTIONS") == 0) {
        answer_options(request, &target);
    } else if (!target.serve) {
        refuse_path(request);
    } else if (!method_fits) {
        refuse_method(request, &target);
    } else if (target.is_posted && !has_allowed_origin(request)) {
        refuse_origin(request);
    } else if (target.needs_key && !keys_accept(&request->peer->app->keys, authorization)) {
        refuse_key(request, authorization != NULL);
    } else {
        target.serve(request);
    }
}
