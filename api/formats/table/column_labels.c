/* What it costs to take a row for the header. */
#include "api/formats/table/labels.h"
#include "api/formats/table/vocabulary.h"

/* Markdown draws a rule under the header, and under no other row. */
static bool is_ruled_off(const scales *on) {
    const row_shape *header = &on->head->rows[on->reading->header];
    const row_shape *body = &on->head->rows[on->reading->body];
    bool has_next = on->reading->body + 1 < on->head->count;
    return body->after_rule && (has_next ? body[1].after_rule != body->after_rule
                                         : header->after_rule != body->after_rule);
}

/* Markdown needs a header, so people also put the first row of payoffs there. */
static int weigh_ruled_numbers(const scales *on) {
    if (!on->top.are_plausible) {
        return COST_POSSIBLE;
    }
    bool is_named = on->reading->frame.is_labelled;
    bool is_striking =
        on->top.surprise >= BITS_FOR_DOUBT && (is_named || !labels_continue_pattern(on, true));
    if (on->sample->count == 1) {
        return is_striking ? -COST_POSSIBLE : COST_POSSIBLE;
    }
    if (is_striking || (is_named && on->top.rise)) {
        return COST_SURE;
    }
    return is_named ? -COST_POSSIBLE : COST_POSSIBLE;
}

static int top_by_convention(const scales *on) {
    const numerals *top = &on->top;
    text_span corner = on->sample->corner.text;
    bool is_long = top->count_from_0 && top->count >= SUSPECT_RUN;
    if (cell_kind_of(corner, on->sample->separator) == CELL_WORD) {
        bool as_pandas = top->count_from_0 && (top->lack_point_zero || on->side.count_from_0);
        if (top->count_up && (as_pandas || word_names_index(corner))) {
            return on->spaced && !on->reading->is_aligned ? COST_POSSIBLE : COST_SURE;
        }
        bool is_even = top->are_years || is_long || word_names_index(corner) ||
                       (top->count_up && word_may_name_table(corner));
        return !is_even ? COST_ODD : on->spaced ? COST_POSSIBLE : COST_EVEN;
    }
    if (!top->count_from_0 || top->count < 2 || on->reading->frame.is_labelled) {
        return COST_ODD;
    }
    /* One column of a data frame never holds both 1 and 3.0. */
    if (top->lack_point_zero) {
        return COST_SURE;
    }
    return is_long || top->lack_points || (on->sample->count > 1 && !on->spaced) ? COST_EVEN
                                                                                 : COST_ODD;
}

/* Numbers around an empty corner, which could also be a hole, or the start of a blank diagonal. */
static int weigh_blank_corner(const scales *on) {
    bool are_numbered = on->top.count_up && on->side.count_up;
    bool agree = sample_labels_agree(on->sample);
    bool is_chart = on->reading->frame.skips_diagonal ||
                    (on->sample->has_blank_diagonal && on->sample->corner.text.size == 0);
    if (is_chart && !are_numbered) {
        return agree ? -COST_POSSIBLE : COST_ODD;
    }
    bool is_long = on->top.count_from_0 && on->top.count >= SUSPECT_RUN;
    on->reading->takes_numbers = !are_numbered && !is_long;
    return are_numbered || is_long || (agree && on->top.are_distinct) ||
                   (on->top.are_plausible && on->side.are_plausible && on->top.count > 1 &&
                    on->side.count > 1)
               ? COST_SURE
               : COST_ODD;
}

static int weigh_numeric_header(const scales *on) {
    corner_kind corner = on->reading->corner;
    const row_shape *header = &on->head->rows[on->reading->header];
    if (on->spaced && header->pieces == 1 && header->payoffs == 1 &&
        word_opens_title(header->first.text)) {
        return COST_ODD + COST_TITLE;
    }
    if (corner == CORNER_BLANK) {
        return on->side_is_numeric ? weigh_blank_corner(on) : COST_SURE;
    }
    if (corner == CORNER_MISSING) {
        bool is_shown = on->side_is_numeric
                            ? on->top.count_up && on->side.count_up
                            : on->top.count_up || on->top.surprise >= BITS_FOR_DOUBT ||
                                  (on->top.are_plausible && on->sample->count > 1);
        return (is_shown && on->top.count > 1) || on->top.are_quoted ? 0 : COST_ODD;
    }
    int cost = weigh_numerals(on, true, top_by_convention(on));
    int by_rule = is_ruled_off(on) ? weigh_ruled_numbers(on) : COST_ODD;
    cost = by_rule < cost ? by_rule : cost;
    on->reading->takes_numbers = !on->top.count_up && !is_ruled_off(on) && !on->top.are_quoted;
    return cost;
}

/* R's write.table leaves the corner out. Over numbers, such a header could as well be a title. */
static int weigh_short_header(const scales *on, bool may_be_title) {
    const row_shape *header = &on->head->rows[on->reading->header];
    bool is_numbered = on->side.count_up && on->side.count > 1;
    if (on->side.are_quoted) {
        return 0;
    }
    if (on->reading->frame.width == 1) {
        return COST_TITLE + weigh_numerals(on, false, COST_ODD);
    }
    /* No title has wide gaps: this header lost its indent when it was copied. */
    if (on->spaced && header->pieces == on->reading->frame.width && on->side.are_plausible) {
        return is_numbered ? 0 : COST_TITLE - COST_POSSIBLE;
    }
    if (may_be_title || (on->spaced && !is_numbered)) {
        bool is_suspect = on->side.surprise >= BITS_FOR_DOUBT || (on->side.rise && !may_be_title);
        return COST_TITLE + (on->side.are_plausible && is_suspect ? COST_POSSIBLE : COST_UNLIKELY);
    }
    return is_numbered && (!on->spaced || *header->start == ' ') ? 0 : COST_TITLE + COST_EVEN;
}

static int weigh_word_header(const scales *on) {
    const candidate *reading = on->reading;
    const row_shape *header = &on->head->rows[reading->header];
    bool is_loose = on->spaced && !reading->is_aligned;
    bool stands_apart =
        header[1].after_gap || (is_loose && header[1].after_rule && header->pieces == 1);
    if (reading->corner == CORNER_MISSING && on->side_is_numeric) {
        return weigh_short_header(on, stands_apart || header->phrases > 0);
    }
    bool is_lone = reading->corner == CORNER_MISSING && reading->frame.width == 1;
    if (is_lone ||
        (on->spaced && stands_apart && header->pieces == 1 && reading->corner != CORNER_BLANK)) {
        return COST_TITLE + 1;
    }
    /* `Bid 10` over a column would pass for a row, but for where it stands. */
    if (reading->is_aligned && header->payoffs > 0 &&
        on->sample->top.words == on->sample->top.count &&
        (reading->corner == CORNER_BLANK || header->pieces > 1)) {
        return COST_SURE;
    }
    bool index_repeats = on->spaced && reading->corner == CORNER_BLANK && on->side_is_numeric &&
                         !on->side.are_distinct;
    return index_repeats ? COST_TITLE - COST_POSSIBLE : is_loose * COST_LOOSE;
}

int weigh_column_labels(const scales *on) {
    const label_line *top = &on->sample->top;
    const row_shape *header = &on->head->rows[on->reading->header];
    if (!on->spaced && header->payoffs > top->numbers &&
        on->reading->frame.left > header->first.column + 1 &&
        on->reading->frame.width <= SAMPLE_SIDE) {
        return COST_ODD; /* numbers fill the corner */
    }
    if (on->top_is_numeric) {
        return weigh_numeric_header(on);
    }
    if (on->reading->corner == CORNER_BLANK) {
        return weigh_word_header(on);
    }
    bool is_named = cell_kind_of(on->sample->corner.text, on->sample->separator) == CELL_WORD;
    bool is_same =
        top->count > 1 && span_equals(top->cells[0].text, top->cells[top->count - 1].text);
    if (top->numbers == 0 && top->words + is_named >= top->unclear && top->words > 0 && !is_same) {
        return weigh_word_header(on);
    }
    if (is_ruled_off(on) && !(on->spaced && !on->reading->is_aligned)) {
        return top->numbers > 0 ? COST_POSSIBLE : 0;
    }
    if (on->is_asked && top->numbers == 0) {
        return COST_LOOSE;
    }
    /* Dates, ranges and the like. */
    on->reading->takes_numbers = true;
    return top->unclear == top->count && top->missing == 0 && top->count > 1 && is_named && !is_same
               ? COST_UNLIKELY
               : COST_ODD + on->spaced * COST_TITLE;
}
