#include "server/settings.h"

#include "server/access/cors.h"
#include "server/machine.h"

#include <ctype.h>
#include <math.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

typedef enum {
    VALUE_TEXT,
    VALUE_ORIGINS,
    VALUE_LEVEL,
    VALUE_COUNT,
    VALUE_SIZE,
    VALUE_SECONDS
} value_kind;

typedef struct {
    const char *name, *placeholder;
    value_kind kind;
    size_t offset;
    const char *fallback; /* NULL where the help describes the default */
    double least, most;
    const char *help;
} flag;

#define FIELD(name) offsetof(settings, name)

/* Far beyond any machine, yet sums of a few such values cannot overflow. */
#define MOST_BYTES 0x1p50
#define MOST_SECONDS 1e6

static const flag FLAGS[] = {
    {"--host", "ADDRESS", VALUE_TEXT, FIELD(host), "127.0.0.1", 0, 0,
     "Address to listen on, IPv4 or IPv6"},
    {"--port", "N", VALUE_COUNT, FIELD(port), "8080", 0, 65535,
     "Port to listen on; 0 takes a free one"},
    {"--workers", "N", VALUE_COUNT, FIELD(workers), NULL, 1, 1024,
     "Large games solved at once (default: usable cores)"},
    {"--queue", "N", VALUE_COUNT, FIELD(queue), "256", 0, 1e6, "Jobs that may wait for a worker"},
    {"--max-body", "SIZE", VALUE_SIZE, FIELD(max_body), "512M", 1, MOST_BYTES,
     "Largest request body"},
    {"--max-cells", "N", VALUE_COUNT, FIELD(max_cells), "25000000", 1, 1e12,
     "Largest game, as rows times columns"},
    {"--memory", "SIZE", VALUE_SIZE, FIELD(memory), NULL, 1024, MOST_BYTES,
     "Budget for all requests (default: half of the memory)"},
    {"--max-time", "SECONDS", VALUE_SECONDS, FIELD(max_time), "300", 0.001, MOST_SECONDS,
     "Cap on a request's time_limit"},
    {"--drain", "SECONDS", VALUE_SECONDS, FIELD(drain), "25", 0, MOST_SECONDS,
     "Time that jobs get after SIGTERM"},
    {"--max-connections", "N", VALUE_COUNT, FIELD(max_connections), "1024", 1, 1e6,
     "Open connections; more get 503"},
    {"--idle-timeout", "SECONDS", VALUE_SECONDS, FIELD(idle_timeout), "60", 0.001, MOST_SECONDS,
     "Time that a client may stay silent"},
    {"--min-upload-rate", "SIZE", VALUE_SIZE, FIELD(min_upload_rate), "16K", 0, MOST_BYTES,
     "Least bytes a second; 0 for any rate"},
    {"--cors-origin", "LIST", VALUE_ORIGINS, FIELD(cors_origin), "*", 0, 0,
     "Allowed origins, with commas; * or none"},
    {"--api-key-file", "FILE", VALUE_TEXT, FIELD(api_key_file), NULL, 0, 0,
     "Bearer keys, one a line (default: no key is needed)"},
    {"--log-level", "LEVEL", VALUE_LEVEL, FIELD(log_level), "info", 0, 0,
     "debug (adds probes), info, warn or error"},
};

enum {
    FLAG_COUNT = sizeof FLAGS / sizeof *FLAGS,
    VARIABLE_SIZE = 32,
    HELP_COLUMN = 26
};

static const struct {
    const char *name;
    command meaning;
    const char *help;
} COMMANDS[] = {
    {"--healthcheck", COMMAND_HEALTHCHECK, "Exit with 0 if /healthz answers at --host and --port"},
    {"--version", COMMAND_VERSION, "Print the version"},
    {"--help", COMMAND_HELP, "Print this text"},
};

enum {
    COMMAND_COUNT = sizeof COMMANDS / sizeof *COMMANDS
};

/* Reads "64", "1.5G" or "512MiB". NaN for anything else, such as a sign or "inf". */
static double read_number(const char *text, value_kind kind) {
    size_t length = strspn(text, "0123456789.eE");
    char *end = NULL;
    double number = strtod(text, &end);
    if (length == 0 || end != text + length) {
        return NAN;
    }
    static const char units[] = "KMG";
    const char *unit = *end ? strchr(units, toupper((unsigned char)*end)) : NULL;
    if (unit && kind != VALUE_SECONDS) {
        number *= pow(kind == VALUE_SIZE ? 1024 : 1000, (double)(unit - units + 1));
        end++;
        end += kind == VALUE_SIZE && *end == 'i';
    }
    end += (kind == VALUE_SIZE && toupper((unsigned char)*end) == 'B') ||
           (kind == VALUE_SECONDS && *end == 's');
    return *end || (kind == VALUE_COUNT && number != floor(number)) ? NAN : number;
}

static bool store(const flag *option, const char *text, settings *result) {
    void *field = (char *)result + option->offset;
    if (option->kind == VALUE_TEXT || option->kind == VALUE_ORIGINS) {
        *(const char **)field = text;
        return option->kind == VALUE_TEXT ? *text != '\0' : cors_list_is_valid(text);
    }
    if (option->kind == VALUE_LEVEL) {
        return log_level_named(text, field);
    }
    double number = read_number(text, option->kind);
    if (!(number >= option->least && number <= option->most)) {
        return false;
    }
    if (option->kind == VALUE_SECONDS) {
        *(double *)field = number;
    } else {
        *(size_t *)field = (size_t)number;
    }
    return true;
}

static void explain(const flag *option, const char *source, const char *text, FILE *errors) {
    fprintf(errors, "saddle: %s is \"%s\", but %s takes ", source, text,
            source == option->name ? "it" : option->name);
    switch (option->kind) {
    case VALUE_TEXT:
        fputs("a value that is not empty.\n", errors);
        break;
    case VALUE_ORIGINS:
        fputs("*, none, or origins with commas between them and no path, such as "
              "https://example.org,http://localhost:3000.\n",
              errors);
        break;
    case VALUE_LEVEL:
        fputs("debug, info, warn or error.\n", errors);
        break;
    case VALUE_COUNT:
        fprintf(errors, "a whole number from %.0f to %.0f.\n", option->least, option->most);
        break;
    case VALUE_SIZE:
        fprintf(errors, "a size such as 64K, 512M or 2G, from %.0f bytes to %.0fG.\n",
                option->least, option->most / 0x1p30);
        break;
    case VALUE_SECONDS:
        fprintf(errors, "seconds from %g to %.0f.\n", option->least, option->most);
        break;
    }
}

/* An empty variable counts as unset. So does the address that Kubernetes and Docker links put in
 * SADDLE_PORT for a service named saddle. */
static const char *variable_value(const char *name) {
    const char *value = getenv(name);
    return value && *value && strncmp(value, "tcp://", strlen("tcp://")) != 0 ? value : NULL;
}

/* The value of the flag's variable or NULL, with the variable's name in `name`. */
static const char *from_environment(const flag *option, char name[VARIABLE_SIZE]) {
    snprintf(name, VARIABLE_SIZE, "SADDLE_%s", option->name + strlen("--"));
    for (char *letter = name; *letter; letter++) {
        *letter = (char)(*letter == '-' ? '_' : toupper((unsigned char)*letter));
    }
    if (option->offset == FIELD(port) && !variable_value(name)) {
        snprintf(name, VARIABLE_SIZE, "PORT");
    }
    return variable_value(name);
}

static bool resolve_flag(const flag *option, const char *given, settings *result, FILE *errors) {
    char variable[VARIABLE_SIZE];
    const char *text = given ? given : from_environment(option, variable);
    if (!text) {
        return !option->fallback || store(option, option->fallback, result);
    }
    if (!store(option, text, result)) {
        explain(option, given ? option->name : variable, text, errors);
        return false;
    }
    return true;
}

static command command_named(const char *argument) {
    for (size_t k = 0; k < COMMAND_COUNT; k++) {
        if (strcmp(argument, COMMANDS[k].name) == 0) {
            return COMMANDS[k].meaning;
        }
    }
    return strcmp(argument, "-h") == 0 ? COMMAND_HELP : COMMAND_SERVE;
}

static const flag *flag_named(const char *argument, size_t length) {
    for (size_t k = 0; k < FLAG_COUNT; k++) {
        if (strlen(FLAGS[k].name) == length && strncmp(argument, FLAGS[k].name, length) == 0) {
            return &FLAGS[k];
        }
    }
    return NULL;
}

/* Notes the text of each flag, written as "--name value" or "--name=value". */
static command read_arguments(int argc, char *const argv[], const char *given[], FILE *errors) {
    command chosen = COMMAND_SERVE;
    for (int k = 1; k < argc; k++) {
        const char *argument = argv[k];
        size_t length = strcspn(argument, "=");
        const flag *option = flag_named(argument, length);
        if (command_named(argument) != COMMAND_SERVE) {
            chosen = command_named(argument);
        } else if (!option) {
            fprintf(errors, "saddle: %s is not a flag. See saddle --help.\n", argument);
            return COMMAND_INVALID;
        } else if (argument[length] == '=') {
            given[option - FLAGS] = argument + length + 1;
        } else if (k + 1 < argc && strncmp(argv[k + 1], "--", strlen("--")) != 0) {
            given[option - FLAGS] = argv[++k];
        } else {
            fprintf(errors, "saddle: %s needs a value.\n", argument);
            return COMMAND_INVALID;
        }
    }
    return chosen;
}

command settings_read(settings *result, int argc, char *const argv[], FILE *errors) {
    const char *given[FLAG_COUNT] = {NULL};
    command chosen = read_arguments(argc, argv, given, errors);
    if (chosen != COMMAND_SERVE && chosen != COMMAND_HEALTHCHECK) {
        return chosen;
    }
    *result = (settings){.workers = machine_cores(""), .memory = machine_memory("") / 2};
    for (size_t k = 0; k < FLAG_COUNT; k++) {
        if (!resolve_flag(&FLAGS[k], given[k], result, errors)) {
            return COMMAND_INVALID;
        }
    }
    return chosen;
}

void settings_print_help(FILE *output) {
    for (const flag *option = FLAGS; option < FLAGS + FLAG_COUNT; option++) {
        int width = HELP_COLUMN - (int)strlen(option->name) - 1;
        fprintf(output, "  %s %-*s%s", option->name, width, option->placeholder, option->help);
        if (option->fallback) {
            fprintf(output, " (default: %s)", option->fallback);
        }
        fputc('\n', output);
    }
    for (size_t k = 0; k < COMMAND_COUNT; k++) {
        fprintf(output, "  %-*s%s\n", HELP_COLUMN, COMMANDS[k].name, COMMANDS[k].help);
    }
    fputs("\nSizes take K, M and G. Each flag with a value has a variable, such as\n"
          "SADDLE_MAX_BODY for --max-body; the flag wins. PORT is honoured too.\n",
          output);
}
