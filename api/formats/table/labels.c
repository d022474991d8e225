#include "api/formats/table/labels.h"

#include "api/formats/table/vocabulary.h"

bool labels_continue_pattern(const scales *on, bool across) {
    const candidate *reading = on->reading;
    table_frame frame = reading->frame;
    size_t body = across ? reading->header : reading->body;
    if (frame.is_labelled && on->side_is_numeric) {
        frame.is_labelled = false;
        frame.left--;
        frame.width++;
    }
    table_sample all;
    sample_body(&all, on->head, &frame, body);
    return all.faults == 0 && numerals_form_pattern(&all, frame.width);
}

bool labels_stand_out(const numerals *line) {
    return line->are_distinct && (line->are_quoted || (line->differ_in_kind && line->count > 1));
}

int weigh_numerals(const scales *on, bool across, int by_convention) {
    const numerals *line = across ? &on->top : &on->side;
    const table_sample *sample = on->sample;
    if (labels_stand_out(line)) {
        return COST_SURE;
    }
    bool is_single = across ? sample->count == 1 : on->reading->frame.width == 1;
    bool is_named = cell_kind_of(sample->corner.text, sample->separator) == CELL_WORD;
    double bits = line->surprise + is_single * BITS_SINGLE_LINE + is_named * BITS_NAMED_CORNER;
    int cost = line->are_plausible ? COST_UNLIKELY : COST_ODD;
    bool is_suspect = line->count == 1 ? !(on->top_is_numeric && on->side_is_numeric) &&
                                             (line->count_up || line->surprise > 1)
                                       : bits >= BITS_FOR_DOUBT;
    if (line->are_plausible && (is_suspect || (is_named && line->surprise > 0 &&
                                               word_may_name_table(sample->corner.text)))) {
        cost = COST_POSSIBLE;
    }
    bool is_firm = is_named && by_convention < cost;
    cost = by_convention < cost ? by_convention : cost;
    if (line->differ_in_unit && line->are_distinct && cost > COST_EVEN) {
        return COST_EVEN;
    }
    return cost <= COST_POSSIBLE && !is_firm && labels_continue_pattern(on, across) ? COST_UNLIKELY
                                                                                    : cost;
}

int candidate_weigh_labels(candidate *reading, const table_head *head, const table_sample *sample) {
    scales on = {
        .reading = reading,
        .head = head,
        .sample = sample,
        .spaced = head->separator == ' ',
        .is_asked = head->in->settings->labels != NULL,
        .top_is_numeric = sample->top.count > 0 && sample->top.numbers == sample->top.count,
        .side_is_numeric = sample->side.count > 0 && sample->side.numbers == sample->side.count};
    on.top = on.top_is_numeric ? numerals_of(sample, &sample->top, true) : on.top;
    on.side = on.side_is_numeric ? numerals_of(sample, &sample->side, false) : on.side;
    int of_top = reading->frame.header ? weigh_column_labels(&on) : 0;
    int of_side = reading->frame.is_labelled ? weigh_row_labels(&on) : 0;
    int cost = of_top + of_side;
    bool top_is_doubtful = on.top_is_numeric && of_top > COST_EVEN;
    bool side_is_doubtful = on.side_is_numeric && of_side > COST_EVEN;
    /* Between two sides of numbers, a word can only be a corner, or else a faulty payoff. */
    if (on.top_is_numeric && on.side_is_numeric && reading->corner == CORNER_FILLED) {
        cell_kind corner = cell_kind_of(sample->corner.text, head->separator);
        cost += corner == CELL_UNCLEAR ? COST_ODD : 0;
        bool is_shown = corner == CELL_WORD && (cost <= COST_DOUBT || of_top == COST_SURE);
        reading->is_odd |=
            !is_shown && (top_is_doubtful || side_is_doubtful || corner == CELL_UNCLEAR);
    } else {
        reading->is_odd |= top_is_doubtful || side_is_doubtful || of_top >= COST_ODD ||
                           (of_side >= COST_ODD && !reading->needs_width);
    }
    return cost;
}
