/* `saddle ENDPOINT FILE`: one request through the API, with no daemon. */
#ifndef SERVER_CLI_CLI_H
#define SERVER_CLI_CLI_H

#include <stdbool.h>

/* Whether the first argument is a word, which the daemon never takes. */
bool cli_is_command(int argc, char **argv);

/* Returns the exit status. */
int cli_main(int argc, char **argv);

#endif
