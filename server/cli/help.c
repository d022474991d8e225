#include "server/cli/help.h"

#include "api/option_table.h"
#include "server/cli/arguments.h"

enum {
    HELP_COLUMN = 30
};

static const char *const PLACEHOLDERS[] = {
    [KIND_SWITCH] = "",    [KIND_SECONDS] = " SECONDS", [KIND_AMOUNT] = " NUMBER",
    [KIND_COUNT] = " N",   [KIND_PAYOFF] = " NUMBER",   [KIND_PLAYER] = " 1|2",
    [KIND_WORD] = " WORD", [KIND_NAME] = " NAME",       [KIND_LIST] = " LIST",
};

void help_print_commands(FILE *output) {
    fputs("Commands, each with its own --help:\n", output);
    for (size_t i = 0; api_endpoint_at(i); i++) {
        const api_endpoint *endpoint = api_endpoint_at(i);
        fprintf(output, "  %-13s%s\n", command_name(endpoint), api_endpoint_summary(endpoint));
    }
}

static void print_option(const option_row *option, FILE *output) {
    int width = fprintf(output, "  --");
    for (const char *letter = option->name; *letter; letter++, width++) {
        fputc(*letter == '_' ? '-' : *letter, output);
    }
    fprintf(output, "%-*s%s", HELP_COLUMN - width, PLACEHOLDERS[option->kind], option->help);
    for (size_t i = 0; option->words[i]; i++) {
        fprintf(output, "%s%s", i == 0 ? ": " : ", ", option->words[i]);
    }
    fputc('\n', output);
}

static void print_options(const api_endpoint *endpoint, option_id from, option_id to,
                          FILE *output) {
    for (option_id id = from; id < to; id++) {
        if (option_applies(id, endpoint)) {
            print_option(&OPTIONS[id], output);
        }
    }
}

void help_print(const api_endpoint *endpoint, FILE *output) {
    fprintf(output,
            "Usage: saddle %s FILE [FILE_B] [OPTION]...\n%s.\n"
            "FILE holds the game, and - is standard input. FILE_B holds player 2's payoffs.\n\n",
            command_name(endpoint), api_endpoint_summary(endpoint));
    print_options(endpoint, 0, OPTION_FORMAT, output);
    fprintf(output, "%-*sPrint the reply as JSON, as a pipe gets it\n", HELP_COLUMN, "  --json");
    fputs("\nReading, where the content leaves doubt:\n", output);
    print_options(endpoint, OPTION_FORMAT, OPTION_COUNT, output);
    fputs("\nLimits, as in saddle --help:", output);
    for (const char *const *flag = LIMIT_FLAGS; *flag; flag++) {
        fprintf(output, " %s", *flag);
    }
    fputs("\nExit status: 0 for an answer, 1 if the game has none as asked, 2 for bad input or\n"
          "usage, and 3 otherwise.\n",
          output);
}
