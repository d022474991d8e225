/* The daemon's settings, from flags, variables and defaults, in that order. */
#ifndef SERVER_SETTINGS_H
#define SERVER_SETTINGS_H

#include "server/log.h"

#include <stddef.h>
#include <stdio.h>

/* The strings point into the arguments or the environment. */
typedef struct {
    const char *host;
    size_t port;
    size_t workers, queue;
    size_t max_body, max_cells, memory;
    double max_time, drain;
    size_t max_connections;
    double idle_timeout;
    size_t min_upload_rate;
    const char *cors_origin;
    const char *api_key_file; /* NULL: no keys */
    log_level log_level;
} settings;

typedef enum {
    COMMAND_SERVE,
    COMMAND_HELP,
    COMMAND_VERSION,
    COMMAND_HEALTHCHECK,
    COMMAND_INVALID
} command;

/* With COMMAND_INVALID, a line on `errors` names the setting. */
command settings_read(settings *result, int argc, char *const argv[], FILE *errors);

void settings_print_help(FILE *output);

#endif
