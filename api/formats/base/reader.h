/* What every format works with: a cursor that heeds the limits, memory, and errors with a place. */
#ifndef API_FORMATS_BASE_READER_H
#define API_FORMATS_BASE_READER_H

#include "api/formats/base/region.h"
#include "api/formats/input.h"

#include <stdint.h>
#include <string.h>

/* When the limits or the memory run out, `halt` is set and the cursor jumps to the end. Loops
 * then finish as on a truncated text, and reader_finish replaces whatever they concluded. */
typedef struct {
    const input_settings *settings;
    problem *error;
    region *memory;
    input_remarks *remarks; /* NULL where none are wanted */
    const char *start, *at, *end;
    size_t work; /* since the limits were last checked, in bytes scanned */
    saddle_status halt;
    unsigned heeded; /* the INPUT_ options that apply to what was read */
    bool is_silent;  /* errors are not wanted, so their lines are not counted */
} reader;

enum {
    READER_STRIDE = 1 << 16 /* work between checks: about a millisecond in the slowest reader */
};

/* Classes of bytes, for reader_skip and reader_seek. */
enum {
    CHAR_SPACE = 1 << 0,
    CHAR_TAB = 1 << 1,
    CHAR_LINE_END = 1 << 2,
    CHAR_QUOTE = 1 << 3,
    CHAR_BACKSLASH = 1 << 4,
    CHAR_COMMA = 1 << 5,
    CHAR_SEMICOLON = 1 << 6,
    CHAR_BAR = 1 << 7,
    CHAR_BRACKET = 1 << 8, /* square or curly */
    CHAR_RULE = 1 << 9,    /* what horizontal rules are drawn with */
    CHAR_BLANK = CHAR_SPACE | CHAR_TAB,
    CHAR_WHITE = CHAR_BLANK | CHAR_LINE_END
};

extern const uint16_t CHAR_CLASSES[256];

static inline bool char_is(char c, unsigned classes) {
    return CHAR_CLASSES[(unsigned char)c] & classes;
}

static inline text_span span_between(const char *start, const char *end) {
    return (text_span){start, (size_t)(end - start)};
}

static inline text_span span_of(const char *text) {
    return (text_span){text, strlen(text)};
}

bool span_equals(text_span left, text_span right);

bool span_starts_with(text_span text, const char *prefix);

bool span_ends_with(text_span text, const char *suffix);

bool span_starts_in_any_case(text_span text, const char *prefix);

/* Whether the text is `word`, in any letter case. */
bool span_is(text_span text, const char *word);

/* Whether it is one of `words`, which ends with NULL. */
bool span_is_any(text_span text, const char *const *words);

/* Whether an option, which may be NULL, has this value. */
bool option_is(const char *option, const char *value);

/* Without ASCII and no-break spaces at its ends, up to a few thousand of them. */
text_span span_trim(text_span text);

/* The start of a text in quotes, for a message. */
typedef struct {
    char text[48];
} excerpt;

excerpt span_excerpt(text_span text);

/* ---- Moving ---- */

/* Puts the cursor at the start of a new text. */
void reader_open(reader *in, text_span text);

/* A copy to look ahead with. It has no limits, no memory and no `error`. */
reader reader_ahead(const reader *in);

bool reader_check(reader *in);

/* Counts work. False once the reader has halted. */
static inline bool reader_spend(reader *in, size_t work) {
    in->work += work;
    return in->work < READER_STRIDE || reader_check(in);
}

/* The byte at the cursor, or NUL at the end. */
static inline char reader_peek(const reader *in) {
    return (char)(in->at < in->end ? *in->at : '\0');
}

static inline text_span reader_rest(const reader *in) {
    return span_between(in->at, in->end);
}

/* Moves past `expected` if it comes next. */
bool reader_accept_text(reader *in, const char *expected);

/* The same for the first that does, of a list that ends with NULL. */
bool reader_accept_any(reader *in, const char *const *texts);

static inline bool reader_accept(reader *in, char expected) {
    bool found = in->at < in->end && *in->at == expected;
    in->at += found;
    return found;
}

/* Where a loop that starts at the cursor must stop to check the limits. */
static inline const char *reader_stride_end(const reader *in) {
    return in->end - in->at > READER_STRIDE ? in->at + READER_STRIDE : in->end;
}

static inline text_span reader_run(reader *in, unsigned classes, bool inside) {
    const char *start = in->at;
    for (bool more = true; more;) {
        const char *at = in->at;
        const char *stop = reader_stride_end(in);
        while (at < stop && char_is(*at, classes) == inside) {
            at++;
        }
        size_t work = (size_t)(at - in->at) + 1;
        in->at = at;
        more = reader_spend(in, work) && at == stop && at < in->end;
    }
    return span_between(start, in->at);
}

/* Moves past bytes of the classes, and returns them. */
static inline text_span reader_skip(reader *in, unsigned classes) {
    return reader_run(in, classes, true);
}

/* Moves up to a byte of the classes, and returns what came before it. */
static inline text_span reader_seek(reader *in, unsigned classes) {
    return reader_run(in, classes, false);
}

/* Moves to the start of the next line. LF, CR and CR LF each end one. */
void reader_next_line(reader *in);

/* Moves past the quoted string at the cursor, in which a backslash escapes the next byte. False
 * if it never ends. */
bool reader_skip_string(reader *in);

/* Searches the whole text, and leaves the cursor where it was. */
bool reader_has_line_end(reader *in);

/* ---- Memory and errors ---- */

/* Lives until input_close. NULL, with the reader halted, if it is refused. */
void *reader_take(reader *in, size_t count, size_t size);

/* Halts the reader for want of memory, and returns false. */
bool reader_out_of_memory(reader *in);

/* Makes a buffer's bytes live until input_close, or else frees them and halts the reader. */
bool reader_adopt(reader *in, buffer *grown);

/* The line of a place in the text, from 1. */
size_t reader_line_of(reader *in, const char *place);

/* Describes an error at a place in the text, or NULL for none, and returns false. */
bool reader_fail(reader *in, const char *place, problem_code code, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* Adds a place to the error. `column` is 0 to count characters, or else a table's column. */
bool reader_locate(reader *in, const char *place, size_t column);

/* Puts words before and after the error's detail, keeps its place, and returns false. */
bool reader_explain(reader *in, const char *before, const char *after);

/* The outcome of a reading that itself concluded `succeeded`. */
bool reader_finish(reader *in, bool succeeded);

#endif
