#include "api/formats/table/frame.h"

#include "api/formats/base/words.h"
#include "api/formats/table/vocabulary.h"
#include "api/text/utf8.h"

enum {
    TAB_STOP = 8,
    MOST_MEASURED = 1 << 16 /* bytes of one cell or gap; nothing so long lines up */
};

static size_t advance(ruler *line, const char *place) {
    const char *stop = place - line->at > MOST_MEASURED ? line->at + MOST_MEASURED : place;
    for (const char *at = line->at; at < stop; at++) {
        line->column += *at == '\t' ? TAB_STOP - line->column % TAB_STOP : !utf8_continues(*at);
    }
    line->at = place;
    return line->column;
}

extent ruler_measure(ruler *line, text_span text) {
    size_t start = advance(line, text.bytes);
    return (extent){start, advance(line, text.bytes + text.size)};
}

const char *frame_labels(const table_frame *frame) {
    static const char *const NAMES[2][2] = {{"none", "rows"}, {"columns", "both"}};
    return NAMES[frame->header != NULL][frame->is_labelled];
}

bool frame_store_label(reader *in, const char *row, const table_cell *cell, label_list *labels,
                       size_t index) {
    return labels_set(in, labels, index, cell_without_emphasis(cell->text),
                      cell->quoted ? '"' : '\0') ||
           reader_locate(in, row, cell->column + 1);
}

/* The row player's name may have a line to itself, half way down. */
static bool is_caption_row(const table_frame *frame, table_cursor cursor) {
    table_cell first = NO_CELL;
    while (first.text.size == 0 && table_next_cell(&cursor, &first)) {
    }
    bool is_caption = false;
    if (word_names_player(first.text)) {
        row_shape rest = row_shape_read(&cursor);
        is_caption = frame->separator == ' ' ? cursor.column <= 2 && !frame->labels_end_in_numbers
                                             : rest.end == 0 && first.column + 1 < frame->left;
    }
    cursor.in->at = cursor.start;
    return is_caption;
}

bool frame_next_row(const table_frame *frame, table_cursor *cursor, const char **caption) {
    bool may_have =
        frame->is_labelled && frame->width > 1 && (frame->separator == ' ' || frame->left > 1);
    while (table_next_row(cursor)) {
        if (!may_have || !is_caption_row(frame, *cursor)) {
            return true;
        }
        *caption = cursor->start;
    }
    return false;
}

/* ---- Row labels ---- */

static row_margin empty_margin(size_t left) {
    return (row_margin){NO_CELL, NO_CELL, NO_CELL, {"", 0}, left};
}

static void add_caption(const table_frame *frame, row_margin *margin, const table_cell *cell) {
    size_t count = 0;
    if (cell->text.size == 0) {
        return;
    }
    bool may_stand =
        frame->is_labelled && (cell_kind_of(cell->text, frame->separator) == CELL_WORD ||
                               (frame->has_index && word_to_count(cell->text, &count)));
    if (!may_stand && margin->stray.text.size == 0) {
        margin->stray = *cell;
    }
    margin->caption = *cell;
}

/* A wide gap within the words sets a caption or an index apart from the label. */
static row_margin read_words(table_cursor *cursor, size_t count) {
    row_margin margin = empty_margin(0);
    for (table_cell word; margin.left < count && table_next_cell(cursor, &word); margin.left++) {
        if (margin.label.text.size > 0 &&
            !table_word_follows(cursor->in, table_cell_end(&margin.label))) {
            table_cell_join(&margin.caption, &margin.label);
            margin.label = NO_CELL;
        }
        margin.last_word = margin.left > 0 ? word.text : margin.last_word;
        table_cell_join(&margin.label, &word);
    }
    return margin;
}

/* The words up to the first number, which are at least one. */
static size_t count_words(table_cursor cursor) {
    size_t count = 0;
    for (table_cell word; table_next_cell(&cursor, &word) &&
                          (count == 0 || cell_kind_of(word.text, ' ') != CELL_PAYOFF);) {
        count++;
    }
    cursor.in->at = cursor.start;
    return count;
}

static bool ends_at_edge(const table_frame *frame, table_cursor cursor, size_t left) {
    table_cell cell = {0};
    while (cursor.column <= left && table_next_cell(&cursor, &cell)) {
    }
    cursor.in->at = cursor.start;
    return cell.text.bytes &&
           ruler_measure(&(ruler){cursor.start, 0}, cell.text).end == frame->edge;
}

static bool is_summary(table_cursor cursor, size_t words) {
    row_margin margin = read_words(&cursor, words);
    cursor.in->at = cursor.start;
    return word_summary(cell_without_emphasis(margin.label.text)) != SUMMARY_NONE;
}

/* A label is what the payoffs leave over, unless that would hide a row that is too long. */
static size_t label_length(const table_frame *frame, const table_cursor *cursor, size_t cells) {
    size_t payoffs = frame->width - frame->skips_diagonal;
    size_t words = count_words(*cursor);
    if (words == 1 && !frame->labels_end_in_numbers && frame->edge == 0) {
        return 1;
    }
    cells = cells > 0 ? cells : table_count_cells(*cursor);
    size_t left = cells > payoffs ? cells - payoffs : 1;
    if (words == left || (words < left && frame->labels_end_in_numbers)) {
        return left;
    }
    if (words < left) {
        return ends_at_edge(frame, *cursor, left) ? left : words;
    }
    return is_summary(*cursor, words) ? words : left;
}

row_margin frame_read_margin(const table_frame *frame, table_cursor *cursor, size_t cells) {
    if (frame->separator == ' ') {
        return read_words(cursor, frame->is_labelled ? label_length(frame, cursor, cells) : 0);
    }
    row_margin margin = empty_margin(frame->left);
    for (table_cell cell; cursor->column < frame->left && table_next_cell(cursor, &cell);) {
        if (frame->is_labelled && cursor->column == frame->left) {
            margin.label = cell;
        } else {
            add_caption(frame, &margin, &cell);
        }
    }
    return margin;
}

/* ---- Column labels ---- */

/* Two cursors share the reader, so each keeps its own place. */
static bool next_from(table_cursor *cursor, const char **at, table_cell *cell) {
    cursor->in->at = *at;
    bool found = table_next_cell(cursor, cell);
    *at = cursor->in->at;
    return found;
}

header_cursor header_open(reader *in, const table_frame *frame) {
    header_cursor cursor = {.frame = frame,
                            .labels = table_cursor_in(in, frame->header, frame->separator),
                            .payoffs = table_cursor_in(in, frame->body, frame->separator),
                            .corner = NO_CELL,
                            .label_at = frame->header,
                            .payoff_at = frame->body,
                            .label_line = {frame->header, 0},
                            .payoff_line = {frame->body, 0}};
    bool spaced = frame->separator == ' ';
    table_cell cell;
    while (cursor.labels.column < frame->header_skip &&
           next_from(&cursor.labels, &cursor.label_at, &cell)) {
        if (cell.text.size > 0) {
            cursor.corner = spaced ? cursor.corner : NO_CELL;
            table_cell_join(&cursor.corner, &cell);
        }
    }
    while (spaced && cursor.payoffs.column < frame->left &&
           next_from(&cursor.payoffs, &cursor.payoff_at, &cell)) {
    }
    return cursor;
}

static bool label_goes_on(const header_cursor *cursor, const table_cell *label, size_t words) {
    header_split split = cursor->frame->split;
    if (split == SPLIT_CELLS || !table_word_follows(cursor->labels.in, table_cell_end(label))) {
        return false;
    }
    return split == SPLIT_EDGES ? cursor->label.end < cursor->payoff.end
                                : split == SPLIT_GAPS || words == 1;
}

bool header_next(header_cursor *cursor, table_cell *label) {
    if (!next_from(&cursor->labels, &cursor->label_at, label)) {
        return false;
    }
    if (cursor->frame->separator != ' ') {
        return true;
    }
    table_cell cell;
    if (next_from(&cursor->payoffs, &cursor->payoff_at, &cell)) {
        cursor->payoff = ruler_measure(&cursor->payoff_line, cell.text);
    }
    cursor->label = ruler_measure(&cursor->label_line, label->text);
    for (size_t words = 1; label_goes_on(cursor, label, words) &&
                           next_from(&cursor->labels, &cursor->label_at, &cell);
         words++) {
        cursor->label.end = ruler_measure(&cursor->label_line, cell.text).end;
        table_cell_join(label, &cell);
    }
    return true;
}
