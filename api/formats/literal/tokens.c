#include "api/formats/literal/tokens.h"

#include "api/formats/base/words.h"

#include <ctype.h>

static void skip_digits(reader *in) {
    while (is_digit(reader_peek(in)) && reader_spend(in, 1)) {
        in->at++;
    }
}

/* ---- Between tokens ---- */

static bool skip_block_comment(reader *in) {
    static const char *const BLOCKS[][2] = {{"/*", "*/"},   {"%{\n", "%}"}, {"%{\r", "%}"},
                                            {"#{\n", "#}"}, {"#{\r", "#}"}, {"#= ", "=#"},
                                            {"#=\n", "=#"}, {"#=\r", "=#"}};
    for (size_t i = 0; i < sizeof BLOCKS / sizeof *BLOCKS; i++) {
        if (reader_accept_text(in, BLOCKS[i][0])) {
            while (!reader_accept_text(in, BLOCKS[i][1]) && reader_spend(in, 1) &&
                   in->at < in->end) {
                in->at++;
            }
            return true;
        }
    }
    return false;
}

static bool skip_comment(literal_parser *parser) {
    static const char *const MARKS[] = {"#", "%", "//", NULL};
    reader *in = parser->in;
    const char *start = in->at;
    if (!skip_block_comment(in) && reader_accept_any(in, MARKS)) {
        reader_seek(in, CHAR_LINE_END);
    }
    parser->comment = parser->comment || in->at == start ? parser->comment : start;
    return in->at > start;
}

void token_skip_blanks(literal_parser *parser) {
    static const char *const BLANKS[] = {"\u00A0", "\\\r\n", "\\\n", NULL};
    reader *in = parser->in;
    char next = '\0';
    do {
        reader_skip(in, CHAR_BLANK);
        next = reader_peek(in);
    } while (next == '#' || next == '%' || next == '/' ? skip_comment(parser)
                                                       : reader_accept_any(in, BLANKS));
}

/* Python's `...` starts its line, and NumPy indents the one that abridges. */
static void skip_continuation_prompt(reader *in) {
    static const char *const PROMPTS[] = {"... ", "+ ", NULL};
    if (!reader_accept_any(in, PROMPTS)) {
        reader_skip(in, CHAR_BLANK);
        reader_accept_text(in, "...:");
    }
}

bool token_skip_white(literal_parser *parser) {
    reader *in = parser->in;
    bool passed = false;
    for (token_skip_blanks(parser); char_is(reader_peek(in), CHAR_LINE_END);
         token_skip_blanks(parser)) {
        reader_skip(in, CHAR_LINE_END);
        if (parser->is_transcript && parser->depth > 0) {
            skip_continuation_prompt(in);
        }
        passed = true;
    }
    return passed;
}

bool token_accept_prompt(reader *in) {
    static const char *const PLAIN[] = {">>>", ">>", ">", "julia>", "sage:", "...:", NULL};
    static const char *const NUMBERED[] = {"In [", "octave:", "octave-cli:", NULL};
    static const char *const ENDS[] = {"]:", ">", NULL};
    const char *start = in->at;
    if (reader_accept_any(in, NUMBERED)) {
        skip_digits(in);
        if (reader_accept_any(in, ENDS)) {
            return true;
        }
        in->at = start;
    }
    return reader_accept_any(in, PLAIN);
}

/* ---- Words ---- */

/* In UTF-8 the leads C2 and E2 start spaces and signs, not letters. */
static bool is_letter(char c) {
    unsigned char byte = (unsigned char)c;
    return isalpha(byte) || c == '_' || (byte >= 0x80 && byte != 0xC2 && byte != 0xE2);
}

text_span token_take_name(reader *in) {
    const char *start = in->at;
    if (is_letter(reader_peek(in))) {
        while (reader_spend(in, 1) && in->at < in->end &&
               (is_letter(*in->at) || is_digit(*in->at) || *in->at == '.')) {
            in->at++;
        }
    }
    return span_between(start, in->at);
}

text_span token_last_name(text_span name) {
    const char *dot = memrchr(name.bytes, '.', name.size);
    return dot ? span_between(dot + 1, name.bytes + name.size) : name;
}

bool token_take_string(reader *in, text_span *inside) {
    char quote = reader_peek(in);
    if (quote != '"' && quote != '\'') {
        return false;
    }
    const char *at = in->at + 1;
    const char *stop = in->end - at > NUMBER_MOST_BYTES ? at + NUMBER_MOST_BYTES : in->end;
    while (at < stop && *at != quote && !char_is(*at, CHAR_LINE_END)) {
        at += *at == '\\' && at + 1 < stop ? 2 : 1;
    }
    if (!reader_spend(in, (size_t)(at - in->at)) || at == stop || *at != quote) {
        return false;
    }
    *inside = span_between(in->at + 1, at);
    in->at = at + 1;
    return true;
}

bool token_take_count(reader *in, size_t *count) {
    const char *start = in->at;
    skip_digits(in);
    bool found = word_to_count(span_between(start, in->at), count);
    reader_accept(in, 'L');
    return found;
}

/* ---- Errors ---- */

bool token_is_ellipsis(const reader *in) {
    static const char *const ELLIPSES[] = {"...", "\u2026", "\u22EE", "\u22EF", "\u22F1", NULL};
    reader ahead = reader_ahead(in);
    return reader_accept_any(&ahead, ELLIPSES);
}

bool token_refuse_abridged(reader *in, const char *place) {
    return reader_fail(in, place, PROBLEM_INVALID_GAME,
                       "The matrix was abridged with `...`, so payoffs are missing. Write all of "
                       "it, as with tolist(), numpy.save, writematrix or writedlm.");
}

bool token_unexpected(reader *in, const char *expected) {
    const char *place = in->at;
    if (token_is_ellipsis(in)) {
        return token_refuse_abridged(in, place);
    }
    if (place == in->end) {
        return reader_fail(in, place, PROBLEM_MALFORMED_BODY,
                           "The matrix is cut short: %s should come next.", expected);
    }
    return reader_fail(in, place, PROBLEM_MALFORMED_BODY,
                       "The text has %s where it needs %s. Nothing is evaluated, so write each "
                       "matrix out in numbers.",
                       span_excerpt(reader_seek(in, CHAR_LINE_END)).text, expected);
}

/* ---- Numbers ---- */

bool token_starts_number(const reader *in) {
    static const char *const SIGNS[] = {"-", "+", "\u2212", "\u2013", NULL};
    reader ahead = reader_ahead(in);
    reader_accept_any(&ahead, SIGNS);
    reader_accept(&ahead, '.');
    return is_digit(reader_peek(&ahead));
}

static bool ends_number(const char *at, const char *end) {
    return at == end ||
           char_is(*at, CHAR_WHITE | CHAR_COMMA | CHAR_SEMICOLON | CHAR_BRACKET | CHAR_QUOTE) ||
           *at == '(' || *at == ')' || *at == '\'' || *at == '#' ||
           (*at == '\xC2' && end - at > 1 && at[1] == '\xA0');
}

/* Formatters put spaces into 1 / 3. */
static text_span take_number(reader *in) {
    text_span text;
    if (token_take_string(in, &text)) {
        return span_trim(text);
    }
    const char *start = in->at;
    const char *stop = in->end - start > NUMBER_MOST_BYTES ? start + NUMBER_MOST_BYTES : in->end;
    do {
        while (!ends_number(in->at, stop)) {
            in->at++;
        }
    } while (stop - in->at > 3 && in->at[1] == '/' && reader_accept_text(in, " / "));
    text = span_between(start, in->at);
    reader_spend(in, text.size);
    return text;
}

/* Rewrites 1_000, R's 3L, and Julia's 1//3 and 1.5f0. */
static text_span respell(text_span text, char *plain) {
    size_t size = 0;
    for (size_t i = 0; i < text.size; i++) {
        char c = text.bytes[i];
        bool after_digit = i > 0 && is_digit(text.bytes[i - 1]);
        bool is_last = i + 1 == text.size;
        if (!after_digit || !(is_last ? c == 'L'
                                      : (c == '_' && is_digit(text.bytes[i + 1])) ||
                                            (c == '/' && text.bytes[i + 1] == '/'))) {
            plain[size++] = (char)(after_digit && c == 'f' ? 'e' : c);
        }
    }
    return (text_span){plain, size};
}

static bool keep_number(literal_parser *parser, text_span text, const char *place) {
    reader *in = parser->in;
    char plain[2 * NUMBER_MOST_BYTES];
    number written;
    number_status status = number_scan(text.bytes, text.size, 0, &written);
    if (status == NUMBER_MALFORMED && text.size <= sizeof plain) {
        text_span respelt = respell(text, plain);
        status = number_scan(respelt.bytes, respelt.size, 0, &written);
    }
    const decimal *digits = &written.numerator;
    if (status == NUMBER_OK && digits->end - digits->start > 1 && digits->start[0] == '0' &&
        is_digit(digits->start[1])) {
        return reader_fail(in, place, PROBLEM_INVALID_GAME,
                           "%s starts with 0, like a part of 1,000 or 0,05. Here commas separate: "
                           "write numbers with a point, and without groups.",
                           span_excerpt(text).text);
    }
    if (status == NUMBER_OK && parser->numbers) {
        written.numerator.exponent += digits->significant > 0 ? parser->scale : 0;
        status = numbers_set(in, parser->numbers, parser->count, &written);
    }
    if (status != NUMBER_OK) {
        numbers_refuse(in, text, status);
        return reader_locate(in, place, 0);
    }
    /* A cell holds at most two numbers. */
    return ++parser->count / 2 <= in->settings->max_cells || builder_admit(in, 1, parser->count);
}

bool token_read_number(literal_parser *parser) {
    reader *in = parser->in;
    const char *place = in->at;
    if (!is_digit(reader_peek(in)) && (ends_number(place, in->end) || token_is_ellipsis(in)) &&
        reader_peek(in) != '"' && reader_peek(in) != '\'') {
        return token_unexpected(in, "a number");
    }
    return keep_number(parser, take_number(in), place);
}

bool token_read_typed_number(literal_parser *parser) {
    reader *in = parser->in;
    const char *place = in->at;
    char fraction[2 * NUMBER_MOST_BYTES + 2];
    text_span text = take_number(in);
    if (reader_accept(in, ',')) {
        reader_skip(in, CHAR_BLANK);
        text_span below = take_number(in);
        char *end = mempcpy(mempcpy(fraction, text.bytes, text.size), "/", 1);
        text = span_between(fraction, mempcpy(end, below.bytes, below.size));
    }
    return keep_number(parser, text, place) &&
           (reader_accept(in, ')') || token_unexpected(in, "`)`"));
}
