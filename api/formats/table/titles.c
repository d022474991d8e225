/* What it costs to pass a line over. A line that could be a row of payoffs is never a title. */
#include "api/formats/table/candidate.h"
#include "api/formats/table/vocabulary.h"

/* Whether the row has a label for each column, as if the header below it were a faulty row. */
static bool is_truer_header(const candidate *reading, const table_sample *sample,
                            const row_shape *row, bool is_asked) {
    const table_frame *frame = &reading->frame;
    bool is_over_numbers = sample->top.numbers > 0;
    /* An empty corner over numbers may be a hole in the first row. */
    bool may_have_hole =
        is_over_numbers &&
        (sample->corner.text.size > 0 || frame->separator != ' ' ||
         (row->end == frame->width + 1 && !span_is(sample->top.cells[0].text, "0")));
    bool is_row = reading->corner == CORNER_FILLED || may_have_hole;
    if (!is_row || row->is_uniform || row[1].after_gap || row->words == 0 ||
        row->words + row->unclear < 2) {
        return false;
    }
    if (frame->separator == ' ') {
        return is_over_numbers ? row->end >= frame->width
                               : frame->is_labelled && row->pieces == frame->width;
    }
    bool repeats = row->words == 2 && span_equals(row->first.text, row->last.text);
    return row->end == frame->left + frame->width && !repeats &&
           (is_over_numbers || (frame->is_labelled && row->first.column == frame->left) ||
            (!is_asked && (row->phrases == 0 || word_names_index(row->first.text) ||
                           word_may_name_table(row->first.text))));
}

/* A title may hold a number, as `Game 1` does, but has fewer than a row of payoffs. */
static bool may_be_numbered_title(const candidate *reading, const table_sample *sample,
                                  const row_shape *row) {
    const table_frame *frame = &reading->frame;
    bool spaced = frame->separator == ' ';
    bool is_prose = spaced && row->words > 1;
    bool is_above_labels =
        frame->header && ((sample->top.words > 0 && sample->top.numbers == 0 &&
                           frame->width + frame->is_labelled > 1) ||
                          (reading->corner == CORNER_BLANK &&
                           (sample->corner.text.size == 0 || !row_is_clean(row) || spaced)));
    bool is_few = row->payoffs == 1 && (frame->width > 1 || row->end > 2 || is_above_labels);
    if (is_above_labels && (is_few || is_prose)) {
        return true;
    }
    if (word_opens_title(row->first.text) && spaced && (row->payoffs == 1 || is_prose)) {
        return true;
    }
    if ((row->first_kind != CELL_WORD && row->words <= row->payoffs) || !(is_few || is_prose)) {
        return false;
    }
    bool differs = row->end != frame->left + frame->width;
    if (!frame->is_labelled) {
        bool is_labelled_row = frame->width > 1 && row->end >= row->run + frame->width;
        return !is_labelled_row && (is_prose || differs || row[1].after_gap);
    }
    return row->payoffs < frame->width &&
           (row[1].after_gap ||
            (is_prose && differs && (row->run == row->end || frame->left == 1)));
}

static int title_cost(const candidate *reading, const table_head *head, const table_sample *sample,
                      size_t index) {
    const row_shape *row = &head->rows[index];
    if (line_is_prompt(row_text(row))) {
        return COST_TITLE;
    }
    if (row->payoffs > 0) {
        return may_be_numbered_title(reading, sample, row) ? COST_TITLE : COST_NEVER;
    }
    if (reading->frame.header && index + 1 == reading->header &&
        is_truer_header(reading, sample, row, head->in->settings->labels)) {
        return sample->top.numbers > 0 ? COST_NEVER : COST_ODD;
    }
    bool is_one_cell = row->words + row->unclear == 1 && reading->frame.width > 1;
    bool may_be_row = !row_is_wordy(row) && !is_one_cell && !reading->frame.header;
    return may_be_row && row->end >= reading->frame.left + reading->frame.width ? COST_NEVER
                                                                                : COST_TITLE;
}

/* pandas gives the name of the index a line of its own, and some programs the columns' types. */
static bool may_part_header_from_body(const candidate *reading, const table_head *head) {
    const row_shape *row = &head->rows[reading->header + 1];
    text_span text = row_text(row);
    if (word_is_type(row->last.text)) {
        return true;
    }
    if (!reading->frame.is_labelled) {
        return false;
    }
    bool is_name = word_names_index(text) || word_may_name_table(text);
    if (head->separator != ' ') {
        bool is_under_caption =
            reading->header > 0 && row[-2].end > reading->frame.left && row[-2].payoffs == 0;
        return row->end == reading->frame.left && row->payoffs == 0 &&
               (is_name || is_under_caption);
    }
    extent name = ruler_measure(&(ruler){row->start, 0}, text);
    header_cursor cursor = header_open(head->in, &reading->frame);
    table_cell label;
    return reading->is_aligned && row->pieces == 1 && !row->after_gap &&
           header_next(&cursor, &label) && name.end <= cursor.label.start &&
           row->first_kind == CELL_WORD &&
           (row->payoffs == 0 || word_opens_title(row->first.text)) &&
           (is_name || text.size > 1 || (text.bytes + 1 < head->in->end && text.bytes[1] == ' '));
}

int candidate_weigh_titles(const candidate *reading, const table_head *head,
                           const table_sample *sample) {
    const table_frame *frame = &reading->frame;
    if (frame->header && reading->header + 1 < reading->body &&
        !may_part_header_from_body(reading, head)) {
        return COST_NEVER;
    }
    int cost = 0;
    for (size_t i = 0; i < (frame->header ? reading->header : reading->body); i++) {
        cost += title_cost(reading, head, sample, i);
    }
    return cost;
}
