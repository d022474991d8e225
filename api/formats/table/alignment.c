/* How a header lies over the payoffs. Between spaces, only the places of its words can tell
 * `Dive left` from two labels, or show that a cell is blank. */
#include "api/formats/table/candidate.h"
#include "api/formats/table/vocabulary.h"

static bool overlap(extent left, extent right) {
    return left.start < right.end && right.start < left.end;
}

bool sample_is_aligned(const table_sample *sample) {
    for (size_t i = 1; i < sample->count; i++) {
        for (size_t j = 0; j < sample->columns; j++) {
            if (!overlap(sample->rows[i].places[j], sample->rows[0].places[j])) {
                return false;
            }
        }
    }
    return true;
}

/* The column of text after the longest row label. */
static size_t end_of_labels(const table_sample *sample) {
    size_t end = 0;
    for (size_t i = 0; i < sample->count; i++) {
        end = sample->rows[i].label.end > end ? sample->rows[i].label.end : end;
    }
    return end;
}

/* Whether a corner can start at this column: over the rows' first word, or over a later one that is
 * surely no payoff. */
static bool is_over_labels(const table_sample *sample, size_t start) {
    bool is_over_first = false;
    bool are_words = true;
    for (const sample_row *row = sample->rows; row < sample->rows + sample->count; row++) {
        const row_shape *shape = row->shape;
        is_over_first |= start < ruler_measure(&(ruler){shape->start, 0}, shape->first.text).end;
        are_words &= shape->run == row->margin.left;
    }
    return is_over_first || (are_words && start < end_of_labels(sample));
}

/* ---- Headers ---- */

static bool fit_cells(candidate *reading, const row_shape *header) {
    table_frame *frame = &reading->frame;
    size_t end = frame->left + frame->width;
    size_t first = header->first.column;
    frame->header_skip = frame->left;
    if (header->end == end) {
        reading->corner = frame->is_labelled && first == frame->left ? CORNER_BLANK : CORNER_FILLED;
        return frame->is_labelled ? first <= frame->left : first == frame->left;
    }
    frame->header_skip--;
    reading->corner = CORNER_MISSING;
    return frame->is_labelled && header->end + 1 == end && first + 1 == frame->left;
}

typedef struct {
    bool fits, overlaps, ends_match, starts_match;
    size_t start; /* of the first label */
} placement;

static placement place_labels(reader *in, const table_frame *frame) {
    header_cursor cursor = header_open(in, frame);
    placement found = {.overlaps = true, .ends_match = true, .starts_match = true};
    size_t count = 0;
    for (table_cell label; count <= frame->width && header_next(&cursor, &label); count++) {
        found.start = count == 0 ? cursor.label.start : found.start;
        found.overlaps &= overlap(cursor.label, cursor.payoff);
        found.ends_match &= cursor.label.end == cursor.payoff.end;
        found.starts_match &= cursor.label.start == cursor.payoff.start;
        if (frame->split == SPLIT_EDGES && !found.ends_match) {
            return found;
        }
    }
    found.fits = count == frame->width;
    return found;
}

/* The words of a corner: those before a wide gap, or else those that start over the row labels. */
static size_t corner_words(reader *in, const row_shape *header, size_t labels_end, size_t edge) {
    table_cursor cursor = table_cursor_in(in, header->start, ' ');
    ruler line = {header->start, 0};
    size_t over_labels = 0;
    for (table_cell word; table_next_cell(&cursor, &word);) {
        extent place = ruler_measure(&line, word.text);
        over_labels += place.start < labels_end;
        if (over_labels == 0 || place.end >= edge) {
            break;
        }
        if (!table_word_follows(in, table_cell_end(&word))) {
            return cursor.column;
        }
    }
    return over_labels;
}

/* Such as `Dive left Dive right`, or `Plan 1 Plan 2`. */
static bool comes_in_twos(reader *in, const row_shape *header) {
    table_cursor cursor = table_cursor_in(in, header->start, ' ');
    table_cell words[4];
    size_t count = 0;
    while (count < 4 && table_next_cell(&cursor, &words[count])) {
        count++;
    }
    return count == 4 && header->words >= header->payoffs &&
           (in->settings->labels || span_equals(words[0].text, words[2].text) ||
            span_equals(words[1].text, words[3].text));
}

static bool try_split(candidate *reading, const table_head *head, const table_sample *sample,
                      header_split split, size_t skip) {
    table_frame *frame = &reading->frame;
    const row_shape *header = &head->rows[reading->header];
    size_t labels_end = end_of_labels(sample);
    size_t start = ruler_measure(&(ruler){header->start, 0}, header->first.text).start;
    bool corner_is_astray =
        !is_over_labels(sample, start) && sample->count > 0 && !head->in->settings->labels;
    if (skip > 0 && (!frame->is_labelled || corner_is_astray)) {
        return false;
    }
    frame->split = split;
    frame->header_skip = skip;
    placement found = place_labels(head->in, frame);
    bool is_set_out =
        found.ends_match || found.starts_match || (split == SPLIT_GAPS && frame->width > 1);
    bool is_open = skip == 0 && frame->is_labelled;
    reading->is_aligned = found.overlaps && is_set_out && sample->count > 0 &&
                          sample->rows[0].shape == &head->rows[reading->body] &&
                          sample_is_aligned(sample) && found.start >= labels_end &&
                          (skip < 2 || header->pieces > 1);
    reading->corner = !is_open              ? CORNER_FILLED
                      : reading->is_aligned ? CORNER_BLANK
                                            : CORNER_MISSING;
    return found.fits && (reading->is_aligned || split != SPLIT_EDGES);
}

bool candidate_fit_header(candidate *reading, const table_head *head, const table_sample *sample) {
    const row_shape *header = &head->rows[reading->header];
    if (head->separator != ' ') {
        return fit_cells(reading, header);
    }
    reader *in = head->in;
    size_t width = reading->frame.width;
    size_t words = header->end;
    if (words < width) {
        return false;
    }
    size_t edge = sample->count > 0 ? sample->rows[0].places[0].end : 0;
    size_t over_labels = corner_words(in, header, end_of_labels(sample), edge);
    size_t first_piece =
        header->pieces == width + 1 ? corner_words(in, header, SIZE_MAX, SIZE_MAX) : 0;
    bool has_gaps = header->pieces == width + (first_piece > 0) && header->pieces > 1;
    bool by_words = words <= width + 1;
    bool has_named_corner =
        word_names_index(header->first.text) || word_may_name_table(header->first.text);
    if ((!reading->frame.skips_diagonal &&
         try_split(reading, head, sample, SPLIT_EDGES, over_labels)) ||
        (by_words && try_split(reading, head, sample, SPLIT_CELLS, words - width) &&
         (reading->is_aligned || has_named_corner))) {
        return true;
    }
    return (has_gaps && try_split(reading, head, sample, SPLIT_GAPS, first_piece)) ||
           (by_words && try_split(reading, head, sample, SPLIT_CELLS, words - width)) ||
           (words == 2 * width && comes_in_twos(in, header) &&
            try_split(reading, head, sample, SPLIT_TWOS, 0));
}

/* ---- A diagonal that is left blank ---- */

/* The column that a row leaves out, or `count` if its payoffs are not under the others. */
static size_t blank_of(const sample_row *row, const extent *columns, size_t count) {
    size_t blank = 0;
    while (blank + 1 < count && overlap(row->places[blank], columns[blank])) {
        blank++;
    }
    for (size_t j = blank; j + 1 < count; j++) {
        if (!overlap(row->places[j], columns[j + 1])) {
            return count;
        }
    }
    return blank;
}

/* From the header, or else from the first two rows, which between them fill each column. */
static size_t find_columns(const candidate *reading, reader *in, const table_sample *sample,
                           extent *columns) {
    size_t count = sample->columns + 1;
    if (!reading->frame.header) {
        for (size_t j = 0; j < count; j++) {
            columns[j] = j == 0 ? sample->rows[1].places[0] : sample->rows[0].places[j - 1];
        }
        return columns[0].end < columns[1].start && count > 2 ? count : 0;
    }
    header_cursor cursor = header_open(in, &reading->frame);
    table_cell label;
    for (size_t j = 0; j < count && header_next(&cursor, &label); j++) {
        columns[j] = cursor.label;
    }
    return columns[0].start >= end_of_labels(sample) ? count : 0;
}

bool candidate_fit_diagonal(candidate *reading, const table_head *head,
                            const table_sample *sample) {
    if (sample->count < 2) {
        return false;
    }
    extent columns[SAMPLE_SIDE + 1] = {0};
    size_t count = find_columns(reading, head->in, sample, columns);
    const char *off_diagonal = NULL;
    bool is_staggered = false;
    bool is_in_columns = count > 0;
    for (size_t i = 0; is_in_columns && i < sample->count && i < count; i++) {
        size_t blank = blank_of(&sample->rows[i], columns, count);
        is_in_columns = blank < count;
        is_staggered |= blank != blank_of(&sample->rows[0], columns, count);
        off_diagonal = off_diagonal || blank == i ? off_diagonal : sample->rows[i].shape->start;
    }
    is_staggered &= is_in_columns;
    reading->is_aligned = true;
    reading->corner = reading->corner == CORNER_MISSING ? CORNER_BLANK : reading->corner;
    if (!reading->frame.header) {
        return is_staggered && !off_diagonal;
    }
    is_staggered &= head->rows[reading->header].pieces > 1 || sample_labels_agree(sample);
    reading->off_diagonal = is_staggered ? off_diagonal : NULL;
    return is_staggered || (sample->side.words > 0 && sample_labels_agree(sample));
}
