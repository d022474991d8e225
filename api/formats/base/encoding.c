/* Written out rather than left to iconv, which loads its encodings from files at run time. */
#include "api/formats/base/encoding.h"

#include "api/text/utf8.h"

#include <string.h>

enum {
    BYTE_ORDER_MARK = 0xFEFF,
    NO_BREAK_SPACE = 0xA0,
    FOREIGN_RUN = 4,
    ASCII_BLOCK = 64,
    SNIFFED_BYTES = 256
};

typedef struct {
    size_t unit; /* 1 for UTF-8 or Windows-1252, 2 for UTF-16, 4 for UTF-32 */
    bool big_endian;
} encoding;

/* Bytes 0x80 to 0x9F, where Windows-1252 differs from Latin-1. */
static const uint16_t WINDOWS_1252[32] = {
    0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};

/* ---- Checking UTF-8 ---- */

static bool is_ascii_block(const char *at) {
    unsigned char bits = 0;
    for (int i = 0; i < ASCII_BLOCK; i++) {
        bits |= (unsigned char)at[i];
    }
    return bits < 0x80;
}

/* Western words have a few accents each. A run of them is another script, in another code page. */
static bool starts_foreign_word(const char *at, const char *end) {
    int run = 0;
    while (run < FOREIGN_RUN && at + run < end && (unsigned char)at[run] > NO_BREAK_SPACE) {
        run++;
    }
    return run == FOREIGN_RUN;
}

/* Finds whether any byte is not UTF-8, and refuses those that are not Windows-1252 either. */
static bool check_utf8(reader *in, bool *has_strays) {
    const char *at = in->start;
    while (at < in->end && reader_spend(in, ASCII_BLOCK)) {
        const char *stop = in->end - at > ASCII_BLOCK ? at + ASCII_BLOCK : in->end;
        if (stop - at == ASCII_BLOCK && is_ascii_block(at)) {
            at = stop;
        }
        while (at < stop) {
            uint32_t code = 0;
            size_t size = utf8_decode(at, in->end, &code);
            if (size == 0 && starts_foreign_word(at, in->end)) {
                return reader_fail(in, at, PROBLEM_MALFORMED_BODY,
                                   "This is not text in UTF-8, UTF-16 or Windows-1252. Save the "
                                   "file as UTF-8.");
            }
            *has_strays |= size == 0;
            at += size > 0 ? size : 1;
        }
    }
    return true;
}

/* ---- Converting ---- */

static uint32_t unit_at(const char *at, encoding from) {
    uint32_t unit = 0;
    for (size_t i = 0; i < from.unit; i++) {
        unit = unit << 8 | (unsigned char)at[from.big_endian ? i : from.unit - 1 - i];
    }
    return unit;
}

static uint32_t next_unit(reader *in, encoding from) {
    if ((size_t)(in->end - in->at) < from.unit) {
        return NO_CHARACTER;
    }
    in->at += from.unit;
    return unit_at(in->at - from.unit, from);
}

static uint32_t next_character(reader *in, encoding from) {
    uint32_t code = 0;
    size_t size = from.unit == 1 ? utf8_decode(in->at, in->end, &code) : 0;
    if (size > 0) {
        in->at += size;
        return code;
    }
    code = next_unit(in, from);
    if (from.unit == 1 && code >= 0x80 && code < 0xA0) {
        return WINDOWS_1252[code - 0x80];
    }
    if (from.unit == 2 && code >= HIGH_SURROGATES && code < LOW_SURROGATES) {
        uint32_t low = next_unit(in, from);
        if (low >= LOW_SURROGATES && low < AFTER_SURROGATES) {
            return 0x10000 + ((code - HIGH_SURROGATES) << 10) + (low - LOW_SURROGATES);
        }
    }
    return code;
}

/* Measures first, so that the copy takes no more than it needs. */
static bool convert(reader *in, encoding from) {
    size_t size = 0;
    while (reader_spend(in, 1) && in->at < in->end) {
        size_t offset = (size_t)(in->at - in->start);
        uint32_t code = next_character(in, from);
        if (!utf8_is_character(code)) {
            return reader_fail(in, NULL, PROBLEM_MALFORMED_BODY,
                               "The text starts as UTF-%zu, but is broken or cut short at byte "
                               "%zu. Send files with curl --data-binary, not -d.",
                               8 * from.unit, offset + 1);
        }
        size += utf8_size(code);
    }
    char *text = reader_take(in, size, 1);
    if (!text) {
        return false;
    }
    char *out = text;
    for (in->at = in->start; reader_spend(in, 1) && in->at < in->end;) {
        out = utf8_put(out, next_character(in, from));
    }
    reader_open(in, span_between(text, out));
    return true;
}

/* With a byte-order mark, or else mostly ASCII, as the text of a game is. */
static bool is_written_in(text_span start, encoding wide) {
    size_t units = start.size / wide.unit;
    size_t ascii = 0;
    for (size_t i = 0; i < units; i++) {
        uint32_t unit = unit_at(start.bytes + i * wide.unit, wide);
        if (i == 0 && unit == BYTE_ORDER_MARK) {
            return true;
        }
        ascii += unit > 0 && unit < 0x80;
    }
    return 2 * ascii > units;
}

static const encoding *find_wide_encoding(text_span text) {
    static const encoding WIDE[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    text_span start = {text.bytes, text.size < SNIFFED_BYTES ? text.size : SNIFFED_BYTES};
    bool may_be_wide = start.size > 0 && (memchr(start.bytes, '\0', start.size) ||
                                          (unsigned char)*start.bytes >= 0xFE);
    for (size_t i = 0; may_be_wide && i < sizeof WIDE / sizeof *WIDE; i++) {
        if (is_written_in(start, WIDE[i])) {
            return &WIDE[i];
        }
    }
    return NULL;
}

size_t encoding_unit_size(text_span text) {
    const encoding *wide = find_wide_encoding(text);
    return wide ? wide->unit : 1;
}

static text_span without_mark(text_span text) {
    size_t size = span_starts_with(text, "\uFEFF") ? strlen("\uFEFF") : 0;
    return (text_span){text.bytes + size, text.size - size};
}

bool encoding_to_utf8(reader *in) {
    const encoding *wide = find_wide_encoding(span_between(in->start, in->end));
    bool has_strays = false;
    if (!(wide ? convert(in, *wide) : check_utf8(in, &has_strays)) ||
        (has_strays && !convert(in, (encoding){.unit = 1}))) {
        return false;
    }
    reader_open(in, without_mark(span_between(in->start, in->end)));
    /* DOS ended a file with Ctrl-Z. */
    in->end -= in->end > in->start && in->end[-1] == '\x1A';
    return in->halt == SADDLE_OK;
}
