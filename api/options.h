/* The options of a request, from its query string, its JSON members or its form parts. */
#ifndef API_OPTIONS_H
#define API_OPTIONS_H

#include "api/api.h"
#include "api/formats/input.h"

typedef enum {
    OPTION_TIME_LIMIT,
    OPTION_TOLERANCE,
    OPTION_INCLUDE_GAME,
    OPTION_MAX_EPSILON,
    OPTION_EXACT,
    OPTION_MAX_EQUILIBRIA,
    OPTION_SELECT,
    OPTION_INCLUDE_RANGES,
    OPTION_INCLUDE_ACTIONS,
    OPTION_MINIMIZE,
    OPTION_WEAK,
    OPTION_MIXED,
    OPTION_COARSE,
    OPTION_WEIGHTS,
    OPTION_LEADER,
    OPTION_P,
    OPTION_Q,
    OPTION_FORMAT,
    OPTION_DECIMAL,
    OPTION_CELLS,
    OPTION_LABELS,
    OPTION_LAYOUT,
    OPTION_DIAGONAL,
    OPTION_SHEET,
    OPTION_COUNT
} option_id;

typedef unsigned option_set;
#define TAKES(id) (1U << (id))

/* All zero where the option was not given. */
typedef struct {
    bool given, in_query;
    input_field field; /* as it was written; a list is decoded later, with the game */
    char text[128];    /* any other value, without JSON's quotes; in lower case unless a name */
    double number;
    bool is_true;
} option_value;

typedef struct {
    option_value of[OPTION_COUNT];
} option_values;

/* Start from zero, and read the query first: it may say how to open the body. */
bool options_read_query(option_values *options, const api_request *request, problem *error);
bool options_read_body(option_values *options, const api_request *request, const input *in,
                       problem *error);

/* Once the game is read, refuses the options that its format has no use for. */
bool options_check_format(const option_values *options, const input *in, problem *error);

const char *option_name(option_id id);

/* The option's text, or NULL if it was not given. */
const char *option_word(const option_values *options, option_id id);

#endif
