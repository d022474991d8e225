#include "api/formats/table/asides.h"

#include "api/formats/base/notes.h"
#include "api/formats/base/readings.h"
#include "api/formats/table/vocabulary.h"

#include <string.h>

enum {
    MOST_TOLD = 5 /* lines of each kind that get a note of their own */
};

static bool opens_remark(const row_shape *row) {
    text_span text = row->first.text;
    return row->after_gap || row->after_rule || line_is_prompt(row_text(row)) ||
           (text.size < LABEL_MOST_BYTES &&
            (memchr(text.bytes, ':', text.size) || line_tells_of_omission(row_text(row)) ||
             memmem(text.bytes, text.size, " rows", 5)));
}

static bool is_remark(const table_frame *frame, const row_shape *row, bool is_spaced_out) {
    bool is_as_wide = row->end == frame->left + frame->width;
    if (row_is_wordy(row) || line_is_prompt(row_text(row)) ||
        line_tells_of_omission(row_text(row))) {
        return !(is_as_wide && frame->width > 1 && row->is_uniform);
    }
    if (frame->separator == ' ' && row_is_prose(row, ' ')) {
        return !is_as_wide || row->payoffs + 1 < frame->width || row->run == row->end;
    }
    /* Such as `Value,0.5`. */
    return row->first_kind == CELL_WORD && row->payoffs + row->unclear == 1 && !is_spaced_out &&
           !row->after_rule && (!is_as_wide || !frame->is_labelled);
}

bool asides_are_all_that_remain(const table_frame *frame, const table_cursor *from,
                                bool is_spaced_out) {
    table_cursor cursor = table_cursor_in(from->in, from->start, frame->separator);
    cursor.after_gap = from->after_gap;
    cursor.after_rule = from->after_rule;
    row_shape row = row_shape_read(&cursor);
    bool are_remarks =
        opens_remark(&row) && is_remark(frame, &row, is_spaced_out || !row.after_gap);
    while (are_remarks && table_next_row(&cursor)) {
        row = row_shape_read(&cursor);
        are_remarks = is_remark(frame, &row, is_spaced_out);
    }
    return are_remarks;
}

typedef struct {
    const char *code, *name;
    size_t count;
    const char *first_untold;
} aside_kind;

static void tell(reader *in, aside_kind *kind, text_span line) {
    if (++kind->count <= MOST_TOLD) {
        reader_note(in, line.bytes, kind->code, "%s was passed over as %s.",
                    span_excerpt(span_trim(line)).text, kind->name);
    } else if (!kind->first_untold) {
        kind->first_untold = line.bytes;
    }
}

/* `# 1,3,4` among labelled rows could be one of them. */
static void doubt_comment(reader *in, const table_frame *frame, const char *line) {
    const char *at = in->at;
    table_cursor cursor = table_cursor_in(in, line, frame->separator);
    row_shape row = row_shape_read(&cursor);
    in->at = at;
    bool fits = frame->separator == ' '
                    ? row.end >= row.run + frame->width
                    : row.end == frame->left + frame->width && row.run <= frame->left;
    if (frame->is_labelled && fits) {
        reader_propose(in, reading_with(SET_COMMENTS, "none"), line,
                       "The line that starts with %s could be a comment, or a row.",
                       span_excerpt(row.first.text).text);
    }
}

/* Refuses a table that a remark contradicts. */
static bool check_aside(reader *in, const table_frame *frame, text_span line) {
    /* A series of pandas has one column of values, so the other numbers are actions. */
    if (frame->width > 1 && span_starts_with(line, "dtype: ")) {
        reader_propose(in, reading_with(SET_LAYOUT, "long"), line.bytes, "A series is long.");
        return table_fail(in, line.bytes, 0, "%s ends a series, which has one payoff in each line.",
                          span_excerpt(line).text);
    }
    if (line_tells_of_omission(line)) {
        return table_fail(in, line.bytes, 0, "%s says that payoffs were left out. Send them all.",
                          span_excerpt(span_trim(line)).text);
    }
    return true;
}

bool asides_tell(reader *in, const table_frame *frame, const char *start, const char *footer,
                 const char *end) {
    aside_kind kinds[] = {{.code = "title", .name = "a title"},
                          {.code = "comment", .name = "a comment"},
                          {.code = "footer", .name = "a remark"}};
    const char *below = footer ? footer : end;
    bool has_comments = memchr(frame->body, '#', (size_t)(below - frame->body));
    table_cursor cursor = table_cursor_at(in, start, frame->separator);
    cursor.shows_comments = true;
    while (table_next_row(&cursor) && cursor.start < end) {
        bool is_within = cursor.start >= frame->body && cursor.start < below;
        if (is_within && !has_comments) {
            cursor.in_row = false;
            in->at = below;
        } else if (cursor.is_comment || (!is_within && cursor.start != frame->header)) {
            text_span line = table_skip_line(&cursor);
            if (!check_aside(in, frame, line)) {
                return false;
            }
            tell(in, &kinds[cursor.is_comment ? 1 : cursor.start < frame->body ? 0 : 2], line);
            if (cursor.is_comment && (!in->remarks || in->remarks->proposal_count < 2)) {
                doubt_comment(in, frame, line.bytes);
            }
        }
    }
    for (const aside_kind *kind = kinds; kind < kinds + sizeof kinds / sizeof *kinds; kind++) {
        if (kind->first_untold) {
            reader_note(in, kind->first_untold, kind->code,
                        "So were %zu more lines, from this one on.", kind->count - MOST_TOLD);
        }
    }
    return true;
}
