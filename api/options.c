#include "api/options.h"

#include "api/endpoints/endpoint.h"
#include "api/formats/json/json.h"
#include "api/text/number.h"
#include "api/text/spelling.h"

#include <ctype.h>
#include <jansson.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static const char *const EXPECTED[] = {
    [KIND_SWITCH] = "true or false",
    [KIND_SECONDS] = "a number of seconds above 0",
    [KIND_AMOUNT] = "a finite number that is at least 0",
    [KIND_COUNT] = "a whole number from 1 to 1000000000",
    [KIND_PAYOFF] = "a number, such as 0.5, 1/2 or 50%",
    [KIND_PLAYER] = "1 or 2",
    [KIND_NAME] = "a name, as a string",
    [KIND_WORD] = "one word, as a string",
};

enum {
    LARGEST_COUNT = 1000000000,
    QUOTED_BYTES = 60, /* of the user's text, in a message */
    LIST_SIZE = 320    /* holds the names of all options, or of all endpoints */
};

const char *option_word(const option_values *options, option_id id) {
    return options->of[id].given ? options->of[id].text : NULL;
}

/* ---- Names ---- */

static void append_name(char list[LIST_SIZE], const char *name) {
    size_t length = strlen(list);
    snprintf(list + length, LIST_SIZE - length, "%s%s", length > 0 ? ", " : "", name);
}

static const char *nearest_name(const char *written) {
    const char *names[OPTION_COUNT + JSON_GAME_MEMBERS];
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        names[id] = OPTIONS[id].name;
    }
    memcpy(names + OPTION_COUNT, JSON_GAME_NAMES, sizeof JSON_GAME_NAMES);
    return spelling_nearest(written, names, OPTION_COUNT + JSON_GAME_MEMBERS);
}

static bool refuse_unknown(const char *name, bool in_query, const api_endpoint *endpoint,
                           problem *error) {
    const char *noun = in_query ? "query parameter" : "field";
    const char *nearest = nearest_name(name);
    if (nearest && strcasecmp(nearest, name) == 0) {
        return problem_set(error, PROBLEM_INVALID_OPTION,
                           "`%s` is a part of the game, so it cannot be a %s here. Send it in a "
                           "JSON body.",
                           name, noun);
    }
    if (nearest) {
        return problem_set(error, PROBLEM_INVALID_OPTION, "Unknown %s `%s`. Did you mean `%s`?",
                           noun, name, nearest);
    }
    char known[LIST_SIZE] = "";
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        if (option_applies(id, endpoint)) {
            append_name(known, OPTIONS[id].name);
        }
    }
    return problem_set(error, PROBLEM_INVALID_OPTION,
                       "Unknown %s `%.*s`. The game goes in the body as `A` and `B`, and the "
                       "options of %s are %s.",
                       noun, QUOTED_BYTES, name, endpoint->path, known);
}

static bool refuse_inapplicable(option_id id, const api_endpoint *endpoint, problem *error) {
    char paths[LIST_SIZE] = "";
    for (size_t i = 0; api_endpoint_at(i); i++) {
        if (option_applies(id, api_endpoint_at(i))) {
            append_name(paths, api_endpoint_at(i)->path);
        }
    }
    bool is_implied = id == OPTION_EXACT && endpoint->always_exact;
    return problem_set(error, PROBLEM_INVALID_OPTION,
                       "`%s` does not apply to %s%s. Leave it out: it is an option of %s.",
                       OPTIONS[id].name, endpoint->path,
                       is_implied ? ", which is always exact" : "", paths);
}

/* ---- Values ---- */

static bool copy_text(option_value *option, const char *bytes, size_t size) {
    while (size > 0 && isspace((unsigned char)bytes[size - 1])) {
        size--;
    }
    if (size >= sizeof option->text || memchr(bytes, '\0', size)) {
        return false;
    }
    memcpy(option->text, bytes, size);
    option->text[size] = '\0';
    return true;
}

/* A number keeps its own digits, and may come in a string as a payoff may. */
static bool copy_json(option_value *option, option_kind kind) {
    text_span value = option->field.value;
    if (!copy_text(option, value.bytes, value.size)) {
        return false;
    }
    json_t *json = json_loads(option->text, JSON_DECODE_ANY | JSON_DECODE_INT_AS_REAL, NULL);
    bool fits = false;
    if (kind == KIND_SWITCH) {
        fits = json_is_boolean(json);
    } else if (json_is_string(json)) {
        fits = copy_text(option, json_string_value(json), json_string_length(json));
    } else {
        fits = kind != KIND_WORD && kind != KIND_NAME && json_is_number(json);
    }
    json_decref(json);
    return fits;
}

static bool in_range(option_kind kind, double value) {
    if (kind == KIND_COUNT) {
        return value >= 1 && value <= LARGEST_COUNT && value == floor(value);
    }
    if (kind == KIND_PLAYER) {
        return value == 1 || value == 2;
    }
    return kind == KIND_SECONDS ? value > 0 : value >= 0;
}

static bool parse_value(option_value *option, option_kind kind) {
    if (kind == KIND_LIST) {
        return true;
    }
    text_span value = option->field.value;
    if (!(option->field.is_json ? copy_json(option, kind)
                                : copy_text(option, value.bytes, value.size))) {
        return false;
    }
    if (kind == KIND_NAME) {
        return option->text[0] != '\0';
    }
    for (char *letter = option->text; *letter; letter++) {
        *letter = (char)tolower((unsigned char)*letter);
    }
    if (kind == KIND_SWITCH) {
        return option_parse_switch(option->text, &option->is_true);
    }
    if (kind == KIND_PAYOFF) {
        size_t size = strlen(option->text);
        size -= size > 0 && option->text[size - 1] == '%';
        return number_parse(option->text, size, &option->number) == NUMBER_OK;
    }
    return kind == KIND_WORD ||
           (number_parse(option->text, strlen(option->text), &option->number) == NUMBER_OK &&
            in_range(kind, option->number));
}

static bool refuse_value(option_id id, text_span value, problem *error) {
    const char *expected = EXPECTED[OPTIONS[id].kind];
    if (value.size == 0) {
        return problem_set(error, PROBLEM_INVALID_OPTION, "`%s` is empty. It must be %s.",
                           OPTIONS[id].name, expected);
    }
    const char *hint =
        id == OPTION_LABELS ? " Names of actions go in `row_labels` and `column_labels`." : "";
    bool is_cut = value.size > QUOTED_BYTES;
    return problem_set(error, PROBLEM_INVALID_OPTION, "`%s` must be %s, not `%.*s%s`.%s",
                       OPTIONS[id].name, expected, is_cut ? QUOTED_BYTES : (int)value.size,
                       value.bytes, is_cut ? "…" : "", hint);
}

static bool find_word(option_id id, option_value *option, problem *error) {
    const char *const *words = OPTIONS[id].words;
    char listed[LIST_SIZE] = "";
    for (unsigned i = 0; words[i]; i++) {
        if (strcmp(words[i], option->text) == 0) {
            option->word = i;
            return true;
        }
        append_name(listed, words[i]);
    }
    return !words[0] || problem_set(error, PROBLEM_INVALID_OPTION, "`%s` must be one of %s.",
                                    OPTIONS[id].name, listed);
}

/* ---- Reading ---- */

static bool take_field(option_values *options, const api_endpoint *endpoint,
                       const input_field *field, bool in_query, problem *error) {
    option_id id = option_named(field->name);
    if (id == OPTION_COUNT) {
        return refuse_unknown(field->name, in_query, endpoint, error);
    }
    if (!option_applies(id, endpoint)) {
        return refuse_inapplicable(id, endpoint, error);
    }
    if (id == OPTION_BATCH && !in_query) {
        return problem_set(error, PROBLEM_INVALID_OPTION,
                           "`batch` says how to read the body, so it goes in the query string.");
    }
    if (options->of[id].given) {
        bool in_both = options->of[id].in_query != in_query;
        return problem_set(error, PROBLEM_INVALID_OPTION, "`%s` is given %s. Give it once.",
                           OPTIONS[id].name,
                           in_both ? "both in the query string and in the body" : "twice");
    }
    option_value option = {.given = true, .in_query = in_query, .field = *field};
    if (!parse_value(&option, OPTIONS[id].kind)) {
        return refuse_value(id, field->value, error);
    }
    options->of[id] = option;
    return find_word(id, &options->of[id], error);
}

bool options_read_query(option_values *options, const api_request *request, problem *error) {
    for (size_t i = 0; i < request->query_count; i++) {
        const api_parameter *parameter = &request->query[i];
        const char *value = parameter->value ? parameter->value : "";
        input_field field = {.name = parameter->name, .value = {value, strlen(value)}};
        bool is_stray_ampersand = !field.name[0] && !value[0];
        if (!is_stray_ampersand && !take_field(options, request->endpoint, &field, true, error)) {
            return problem_at_field(error, field.name);
        }
    }
    return true;
}

bool options_read_body(option_values *options, const api_request *request, const input *in,
                       problem *error) {
    for (size_t i = 0; i < in->field_count; i++) {
        if (!take_field(options, request->endpoint, &in->fields[i], false, error)) {
            return problem_at_field(error, in->fields[i].name);
        }
    }
    if (options->of[OPTION_EXACT].is_true && options->of[OPTION_TOLERANCE].number > 0) {
        problem_set(
            error, PROBLEM_INVALID_OPTION,
            "`tolerance` conflicts with `exact`, which accepts no residual. Leave one out.");
        return problem_at_field(error, options->of[OPTION_TOLERANCE].field.name);
    }
    return true;
}

bool options_check_format(const option_values *options, const input *in, problem *error) {
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        const option_value *option = &options->of[id];
        if (option->given && (OPTIONS[id].input_bit & ~in->options)) {
            problem_set(error, PROBLEM_INVALID_OPTION,
                        "`%s` applies only to %s, and the body was read as %s. Leave it out.",
                        option->field.name, OPTIONS[id].inputs, in->format);
            return problem_at_field(error, option->field.name);
        }
    }
    return true;
}
