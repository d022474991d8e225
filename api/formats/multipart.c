#include "api/formats/multipart.h"

#include "api/formats/base/parameter.h"

enum {
    MOST_BOUNDARY = 256, /* RFC 2046 allows 70 */
    MOST_PREAMBLE = 16384,
    MOST_HEADER = 4096,
    MOST_HEADERS = 32
};

/* Moves to the next line, and returns this one if it has at most `most` bytes. */
static bool take_line(reader *in, size_t most, text_span *line) {
    size_t left = (size_t)(in->end - in->at);
    const char *end = memchr(in->at, '\n', left < most ? left : most);
    if (!end) {
        return false;
    }
    *line = span_trim(span_between(in->at, end));
    in->at = end + 1;
    return true;
}

/* A line that starts with a blank continues the header before it. */
static bool take_header(reader *in, text_span *header) {
    bool taken = take_line(in, MOST_HEADER, header);
    while (taken && header->size > 0 && char_is(reader_peek(in), CHAR_BLANK)) {
        text_span more = {0};
        taken = header->size < MOST_HEADER && take_line(in, MOST_HEADER, &more);
        *header = taken ? span_between(header->bytes, more.bytes + more.size) : *header;
    }
    return taken;
}

static bool starts_part(reader in) {
    text_span header;
    for (int i = 0;
         i < MOST_HEADERS && take_header(&in, &header) && memchr(header.bytes, ':', header.size);
         i++) {
        if (span_starts_in_any_case(header, "Content-")) {
            return true;
        }
    }
    return false;
}

/* The boundary comes from the body, since clients often replace the header that names it. Only a
 * body that is declared to be a form may have a preamble. */
bool multipart_begin(reader *in, multipart *form) {
    const char *type = in->settings->content_type;
    bool declared = type && span_starts_in_any_case(span_of(type), "multipart/");
    text_span named = content_type_parameter(in->settings, "boundary");
    const char *found = NULL;
    *form = (multipart){0};
    text_span line;
    while ((declared || (in->at == in->start && reader_peek(in) == '-')) &&
           in->at - in->start < MOST_PREAMBLE && take_line(in, MOST_HEADER, &line)) {
        if (!span_starts_with(line, "--") || line.size > MOST_BOUNDARY) {
            continue;
        }
        bool is_named =
            named.size > 0 && span_equals(named, (text_span){line.bytes + 2, line.size - 2});
        if (is_named || (!found && starts_part(*in))) {
            form->boundary = line;
            found = in->at;
        }
        if (is_named) {
            break;
        }
    }
    in->at = found ? found : in->start;
    return found != NULL;
}

static void read_header(text_span header, form_part *part) {
    if (span_starts_in_any_case(header, "Content-Type:")) {
        part->charset = header_parameter(header, "charset");
    } else if (span_starts_in_any_case(header, "Content-Disposition:")) {
        part->name = header_parameter(header, "name");
        part->is_file = header_parameter(header, "filename").size > 0 ||
                        header_parameter(header, "filename*").size > 0;
    }
}

static bool is_transfer_encoded(text_span header) {
    static const char NAME[] = "Content-Transfer-Encoding:";
    static const char *const PLAIN[] = {"binary", "8bit", "7bit", NULL};
    return span_starts_in_any_case(header, NAME) &&
           !span_is_any(
               span_trim(span_between(header.bytes + strlen(NAME), header.bytes + header.size)),
               PLAIN);
}

static bool read_headers(reader *in, form_part *part) {
    text_span header;
    for (int i = 0; i < MOST_HEADERS && take_header(in, &header); i++) {
        if (header.size == 0) {
            return part->name.size > 0 ||
                   reader_fail(in, header.bytes, PROBLEM_MALFORMED_BODY,
                               "A part of the form has no name in its Content-Disposition.");
        }
        if (is_transfer_encoded(header)) {
            return reader_fail(in, NULL, PROBLEM_UNSUPPORTED_MEDIA_TYPE,
                               "A part of the form has a Content-Transfer-Encoding. Send its "
                               "bytes as they are.");
        }
        read_header(header, part);
    }
    return reader_fail(in, in->at, PROBLEM_MALFORMED_BODY,
                       "The headers of a part of the form are cut short or too long.");
}

/* Moves past the next boundary that fills a line, and returns its start, or NULL. */
static const char *pass_boundary(reader *in, multipart *form) {
    text_span boundary = form->boundary;
    while ((size_t)(in->end - in->at) >= boundary.size) {
        const char *stop = reader_stride_end(in);
        const char *found = memmem(in->at, (size_t)(stop - in->at), boundary.bytes, boundary.size);
        size_t work = (size_t)((found ? found : stop) - in->at) + boundary.size;
        in->at = found ? found + boundary.size : stop - boundary.size + 1;
        if (reader_spend(in, work) && found && found[-1] == '\n') {
            form->ended = span_starts_with(span_between(in->at, in->end), "--");
            reader_skip(in, CHAR_BLANK);
            reader_accept(in, '\r');
            if (reader_accept(in, '\n') || form->ended) {
                return found;
            }
        }
    }
    return NULL;
}

bool multipart_next(reader *in, multipart *form, form_part *part) {
    *part = (form_part){0};
    if (!read_headers(in, part)) {
        return false;
    }
    const char *start = in->at;
    const char *end = pass_boundary(in, form);
    if (!end) {
        return reader_fail(in, NULL, PROBLEM_MALFORMED_BODY,
                           "The form is cut short: its part %s has no closing boundary.",
                           span_excerpt(part->name).text);
    }
    /* The line end before a boundary belongs to it, and is spelt as the headers spell theirs. */
    end -= end > start;
    end -= end > start && end[-1] == '\r' && start[-2] == '\r';
    part->content = span_between(start, end);
    part->is_unused = start == end && !part->is_file;
    return true;
}
