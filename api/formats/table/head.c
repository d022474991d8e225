#include "api/formats/table/head.h"

#include "api/formats/table/vocabulary.h"

#include <string.h>

/* Narrow tables show more rows, as theirs say less and cost less. */
enum {
    FEWEST_CLEAN_ROWS = 5,
    MOST_CLEAN_ROWS = 24,
    ENOUGH_BYTES = 4096,
    PHRASE_BYTES = 512
};

static void add_cell(row_shape *row, const table_cursor *cursor, const table_cell *cell) {
    text_span text = cell->text;
    cell_kind kind = cell->form != FORM_OTHER ? CELL_PAYOFF : cell_kind_of(text, cursor->separator);
    size_t before = row->payoffs + row->words + row->unclear;
    if (before == 0) {
        row->first = *cell;
        row->first_kind = kind;
    } else if (before > 1) {
        row->is_uniform = (before == 2 || row->is_uniform) && span_equals(text, row->last.text);
    }
    if (cell->column > row->end) {
        row->blank_run = cell->column == row->end + 1 ? row->run : cell->column - 1;
        row->run = cell->column;
    }
    if (kind != CELL_PAYOFF) {
        row->blank_run = word_is_blank(text) ? row->run : cell->column + 1;
        row->run = cell->column + 1;
        row->has_open_comma = !cell->quoted && text.bytes[text.size - 1] == ',';
        row->ellipsis =
            word_is_ellipsis(text) && row->ellipsis.text.size == 0 ? *cell : row->ellipsis;
        row->phrases += text.size < PHRASE_BYTES && memchr(text.bytes, ' ', text.size);
    }
    row->pieces += before == 0 || !table_word_follows(cursor->in, table_cell_end(&row->last));
    row->payoffs += kind == CELL_PAYOFF;
    row->words += kind == CELL_WORD;
    row->unclear += kind == CELL_UNCLEAR;
    row->last = *cell;
    row->end = cell->column + 1;
}

row_shape row_shape_read(table_cursor *cursor) {
    row_shape row = {.start = cursor->start,
                     .after_gap = cursor->after_gap,
                     .after_rule = cursor->after_rule,
                     .first = NO_CELL,
                     .last = NO_CELL};
    for (table_cell cell; table_next_cell(cursor, &cell); row.cells++) {
        if (cell.text.size > 0) {
            add_cell(&row, cursor, &cell);
        }
    }
    return row;
}

bool row_is_clean(const row_shape *row) {
    size_t excused = (row->first_kind == CELL_UNCLEAR) + (row->blank_run < row->run);
    return row->payoffs > 0 && !row->has_open_comma && row->unclear <= excused &&
           (row->run < row->end || row->blank_run < row->run);
}

bool row_is_wordy(const row_shape *row) {
    return row->payoffs == 0 && row->words > row->unclear;
}

text_span row_text(const row_shape *row) {
    return span_between(row->first.text.bytes, row->last.text.bytes + row->last.text.size);
}

bool row_is_prose(const row_shape *row, char separator) {
    return row_is_wordy(row) || line_is_prompt(row_text(row)) ||
           (separator == ' ' && row->words > 1 && row->words >= row->payoffs);
}

void head_read(table_head *head, reader *in, const char *start, char separator) {
    head->in = in;
    head->separator = separator;
    head->count = 0;
    head->is_whole = false;
    table_cursor cursor = table_cursor_at(in, start, separator);
    for (size_t clean = 0; head->count < HEAD_ROWS && clean < MOST_CLEAN_ROWS &&
                           (clean < FEWEST_CLEAN_ROWS || in->at - start < ENOUGH_BYTES);) {
        if (!table_next_row(&cursor)) {
            head->is_whole = true;
            return;
        }
        row_shape *row = &head->rows[head->count];
        *row = row_shape_read(&cursor);
        head->count += row->end > 0;
        clean += (row_is_clean(row) && row->words < row->payoffs + 2) ||
                 in->at - row->start > ENOUGH_BYTES;
    }
}
