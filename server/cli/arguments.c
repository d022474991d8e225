#include "server/cli/arguments.h"

#include "server/cli/terminal.h"

#include <string.h>

enum {
    MOST_LIMIT_ARGUMENTS = 32
};

const char *const LIMIT_FLAGS[] = {"--workers", "--max-body", "--max-cells",
                                   "--memory",  "--max-time", NULL};

typedef struct {
    char **at, **end;
    /* The daemon's flags, for its own reader. */
    char *limits[MOST_LIMIT_ARGUMENTS];
    int limit_count;
} parser;

static bool is_flag(const char *argument) {
    return strncmp(argument, "--", strlen("--")) == 0;
}

static bool has_value_next(const parser *words) {
    return words->at < words->end && !is_flag(*words->at);
}

static bool find_endpoint(invocation *command_line, const char *name) {
    for (size_t i = 0; (command_line->endpoint = api_endpoint_at(i)); i++) {
        if (strcmp(command_name(command_line->endpoint), name + (*name == '/')) == 0) {
            return true;
        }
    }
    return terminal_complain("%s is not a command. See saddle --help.", name);
}

static bool is_limit(const char *argument) {
    size_t length = strcspn(argument, "=");
    for (const char *const *flag = LIMIT_FLAGS; *flag; flag++) {
        if (strlen(*flag) == length && strncmp(*flag, argument, length) == 0) {
            return true;
        }
    }
    return false;
}

static bool take_limit(parser *words, char *argument) {
    if (words->limit_count + 2 > MOST_LIMIT_ARGUMENTS) {
        return terminal_complain("There are too many options.");
    }
    words->limits[words->limit_count++] = argument;
    if (!strchr(argument, '=') && has_value_next(words)) {
        words->limits[words->limit_count++] = *words->at++;
    }
    return true;
}

/* A switch leaves the next word alone, since that may be a file. So does an unknown name that
 * comes before the files. */
static bool takes_next(const invocation *command_line, const parser *words, option_id id) {
    if (!has_value_next(words)) {
        return false;
    }
    if (id == OPTION_COUNT) {
        return command_line->files[0] != NULL;
    }
    bool is_true = false;
    return OPTIONS[id].kind != KIND_SWITCH || option_parse_switch(*words->at, &is_true);
}

static bool take_option(invocation *command_line, parser *words, const char *argument) {
    if (command_line->query_count == OPTION_COUNT) {
        return terminal_complain("There are too many options.");
    }
    const char *written = argument + strlen("--");
    size_t length = strcspn(written, "=");
    char *name = command_line->names[command_line->query_count];
    for (size_t i = 0; i < length && i < LONGEST_OPTION_NAME; i++) {
        name[i] = (char)(written[i] == '-' ? '_' : written[i]);
    }
    const char *value = written[length] == '=' ? written + length + 1 : NULL;
    if (!value && takes_next(command_line, words, option_named(name))) {
        value = *words->at++;
    }
    command_line->query[command_line->query_count++] = (api_parameter){name, value};
    return true;
}

static bool take_file(invocation *command_line, const char *path) {
    if (command_line->files[1]) {
        return terminal_complain("%s is a third file. Give one, or A and then B.", path);
    }
    const char *first = command_line->files[0];
    if (first && strcmp(first, "-") == 0 && strcmp(path, "-") == 0) {
        return terminal_complain("Only one of the files can be standard input.");
    }
    command_line->files[first != NULL] = path;
    return true;
}

/* The daemon's flags are known only with hyphens. */
static void hyphenate_name(char *flag) {
    for (; *flag && *flag != '='; flag++) {
        *flag = (char)(*flag == '_' ? '-' : *flag);
    }
}

static bool take_argument(invocation *command_line, parser *words) {
    char *argument = *words->at++;
    if (is_flag(argument)) {
        hyphenate_name(argument);
    }
    if (strcmp(argument, "--") == 0) {
        while (words->at < words->end) {
            if (!take_file(command_line, *words->at++)) {
                return false;
            }
        }
    } else if (strcmp(argument, "--help") == 0 || strcmp(argument, "-h") == 0) {
        command_line->wants_help = true;
    } else if (strcmp(argument, "--json") == 0) {
        command_line->as_json = true;
    } else if (is_limit(argument)) {
        return take_limit(words, argument);
    } else {
        return is_flag(argument) ? take_option(command_line, words, argument)
                                 : take_file(command_line, argument);
    }
    return true;
}

bool arguments_read(invocation *command_line, int argc, char **argv) {
    *command_line = (invocation){0};
    /* The port is set so that a stray PORT variable is not read. */
    char no_port[] = "--port=0";
    parser words = {argv + 2, argv + argc, {argv[0], no_port}, 2};
    if (!find_endpoint(command_line, argv[1])) {
        return false;
    }
    while (words.at < words.end) {
        if (!take_argument(command_line, &words)) {
            return false;
        }
    }
    if (command_line->wants_help) {
        return true;
    }
    if (!command_line->files[0]) {
        return terminal_complain("Name the game's file, or - for standard input. See saddle %s "
                                 "--help.",
                                 command_name(command_line->endpoint));
    }
    return settings_read(&command_line->limits, words.limit_count, words.limits, stderr) ==
           COMMAND_SERVE;
}
