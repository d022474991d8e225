#include "api/option_table.h"

#include "api/endpoints/endpoint.h"

#include <string.h>

#define FOR_TABLES .everywhere = true, .input_bit = INPUT_TABLE, .inputs = "a table"

const option_row OPTIONS[OPTION_COUNT] = {
    [OPTION_TIME_LIMIT] = {"time_limit", KIND_SECONDS, "Time to allow", .everywhere = true},
    [OPTION_TOLERANCE] = {"tolerance", KIND_AMOUNT,
                          .help = "Residual to accept as zero-sum, for rounded payoffs"},
    [OPTION_INCLUDE_GAME] = {"include_game", KIND_SWITCH, .help = "Add the zero-sum game's matrix"},
    [OPTION_MAX_EPSILON] = {"max_epsilon", KIND_AMOUNT,
                            .help = "Fail if the profile is further from an equilibrium"},
    [OPTION_EXACT] = {"exact", KIND_SWITCH, .help = "Work and answer in fractions"},
    [OPTION_MAX_EQUILIBRIA] = {"max_equilibria", KIND_COUNT,
                               .help = "Cut the list short (default: 10000)"},
    [OPTION_SELECT] = {"select", KIND_WORD, "Which equilibrium",
                       .words = {[SADDLE_SELECT_ANY] = "any",
                                 [SADDLE_SELECT_MAX_ENTROPY] = "max_entropy",
                                 [SADDLE_SELECT_SYMMETRIC] = "symmetric",
                                 [SADDLE_SELECT_WELFARE] = "welfare"}},
    [OPTION_INCLUDE_RANGES] = {"include_ranges", KIND_SWITCH,
                               .help = "Add the least and most that each action can be played"},
    [OPTION_INCLUDE_ACTIONS] = {"include_actions", KIND_SWITCH,
                                .help = "Add each action's payoff and shortfall"},
    [OPTION_MINIMIZE] = {"minimize", KIND_SWITCH, .help = "The entries are costs"},
    [OPTION_WEAK] = {"weak", KIND_SWITCH, .help = "Remove weakly dominated actions too"},
    [OPTION_MIXED] = {"mixed", KIND_SWITCH, .help = "A mixture may dominate (default: true)"},
    [OPTION_COARSE] = {"coarse", KIND_SWITCH, .help = "Players deviate before they are advised"},
    [OPTION_WEIGHTS] = {"weights", KIND_LIST,
                        .help = "Of each player's payoff in the objective (default: 1,1)"},
    [OPTION_LEADER] = {"leader", KIND_PLAYER, .help = "The player who commits (default: 1)"},
    [OPTION_P] = {"p", KIND_LIST, .help = "A probability for each row, such as 1/3,2/3"},
    [OPTION_Q] = {"q", KIND_LIST, .help = "A probability for each column"},
    [OPTION_BATCH] = {"batch", KIND_SWITCH, "The input holds many games", .everywhere = true},
    [OPTION_FORMAT] = {"format", KIND_WORD, "The input's format (default: by its content)",
                       .everywhere = true},
    [OPTION_DECIMAL] =
        {"decimal", KIND_WORD, "A table's decimal mark", {"point", "comma"}, FOR_TABLES},
    [OPTION_CELLS] = {"cells",
                      KIND_WORD,
                      "What a cell holds",
                      {"numbers", "pairs"},
                      .everywhere = true,
                      .input_bit = INPUT_CELLS,
                      .inputs = "a table or an array"},
    [OPTION_LABELS] = {"labels",
                       KIND_WORD,
                       "Whose labels a table has",
                       {"none", "rows", "columns", "both"},
                       FOR_TABLES},
    [OPTION_LAYOUT] =
        {"layout", KIND_WORD, "A grid, or a line for each cell", {"matrix", "long"}, FOR_TABLES},
    [OPTION_DIAGONAL] = {"diagonal", KIND_PAYOFF, "The payoff of a blank diagonal", FOR_TABLES},
    [OPTION_SEPARATOR] = {"separator",
                          KIND_WORD,
                          "What parts cells",
                          {"tab", "semicolon", "bar", "comma", "space"},
                          FOR_TABLES},
    [OPTION_TOTALS] = {"totals",
                       KIND_WORD,
                       "A margin to pass over",
                       {"none", "row", "column", "both"},
                       FOR_TABLES},
    [OPTION_COMMENTS] =
        {"comments", KIND_WORD, "What starts a comment", {"hash", "none"}, FOR_TABLES},
    [OPTION_PAYOFF_COLUMNS] = {"payoff_columns", KIND_COUNT,
                               "How many columns, from the right, hold payoffs", FOR_TABLES},
    [OPTION_SHEET] = {"sheet", KIND_NAME, "A workbook's sheet, or an archive's array",
                      .everywhere = true, .input_bit = INPUT_SHEET,
                      .inputs = "a workbook or a .npz"},
    [OPTION_ORIENT] = {"orient",
                       KIND_WORD,
                       "The outer keys of pandas' JSON",
                       {"columns", "index"},
                       .everywhere = true,
                       .input_bit = INPUT_ORIENT,
                       .inputs = "nested objects from pandas"},
};

option_id option_named(const char *name) {
    option_id id = 0;
    while (id < OPTION_COUNT && strcasecmp(OPTIONS[id].name, name) != 0) {
        id++;
    }
    return id;
}

bool option_applies(option_id id, const api_endpoint *endpoint) {
    return OPTIONS[id].everywhere || (endpoint->options & TAKES(id));
}

bool option_parse_switch(const char *text, bool *is_true) {
    *is_true = !text[0] || strcasecmp(text, "true") == 0 || strcmp(text, "1") == 0;
    return *is_true || strcasecmp(text, "false") == 0 || strcmp(text, "0") == 0;
}

const char *option_rule_name(saddle_rule rule) {
    return OPTIONS[OPTION_SELECT].words[rule];
}
