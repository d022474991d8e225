/* Splits a body into files and fields, and joins the files into one game. */
#include "api/formats/input.h"

#include "api/formats/archive/gzip.h"
#include "api/formats/base/charset.h"
#include "api/formats/base/parameter.h"
#include "api/formats/base/players.h"
#include "api/formats/base/readings.h"
#include "api/formats/document.h"
#include "api/formats/json/piece.h"
#include "api/formats/json/values.h"
#include "api/formats/multipart.h"

#include <string.h>

struct input_state {
    region memory;
    document files[2];   /* the game or its matrix A, and the matrix B */
    form_part labels[2]; /* parts of a form that hold JSON arrays */
    field_list fields;
};

void input_setup(void) {
    json_piece_setup();
}

static reader reader_for(input *in, const input_settings *settings, problem *error) {
    return (reader){.settings = settings,
                    .error = error,
                    .memory = &in->state->memory,
                    .remarks = &in->remarks};
}

/* ---- Opening ---- */

static bool holds_game(const form_part *part) {
    static const char *const GAMES[] = {"A", "payoffs", "game", "file", NULL};
    static const char *const STRATEGIES[] = {"p", "q", NULL};
    return span_is_any(part->name, GAMES) ||
           (part->is_file && !span_is_any(part->name, STRATEGIES));
}

static bool refuse_second(reader *source, text_span first, text_span second) {
    return problem_set(source->error, PROBLEM_INVALID_GAME,
                       "The parts %s and %s of the form give the same thing. Send one file, or two "
                       "that are named A and B.",
                       span_excerpt(first).text, span_excerpt(second).text);
}

static bool convert_part(reader *source, form_part *part) {
    reader_open(source, part->content);
    bool converted = charset_to_utf8(source, part->charset);
    part->content = span_between(source->start, source->end);
    return converted;
}

static bool sort_part(reader *source, struct input_state *state, form_part *part) {
    json_game_member which = json_game_member_named(part->name);
    if (which == JSON_ROW_LABELS || which == JSON_COLUMN_LABELS) {
        form_part *labels = &state->labels[which - JSON_ROW_LABELS];
        if (labels->name.bytes) {
            return refuse_second(source, labels->name, part->name);
        }
        *labels = *part;
        return convert_part(source, labels);
    }
    if (which != JSON_B && !holds_game(part)) {
        return convert_part(source, part) &&
               fields_add(source, &state->fields, part->name, span_trim(part->content), false);
    }
    document *file = &state->files[which == JSON_B];
    if (file->part.bytes) {
        return refuse_second(source, file->part, part->name);
    }
    file->part = part->name;
    file->bytes = part->content;
    file->charset = part->charset;
    return true;
}

/* The part `_charset_`, wherever it stands, is the charset of those that declare none. */
static bool open_form(reader *source, multipart *form, struct input_state *state) {
    form_part parts[MOST_PARTS];
    size_t count = 0;
    text_span charset = {0};
    for (; !form->ended; count++) {
        if (count == MOST_PARTS) {
            return problem_set(source->error, PROBLEM_MALFORMED_BODY,
                               "The form has more than %d parts. Send only the game and its "
                               "options.",
                               MOST_PARTS);
        }
        if (!multipart_next(source, form, &parts[count])) {
            return false;
        }
        if (span_is(parts[count].name, "_charset_")) {
            charset = span_trim(parts[count].content);
            parts[count].is_unused = true;
        }
    }
    for (form_part *part = parts; part < parts + count; part++) {
        part->charset = part->charset.size > 0 ? part->charset : charset;
        if (!part->is_unused && !sort_part(source, state, part)) {
            return false;
        }
    }
    return state->files[0].part.bytes ||
           problem_set(source->error, PROBLEM_INVALID_GAME,
                       "The form has no game. Send it as a file, as with curl -F A=@game.csv, and "
                       "the second player's payoffs, if they are apart, as B.");
}

static bool open_body(reader *source, struct input_state *state) {
    if (!gzip_open_body(source)) {
        return false;
    }
    multipart form;
    if (!multipart_begin(source, &form)) {
        state->files[0].bytes = span_between(source->start, source->end);
        state->files[0].charset = content_type_parameter(source->settings, "charset");
    } else if (!open_form(source, &form, state)) {
        return false;
    }
    return document_open(source, &state->files[0], &state->fields) &&
           (!state->files[1].part.bytes || document_open(source, &state->files[1], &state->fields));
}

bool input_open(input *in, const input_settings *settings, problem *error) {
    region memory = {.limits = settings->limits};
    *in = (input){.state = region_take(&memory, 1, sizeof *in->state)};
    if (!in->state) {
        return problem_unless_ok(error, SADDLE_NO_MEMORY);
    }
    *in->state = (struct input_state){.memory = memory};
    reader source = reader_for(in, settings, error);
    bool opened = open_body(&source, in->state);
    in->fields = in->state->fields.items;
    in->field_count = in->state->fields.count;
    return reader_finish(&source, opened);
}

document *input_game_file(input *in) {
    return &in->state->files[0];
}

void input_close(input *in) {
    if (in->state) {
        region_clear(&in->state->memory);
    }
    *in = (input){0};
}

/* ---- Reading the game ---- */

static bool add_second_file(reader *source, document files[2], game_builder *game) {
    game_builder b = {0};
    return document_read(source, &files[1], &b) && source->halt == SADDLE_OK &&
           players_join(source, game, &b, "part", (text_span[]){files[0].part, files[1].part});
}

static bool add_label_part(reader *source, const form_part *part, size_t player,
                           game_builder *game) {
    if (!part->name.bytes) {
        return true;
    }
    json_member list;
    reader_open(source, part->content);
    return json_open_value(source, player == 0 ? "row_labels" : "column_labels", &list) &&
           json_read_labels(source, &list, player, game);
}

static bool read_game(reader *source, struct input_state *state, game_builder *game) {
    return document_read(source, &state->files[0], game) && source->halt == SADDLE_OK &&
           (!state->files[1].part.bytes || add_second_file(source, state->files, game)) &&
           add_label_part(source, &state->labels[0], 0, game) &&
           add_label_part(source, &state->labels[1], 1, game);
}

/* Works on a copy, since reading marks the files with their formats. */
static bool read_again(reader *source, const void *opened, game_builder *game) {
    struct input_state state = *(const struct input_state *)opened;
    return read_game(source, &state, game);
}

bool input_read(input *in, const input_settings *settings, problem *error) {
    struct input_state *state = in->state;
    reader source = reader_for(in, settings, error);
    game_builder game = {0};
    const struct input_state opened = *state;
    bool read = read_game(&source, state, &game);
    readings_try(&source, read_again, &opened, read ? &game : NULL);
    if (!reader_finish(&source, read)) {
        return false;
    }
    /* Of two files a table names the format, since the options for tables then apply. */
    const input_format *second = state->files[1].format;
    in->format = (second && second->read == table_read ? second : state->files[0].format)->name;
    in->options = source.heeded;
    in->game = (saddle_game){.rows = game.rows,
                             .columns = game.columns,
                             .a = game.payoffs[0].values,
                             .b = game.payoffs[1].values,
                             .exact_a = game.payoffs[0].exact,
                             .exact_b = game.payoffs[1].exact};
    in->row_labels = (input_labels){game.labels[0].count, game.labels[0].names};
    in->column_labels = (input_labels){game.labels[1].count, game.labels[1].names};
    return true;
}

/* ---- Reading fields ---- */

/* Entries are parted by a comma or a semicolon, or by white space alone. */
static text_span next_entry(reader *source) {
    reader_skip(source, CHAR_WHITE);
    text_span entry = reader_seek(source, CHAR_WHITE | CHAR_COMMA | CHAR_SEMICOLON);
    reader_skip(source, CHAR_WHITE);
    source->at += source->at < source->end && char_is(*source->at, CHAR_COMMA | CHAR_SEMICOLON);
    return entry;
}

static bool read_bare_list(reader *source, const char *name, number_array *numbers, size_t *count) {
    for (source->at = source->start; source->at < source->end; ++*count) {
        next_entry(source);
    }
    if (!builder_admit(source, 1, *count) || !numbers_allocate(source, numbers, *count)) {
        return false;
    }
    source->at = source->start;
    for (size_t i = 0; i < *count; i++) {
        text_span entry = next_entry(source);
        number_status status = numbers_set_text(source, numbers, i, entry);
        if (status != NUMBER_OK) {
            return problem_set(source->error, PROBLEM_INVALID_OPTION, "In `%s[%zu]`, %s %s.", name,
                               i, span_excerpt(entry).text, number_complaint(status));
        }
    }
    return true;
}

/* A JSON field is read within its file, so that an error has the file's line and column. */
static void widen_to_file(reader *source, const struct input_state *state) {
    for (size_t i = 0; i < 2; i++) {
        text_span text = state->files[i].text;
        if ((uintptr_t)source->at - (uintptr_t)text.bytes < text.size) {
            source->start = text.bytes;
        }
    }
}

bool input_read_vector(input *in, const input_settings *settings, const input_field *field,
                       input_vector *vector, problem *error) {
    reader source = reader_for(in, settings, error);
    reader_open(&source, field->value);
    number_array numbers = {0};
    size_t count = 0;
    bool read = false;
    if (field->is_json || json_recognise(&source)) {
        json_member list;
        source.at = field->value.bytes;
        widen_to_file(&source, in->state);
        read = json_open_value(&source, field->name, &list) &&
               json_read_numbers(&source, &list, &numbers, &count);
    } else {
        read = read_bare_list(&source, field->name, &numbers, &count);
    }
    if (!read && error->code == PROBLEM_INVALID_GAME) {
        error->code = PROBLEM_INVALID_OPTION;
    }
    *vector = (input_vector){count, numbers.values, numbers.exact};
    return reader_finish(&source, read);
}
