#include "api/formats/table/redraw.h"

#include "api/formats/base/readings.h"
#include "api/text/utf8.h"

#include <string.h>

enum {
    SEARCHED_BYTES = 4096,
    FIRST_BOX = 0x2500,
    LAST_BOX = 0x257F
};

/* Returns what stands for a character, or NUL to keep it. */
typedef char pen(uint32_t code);

static bool redraw(reader *in, pen *draw) {
    char *copy = reader_take(in, (size_t)(in->end - in->start) + 1, 1);
    if (!copy) {
        return false;
    }
    char *out = copy;
    for (const char *at = in->start; at < in->end && reader_spend(in, 1);) {
        uint32_t code = 0;
        size_t size = utf8_decode(at, in->end, &code);
        char mark = (char)(size > 0 ? draw(code) : '\0');
        *out++ = (char)(mark ? mark : *at);
        at += mark ? size : 1;
    }
    *out = '\0';
    reader_open(in, span_between(copy, out));
    return in->halt == SADDLE_OK;
}

static char box_pen(uint32_t code) {
    static const uint32_t UPRIGHT[] = {U'│', U'┃', U'║', U'┆', U'┇', U'┊', U'┋', U'╎', U'╏'};
    if (code < FIRST_BOX || code > LAST_BOX) {
        return '\0';
    }
    for (size_t i = 0; i < sizeof UPRIGHT / sizeof *UPRIGHT; i++) {
        if (code == UPRIGHT[i]) {
            return '|';
        }
    }
    return code == U'═' || code == U'━' ? '=' : '-';
}

bool redraw_boxes(reader *in) {
    static const char *const MARKS[] = {"│", "┃", "║", "──", "══", "━━"};
    size_t size = (size_t)(in->end - in->start);
    size = size < SEARCHED_BYTES ? size : SEARCHED_BYTES;
    bool may_have = memchr(in->start, '\xE2', size);
    for (size_t i = 0; may_have && i < sizeof MARKS / sizeof *MARKS; i++) {
        if (memmem(in->start, size, MARKS[i], strlen(MARKS[i]))) {
            return redraw(in, box_pen);
        }
    }
    return true;
}

bool redraw_is_gamut(reader *in) {
    table_cursor cursor = table_cursor_at(in, in->start, ' ');
    if (!table_next_row(&cursor)) {
        return false;
    }
    reader_skip(in, CHAR_BLANK);
    if (!reader_accept(in, '[')) {
        return false;
    }
    reader_seek(in, CHAR_BRACKET | CHAR_LINE_END);
    bool is_closed = reader_accept(in, ']');
    reader_skip(in, CHAR_BLANK);
    return is_closed && reader_accept(in, ':');
}

static char gamut_pen(uint32_t code) {
    return code == '[' || code == ']' || code == ':' ? ' ' : '\0';
}

bool redraw_gamut(reader *in) {
    return redraw(in, gamut_pen);
}

static char space_pen(uint32_t code) {
    bool is_space = code == U'\u00A0' || (code >= U'\u2002' && code <= U'\u200A') ||
                    code == U'\u202F' || code == U'\u3000';
    return is_space ? ' ' : '\0';
}

/* Whether such a space comes before a number. Between a digit and a minus, it surely separates. */
static bool has_space_before_number(text_span text, bool *separates) {
    const char *end = text.bytes + (text.size < SEARCHED_BYTES ? text.size : SEARCHED_BYTES);
    bool found = false;
    for (const char *at = text.bytes + 1; at < end; at++) {
        uint32_t code = 0;
        text_span rest = span_between(at + utf8_decode(at, end, &code), end);
        if (space_pen(code)) {
            size_t sign = span_starts_with(rest, "−") ? strlen("−") : span_starts_with(rest, "-");
            bool is_number = rest.size > sign && is_digit(rest.bytes[sign]);
            found |= is_number;
            *separates |= is_number && sign > 0 && is_digit(at[-1]);
        }
    }
    return found;
}

bool redraw_needs_spaces(const table_head *head) {
    const char *found = NULL;
    bool has_payoffs = false;
    bool separates = false;
    for (const row_shape *row = head->rows; row < head->rows + head->count; row++) {
        if (row->payoffs > 1) {
            return false;
        }
        has_payoffs |= row->payoffs > 0;
        if (has_space_before_number(row_text(row), &separates) && !found) {
            found = row->start;
        }
    }
    const char *asked = head->in->settings->separator;
    separates |= !has_payoffs;
    if (found && !separates && !asked) {
        reader_propose(head->in, reading_with(SET_SEPARATOR, "space"), found,
                       "The no-break spaces could lie within cells, or separate them.");
    }
    return found && (asked ? option_is(asked, "space") : separates);
}

bool redraw_spaces(reader *in) {
    return redraw(in, space_pen);
}

bool redraw_lines(reader *in, line_pen *draw) {
    char *copy = reader_take(in, (size_t)(in->end - in->start) + 1, 1);
    if (!copy) {
        return false;
    }
    char *out = copy;
    for (in->at = in->start; in->at < in->end && in->halt == SADDLE_OK;) {
        text_span line = reader_seek(in, CHAR_LINE_END);
        char *drawn = draw(line, out);
        const char *kept = drawn ? in->at : line.bytes;
        reader_next_line(in);
        out = mempcpy(drawn ? drawn : out, kept, (size_t)(in->at - kept));
    }
    *out = '\0';
    reader_open(in, span_between(copy, out));
    return in->halt == SADDLE_OK;
}
