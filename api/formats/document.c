#include "api/formats/document.h"

#include "api/formats/archive/gzip.h"
#include "api/formats/base/charset.h"
#include "api/formats/base/readings.h"

#include <stdio.h>
#include <string.h>

static bool name_part(reader *in, const document *file) {
    if (!file->part.bytes) {
        return false;
    }
    char where[sizeof(excerpt) + 32];
    snprintf(where, sizeof where, "In part %s of the form. ", span_excerpt(file->part).text);
    return reader_explain(in, where, "");
}

/* JSON that was copied with its Markdown fence. The first line's end stays, and so lines keep their
 * numbers. */
static void open_fenced_json(reader *in) {
    static const char FENCE[] = "```";
    size_t size = strlen(FENCE);
    text_span text = span_trim(span_between(in->start, in->end));
    if (text.size < 2 * size || !span_starts_with(text, FENCE) || !span_ends_with(text, FENCE)) {
        return;
    }
    reader inside = reader_ahead(in);
    reader_open(&inside, (text_span){text.bytes + size, text.size - 2 * size});
    if (span_is(span_trim(reader_seek(&inside, CHAR_LINE_END)), "json")) {
        reader_open(in, reader_rest(&inside));
    }
}

static bool open_text(reader *in, document *file, field_list *fields) {
    if (!format_check_supported(in) || !charset_to_utf8(in, file->charset)) {
        return false;
    }
    open_fenced_json(in);
    file->text = span_between(in->start, in->end);
    reader_skip(in, CHAR_WHITE);
    if (in->at == in->end) {
        return reader_fail(in, in->start, PROBLEM_MALFORMED_BODY,
                           "The %s is empty. Send a game such as {\"A\": [[3, -1], [-2, 1]]}.",
                           file->part.bytes ? "file" : "body");
    }
    /* Again, for a text that was in another encoding. */
    if (in->at != file->bytes.bytes && !format_check_supported(in)) {
        return false;
    }
    const char *named = in->settings->format;
    file->is_object = (!named || strcmp(named, "json") == 0) && json_is_object_text(in);
    return !file->is_object || json_open_object(in, &file->outline, fields);
}

bool document_open(reader *in, document *file, field_list *fields) {
    reader_open(in, file->bytes);
    if (!gzip_open_file(in)) {
        return name_part(in, file);
    }
    file->bytes = reader_rest(in);
    file->format = format_recognise(in, true);
    in->at = in->start;
    return file->format || open_text(in, file, fields) || name_part(in, file);
}

/* The rows of a table may have been run together on the way, and would then read as one row. */
static bool refuse_single_line(reader *in) {
    const char *hint = "";
    text_span text = span_between(in->start, in->end);
    if (span_starts_with(text, "'")) {
        hint = " If it is JSON, your shell has left single quotes around it.";
    } else if (span_starts_with(text, "\"{") || span_starts_with(text, "\"[")) {
        hint = " It looks like JSON that was encoded twice, and so became one string.";
    } else if (span_starts_with(text, "%7B") || (text.size > 1 && text.bytes[1] == '=')) {
        hint = " It looks URL-encoded: send JSON as it is, or a multipart form.";
    }
    reader_propose(in, reading_with(SET_FORMAT, "csv"), NULL, "The table may have one row.");
    return reader_fail(in, in->start, PROBLEM_MALFORMED_BODY,
                       "The body is not JSON, and as a table it has no line end.%s curl -d strips "
                       "line ends and so glues rows together: use --data-binary @file.",
                       hint);
}

static bool choose_format(reader *in, document *file) {
    const input_format *found = file->format ? file->format : format_recognise(in, false);
    if (!in->settings->format) {
        file->format = found;
        return found->read != table_read || file->part.bytes || reader_has_line_end(in) ||
               refuse_single_line(in);
    }
    file->format = format_named(in, in->settings->format);
    if (file->format && file->format != found && (found->is_binary || file->is_object)) {
        problem_set(in->error, PROBLEM_INVALID_OPTION,
                    "`format` is %s, but the content is %s. Leave the option out.",
                    file->format->name, found->name);
        return problem_at_field(in->error, "format");
    }
    return file->format != NULL;
}

static bool read_in_format(reader *in, document *file, game_builder *game) {
    in->at = in->start;
    if (file->slice.data) {
        return npy_read_slice(in, &file->slice, game);
    }
    if (file->is_object) {
        return json_read_object(in, &file->outline, game);
    }
    in->heeded |= file->format->read == table_read ? INPUT_TABLE | INPUT_CELLS : 0;
    if (file->format->read(in, game)) {
        return true;
    }
    /* Python's lists start as JSON does, and may part from it only at their last comma. */
    if (file->format->read != json_read_bare || in->settings->format ||
        !literal_read_instead(in, game)) {
        return false;
    }
    file->format = format_named(in, "literal");
    return true;
}

bool document_read(reader *in, document *file, game_builder *game) {
    reader_open(in, file->text.bytes ? file->text : file->bytes);
    return (choose_format(in, file) && read_in_format(in, file, game)) || name_part(in, file);
}
