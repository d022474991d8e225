/* The options of a request, from its query string, its JSON members or its form parts. */
#ifndef API_OPTIONS_H
#define API_OPTIONS_H

#include "api/formats/input.h"
#include "api/option_table.h"

/* All zero where the option was not given. */
typedef struct {
    bool given, in_query;
    input_field field; /* as it was written; a list is decoded later, with the game */
    char text[128];    /* any other value, without JSON's quotes; in lower case unless a name */
    double number;
    unsigned word; /* its place among the words that it may be */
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

/* The option's text, or NULL if it was not given. */
const char *option_word(const option_values *options, option_id id);

#endif
