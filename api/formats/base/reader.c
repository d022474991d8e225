#include "api/formats/base/reader.h"

#include "api/text/utf8.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum {
    MOST_PADDING = 4096,
    EXCERPT_BYTES = 32
};

const uint16_t CHAR_CLASSES[256] = {
    [' '] = CHAR_SPACE,   ['\t'] = CHAR_TAB,       ['\n'] = CHAR_LINE_END, ['\r'] = CHAR_LINE_END,
    ['"'] = CHAR_QUOTE,   ['\\'] = CHAR_BACKSLASH, [','] = CHAR_COMMA,     [';'] = CHAR_SEMICOLON,
    ['|'] = CHAR_BAR,     ['['] = CHAR_BRACKET,    [']'] = CHAR_BRACKET,   ['{'] = CHAR_BRACKET,
    ['}'] = CHAR_BRACKET, ['-'] = CHAR_RULE,       ['='] = CHAR_RULE,      ['+'] = CHAR_RULE,
    [':'] = CHAR_RULE,
};

/* ---- Spans ---- */

bool span_equals(text_span left, text_span right) {
    return left.size == right.size && memcmp(left.bytes, right.bytes, left.size) == 0;
}

bool span_starts_with(text_span text, const char *prefix) {
    size_t size = strlen(prefix);
    return text.size >= size && memcmp(text.bytes, prefix, size) == 0;
}

bool span_ends_with(text_span text, const char *suffix) {
    size_t size = strlen(suffix);
    return text.size >= size && memcmp(text.bytes + text.size - size, suffix, size) == 0;
}

bool span_starts_in_any_case(text_span text, const char *prefix) {
    size_t size = strlen(prefix);
    return text.size >= size && strncasecmp(text.bytes, prefix, size) == 0;
}

bool span_is(text_span text, const char *word) {
    return text.size == strlen(word) && strncasecmp(text.bytes, word, text.size) == 0;
}

bool span_is_any(text_span text, const char *const *words) {
    while (*words && !span_is(text, *words)) {
        words++;
    }
    return *words != NULL;
}

bool option_is(const char *option, const char *value) {
    return option && strcmp(option, value) == 0;
}

static bool is_no_break_space(const char *at) {
    return at[0] == '\xC2' && at[1] == '\xA0';
}

text_span span_trim(text_span text) {
    const char *start = text.bytes;
    const char *end = start + text.size;
    for (int i = 0; i < MOST_PADDING && start < end; i++) {
        if (char_is(*start, CHAR_WHITE)) {
            start++;
        } else if (char_is(end[-1], CHAR_WHITE)) {
            end--;
        } else if (end - start >= 2 && is_no_break_space(start)) {
            start += 2;
        } else if (end - start >= 2 && is_no_break_space(end - 2)) {
            end -= 2;
        } else {
            break;
        }
    }
    return span_between(start, end);
}

excerpt span_excerpt(text_span text) {
    size_t size = text.size < EXCERPT_BYTES ? text.size : EXCERPT_BYTES;
    while (size > 0 && size < text.size && utf8_continues(text.bytes[size])) {
        size--;
    }
    excerpt shown = {"`"};
    for (size_t i = 0; i < size; i++) {
        shown.text[i + 1] = (char)((unsigned char)text.bytes[i] < ' ' ? '?' : text.bytes[i]);
    }
    snprintf(shown.text + size + 1, sizeof shown.text - size - 1, size < text.size ? "...`" : "`");
    return shown;
}

/* ---- Moving ---- */

void reader_open(reader *in, text_span text) {
    in->start = in->at = text.bytes;
    in->end = text.bytes + text.size;
}

reader reader_ahead(const reader *in) {
    static const input_settings UNLIMITED = {.max_cells = SIZE_MAX};
    return (reader){.settings = &UNLIMITED,
                    .start = in->start,
                    .at = in->at,
                    .end = in->end,
                    .is_silent = true};
}

bool reader_check(reader *in) {
    if (in->halt == SADDLE_OK) {
        in->halt = saddle_limits_check(&in->settings->limits);
    }
    if (in->halt != SADDLE_OK) {
        in->work = READER_STRIDE;
        in->at = in->end;
        return false;
    }
    in->work = 0;
    return true;
}

bool reader_accept_text(reader *in, const char *expected) {
    bool found = span_starts_with(reader_rest(in), expected);
    in->at += found ? strlen(expected) : 0;
    return found;
}

bool reader_accept_any(reader *in, const char *const *texts) {
    while (*texts && !(reader_peek(in) == **texts && reader_accept_text(in, *texts))) {
        texts++;
    }
    return *texts != NULL;
}

void reader_next_line(reader *in) {
    reader_seek(in, CHAR_LINE_END);
    reader_accept(in, '\r');
    reader_accept(in, '\n');
}

bool reader_skip_string(reader *in) {
    reader_accept(in, '"');
    reader_seek(in, CHAR_QUOTE | CHAR_BACKSLASH);
    while (reader_accept(in, '\\')) {
        in->at += in->at < in->end;
        reader_seek(in, CHAR_QUOTE | CHAR_BACKSLASH);
    }
    return reader_accept(in, '"');
}

bool reader_has_line_end(reader *in) {
    const char *at = in->at;
    in->at = in->start;
    reader_seek(in, CHAR_LINE_END);
    bool found = in->at < in->end;
    in->at = at;
    return found;
}

/* ---- Memory and errors ---- */

bool reader_out_of_memory(reader *in) {
    in->halt = in->halt == SADDLE_OK ? SADDLE_NO_MEMORY : in->halt;
    return reader_check(in);
}

void *reader_take(reader *in, size_t count, size_t size) {
    void *block = in->halt == SADDLE_OK ? region_take(in->memory, count, size) : NULL;
    if (!block) {
        reader_out_of_memory(in);
    }
    return block;
}

bool reader_adopt(reader *in, buffer *grown) {
    if (grown->failed || !region_adopt(in->memory, grown)) {
        buffer_clear(grown);
        return reader_out_of_memory(in);
    }
    return true;
}

static size_t find_line(reader *in, const char *place, size_t *column) {
    size_t line = 1;
    size_t characters = 0;
    char previous = '\0';
    for (const char *at = in->start; at < place && reader_spend(in, READER_STRIDE);) {
        const char *stop = place - at > READER_STRIDE ? at + READER_STRIDE : place;
        for (; at < stop; previous = *at++) {
            characters += !utf8_continues(*at);
            if (char_is(*at, CHAR_LINE_END)) {
                line += !(*at == '\n' && previous == '\r');
                characters = 0;
            }
        }
    }
    *column = characters + 1;
    return line;
}

size_t reader_line_of(reader *in, const char *place) {
    size_t column = 0;
    return find_line(in, place, &column);
}

bool reader_explain(reader *in, const char *before, const char *after) {
    problem longer;
    problem_set(&longer, in->error->code, "%s%s%s", before, in->error->detail, after);
    memcpy(in->error->detail, longer.detail, sizeof longer.detail);
    return false;
}

bool reader_locate(reader *in, const char *place, size_t column) {
    if (in->is_silent) {
        return false;
    }
    size_t character = 0;
    size_t line = find_line(in, place, &character);
    column = column > 0 ? column : character;
    problem_set(in->error, in->error->code, "Line %zu, column %zu: %s", line, column,
                in->error->detail);
    return problem_at_line(in->error, line, column);
}

bool reader_fail(reader *in, const char *place, problem_code code, const char *format, ...) {
    char detail[sizeof in->error->detail];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(detail, sizeof detail, format, arguments);
    va_end(arguments);
    problem_set(in->error, code, "%s", detail);
    return place && reader_locate(in, place, 0);
}

bool reader_finish(reader *in, bool succeeded) {
    return problem_unless_ok(in->error, in->halt) && succeeded;
}
