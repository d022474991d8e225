/* Finds `time_limit` in a body that has yet to wait for its turn. What is wrong with a body is left
 * for input_open to say. */
#include "api/formats/archive/gzip.h"
#include "api/formats/base/encoding.h"
#include "api/formats/multipart.h"
#include "api/text/number.h"

#include <math.h>
#include <string.h>

enum {
    REACH = 64,           /* characters on each side of a colon: a name or a value, and padding */
    MOST_NAMES = 64,      /* well above the fields of a valid request */
    MOST_COLONS = 1 << 15 /* only labels can make them many */
};

/* Inflating this much takes some milliseconds. */
enum {
    MOST_INFLATED = 2 << 20
};

static const char NAME[] = "time_limit";

/* The ASCII characters next to a colon, in a text with `unit` bytes to each of them. Their low
 * bytes lie a whole number of units from the colon's, in either byte order. */
typedef struct {
    char before[REACH], after[REACH + 1];
} surroundings;

static surroundings surroundings_of(text_span text, const char *colon, size_t unit) {
    surroundings near = {0};
    size_t offset = (size_t)(colon - text.bytes);
    for (size_t i = 1; i <= REACH; i++) {
        near.before[REACH - i] = (char)(i * unit <= offset ? text.bytes[offset - i * unit] : ' ');
        near.after[i - 1] = (char)(offset + i * unit < text.size ? colon[i * unit] : ' ');
    }
    return near;
}

static bool ends_with_name(text_span text) {
    size_t size = strlen(NAME);
    if (text.size < size + 2) {
        return false;
    }
    const char *name = text.bytes + text.size - 1 - size;
    return name[-1] == '"' && span_is((text_span){name, size}, NAME) && name[size] == '"';
}

/* Whether the text starts with a brace, after any byte-order mark, white space and zero bytes. */
static bool is_object(text_span text) {
    size_t i = 0;
    while (i < text.size && i < REACH * sizeof(uint32_t) &&
           ((unsigned char)text.bytes[i] <= ' ' || (unsigned char)text.bytes[i] >= 0x80)) {
        i++;
    }
    return i < text.size && text.bytes[i] == '{';
}

/* The next colon that may end a name, as those inside labels seldom could. A matrix has none, so
 * memchr crosses it at once. `left` counts down all the colons that are passed. */
static const char *next_colon(text_span text, const char *from, size_t unit, size_t *left) {
    const char *end = text.bytes + text.size;
    for (; *left > 0 && (from = memchr(from, ':', (size_t)(end - from))); from++) {
        --*left;
        if ((size_t)(from - text.bytes) >= unit &&
            char_is(*(from - unit), CHAR_QUOTE | CHAR_WHITE)) {
            return from;
        }
    }
    return NULL;
}

static bool find_in_json(text_span text, double *seconds) {
    size_t unit = encoding_unit_size(text);
    size_t left = MOST_COLONS;
    const char *colon = is_object(text) ? next_colon(text, text.bytes, unit, &left) : NULL;
    for (size_t i = 0; colon && i < MOST_NAMES; i++) {
        surroundings near = surroundings_of(text, colon, unit);
        const char *value = near.after + strspn(near.after, " \t\r\n");
        if (*value == '{') {
            return false; /* no field of a valid request is an object */
        }
        if (ends_with_name(span_trim((text_span){near.before, REACH}))) {
            value += *value == '"';
            return number_parse(value, strcspn(value, " \t\r\n\",}"), seconds) == NUMBER_OK;
        }
        colon = next_colon(text, colon + 1, unit, &left);
    }
    return false;
}

static bool find_in_body(reader *in, double *seconds) {
    text_span body = reader_rest(in);
    multipart form;
    if (!multipart_begin(in, &form)) {
        return find_in_json(body, seconds);
    }
    bool is_hidden = false;
    form_part part;
    for (size_t i = 0; i < MOST_PARTS && !form.ended && multipart_next(in, &form, &part); i++) {
        if (span_is(part.name, NAME)) {
            text_span value = span_trim(part.content);
            return number_parse(value.bytes, value.size, seconds) == NUMBER_OK;
        }
        if (find_in_json(part.content, seconds)) {
            return true;
        }
        is_hidden |= span_starts_with(part.content, "\x1F\x8B");
    }
    *seconds = INFINITY;
    return is_hidden;
}

bool input_peek_time_limit(const input_settings *settings, double *seconds) {
    if (settings->body_size == 0) {
        return false;
    }
    const input_settings brief = {.body = settings->body,
                                  .body_size = settings->body_size,
                                  .content_type = settings->content_type,
                                  .content_encoding = settings->content_encoding,
                                  .max_body = MOST_INFLATED};
    problem ignored;
    region memory = {0};
    reader in = {.settings = &brief, .error = &ignored, .memory = &memory, .is_silent = true};
    *seconds = INFINITY;
    bool found = !gzip_open_body(&in) || !gzip_open_file(&in) || find_in_body(&in, seconds);
    region_clear(&memory);
    return found;
}
