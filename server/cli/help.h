/* The help of the commands, from the API's own tables. */
#ifndef SERVER_CLI_HELP_H
#define SERVER_CLI_HELP_H

#include "api/api.h"

#include <stdio.h>

/* The daemon's flags that a command takes too, up to a NULL. */
extern const char *const LIMIT_FLAGS[];

static inline const char *command_name(const api_endpoint *endpoint) {
    return api_endpoint_path(endpoint) + 1;
}

void help_print(const api_endpoint *endpoint, FILE *output);

#endif
