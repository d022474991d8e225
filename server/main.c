#include "core/saddle.h"
#include "server/network.h"
#include "server/startup.h"

#include <stdlib.h>

enum {
    EXIT_USAGE = 2
};

int main(int argc, char **argv) {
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
        settings_print_help(stdout);
        return EXIT_SUCCESS;
    case COMMAND_INVALID:
        break;
    }
    return EXIT_USAGE;
}
