#include "api/formats/table/sample.h"

#include "api/formats/table/vocabulary.h"

enum {
    BLOCK_HEAD_ROWS = 4 /* titles, a header and an index's name may open the next block */
};

static bool has_digit(text_span text) {
    for (size_t i = 0; i < text.size && i < LABEL_MOST_BYTES; i++) {
        if (is_digit(text.bytes[i])) {
            return true;
        }
    }
    return false;
}

void label_line_add(label_line *line, const table_cell *cell, char separator) {
    cell_kind kind = cell_kind_of(cell->text, separator);
    bool is_missing =
        kind == CELL_UNCLEAR && (word_is_missing(cell->text) || word_is_blank(cell->text));
    /* A symbol such as + or ✊ is no slip in a number. */
    kind = kind == CELL_UNCLEAR && !is_missing && !has_digit(cell->text) ? CELL_WORD : kind;
    line->cells[line->count++] = *cell;
    line->words += kind == CELL_WORD;
    line->numbers += kind == CELL_PAYOFF;
    line->unclear += kind == CELL_UNCLEAR;
    line->missing += is_missing;
}

static bool same_text(text_span left, text_span right) {
    return left.size <= LABEL_MOST_BYTES && span_equals(left, right);
}

bool label_line_repeats(const label_line *line) {
    for (size_t i = 0; i < line->count; i++) {
        for (size_t j = 0; j < i; j++) {
            if (same_text(line->cells[i].text, line->cells[j].text)) {
                return true;
            }
        }
    }
    return false;
}

/* ---- Rows that fit ---- */

typedef enum {
    FITS_NOT,
    FITS,
    FITS_BUT_FOR_DIAGONAL
} row_fit;

static row_fit fit_of(const table_frame *frame, const row_shape *row, size_t index) {
    size_t payoffs = frame->width - frame->skips_diagonal;
    size_t left = frame->left;
    if (frame->separator == ' ' && frame->is_labelled) {
        left = row->end > payoffs ? row->end - payoffs : 1;
    }
    if (!frame->is_labelled && row->first.column < left) {
        return FITS_NOT;
    }
    if (row->end == left + payoffs && row->run <= left) {
        return FITS;
    }
    bool lacks_last = row->end + 1 == left + payoffs && row->run <= left && index + 1 == payoffs &&
                      frame->separator != ' ';
    bool has_blank =
        row->end == left + payoffs && row->blank_run <= left && row->run == left + index + 1;
    return (lacks_last || has_blank) && !frame->skips_diagonal ? FITS_BUT_FOR_DIAGONAL : FITS_NOT;
}

/* Whether the labels start over just below, as in the next block of a wrapped print-out. */
static bool starts_over(const table_head *head, size_t body, size_t index) {
    for (size_t i = index; i < head->count && i < index + BLOCK_HEAD_ROWS; i++) {
        const row_shape *row = &head->rows[i];
        if (row->payoffs > 0 && same_text(row->first.text, head->rows[body].first.text) &&
            !word_opens_title(row->first.text)) {
            return true;
        }
    }
    return false;
}

static void add_row(table_sample *sample, reader *in, const table_frame *frame,
                    const row_shape *shape, size_t index) {
    table_cursor cursor = table_cursor_in(in, shape->start, frame->separator);
    sample_row *row = &sample->rows[sample->count];
    *row = (sample_row){.shape = shape, .margin = frame_read_margin(frame, &cursor, shape->end)};
    const table_cell *label = &row->margin.label;
    if (index > 0 && word_summary(cell_without_emphasis(label->text)) != SUMMARY_NONE) {
        sample->has_totals_below = true;
        return;
    }
    sample->count++;
    bool spaced = frame->separator == ' ';
    ruler line = {shape->start, 0};
    if (frame->is_labelled) {
        label_line_add(&sample->side, label, frame->separator);
        row->label =
            spaced && label->text.size > 0 ? ruler_measure(&line, label->text) : row->label;
    }
    for (size_t j = 0; j < sample->columns; j++) {
        table_cell cell = NO_CELL;
        if (table_next_cell(&cursor, &cell) && spaced) {
            row->places[j] = ruler_measure(&line, cell.text);
        }
        row->payoffs[j] = cell.text;
    }
}

void sample_body(table_sample *sample, const table_head *head, const table_frame *frame,
                 size_t body) {
    size_t payoffs = frame->width - frame->skips_diagonal;
    sample->separator = frame->separator;
    sample->faults = sample->footers = sample->count = 0;
    sample->columns = payoffs < SAMPLE_SIDE ? payoffs : SAMPLE_SIDE;
    sample->top = sample->side = (label_line){0};
    sample->corner = NO_CELL;
    sample->has_totals_below = sample->lacks_labels = false;
    sample->has_blank_diagonal =
        head->in->settings->diagonal ||
        (body + 1 < head->count && fit_of(frame, &head->rows[body], 0) == FITS_BUT_FOR_DIAGONAL &&
         fit_of(frame, &head->rows[body + 1], 1) == FITS_BUT_FOR_DIAGONAL);
    for (size_t i = body; i < head->count; i++) {
        const row_shape *row = &head->rows[i];
        row_fit fit = fit_of(frame, row, i - body);
        bool fits = fit == FITS || (fit == FITS_BUT_FOR_DIAGONAL && sample->has_blank_diagonal);
        bool is_below = i > body && frame->is_labelled;
        if (is_below && body > 0 && sample->count > 0 &&
            (!fits || row->after_gap || row->first.column >= frame->left) &&
            starts_over(head, body, i)) {
            break;
        }
        if (fits && sample->count < SAMPLE_ROWS) {
            add_row(sample, head->in, frame, row, i - body);
        } else if (!fits && !(is_below && word_summary(row->first.text) != SUMMARY_NONE)) {
            bool is_remark = sample->count > 0 && (row_is_prose(row, frame->separator) ||
                                                   word_names_player(row->first.text));
            sample->footers += is_remark;
            sample->faults += !is_remark;
            sample->lacks_labels |=
                !is_remark && !frame->is_labelled && row->first_kind == CELL_WORD;
        }
    }
}

void sample_header(table_sample *sample, reader *in, const table_frame *frame) {
    header_cursor cursor = header_open(in, frame);
    sample->corner = cursor.corner;
    table_cell label;
    for (size_t j = 0; j < frame->width && j < SAMPLE_SIDE && header_next(&cursor, &label); j++) {
        if (j == 0 || word_summary(cell_without_emphasis(label.text)) == SUMMARY_NONE) {
            label_line_add(&sample->top, &label, frame->separator);
        }
    }
}

bool sample_labels_agree(const table_sample *sample) {
    bool agree = sample->side.count > 1 && sample->top.count > 1;
    for (size_t i = 0; i < sample->top.count && i < sample->side.count; i++) {
        agree &= same_text(sample->top.cells[i].text, sample->side.cells[i].text);
    }
    return agree;
}
