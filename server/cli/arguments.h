/* A command line as a request: its endpoint, its files, its options and its limits. */
#ifndef SERVER_CLI_ARGUMENTS_H
#define SERVER_CLI_ARGUMENTS_H

#include "api/option_table.h"
#include "server/settings.h"

enum {
    LONGEST_OPTION_NAME = 63
};

/* It must not move, since `query` points into it. */
typedef struct {
    const api_endpoint *endpoint;
    const char *files[2]; /* the second may be NULL */
    api_parameter query[OPTION_COUNT];
    char names[OPTION_COUNT][LONGEST_OPTION_NAME + 1];
    size_t query_count;
    settings limits;
    bool as_json, wants_help;
} invocation;

/* The daemon's flags that a command takes too, up to a NULL. */
extern const char *const LIMIT_FLAGS[];

static inline const char *command_name(const api_endpoint *endpoint) {
    return api_endpoint_path(endpoint) + 1;
}

/* False, with a line on standard error, for bad usage. The API judges the options. */
bool arguments_read(invocation *command_line, int argc, char **argv);

#endif
