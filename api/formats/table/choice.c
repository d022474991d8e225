#include "api/formats/table/choice.h"

#include "api/formats/table/vocabulary.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_LEFT = 3,   /* cells before the payoffs: an index, a player's name and a label */
    MOST_PASSED = 3, /* rows of several numbers that may come before the body, as a header does */
    MOST_NUMBERED_TITLES = 16,
    /* Another separator than the likeliest competes if it explains a header. */
    COST_OTHER_SEPARATOR = COST_TITLE - COST_POSSIBLE
};

typedef struct {
    table_choice *choice;
    const table_head *head, *likeliest;
    size_t asked_width; /* or 0 */
} search;

/* ---- Ranking ---- */

static bool same_payoffs(const table_frame *left, const table_frame *right) {
    return left->body == right->body && left->width == right->width &&
           left->separator == right->separator &&
           (left->separator == ' ' || left->left == right->left);
}

/* An odd frame is offered, but never taken. If the best of the rest has a fault, that is reported.
 */
static bool is_better(const candidate *reading, const candidate *other) {
    return reading->is_odd == other->is_odd ? reading->cost < other->cost : other->is_odd;
}

/* Of two frames with the same payoffs. A header of words does not make the row labels any odder. */
static candidate merge(const candidate *first, const candidate *second) {
    const candidate *cheaper = second->cost < first->cost ? second : first;
    candidate merged = cheaper->is_headed_by_words ? *cheaper
                       : is_better(second, first)  ? *second
                                                   : *first;
    merged.is_odd = first->is_odd && second->is_odd;
    return merged;
}

static void rank(table_choice *choice, candidate reading) {
    size_t at = 0;
    while (at < choice->count && !same_payoffs(&choice->ranked[at].frame, &reading.frame)) {
        at++;
    }
    if (at < choice->count) {
        reading = merge(&choice->ranked[at], &reading);
    } else if (at < MOST_RANKED) {
        choice->count++;
    } else if (!is_better(&reading, &choice->ranked[--at])) {
        return;
    }
    for (; at > 0 && is_better(&reading, &choice->ranked[at - 1]); at--) {
        choice->ranked[at] = choice->ranked[at - 1];
    }
    choice->ranked[at] = reading;
}

/* The cost of cutting at spaces too, where tabs or bars leave `120 250` or `3 -1` in one cell.
 * COST_NEVER if they do not. */
static int cost_of_spaces(const table_head *head, const candidate *reading) {
    bool is_labelled = reading->frame.is_labelled;
    bool is_closed = false; /* by a separator at the end of a row */
    bool has_columns = false;
    bool has_group = false;
    bool has_zeros = false;
    bool has_pair = false;
    for (const row_shape *row = head->rows; row < head->rows + head->count; row++) {
        text_span text = row->last.text;
        cell_dress dress;
        has_columns |= row->payoffs > 1;
        is_closed |= row->cells > row->end;
        if (row->payoffs > 0 && text.size < NUMBER_MOST_BYTES &&
            memchr(text.bytes, ' ', text.size)) {
            has_group |= cell_notations(text, head->separator, READ_ANY, &dress) & READ_NUMBERS;
            has_zeros |= memmem(text.bytes, text.size, " 0", 2) != NULL;
            has_pair |= dress.marks & DRESS_SPACED_PAIR;
        }
    }
    if (has_pair) {
        return !has_columns ? COST_SURE : head->separator == '|' ? COST_POSSIBLE : -COST_POSSIBLE;
    }
    bool ends_rows = head->separator == ';' && is_closed && !is_labelled; /* as in MATLAB */
    if (!has_group || has_columns || !(ends_rows || strchr("\t|", head->separator))) {
        return COST_NEVER;
    }
    if (has_zeros) {
        return COST_UNLIKELY;
    }
    /* The header's words fit the other reading no better, as one label. */
    int of_header = reading->frame.header && !reading->is_aligned ? COST_LOOSE : 0;
    bool is_ruled = head->separator == '|' && reading->frame.header && !is_closed;
    return (is_labelled && !is_ruled ? COST_POSSIBLE : -COST_POSSIBLE) - of_header;
}

static int separator_cost(const search *in, const candidate *reading) {
    bool spaced = in->head->separator == ' ';
    if (in->head == in->likeliest) {
        return 0;
    }
    int of_spaces = spaced ? cost_of_spaces(in->likeliest, reading) : COST_NEVER;
    if (of_spaces < COST_NEVER) {
        return of_spaces;
    }
    text_span label = in->head->rows[reading->body].first.text;
    label.size = label.size < LABEL_MOST_BYTES ? label.size : LABEL_MOST_BYTES;
    bool explains_header =
        reading->frame.header && reading->faults == 0 &&
        (spaced ? reading->is_aligned &&
                      (reading->corner == CORNER_BLANK ||
                       (in->head->rows[reading->header].pieces > 1 &&
                        in->likeliest->separator == '\t')) &&
                      in->likeliest->separator != '|' && !reading->frame.skips_diagonal
                : in->head->rows[reading->header].cells > 1 &&
                      !memchr(label.bytes, in->likeliest->separator, label.size));
    return explains_header ? COST_OTHER_SEPARATOR : COST_ODD + COST_TITLE;
}

/* R prints the name of the columns above them, and indents the row labels under theirs. */
static bool has_named_dimensions(const candidate *reading, const table_head *head) {
    const row_shape *header = &head->rows[reading->header];
    return reading->is_aligned && reading->header > 0 && reading->frame.header_skip > 0 &&
           *header[-1].start == ' ' && header[-1].pieces == 1 && *header->start != ' ' &&
           *header[1].start == ' ';
}

static size_t common_edge(const table_sample *sample) {
    bool is_common = sample->separator == ' ' && sample->count > 1;
    for (size_t i = 1; i < sample->count; i++) {
        is_common &= sample->rows[i].places[0].end == sample->rows[0].places[0].end;
    }
    return is_common ? sample->rows[0].places[0].end : 0;
}

static void weigh(search *in, candidate reading, table_sample *sample) {
    const table_head *head = in->head;
    table_frame *frame = &reading.frame;
    const char *asked = head->in->settings->labels;
    sample->top = (label_line){0};
    sample->corner = NO_CELL;
    if ((asked && !option_is(asked, frame_labels(frame))) ||
        (frame->header && !candidate_fit_header(&reading, head, sample))) {
        return;
    }
    if (frame->header) {
        sample_header(sample, head->in, frame);
        bool is_placeholder = span_is(sample->corner.text, ".."); /* of reStructuredText */
        bool is_named_apart = reading.header + 1 < reading.body &&
                              !word_is_type(head->rows[reading.header + 1].last.text);
        reading.corner = is_named_apart || is_placeholder || has_named_dimensions(&reading, head)
                             ? CORNER_BLANK
                             : reading.corner;
    }
    if (frame->skips_diagonal && !candidate_fit_diagonal(&reading, head, sample)) {
        return;
    }
    reading.faults = sample->faults + (reading.off_diagonal != NULL);
    reading.cost = candidate_weigh_titles(&reading, head, sample);
    if (reading.cost >= COST_NEVER) {
        return;
    }
    int of_labels = candidate_weigh_labels(&reading, head, sample);
    reading.is_headed_by_words = sample->top.count > 0 && sample->top.words == sample->top.count;
    int of_separator = separator_cost(in, &reading);
    reading.is_odd = (reading.is_odd && !asked && in->asked_width == 0) || of_separator > COST_ODD;
    reading.cost += COST_FAULT * (int)reading.faults + COST_TITLE * (int)sample->footers +
                    COST_SURE * frame->skips_diagonal + sample->lacks_labels + of_separator +
                    of_labels;
    frame->edge = frame->skips_diagonal || reading.needs_width ? 0 : common_edge(sample);
    rank(in->choice, reading);
}

/* ---- Enumerating ---- */

/* With no header, with one just above the body, and with one a line higher. */
static void try_headers(search *in, size_t body, table_frame frame) {
    const table_head *head = in->head;
    if (frame.width == 0 || (in->asked_width > 0 && frame.width != in->asked_width)) {
        return;
    }
    frame.separator = head->separator;
    frame.body = head->rows[body].start;
    frame.labels_end_in_numbers = true;
    table_sample sample;
    sample_body(&sample, head, &frame, body);
    for (size_t above = row_is_wordy(&head->rows[body]); above <= 2 && above <= body; above++) {
        frame.header = above > 0 ? head->rows[body - above].start : NULL;
        weigh(in, (candidate){.frame = frame, .header = body - above, .body = body}, &sample);
    }
}

static void try_cells(search *in, size_t body) {
    const row_shape *row = &in->head->rows[body];
    const row_shape *next = body + 1 < in->head->count && row[1].payoffs > 0 ? row + 1 : row;
    size_t margin = row->first.column < next->first.column ? row->first.column : next->first.column;
    /* The first row may be the faulty one. Of equals the first wins, so it is blamed only if it has
     * the cells, and they are empty. */
    bool is_cut_short = row->end < next->end && row->cells >= next->end;
    const size_t ends[] = {is_cut_short ? next->end : row->end,
                           is_cut_short ? row->end : next->end};
    for (size_t k = 0; k < 1U + (ends[1] != ends[0]); k++) {
        for (size_t left = margin; left <= margin + MOST_LEFT && left < ends[k]; left++) {
            bool has_reason = left <= margin + 1 || left <= row->run || in->asked_width > 0 ||
                              (left == row->run + 1 && row->run > margin) ||
                              (body > 0 && row[-1].first.column == left);
            if (has_reason) {
                try_headers(in, body,
                            (table_frame){.width = ends[k] - left,
                                          .left = left,
                                          .is_labelled = left > margin});
            }
        }
    }
}

static void try_words(search *in, size_t body) {
    const row_shape *row = &in->head->rows[body];
    const row_shape *next = body + 1 < in->head->count && row[1].payoffs > 0 ? row + 1 : row;
    size_t run = row->end - row->run;
    const size_t widths[] = {row->end,       row->end - 1,  run,
                             run - 1,        run - 2,       run + 1,
                             next->end,      next->end - 1, next->end - next->run,
                             in->asked_width};
    for (size_t k = 0; k < sizeof widths / sizeof *widths; k++) {
        size_t width = widths[k];
        bool is_new = width > 0 && width <= (row->end > next->end ? row->end : next->end);
        for (size_t earlier = 0; earlier < k; earlier++) {
            is_new &= widths[earlier] != width;
        }
        size_t left = row->end > width ? row->end - width : 1;
        for (size_t skips = 0; is_new && skips < 2; skips++) {
            table_frame frame = {.width = width + skips, .skips_diagonal = skips};
            if (width == row->end || width == next->end) {
                try_headers(in, body, frame);
            }
            frame.left = left;
            frame.is_labelled = true;
            if (width < row->end || width < next->end) {
                try_headers(in, body, frame);
            }
        }
    }
}

/* Rows of payoffs are never titles, so the body starts soon after the first. */
static void try_bodies(search *in) {
    const table_head *head = in->head;
    size_t passed = 0;
    size_t numbered = 0;
    for (size_t body = 0;
         body < head->count && passed < MOST_PASSED && numbered < MOST_NUMBERED_TITLES; body++) {
        const row_shape *row = &head->rows[body];
        (head->separator == ' ' ? try_words : try_cells)(in, body);
        numbered += row->payoffs > 0;
        passed += row->payoffs > 1 && !row_is_prose(row, head->separator);
    }
}

/* A row of plain labels is no title. */
static void look_above(table_choice *choice, const table_head *head) {
    const candidate *best = &choice->ranked[0];
    if (!best->frame.header && best->body > 0 && best->frame.separator == head->separator &&
        head->separator != ' ' && !head->in->settings->labels) {
        const row_shape *above = &head->rows[best->body - 1];
        if (row_is_wordy(above) && above->words > 1 && above->phrases == 0) {
            choice->misfit = *above;
        }
        choice->is_under_one_word = above->cells == 1 && above->phrases == 0 && !above[1].after_gap;
    }
}

/* Where no cell is a payoff: blames the first below the header that has a digit, as `3 USD` has. */
static bool check_digits(const table_head *head) {
    for (size_t i = 1; i < head->count && head->separator != ' '; i++) {
        table_cursor cursor = table_cursor_in(head->in, head->rows[i].start, head->separator);
        for (table_cell cell; table_next_cell(&cursor, &cell);) {
            excerpt text = span_excerpt(cell.text);
            if (cell.column > 0 && strpbrk(text.text, "0123456789") &&
                head->rows[i].cells == head->rows[0].cells) {
                return table_fail(head->in, cursor.start, cell.column, "%s %s.", text.text,
                                  number_complaint(NUMBER_MALFORMED));
            }
        }
    }
    return true;
}

static bool check_head(const table_head *head) {
    bool has_payoffs = false;
    for (const row_shape *row = head->rows; row < head->rows + head->count; row++) {
        has_payoffs |= row->payoffs > 0;
        if (row->ellipsis.text.size > 0 && row->words <= row->payoffs && has_payoffs) {
            return table_fail(head->in, row->start, row->ellipsis.column,
                              "%s stands for payoffs that the print-out left out. Send them all, "
                              "as from pandas with to_csv() or to_string().",
                              span_excerpt(row->ellipsis.text).text);
        }
    }
    return has_payoffs ||
           (check_digits(head) &&
            reader_fail(
                head->in, head->count > 0 ? head->rows[head->count - 1].start : head->in->start,
                PROBLEM_MALFORMED_BODY,
                "No row of numbers was found. Send a table such as CSV, a workbook, a "
                "Gambit .nfg, a NumPy .npy, or JSON with nothing before its first bracket."));
}

bool choice_make(table_choice *choice, const separator_survey *separators) {
    const table_head *likeliest = separators->likeliest;
    const char *width = likeliest->in->settings->payoff_columns;
    search in = {choice, likeliest, likeliest, width ? (size_t)strtod(width, NULL) : 0};
    choice->count = 0;
    choice->misfit = (row_shape){0};
    choice->is_under_one_word = false;
    if (!check_head(likeliest)) {
        return false;
    }
    try_bodies(&in);
    for (in.head = separators->heads; in.head < separators->heads + separators->count; in.head++) {
        if (in.head != likeliest) {
            try_bodies(&in);
        }
    }
    if (choice->count > 0) {
        look_above(choice, likeliest);
        const char *row = choice->ranked[0].off_diagonal;
        return !row ||
               table_fail(likeliest->in, row, 0,
                          "This row leaves a cell blank that is not on the diagonal. Fill it in.");
    }
    const row_shape *row = likeliest->rows;
    bool is_last = likeliest->count == 1;
    return table_fail(
        likeliest->in, row->start, row->first.column,
        is_last
            ? "No payoffs are left of the row that starts with %s, as the options are set."
            : "The labels from %s on do not fit the payoffs below them, as the options are set.",
        span_excerpt(row->first.text).text);
}
