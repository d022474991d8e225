#include "api/formats/table/rows.h"

#include "api/formats/base/builder.h"
#include "api/formats/table/cells.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum {
    /* A quote or a bracket that is still open after this long is an ordinary character. */
    MOST_ENCLOSED = 2 * NUMBER_MOST_BYTES + LABEL_MOST_BYTES,
    LONGEST_PLAIN = 64,
    MOST_JOINS = 3 /* as in `55 %, 45 %` */
};

/* Between spaces, a bar is only a line that someone drew. */
static unsigned separator_class(char separator) {
    return separator == ' ' ? CHAR_BLANK | CHAR_BAR : CHAR_CLASSES[(unsigned char)separator];
}

table_cursor table_cursor_at(reader *in, const char *place, char separator) {
    in->at = place;
    return (table_cursor){
        .in = in, .separator = separator, .stops = separator_class(separator) | CHAR_LINE_END};
}

table_cursor table_cursor_in(reader *in, const char *place, char separator) {
    table_cursor cursor = table_cursor_at(in, place, separator);
    cursor.start = place;
    cursor.in_row = true;
    return cursor;
}

bool table_fail(reader *in, const char *row, size_t column, const char *format, ...) {
    char detail[sizeof in->error->detail];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(detail, sizeof detail, format, arguments);
    va_end(arguments);
    problem_set(in->error, PROBLEM_INVALID_GAME, "%s", detail);
    return reader_locate(in, row, column + 1);
}

static bool at_line_end(const reader *in) {
    return in->at == in->end || char_is(*in->at, CHAR_LINE_END);
}

/* ---- Rows ---- */

/* `#1,3,4` is a labelled row, `#N/A,3,4` a faulty one and `#,L,R` a header: none may vanish. */
static bool is_comment(const table_cursor *cursor) {
    reader *in = cursor->in;
    if (span_starts_with(span_between(in->at, in->end), "# of ") || !reader_accept(in, '#') ||
        option_is(in->settings->comments, "none")) {
        return false;
    }
    char next = reader_peek(in);
    if (at_line_end(in) || next == ' ' || next == '#' ||
        (next == '\t' && cursor->separator != '\t')) {
        return true;
    }
    reader_seek(in, CHAR_WHITE | CHAR_COMMA | CHAR_SEMICOLON | CHAR_BAR);
    return next >= 'a' && next <= 'z' && (reader_peek(in) == ' ' || at_line_end(in));
}

static bool is_blank(const table_cursor *cursor) {
    reader *in = cursor->in;
    unsigned nothing = CHAR_BLANK | separator_class(cursor->separator);
    reader_skip(in, nothing);
    /* Some programs quote even empty cells. */
    while (in->end - in->at >= 2 && in->at[0] == '"' && in->at[1] == '"') {
        in->at += 2;
        reader_skip(in, nothing);
    }
    return at_line_end(in);
}

/* Such as |---|:--:| or +=====+, for which it returns `-` and `=`. Otherwise NUL. */
static char rule_of(reader *in) {
    text_span run = reader_skip(in, CHAR_RULE | CHAR_BAR | CHAR_BLANK);
    size_t size = run.size < MOST_ENCLOSED ? run.size : MOST_ENCLOSED;
    if (!at_line_end(in)) {
        return '\0';
    }
    if (memmem(run.bytes, size, "==", 2)) {
        return '=';
    }
    bool is_rule = memmem(run.bytes, size, "--", 2) || memmem(run.bytes, size, "|-|", 3) ||
                   memmem(run.bytes, size, "- | -", 5) || memmem(run.bytes, size, "-|-", 3) ||
                   memchr(run.bytes, ':', size);
    return is_rule ? '-' : '\0';
}

/* Records what the line at the cursor is, if it is no row. */
static bool is_row(table_cursor *cursor) {
    reader *in = cursor->in;
    cursor->is_comment = false;
    if (is_digit(in->at[*in->at == '-' && in->end - in->at > 1]) ||
        isalpha((unsigned char)*in->at)) {
        return true;
    }
    if (is_blank(cursor) || span_starts_with(span_between(in->at, in->end), "```")) {
        cursor->after_gap = true;
        return false;
    }
    if (is_digit(*in->at)) {
        return true;
    }
    in->at = cursor->start;
    reader_skip(in, CHAR_SPACE);
    cursor->is_comment = is_comment(cursor);
    if (cursor->is_comment) {
        cursor->after_gap = true;
        return cursor->shows_comments;
    }
    in->at = cursor->start;
    char rule = rule_of(in);
    cursor->after_rule = (char)(rule ? rule : cursor->after_rule);
    return !rule;
}

bool table_next_row(table_cursor *cursor) {
    reader *in = cursor->in;
    table_cell rest;
    while (table_next_cell(cursor, &rest)) {
    }
    cursor->after_gap = false;
    cursor->after_rule = '\0';
    cursor->column = 0;
    while (in->at < in->end) {
        cursor->start = in->at;
        bool found = is_row(cursor);
        in->at = cursor->start;
        if (found) {
            cursor->in_row = in->halt == SADDLE_OK;
            return cursor->in_row;
        }
        reader_next_line(in);
    }
    return false;
}

text_span table_skip_line(table_cursor *cursor) {
    cursor->in->at = cursor->start;
    text_span line = reader_seek(cursor->in, CHAR_LINE_END);
    reader_next_line(cursor->in);
    cursor->in_row = false;
    return line;
}

/* ---- Cells ---- */

static const char *enclosure_limit(const reader *in) {
    return in->end - in->at > MOST_ENCLOSED ? in->at + MOST_ENCLOSED : in->end;
}

/* False, with the cursor unmoved, unless a closing quote ends the cell. */
static bool take_quoted(const table_cursor *cursor, table_cell *cell) {
    reader *in = cursor->in;
    const char *limit = enclosure_limit(in);
    const char *close = in->at + 1;
    while (close < limit && (*close != '"' || (close + 1 < limit && close[1] == '"'))) {
        close += *close == '"' ? 2 : 1;
    }
    const char *after = close < limit ? close + 1 : limit;
    while (after < limit && char_is(*after, CHAR_BLANK & ~cursor->stops)) {
        after++;
    }
    if (!reader_spend(in, (size_t)(after - in->at)) || close == limit ||
        (after < in->end && !char_is(*after, cursor->stops))) {
        return false;
    }
    cell->text = span_between(in->at + 1, close);
    in->at = after;
    return true;
}

/* A pair such as (3, 1) is one cell even without quotes. */
static void pass_brackets(reader *in) {
    const char *limit = enclosure_limit(in);
    char close = *in->at == '(' ? ')' : ']';
    const char *at = in->at + 1;
    while (at < limit && *at != close && *at != '(' && *at != '[' && !char_is(*at, CHAR_LINE_END)) {
        at++;
    }
    if (reader_spend(in, (size_t)(at - in->at)) && at < limit && *at == close) {
        in->at = at;
    }
}

bool table_word_follows(const reader *in, const char *place) {
    return in->end - place > 1 && *place == ' ' && !char_is(place[1], CHAR_WHITE | CHAR_BAR);
}

static bool is_digit_or_minus(char c) {
    return is_digit(c) || c == '-';
}

/* Between spaces, `3, 1`, `3|1`, `$ 3` and `55 %` are each one cell. */
static bool cell_goes_on(const reader *in, text_span cell) {
    const char *at = in->at;
    if (in->end - at < 2 || cell.size == 0) {
        return false;
    }
    if (is_digit_or_minus(at[1]) && is_digit(at[-1])) {
        return *at == '|';
    }
    if (!table_word_follows(in, at)) {
        return false;
    }
    size_t sign = is_digit(at[-1]) ? cell_unit_size(span_between(at + 1, in->end)) : 0;
    const char *after = at + 1 + sign;
    return at[-1] == ',' || (cell_unit_size(cell) == cell.size && is_digit_or_minus(at[1])) ||
           (sign > 0 && (after == in->end || char_is(*after, CHAR_WHITE | CHAR_BAR)));
}

static void take_plain(const table_cursor *cursor, table_cell *cell) {
    reader *in = cursor->in;
    const char *start = in->at;
    if (reader_peek(in) == '(' || reader_peek(in) == '[') {
        pass_brackets(in);
    }
    reader_seek(in, cursor->stops);
    for (int joins = 0; cursor->separator == ' ' && joins < MOST_JOINS &&
                        cell_goes_on(in, span_between(start, in->at));
         joins++) {
        in->at++;
        reader_seek(in, cursor->stops);
    }
    cell->text = span_between(start, in->at);
    /* A row that was copied from MATLAB source ends in a semicolon. */
    if (cursor->separator == ' ' && cell->text.size > 1 && in->at[-1] == ';' && at_line_end(in)) {
        cell->text.size--;
    }
}

/* Moves to the next word. pandas ends the header of a wrapped table with a backslash. */
static void pass_spaces(reader *in) {
    bool is_apart = reader_skip(in, CHAR_BLANK | CHAR_BAR).size > 1;
    const char *word = in->at;
    if (is_apart && reader_accept(in, '\\')) {
        reader_skip(in, CHAR_BLANK);
        in->at = at_line_end(in) ? in->at : word;
    }
}

static const char *pass_digits(const char *at, const char *end) {
    while (at < end && is_digit(*at)) {
        at++;
    }
    return at;
}

/* False, with the cursor unmoved, unless the cell is a plain number and its end is plain too. */
static bool take_number(table_cursor *cursor, table_cell *cell) {
    reader *in = cursor->in;
    const char *limit = in->end - in->at > LONGEST_PLAIN ? in->at + LONGEST_PLAIN : in->end;
    const char *start = in->at;
    while (start < limit && *start == ' ') {
        start++;
    }
    const char *digits = start + (start < limit && *start == '-');
    const char *point = pass_digits(digits, limit);
    const char *end = point < limit && *point == '.' ? pass_digits(point + 1, limit) : point;
    if (point == digits || limit - end < 2) {
        return false;
    }
    const char *next = end + 1;
    if (cursor->separator == ' ' && *end == ' ') {
        while (next + 1 < limit && *next == ' ') {
            next++;
        }
        if (!is_digit_or_minus(*next)) {
            return false;
        }
    } else if (*end != cursor->separator && *end != '\n') {
        return false;
    }
    *cell = (table_cell){span_between(start, end), cursor->column++, false,
                         end == point ? FORM_INTEGER : FORM_DECIMAL};
    cursor->in_row = *end != '\n';
    in->at = next;
    reader_spend(in, (size_t)(next - start));
    return true;
}

static void take_any(table_cursor *cursor, table_cell *cell) {
    reader *in = cursor->in;
    bool spaced = cursor->separator == ' ';
    unsigned padding = spaced ? CHAR_BLANK | CHAR_BAR : CHAR_BLANK & ~cursor->stops;
    if (char_is(reader_peek(in), padding)) {
        reader_skip(in, padding);
    }
    cell->column = cursor->column++;
    cell->form = FORM_OTHER;
    cell->quoted = reader_peek(in) == '"' && take_quoted(cursor, cell);
    if (!cell->quoted) {
        take_plain(cursor, cell);
    }
    text_span text = cell->text;
    if (text.size > 0 &&
        !(is_digit_or_minus(*text.bytes) && is_digit_or_minus(text.bytes[text.size - 1]))) {
        cell->text = span_trim(text);
    }
    if (spaced) {
        pass_spaces(in);
    }
    if (at_line_end(in)) {
        cursor->in_row = false;
        reader_next_line(in);
    } else {
        in->at += !spaced;
    }
}

bool table_next_cell(table_cursor *cursor, table_cell *cell) {
    if (!cursor->in_row) {
        return false;
    }
    if (!take_number(cursor, cell)) {
        take_any(cursor, cell);
    }
    return true;
}

size_t table_count_cells(table_cursor cursor) {
    for (table_cell cell; table_next_cell(&cursor, &cell);) {
    }
    cursor.in->at = cursor.start;
    return cursor.column;
}

void table_cell_join(table_cell *words, const table_cell *next) {
    if (words->text.size == 0) {
        *words = *next;
        return;
    }
    words->text = span_between(words->text.bytes - words->quoted, table_cell_end(next));
    words->quoted = false;
    words->form = FORM_OTHER;
}
