#include "api/formats/json/frame.h"

#include "api/formats/base/readings.h"
#include "api/formats/grid.h"
#include "api/formats/json/json.h"
#include "api/formats/json/piece.h"
#include "api/formats/json/walk.h"

static const char FRAME[] = "the data frame, counting its labels";

static bool is_container(text_span value) {
    return value.size > 0 && (*value.bytes == '[' || *value.bytes == '{');
}

static bool expect_container(reader *in, text_span value, char open, const char *what) {
    return *value.bytes == open || reader_fail(in, value.bytes, PROBLEM_INVALID_GAME,
                                               "In a data frame, this must be %s.", what);
}

/* ---- Recognising ---- */

static bool is_request_name(text_span key) {
    text_span name = {key.bytes + 1, key.size - 2};
    return json_game_member_named(name) != JSON_GAME_MEMBERS || span_is(name, "p") ||
           span_is(name, "q") || span_is(name, "data");
}

/* Whether the container at the cursor starts with a single value, or else perhaps with a pair. */
static bool starts_with_cell(reader *in, bool may_be_pair) {
    const char *start = in->at;
    json_walk inner = walk_into(reader_rest(in));
    bool found = walk_to_value(in, &inner) && reader_peek(in) != '{';
    if (found && reader_accept(in, '[')) {
        reader_seek(in, CHAR_BRACKET);
        found = may_be_pair && reader_peek(in) == ']';
    }
    in->at = start;
    return found;
}

/* Actions are often called A and B, so names alone do not make an object of objects a request. */
static bool is_nested(reader *in) {
    json_walk outer = walk_into(reader_rest(in));
    char open = '\0';
    while (walk_to_value(in, &outer)) {
        char next = reader_peek(in);
        if ((open && next != open) ||
            !(next == '{' || (next == '[' && !is_request_name(outer.key))) ||
            (!open && !starts_with_cell(in, next == '{' && !is_request_name(outer.key))) ||
            !walk_past_value(in, &outer)) {
            return false;
        }
        open = next;
    }
    return open && !outer.failed;
}

static bool is_record(reader *in) {
    json_walk record = walk_into(reader_rest(in));
    while (walk_to_value(in, &record)) {
        if (char_is(reader_peek(in), CHAR_BRACKET) || !walk_past_value(in, &record)) {
            return false;
        }
    }
    return record.started && !record.failed;
}

static bool holds_records(reader *in) {
    in->at = in->start;
    bool in_array = json_accept(in, '[');
    reader_skip(in, CHAR_WHITE);
    return reader_peek(in) == '{' && is_record(in) && (in_array || json_accept(in, '{'));
}

bool frame_recognise(reader *in) {
    problem ignored;
    reader quiet = {.settings = in->settings, .error = &ignored, .is_silent = true};
    reader_open(&quiet, span_between(in->start, in->end));
    reader_skip(&quiet, CHAR_WHITE);
    bool found = (reader_peek(&quiet) == '{' && is_nested(&quiet)) || holds_records(&quiet);
    in->halt = in->halt == SADDLE_OK ? quiet.halt : in->halt;
    return found;
}

/* ---- Cells ---- */

static bool visit_cell(reader *in, const json_item *item, void *grid) {
    (void)in;
    if (item->is_number) {
        return grid_put_number(grid, item->text);
    }
    return grid_put_text(grid, item->string.bytes ? item->string : item->text);
}

static bool put_cell(cell_grid *grid, size_t row, size_t column, text_span value) {
    if (!grid_move(grid, row, column)) {
        return false;
    }
    if (is_container(value)) {
        grid->decimal = "point";
        return grid_put_text(grid, value);
    }
    return json_decode_scalar(grid->in, value, visit_cell, grid);
}

/* Writes the values or the keys of a container along a row. */
static bool put_row(cell_grid *grid, size_t row, size_t column, text_span container, bool keys) {
    json_walk walk = walk_into(container);
    while (walk_on(grid->in, &walk)) {
        if (!put_cell(grid, row, column++, keys ? walk.key : walk.value)) {
            return false;
        }
    }
    return !walk.failed;
}

static bool check_alike(reader *in, text_span first, text_span other) {
    json_walk left = walk_into(first);
    json_walk right = walk_into(other);
    bool alike = *first.bytes == *other.bytes;
    for (bool more = true; alike && more;) {
        more = walk_on(in, &left);
        alike =
            more == walk_on(in, &right) && (!left.key.bytes || span_equals(left.key, right.key));
    }
    return !left.failed && !right.failed &&
           (alike ||
            reader_fail(in, right.key.bytes ? right.key.bytes : other.bytes, PROBLEM_INVALID_GAME,
                        "A data frame needs one entry here for each of its labels, with "
                        "any names in the same order throughout."));
}

/* ---- Orients ---- */

/* Each item of `outer` is a row, under its key if it has one. */
static bool put_by_rows(cell_grid *grid, json_walk outer) {
    reader *in = grid->in;
    text_span first = {0};
    for (size_t row = 0; walk_on(in, &outer); row++) {
        size_t left = outer.close == '}';
        if (!first.bytes) {
            first = outer.value;
            if (*first.bytes == '{' && !put_row(grid, row++, left, first, true)) {
                return false;
            }
        }
        if (!check_alike(in, first, outer.value) || (left && !put_cell(grid, row, 0, outer.key)) ||
            !put_row(grid, row, left, outer.value, false)) {
            return false;
        }
    }
    return !outer.failed;
}

static bool open_columns(reader *in, text_span frame, buffer *columns) {
    json_walk outer = walk_into(frame);
    text_span first = {0};
    while (walk_on(in, &outer)) {
        json_walk column = walk_into(outer.value);
        first = first.bytes ? first : outer.value;
        if (!check_alike(in, first, outer.value) ||
            !builder_admit(in, 1, columns->size / sizeof column) ||
            !(buffer_append(columns, &column, sizeof column) || reader_out_of_memory(in))) {
            return false;
        }
    }
    return !outer.failed;
}

static bool put_by_columns(cell_grid *grid, text_span frame, bool has_index) {
    reader *in = grid->in;
    buffer walks = {.limits = in->settings->limits};
    bool put = open_columns(in, frame, &walks) && put_row(grid, 0, has_index, frame, true);
    json_walk *columns = (json_walk *)(void *)walks.bytes;
    size_t count = walks.size / sizeof *columns;
    for (size_t row = 1; put && count > 0 && walk_on(in, columns); row++) {
        put = !has_index || put_cell(grid, row, 0, columns->key);
        for (size_t j = 0; put && j < count; j++) {
            put = (j == 0 || walk_on(in, &columns[j])) &&
                  put_cell(grid, row, j + has_index, columns[j].value);
        }
    }
    buffer_clear(&walks);
    return put;
}

static bool put_nested(cell_grid *grid, text_span frame) {
    reader *in = grid->in;
    json_walk first = walk_into(frame);
    bool has_inner_keys = walk_on(in, &first) && *first.value.bytes == '{';
    bool by_rows = option_is(in->settings->orient, "index");
    in->heeded |= INPUT_ORIENT;
    reader_propose(in, reading_with(SET_ORIENT, "index"), NULL,
                   "The outer names were read as columns, as pandas writes them by default, but "
                   "could be rows.");
    grid->labels = has_inner_keys ? "both" : by_rows ? "rows" : "columns";
    return by_rows ? put_by_rows(grid, walk_into(frame))
                   : put_by_columns(grid, frame, has_inner_keys);
}

static bool is_number_key(text_span key) {
    number written;
    return key.bytes && number_scan(key.bytes + 1, key.size - 2, 0, &written) == NUMBER_OK;
}

/* Names that are words show the table's reader a header, and leave it free to find row labels or
 * the long layout. */
static bool put_records(cell_grid *grid, json_walk records) {
    reader *in = grid->in;
    json_walk ahead = records;
    if (walk_on(in, &ahead) && !expect_container(in, ahead.value, '{', "a record")) {
        return false;
    }
    if (ahead.value.size > 0 && !grid->labels) {
        json_walk record = walk_into(ahead.value);
        bool starts_with_number = walk_on(in, &record) && is_number_key(record.key);
        bool has_number = starts_with_number;
        while (walk_on(in, &record)) {
            has_number |= is_number_key(record.key);
        }
        grid->labels = !has_number ? NULL : starts_with_number ? "columns" : "both";
    }
    return put_by_rows(grid, records);
}

static bool put_whole(cell_grid *grid) {
    reader *in = grid->in;
    bool has_records = holds_records(in);
    in->at = in->start;
    reader_skip(in, CHAR_WHITE);
    if (has_records && reader_peek(in) == '{') {
        return put_records(grid, (json_walk){.at = in->at});
    }
    json_member whole;
    return json_skip_value(in, false, &whole) && json_expect_end(in) &&
           (has_records ? put_records(grid, walk_into(whole.value))
                        : put_nested(grid, whole.value));
}

static bool finish(cell_grid *grid, bool is_written, const char *place, game_builder *game) {
    bool read = is_written && grid_read_at(grid, place, FRAME, game);
    grid_clear(grid);
    return read;
}

bool frame_read(reader *in, game_builder *game) {
    cell_grid grid = grid_begin(in);
    return finish(&grid, put_whole(&grid), in->start, game);
}

static bool put_split(cell_grid *grid, const frame_members *members) {
    reader *in = grid->in;
    bool has_index = members->index.bytes != NULL;
    if (!expect_container(in, members->columns, '[', "an array of labels") ||
        (has_index && !check_alike(in, members->data, members->index)) ||
        !put_row(grid, 0, has_index, members->columns, false)) {
        return false;
    }
    grid->labels = has_index ? "both" : "columns";
    json_walk rows = walk_into(members->data);
    json_walk index = has_index ? walk_into(members->index) : rows;
    for (size_t row = 1; walk_on(in, &rows); row++) {
        if (!check_alike(in, members->columns, rows.value) ||
            (has_index && !(walk_on(in, &index) && put_cell(grid, row, 0, index.value))) ||
            !put_row(grid, row, has_index, rows.value, false)) {
            return false;
        }
    }
    return !rows.failed;
}

/* The schema's primary key lists the index, which comes first in each record. */
static bool has_one_key(reader *in, text_span schema) {
    json_walk member = walk_into(schema);
    while (walk_on(in, &member)) {
        if (span_is(member.key, "\"primaryKey\"") && is_container(member.value)) {
            json_walk keys = walk_into(member.value);
            bool has_first = walk_on(in, &keys);
            return has_first && !walk_on(in, &keys);
        }
    }
    return false;
}

bool frame_read_members(reader *in, const frame_members *members, game_builder *game) {
    cell_grid grid = grid_begin(in);
    bool put = expect_container(in, members->data, '[', "an array of rows");
    if (put && members->columns.bytes) {
        put = put_split(&grid, members);
    } else if (put) {
        put = expect_container(in, members->schema, '{', "an object");
        grid.labels = put && has_one_key(in, members->schema) ? "both" : NULL;
        put = put && put_records(&grid, walk_into(members->data));
    }
    return finish(&grid, put, members->data.bytes, game);
}
