/* The help of the commands, from the API's own tables. */
#ifndef SERVER_CLI_HELP_H
#define SERVER_CLI_HELP_H

#include "api/api.h"

#include <stdio.h>

/* Lists the endpoints, for `saddle --help`. */
void help_print_commands(FILE *output);

void help_print(const api_endpoint *endpoint, FILE *output);

#endif
