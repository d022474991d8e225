#include "core/saddle.h"
#include "server/cli/cli.h"
#include "server/cli/help.h"
#include "server/network.h"
#include "server/startup.h"

#include <stdlib.h>

enum {
    EXIT_USAGE = 2
};

static void print_help(void) {
    puts("Usage: saddle [FLAG]...\n"
         "       saddle COMMAND FILE [FILE_B] [OPTION]...\n"
         "Solves two-player games: over HTTP, with the API described at /docs, or from a file.\n");
    help_print_commands(stdout);
    puts("\nFlags of the service:");
    settings_print_help(stdout);
}

int main(int argc, char **argv) {
    if (cli_is_command(argc, argv)) {
        return cli_main(argc, argv);
    }
    settings config;
    switch (settings_read(&config, argc, argv, stderr)) {
    case COMMAND_SERVE:
        return startup_and_serve(&config) ? EXIT_SUCCESS : EXIT_FAILURE;
    case COMMAND_HEALTHCHECK:
        return network_healthcheck(&config) ? EXIT_SUCCESS : EXIT_FAILURE;
    case COMMAND_VERSION:
        puts("saddle " SADDLE_VERSION);
        return EXIT_SUCCESS;
    case COMMAND_HELP:
        print_help();
        return EXIT_SUCCESS;
    case COMMAND_INVALID:
        break;
    }
    return EXIT_USAGE;
}
