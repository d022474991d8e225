/* Splits a body into files and fields, and joins the files into one game. */
#include "api/formats/input.h"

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

static bool sort_part(reader *source, struct input_state *state, const form_part *part) {
    json_game_member which = json_game_member_named(part->name);
    if (which == JSON_ROW_LABELS || which == JSON_COLUMN_LABELS) {
        form_part *labels = &state->labels[which - JSON_ROW_LABELS];
        if (labels->name.bytes) {
            return refuse_second(source, labels->name, part->name);
        }
        *labels = *part;
        return true;
    }
    if (which != JSON_B && !holds_game(part)) {
        return fields_add(source, &state->fields, part->name, span_trim(part->content), false);
    }
    document *file = &state->files[which == JSON_B];
    if (file->part.bytes) {
        return refuse_second(source, file->part, part->name);
    }
    file->part = part->name;
    file->bytes = part->content;
    return true;
}

static bool open_form(reader *source, multipart *form, struct input_state *state) {
    for (size_t count = 0; !form->ended; count++) {
        form_part part;
        if (count == MOST_PARTS) {
            return problem_set(source->error, PROBLEM_MALFORMED_BODY,
                               "The form has more than %d parts. Send only the game and its "
                               "options.",
                               MOST_PARTS);
        }
        if (!multipart_next(source, form, &part) ||
            (!part.is_unused && !sort_part(source, state, &part))) {
            return false;
        }
    }
    return state->files[0].part.bytes ||
           problem_set(source->error, PROBLEM_INVALID_GAME,
                       "The form has no game. Send it as a file, as with curl -F A=@game.csv, and "
                       "the second player's payoffs, if they are apart, as B.");
}

static bool open_body(reader *source, struct input_state *state) {
    const input_settings *settings = source->settings;
    const char *coding = settings->content_encoding;
    if (coding && *coding && !span_is((text_span){coding, strlen(coding)}, "identity")) {
        return problem_set(source->error, PROBLEM_UNSUPPORTED_MEDIA_TYPE,
                           "A compressed body is not read. Send it uncompressed, with no "
                           "Content-Encoding.");
    }
    text_span body = {settings->body ? settings->body : "", settings->body_size};
    reader_open(source, body);
    multipart form;
    if (!multipart_begin(source, &form)) {
        state->files[0].bytes = body;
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

void input_close(input *in) {
    if (in->state) {
        region_clear(&in->state->memory);
    }
    *in = (input){0};
}

/* ---- Reading the game ---- */

/* Labels that differ suggest that one file is transposed, or in another order. */
static bool join_labels(reader *source, label_list *labels, const label_list *from_b,
                        const char *action) {
    if (labels->count == 0) {
        *labels = *from_b;
    }
    for (size_t i = 0; i < from_b->count; i++) {
        text_span a = labels->names[i];
        text_span b = from_b->names[i];
        if (!reader_spend(source, a.size + 1) || !span_equals(a, b)) {
            return problem_set(source->error, PROBLEM_INVALID_GAME,
                               "Part A labels a %s %s where part B has %s. Both files need player "
                               "1's actions as rows, with the same labels in the same order.",
                               action, span_excerpt(a).text, span_excerpt(b).text);
        }
    }
    return true;
}

static bool add_second_file(reader *source, document *file, game_builder *game) {
    game_builder b = {0};
    if (!document_read(source, file, &b) || source->halt != SADDLE_OK) {
        return false;
    }
    if (game->payoffs[1].values || b.payoffs[1].values) {
        return problem_set(source->error, PROBLEM_INVALID_GAME,
                           "Part %s of the form holds both players' payoffs. Send it alone, or "
                           "send one matrix in each of A and B.",
                           b.payoffs[1].values ? "B" : "A");
    }
    if (b.rows != game->rows || b.columns != game->columns) {
        problem_set(source->error, PROBLEM_INVALID_GAME,
                    "B is %zu by %zu, but A is %zu by %zu. They must have the same shape.", b.rows,
                    b.columns, game->rows, game->columns);
        return problem_at_pointer(source->error, "/B");
    }
    game->payoffs[1] = b.payoffs[0];
    return join_labels(source, &game->labels[0], &b.labels[0], "row") &&
           join_labels(source, &game->labels[1], &b.labels[1], "column");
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
           (!state->files[1].part.bytes || add_second_file(source, &state->files[1], game)) &&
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
