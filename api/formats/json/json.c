#include "api/formats/json/json.h"

#include "api/formats/base/players.h"
#include "api/formats/format.h"
#include "api/formats/json/piece.h"
#include "api/formats/json/values.h"

#include <stdio.h>
#include <string.h>

const char *const JSON_GAME_NAMES[JSON_GAME_MEMBERS] = {"A", "B", "payoffs", "row_labels",
                                                        "column_labels"};

static text_span name_of(const json_member *member) {
    return (text_span){member->name, strlen(member->name)};
}

json_game_member json_game_member_named(text_span name) {
    json_game_member which = JSON_A;
    while (which < JSON_GAME_MEMBERS && !span_is(name, JSON_GAME_NAMES[which])) {
        which++;
    }
    return which;
}

bool json_is_object_text(reader *in) {
    in->at = in->start;
    return json_accept(in, '{') && !json_accept(in, '{') && !frame_recognise(in);
}

/* A matrix whose brackets do not match has an earlier or equal fault that decoding can name. */
static bool explain_matrix(reader *in, const json_member *member, bool pairs) {
    game_builder scratch = {0};
    json_read_matrix(in, member, 0, pairs, &scratch);
    return false;
}

/* ---- Objects ---- */

static bool open_member(reader *in, json_game *outline, field_list *fields) {
    json_member member;
    if (!json_read_name(in, &member)) {
        return false;
    }
    json_game_member which = json_game_member_named(name_of(&member));
    bool is_matrix = which <= JSON_PAYOFFS;
    if (!json_skip_value(in, is_matrix, &member)) {
        return is_matrix ? explain_matrix(in, &member, which == JSON_PAYOFFS)
                         : json_point_at(in, &member, NULL, 0);
    }
    if (which == JSON_GAME_MEMBERS) {
        return fields_add(in, fields, name_of(&member), member.value, true);
    }
    if (outline->members[which].place) {
        reader_fail(in, member.place, PROBLEM_INVALID_GAME,
                    "`%s` is given twice, counting any letter case. Keep one.",
                    JSON_GAME_NAMES[which]);
        return json_point_at(in, &member, NULL, 0);
    }
    outline->members[which] = member;
    return true;
}

static text_span *frame_member_named(frame_members *frame, const char *name) {
    static const char *const NAMES[] = {"data", "columns", "index", "schema"};
    text_span *const members[] = {&frame->data, &frame->columns, &frame->index, &frame->schema};
    for (size_t i = 0; i < sizeof NAMES / sizeof *NAMES; i++) {
        if (strcmp(name, NAMES[i]) == 0) {
            return members[i];
        }
    }
    return NULL;
}

/* Takes a data frame's members out of the fields from `first` on. A repeated one stays a field. */
static void find_frame(json_game *outline, field_list *fields, size_t first) {
    if (outline->members[JSON_A].place || outline->members[JSON_B].place ||
        outline->members[JSON_PAYOFFS].place) {
        return;
    }
    frame_members frame = {0};
    field_list others = *fields;
    others.count = first;
    for (size_t i = first; i < fields->count; i++) {
        text_span *member = frame_member_named(&frame, fields->items[i].name);
        if (member && !member->bytes) {
            *member = fields->items[i].value;
        } else {
            others.items[others.count++] = fields->items[i];
        }
    }
    if (frame.data.bytes && (frame.columns.bytes || frame.schema.bytes)) {
        outline->frame = frame;
        *fields = others;
    }
}

bool json_open_object(reader *in, json_game *outline, field_list *fields) {
    in->at = in->start;
    json_accept(in, '{');
    if (json_accept(in, '}')) {
        return json_expect_end(in);
    }
    size_t first_field = fields->count;
    do {
        if (!open_member(in, outline, fields)) {
            return false;
        }
    } while (json_accept(in, ','));
    find_frame(outline, fields, first_field);
    return json_accept(in, '}') ? json_expect_end(in) : json_unexpected(in, "`,` or `}`");
}

/* Many clients write null for a field that they leave out. */
static const json_member *given(const json_game *outline, json_game_member which) {
    const json_member *member = &outline->members[which];
    bool is_null = member->value.size == strlen("null") && span_starts_with(member->value, "null");
    return member->place && !is_null ? member : NULL;
}

static bool read_payoffs(reader *in, const json_game *outline, game_builder *game) {
    const json_member *a = given(outline, JSON_A);
    const json_member *b = given(outline, JSON_B);
    const json_member *pairs = given(outline, JSON_PAYOFFS);
    if (outline->frame.data.bytes) {
        return frame_read_members(in, &outline->frame, game);
    }
    if (pairs && (a || b)) {
        reader_fail(in, pairs->place, PROBLEM_INVALID_GAME,
                    "Give either `payoffs` or `A` and `B`, not both.");
        return json_point_at(in, pairs, NULL, 0);
    }
    if (pairs) {
        return json_read_matrix(in, pairs, 0, true, game);
    }
    if (!a) {
        problem_set(in->error, PROBLEM_INVALID_GAME,
                    "`A` is missing. Send a game such as {\"A\": [[3, -1], [-2, 1]]}.");
        return problem_at_pointer(in->error, "/A");
    }
    return json_read_matrix(in, a, 0, false, game) &&
           (!b || json_read_matrix(in, b, 1, false, game));
}

bool json_read_object(reader *in, const json_game *outline, game_builder *game) {
    const json_member *rows = given(outline, JSON_ROW_LABELS);
    const json_member *columns = given(outline, JSON_COLUMN_LABELS);
    return read_payoffs(in, outline, game) && (!rows || json_read_labels(in, rows, 0, game)) &&
           (!columns || json_read_labels(in, columns, 1, game));
}

/* ---- Single values ---- */

static bool skip_first_value(reader *in, const char *name, json_member *member) {
    snprintf(member->name, sizeof member->name, "%s", name);
    reader_skip(in, CHAR_WHITE);
    member->place = in->at;
    return json_skip_value(in, true, member);
}

bool json_open_value(reader *in, const char *name, json_member *member) {
    return (skip_first_value(in, name, member) && json_expect_end(in)) ||
           json_point_at(in, member, NULL, 0);
}

size_t json_opening_depth(reader *in) {
    size_t depth = 0;
    while (depth < 3 && json_accept(in, '[')) {
        depth++;
    }
    return depth;
}

/* Measures the first value within the array that a member starts with. */
static bool skip_first_item(reader *in, const json_member *array, json_member *item) {
    in->at = array->value.bytes + 1;
    return skip_first_value(in, "", item);
}

/* Whether an array of three axes is [A, B], by the lengths that its first entries have. */
static player_axes find_axes(reader *in, const json_member *whole) {
    json_member plane;
    json_member line;
    if (!skip_first_item(in, whole, &plane) || !skip_first_item(in, &plane, &line)) {
        return AXES_PAIRS;
    }
    const size_t shape[] = {(whole->commas + 1) / (plane.commas + 1),
                            (plane.commas + 1) / (line.commas + 1), line.commas + 1};
    bool is_regular = shape[0] * shape[1] * shape[2] == whole->commas + 1;
    /* Reading it as pairs finds the place of any other fault. */
    return is_regular && (shape[0] == 2 || (shape[2] == 2 && in->settings->cells))
               ? players_find_axes(in, shape, AXES_UNKNOWN, whole->place)
               : AXES_PAIRS;
}

static bool read_two_matrices(reader *in, const json_member *whole, game_builder *game) {
    in->at = whole->value.bytes + 1;
    for (size_t player = 0; player < 2; player++) {
        json_member matrix;
        if (!skip_first_value(in, player == 0 ? "0" : "1", &matrix) ||
            !json_read_matrix(in, &matrix, player, false, game)) {
            return false;
        }
        in->at = matrix.value.bytes + matrix.value.size;
        if (!json_accept(in, player == 0 ? ',' : ']')) {
            return json_unexpected(in, player == 0 ? "`,`" : "`]`");
        }
    }
    return true;
}

bool json_read_bare(reader *in, game_builder *game) {
    if (frame_recognise(in)) {
        return frame_read(in, game);
    }
    bool is_deep = json_opening_depth(in) == 3;
    json_member matrix;
    in->at = in->start;
    if (!skip_first_value(in, "", &matrix)) {
        return explain_matrix(in, &matrix, is_deep);
    }
    if (!json_expect_end(in)) {
        return false;
    }
    player_axes axes = is_deep ? find_axes(in, &matrix) : AXES_UNKNOWN;
    if (axes == AXES_MATRICES) {
        return read_two_matrices(in, &matrix, game);
    }
    return (!is_deep || axes == AXES_PAIRS) && json_read_matrix(in, &matrix, 0, is_deep, game);
}

/* Lines such as `[3, 1] [0, 2]`, R's `[,1]` and `[1,] 3`, and GAMUT's `[1 1] : [3 2]` are rows of a
 * table. */
static bool is_row_of_cells(reader *in) {
    text_span inside = reader_seek(in, CHAR_BRACKET | CHAR_LINE_END);
    if (!reader_accept(in, ']')) {
        return false;
    }
    reader_skip(in, CHAR_BLANK);
    if (span_starts_with(inside, ",") || span_is(inside, "1,") || reader_peek(in) == ':') {
        return true;
    }
    reader_skip(in, CHAR_BLANK | CHAR_COMMA | CHAR_SEMICOLON | CHAR_BAR);
    bool has_second_cell = reader_accept(in, '[');
    reader_next_line(in);
    reader_skip(in, CHAR_WHITE);
    return has_second_cell && in->at < in->end;
}

bool json_recognise(reader *in) {
    const char *start = in->at;
    /* Tuples double the commas, by which JSON's cells are counted against the limit. */
    bool has_tuples = json_opening_depth(in) > 0 && json_accept(in, '(');
    in->at = start;
    return json_accept(in, '{') || (!has_tuples && json_accept(in, '[') && !is_row_of_cells(in));
}
