#include "api/formats/base/charset.h"

#include "api/formats/base/encoding.h"
#include "api/formats/base/notes.h"
#include "api/text/utf8.h"

#include <iconv.h>

enum {
    LONGEST_NAME = 40, /* RFC 2978 */
    MOST_GROWTH = 4,   /* bytes of UTF-8 for one of any charset */
    ESCAPE = 0x1B      /* with which ISO 2022 shifts to other scripts */
};

static bool is_plain_ascii(reader *in) {
    for (const char *at = in->start; at < in->end && reader_spend(in, 1); at++) {
        if ((unsigned char)*at >= 0x80 || *at == ESCAPE || *at == '\0') {
            return false;
        }
    }
    return true;
}

static bool is_utf8(reader *in) {
    uint32_t code = 0;
    size_t size = 1;
    for (const char *at = in->start; size > 0 && at < in->end && reader_spend(in, 1); at += size) {
        size = utf8_decode(at, in->end, &code);
    }
    return size > 0;
}

/* Browsers take the names of Latin-1 for Windows-1252, which extends it. */
static bool open_converter(text_span charset, iconv_t *converter) {
    static const char *const WESTERN[] = {"iso-8859-1", "iso_8859-1", "latin1", "latin-1", NULL};
    char name[LONGEST_NAME + 1] = "windows-1252";
    if (charset.size > LONGEST_NAME || memchr(charset.bytes, '/', charset.size)) {
        return false; /* after a slash, iconv takes options */
    }
    if (!span_is_any(charset, WESTERN)) {
        *(char *)mempcpy(name, charset.bytes, charset.size) = '\0';
    }
    *converter = iconv_open("UTF-8", name);
    return (intptr_t)*converter != -1;
}

static bool convert(reader *in, iconv_t converter, text_span charset, buffer *out) {
    while (in->at < in->end) {
        char *from = (char *)in->at;
        size_t left = (size_t)(reader_stride_end(in) - in->at);
        size_t room = MOST_GROWTH * (left + MOST_GROWTH);
        char *to = buffer_extend(out, room);
        if (!to) {
            return false;
        }
        /* A stride may end inside a character, and then the next one starts with it. */
        iconv(converter, &from, &left, &to, &room);
        if (left == 0 && from == in->end) {
            iconv(converter, NULL, NULL, &to, &room);
        }
        out->size -= room;
        size_t used = (size_t)(from - in->at);
        if (used == 0) {
            return reader_fail(in, NULL, PROBLEM_MALFORMED_BODY,
                               "The text is declared to be in %s, but byte %zu is not. Correct the "
                               "charset, or save the file as UTF-8.",
                               span_excerpt(charset).text, (size_t)(from - in->start) + 1);
        }
        in->at = from;
        reader_spend(in, used);
    }
    return true;
}

static bool honour(reader *in, text_span charset) {
    iconv_t converter;
    if (!open_converter(charset, &converter)) {
        return is_utf8(in) || problem_set(in->error, PROBLEM_UNSUPPORTED_MEDIA_TYPE,
                                          "The charset %s is not known. Save the file as UTF-8.",
                                          span_excerpt(charset).text);
    }
    buffer out = {.limits = in->settings->limits};
    in->at = in->start;
    bool converted = convert(in, converter, charset, &out);
    iconv_close(converter);
    if (!reader_adopt(in, &out) || !converted) {
        return false;
    }
    reader_open(in, (text_span){out.bytes, out.size});
    return true;
}

bool charset_to_utf8(reader *in, text_span charset) {
    /* What clients declare by default, whatever they send. */
    static const char *const DEFAULTS[] = {"utf-8", "utf8", "us-ascii", "ascii", NULL};
    text_span text = span_between(in->start, in->end);
    if (charset.size == 0 || span_starts_with(text, "\uFEFF") || encoding_unit_size(text) > 1) {
        return encoding_to_utf8(in);
    }
    if (!span_is_any(charset, DEFAULTS)) {
        return (is_plain_ascii(in) || honour(in, charset)) && encoding_to_utf8(in);
    }
    bool converted = encoding_to_utf8(in);
    if (converted && in->start != text.bytes) {
        reader_note(in, NULL, "convention",
                    "The text is declared to be in %s, but is not. It was read as Windows-1252.",
                    span_excerpt(charset).text);
    }
    return converted;
}
