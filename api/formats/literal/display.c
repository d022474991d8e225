#include "api/formats/literal/display.h"

#include "api/formats/base/notes.h"
#include "api/formats/literal/statement.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    literal_parser *parser;
    size_t all_columns;   /* as measured, or 0 */
    size_t rows, columns; /* of the blocks so far */
    literal_shape cell;
} display_reading;

/* ---- Headers. Each function moves past its line, or leaves the cursor alone. ---- */

static bool end_header(reader *in, reader *ahead, bool matches) {
    reader_skip(ahead, CHAR_BLANK);
    if (!matches || !at_line_end(ahead)) {
        return false;
    }
    in->at = ahead->at;
    reader_skip(in, CHAR_WHITE);
    return true;
}

/* Whether the next line is a display's, and not a table's under a title. */
static bool has_spaced_row(reader ahead) {
    reader_skip(&ahead, CHAR_WHITE);
    bool has_number = token_starts_number(&ahead);
    reader_seek(&ahead, CHAR_LINE_END | CHAR_COMMA | CHAR_SEMICOLON | CHAR_BAR);
    return has_number && at_line_end(&ahead);
}

/* Julia's `2×3 Matrix{Int64}:`, MATLAB's `2×3 int32 matrix`, and its live editor's `A = 2×3`. */
static bool take_size(reader *in, size_t size[2]) {
    reader ahead = reader_ahead(in);
    if (!token_take_count(&ahead, &size[0]) ||
        !(reader_accept_text(&ahead, "\u00D7") || reader_accept(&ahead, 'x')) ||
        !token_take_count(&ahead, &size[1])) {
        return false;
    }
    text_span type = span_trim(reader_seek(&ahead, CHAR_LINE_END));
    bool is_julia = span_ends_with(type, ":") && memchr(type.bytes, '{', type.size);
    bool is_matlab = span_ends_with(type, "matrix") &&
                     (span_starts_with(type, "int") || span_starts_with(type, "uint") ||
                      span_starts_with(type, "single"));
    bool is_live = type.size == 0 && span_ends_with(span_between(in->start, in->at), "= ") &&
                   !memchr(in->at, 'x', (size_t)(ahead.at - in->at)) && has_spaced_row(ahead);
    return end_header(in, &ahead, is_julia || is_matlab || is_live);
}

/* The live editor's `10^3 ×`, which is `103 ×` once it is copied. */
static bool take_power(reader *in, int *scale) {
    reader ahead = reader_ahead(in);
    size_t power = 0;
    if (!reader_accept_text(&ahead, "10")) {
        return false;
    }
    reader_accept(&ahead, '^');
    int sign = reader_accept(&ahead, '-') ? -1 : 1;
    bool found = token_take_count(&ahead, &power) && power <= DBL_MAX_10_EXP &&
                 end_header(in, &ahead, reader_accept_text(&ahead, " \u00D7"));
    *scale = found ? sign * (int)power : *scale;
    return found;
}

/* `1.0e+03 *` */
static bool take_factor(reader *in, int *scale) {
    reader ahead = reader_ahead(in);
    text_span text = reader_seek(&ahead, CHAR_WHITE);
    double factor = 0;
    reader_skip(&ahead, CHAR_BLANK);
    if (!reader_accept(&ahead, '*') || number_parse(text.bytes, text.size, &factor) != NUMBER_OK ||
        !(factor > 0)) {
        return false;
    }
    int power = (int)lround(log10(factor));
    char plain[16];
    snprintf(plain, sizeof plain, "1e%d", power);
    bool found = end_header(in, &ahead, strtod(plain, NULL) == factor);
    *scale = found ? power : *scale;
    return found;
}

/* `Columns 1 through 8`, `Columns 9 and 10:` or `Column 9` */
static bool take_columns(reader *in, size_t range[2]) {
    reader ahead = reader_ahead(in);
    if (!(reader_accept_text(&ahead, "Columns ") || reader_accept_text(&ahead, "Column ")) ||
        !token_take_count(&ahead, &range[0])) {
        return false;
    }
    range[1] = range[0];
    if (reader_accept_text(&ahead, " through ") || reader_accept_text(&ahead, " and ")) {
        token_take_count(&ahead, &range[1]);
    }
    reader_accept(&ahead, ':');
    return end_header(in, &ahead, true);
}

static bool take_kind(reader *in) {
    reader ahead = reader_ahead(in);
    return end_header(in, &ahead,
                      reader_accept_text(&ahead, "Diagonal Matrix") ||
                          reader_accept_text(&ahead, "Permutation Matrix"));
}

bool display_has_header(const reader *in) {
    reader ahead = reader_ahead(in);
    size_t pair[2];
    int scale = 0;
    return take_size(&ahead, pair) || take_kind(&ahead) || take_factor(&ahead, &scale) ||
           (take_columns(&ahead, pair) && pair[1] > pair[0]);
}

/* ---- Rows ---- */

static bool read_row(display_reading *display, size_t row, size_t *width) {
    literal_parser *parser = display->parser;
    reader *in = parser->in;
    size_t column = display->columns;
    for (; !at_line_end(in); column++) {
        const char *place = in->at;
        literal_shape cell;
        if (parser->numbers) {
            parser->count = (row * display->all_columns + column) << display->cell.rank;
        }
        if (!literal_read_value(parser, &cell)) {
            return false;
        }
        display->cell = row == 0 && column == 0 ? cell : display->cell;
        if (!literal_check_alike(in, place, &display->cell, &cell)) {
            return false;
        }
        const char *end = in->at;
        token_skip_blanks(parser);
        if (cell.rank > 1 || (cell.rank == 1 && cell.lengths[0] != 2) ||
            (in->at == end && !at_line_end(in))) {
            in->at = place;
            return token_unexpected(in, "a number or a pair, and then a space");
        }
    }
    *width = column - display->columns;
    return true;
}

static bool continues_block(const reader *in) {
    reader ahead = reader_ahead(in);
    size_t range[2];
    return !at_line_end(in) &&
           (token_starts_number(in) ? !display_has_header(in)
                                    : !statement_starts(in) && !take_columns(&ahead, range));
}

static bool read_block(display_reading *display) {
    reader *in = display->parser->in;
    const char *start = in->at;
    literal_shape first = {.rank = 1};
    size_t rows = 0;
    for (; continues_block(in); rows++) {
        const char *place = in->at;
        literal_shape row = {.rank = 1};
        if (!read_row(display, rows, row.lengths) ||
            (rows > 0 && !literal_check_alike(in, place, &first, &row))) {
            return false;
        }
        first = row;
        reader_next_line(in);
        reader_skip(in, CHAR_BLANK);
    }
    if (rows == 0) {
        return token_unexpected(in, "a row of numbers");
    }
    if (display->rows > 0 && rows != display->rows) {
        return reader_fail(in, start, PROBLEM_INVALID_GAME,
                           "These columns have %zu rows, but the first have %zu.", rows,
                           display->rows);
    }
    display->rows = rows;
    display->columns += first.lengths[0];
    reader_skip(in, CHAR_WHITE);
    return true;
}

static bool read_blocks(display_reading *display) {
    reader *in = display->parser->in;
    size_t range[2];
    const char *place = in->at;
    if (!take_columns(in, range)) {
        return read_block(display);
    }
    do {
        size_t first = display->columns + 1;
        if (!read_block(display)) {
            return false;
        }
        if (range[0] != first || range[1] != display->columns) {
            return reader_fail(in, place, PROBLEM_INVALID_GAME,
                               "This names columns %zu to %zu, but they are %zu to %zu of those "
                               "here. Paste the whole display.",
                               range[0], range[1], first, display->columns);
        }
        place = in->at;
    } while (take_columns(in, range));
    return true;
}

bool display_read(literal_parser *parser, literal_shape *shape) {
    reader *in = parser->in;
    const char *start = in->at;
    size_t size[2];
    bool has_size = take_size(in, size);
    take_kind(in);
    const char *factor = in->at;
    bool has_factor =
        take_factor(in, &parser->scale) || (has_size && take_power(in, &parser->scale));
    if (has_factor && parser->numbers) {
        reader_note(in, factor, "convention",
                    "Each payoff was multiplied by 1e%d. A display rounds, so send the matrix "
                    "itself for all its digits.",
                    parser->scale);
    }
    display_reading display = {parser, shape->lengths[1], .cell.rank = shape->rank == 3};
    bool read = read_blocks(&display);
    parser->scale = 0;
    if (read && has_size && (size[0] != display.rows || size[1] != display.columns)) {
        return reader_fail(in, start, PROBLEM_INVALID_GAME,
                           "This says %zu by %zu, but %zu by %zu follow. Paste the whole display.",
                           size[0], size[1], display.rows, display.columns);
    }
    *shape = (literal_shape){
        2 + display.cell.rank, {display.rows, display.columns, 2}, .axes = AXES_PAIRS};
    return read;
}
