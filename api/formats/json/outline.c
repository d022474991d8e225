#include "api/formats/json/outline.h"

#include "api/formats/json/piece.h"

#include <string.h>

enum {
    MATRIX_DEPTH = 3, /* of pairs */
    FIELD_DEPTH = 16, /* enough to pass over a stray field, which is then refused by its name */
    BLOCK = 32
};

/* Counts the commas of a block that has no quote and no bracket. Compilers make vector code of
 * this loop. Setting bit 5 turns square brackets into curly ones. */
static bool count_plain_block(const char *at, size_t *commas) {
    unsigned char special = 0;
    unsigned char count = 0;
    for (int i = 0; i < BLOCK; i++) {
        unsigned char folded = (unsigned char)at[i] | 0x20;
        special |= (folded == '{') | (folded == '}') | (at[i] == '"');
        count += at[i] == ',';
    }
    *commas += special ? 0 : count;
    return !special;
}

static void seek_quote_or_bracket(reader *in, size_t *commas) {
    do {
        const char *at = in->at;
        const char *stop = reader_stride_end(in);
        size_t count = 0;
        if (at < stop && !char_is(*at, CHAR_QUOTE | CHAR_BRACKET)) {
            while (stop - at >= BLOCK && count_plain_block(at, &count)) {
                at += BLOCK;
            }
        }
        for (; at < stop && !char_is(*at, CHAR_QUOTE | CHAR_BRACKET); at++) {
            count += *at == ',';
        }
        size_t work = (size_t)(at - in->at) + 1;
        in->at = at;
        *commas += count;
        reader_spend(in, work);
    } while (in->at < in->end && !char_is(*in->at, CHAR_QUOTE | CHAR_BRACKET));
}

static bool skip_container(reader *in, bool is_matrix, size_t *commas) {
    size_t depth = 0;
    do {
        seek_quote_or_bracket(in, commas);
        char next = reader_peek(in);
        if (next == ']' || (next == '}' && !is_matrix)) {
            in->at++;
            depth--;
        } else if (next == '[' || (next == '{' && !is_matrix)) {
            if (++depth > (is_matrix ? MATRIX_DEPTH : FIELD_DEPTH)) {
                return reader_fail(in, in->at, PROBLEM_MALFORMED_BODY,
                                   "The JSON is nested too deeply.");
            }
            in->at++;
        } else if (next != '"' || !reader_skip_string(in)) {
            return json_unexpected(in, "a value or a closing bracket");
        }
    } while (depth > 0);
    return true;
}

bool json_skip_value(reader *in, bool is_matrix, json_member *member) {
    const char *start = in->at;
    member->commas = 0;
    text_span scalar;
    bool skipped = reader_peek(in) == '[' || reader_peek(in) == '{'
                       ? skip_container(in, is_matrix, &member->commas)
                       : json_take_scalar(in, &scalar) || json_unexpected(in, "a value");
    member->value = span_between(start, in->at);
    return skipped;
}

static bool keep_name(reader *in, const json_item *item, void *context) {
    json_member *member = context;
    if (item->string.size >= sizeof member->name) {
        return reader_fail(in, member->place, PROBLEM_INVALID_OPTION, "%s is not a known field.",
                           span_excerpt(item->string).text);
    }
    memcpy(member->name, item->string.bytes, item->string.size);
    member->name[item->string.size] = '\0';
    return true;
}

/* Such a string is its own decoding, which spares a small request a call of jansson. */
static bool is_plain_word(text_span text) {
    size_t i = 0;
    while (i < text.size && i < JSON_NAME_SIZE && text.bytes[i] >= ' ' && text.bytes[i] != '\\') {
        i++;
    }
    return i == text.size;
}

bool json_read_name(reader *in, json_member *member) {
    reader_skip(in, CHAR_WHITE);
    member->place = in->at;
    text_span name;
    if (reader_peek(in) != '"' || !json_take_scalar(in, &name)) {
        return json_unexpected(in, "a field's name in double quotes");
    }
    json_item plain = {.string = {name.bytes + 1, name.size - 2}};
    if (!(is_plain_word(plain.string) ? keep_name(in, &plain, member)
                                      : json_decode_scalar(in, name, keep_name, member))) {
        return false;
    }
    if (!json_accept(in, ':')) {
        return json_unexpected(in, "`:`");
    }
    reader_skip(in, CHAR_WHITE);
    return true;
}
