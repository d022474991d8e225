#include "api/formats/table/survey.h"

#include "api/formats/table/asides.h"
#include "api/formats/table/vocabulary.h"

#include <string.h>

enum {
    BLOCK_HEAD_ROWS = 3 /* a header and an index's name may come before a block's first row */
};

typedef struct {
    reader *in;
    const table_frame *frame;
    totals_plan plan;
    table_survey *seen;
    text_span first_label;
    size_t gaps, rows_before_gap;
    const char *after_gap;
    size_t excused; /* the first row whose fault is overlooked because it may hold totals, or 0 */
    problem excused_fault;
} surveyor;

/* ---- Cells ---- */

static bool refuse_outside(const surveyor *at, const char *row, const table_cell *cell) {
    const table_frame *frame = at->frame;
    return table_fail(at->in, row, cell->column,
                      "%s lies outside the payoffs, which start at line %zu and fill columns %zu "
                      "to %zu. All rows must be equally long.",
                      span_excerpt(cell->text).text, reader_line_of(at->in, frame->body),
                      frame->left + 1, frame->left + frame->width);
}

static bool refuse_diagonal(const surveyor *at) {
    const witness *first = &at->seen->diagonal;
    return notation_refuse(&at->seen->notation, first->row, &first->cell);
}

/* A diagonal is blank in every row or in none, unless the option gives its payoff. */
static bool check_diagonal(surveyor *at, const char *row, const table_cell *cell, bool is_first) {
    table_survey *seen = at->seen;
    bool is_given = at->in->settings->diagonal;
    if (!word_is_blank(cell->text)) {
        return (is_given || !seen->diagonal.row || refuse_diagonal(at)) &&
               notation_add(&seen->notation, row, cell, is_first);
    }
    if (!seen->diagonal.row && (seen->rows == 0 || is_given)) {
        seen->diagonal = (witness){row, *cell};
    }
    return seen->diagonal.row || notation_refuse(&seen->notation, row, cell);
}

static bool check_margin(surveyor *at, const char *row, const row_margin *margin) {
    table_survey *seen = at->seen;
    const table_cell *label = &margin->label;
    if (margin->stray.text.size > 0) {
        return refuse_outside(at, row, &margin->stray);
    }
    if (margin->caption.text.size > 0 && !seen->caption.row) {
        seen->caption = (witness){row, margin->caption};
    }
    if (at->frame->labels_are_words &&
        cell_kind_of(label->text, at->frame->separator) == CELL_PAYOFF) {
        return table_fail(at->in, row, label->column,
                          "%s is a number, but the labels above it are not. Give the row a label.",
                          span_excerpt(label->text).text);
    }
    return true;
}

static bool check_row(surveyor *at, table_cursor *cursor, const row_margin *margin) {
    table_survey *seen = at->seen;
    const table_frame *frame = at->frame;
    const char *row = cursor->start;
    table_cell last = margin->label;
    for (table_cell cell; table_next_cell(cursor, &cell); last = cell) {
        size_t column = frame_column(frame, seen->rows, margin->left, &cell);
        bool is_first = cell.column == margin->left;
        bool fine = true;
        if (column >= seen->columns) {
            fine = column < frame->width || cell.text.size == 0 || refuse_outside(at, row, &cell);
        } else if (column == seen->rows) {
            fine = check_diagonal(at, row, &cell, is_first);
        } else {
            fine = notation_add(&seen->notation, row, &cell, is_first);
        }
        if (!fine) {
            /* A first row of blanks is no start of a diagonal. */
            return seen->rows == 0 && seen->diagonal.row && word_is_blank(cell.text) &&
                   refuse_diagonal(at);
        }
    }
    size_t end = margin->left + seen->columns - frame->skips_diagonal;
    bool lacks_diagonal = cursor->column + 1 == end && seen->rows + 1 == seen->columns &&
                          seen->diagonal.row && frame->separator != ' ';
    return cursor->column >= end || lacks_diagonal ||
           table_fail(at->in, row, cursor->column,
                      "The row ends with %s after %zu cell%s, but the table has %zu columns. All "
                      "rows must be equally long.",
                      span_excerpt(last.text).text, cursor->column, cursor->column == 1 ? "" : "s",
                      end);
}

/* ---- Rows ---- */

/* Whether one of the next rows has the first row's label, as the next block of a table does. */
static bool starts_over(const surveyor *at, const char *row, size_t most) {
    const char *place = at->in->at;
    table_cursor cursor = table_cursor_at(at->in, row, at->frame->separator);
    bool found = false;
    for (size_t i = 0; i < most && !found && at->first_label.size > 0 && table_next_row(&cursor);
         i++) {
        table_cell cell = NO_CELL;
        while (cell.text.size == 0 && table_next_cell(&cursor, &cell)) {
        }
        found = cursor.in_row && span_equals(cell.text, at->first_label);
    }
    at->in->at = place;
    return found;
}

static bool is_total(const witness *label) {
    return word_summary(cell_without_emphasis(label->cell.text)) != SUMMARY_NONE;
}

/* A faulty row may hold totals, or be where the table has ended. False if it is neither. */
static bool explain_fault(surveyor *at, const table_cursor *cursor, const witness *label) {
    table_survey *seen = at->seen;
    if (at->excused && seen->rows >= at->excused + MOST_TOTALS && is_total(label)) {
        *at->in->error = at->excused_fault;
        return false;
    }
    if (at->plan.named_rows && is_total(label)) {
        at->excused_fault = at->excused ? at->excused_fault : *at->in->error;
        at->excused = at->excused ? at->excused : seen->rows;
    } else if ((seen->rows > 1 || !word_opens_title(at->first_label)) &&
               asides_are_all_that_remain(at->frame, cursor, at->gaps > 0)) {
        seen->footer = cursor->start;
    } else {
        bool may_end = cursor->after_gap || starts_over(at, cursor->start, BLOCK_HEAD_ROWS);
        seen->rest = may_end ? cursor->start : NULL;
        return may_end;
    }
    *at->in->error = (problem){0};
    return true;
}

static void count_row(surveyor *at, const table_cursor *cursor, const witness *label) {
    table_survey *seen = at->seen;
    if (cursor->after_gap && at->gaps++ == 0) {
        at->rows_before_gap = seen->rows;
        at->after_gap = cursor->start;
    }
    if (at->frame->is_labelled || at->plan.last_row) {
        memmove(seen->last_labels + 1, seen->last_labels, (MOST_TOTALS - 1) * sizeof(witness));
        seen->last_labels[0] = *label;
    }
    seen->rows++;
}

static bool survey_row(surveyor *at, table_cursor *cursor) {
    table_survey *seen = at->seen;
    const char *row = cursor->start;
    bool may_end = seen->rows > 0 &&
                   (cursor->after_gap || cursor->after_rule || !(is_digit(*row) || *row == '-'));
    table_notation before;
    if (may_end) {
        before = seen->notation;
    }
    row_margin margin = frame_read_margin(at->frame, cursor, 0);
    witness label = {row, margin.label};
    if (may_end && at->frame->is_labelled && !at->in->settings->cells &&
        (cursor->after_gap || margin.label.text.size == 0) &&
        starts_over(at, row, at->frame->header && at->gaps == 0 ? 2 : 1)) {
        seen->rest = row;
        return true;
    }
    if (!check_margin(at, row, &margin) || !check_row(at, cursor, &margin)) {
        if (!may_end) {
            return false;
        }
        seen->notation = before;
        if (!explain_fault(at, cursor, &label)) {
            return false;
        }
    }
    if (!seen->footer && !seen->rest) {
        count_row(at, cursor, &label);
    }
    return true;
}

/* ---- The whole ---- */

static bool set_totals_aside(surveyor *at) {
    table_survey *seen = at->seen;
    while (at->plan.named_rows && seen->total_rows < MOST_TOTALS &&
           seen->total_rows + 1 < seen->rows && is_total(&seen->last_labels[seen->total_rows])) {
        seen->total_rows++;
    }
    seen->total_rows += at->plan.last_row && seen->total_rows == 0 && seen->rows > 1;
    seen->rows -= seen->total_rows;
    if (at->excused && at->excused < seen->rows) {
        *at->in->error = at->excused_fault;
        return false;
    }
    return true;
}

/* Two equal blocks of numbers could be the two players' matrices. */
static void split_halves(surveyor *at) {
    table_survey *seen = at->seen;
    if (at->gaps == 1 && at->rows_before_gap > 1 && seen->rows == 2 * at->rows_before_gap &&
        !at->in->settings->cells && (seen->notation.notations & READ_NUMBERS) && !seen->rest) {
        seen->rows = at->rows_before_gap;
        seen->rest = at->after_gap;
        seen->footer = NULL;
    }
}

bool survey_table(reader *in, const table_frame *frame, totals_plan plan, table_survey *seen) {
    *seen = (table_survey){.columns = frame->width - plan.columns,
                           .notation = notation_begin(in, frame->separator, READ_ANY),
                           .diagonal = {frame->skips_diagonal ? frame->body : NULL, NO_CELL}};
    plan.named_rows &= frame->is_labelled;
    surveyor at = {.in = in, .frame = frame, .plan = plan, .seen = seen};
    table_cursor cursor = table_cursor_in(in, frame->body, frame->separator);
    at.first_label = frame->is_labelled ? row_shape_read(&cursor).first.text : at.first_label;
    cursor = table_cursor_at(in, frame->body, frame->separator);
    const char *caption = NULL;
    while (!seen->footer && !seen->rest && frame_next_row(frame, &cursor, &caption)) {
        size_t sure_rows = seen->rows > MOST_TOTALS ? seen->rows - MOST_TOTALS : 1;
        bool is_admitted = sure_rows * seen->columns <= in->settings->max_cells ||
                           builder_admit(in, sure_rows, seen->columns);
        if (!is_admitted || !survey_row(&at, &cursor)) {
            return false;
        }
    }
    if (caption && !seen->caption.row) {
        cursor = table_cursor_in(in, caption, frame->separator);
        row_shape row = row_shape_read(&cursor);
        seen->caption = (witness){caption, {.text = row_text(&row)}};
    }
    split_halves(&at);
    seen->is_complete =
        in->halt == SADDLE_OK && set_totals_aside(&at) &&
        (!seen->diagonal.row || seen->rows == seen->columns || refuse_diagonal(&at));
    return seen->is_complete;
}
