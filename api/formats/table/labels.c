/* What it costs to take a first row or column for labels. Words cost nothing. Numbers are payoffs,
 * unless an empty corner, a rule, quotes or a convention of pandas or R says otherwise. */
#include "api/formats/base/words.h"
#include "api/formats/table/candidate.h"
#include "api/formats/table/numerals.h"
#include "api/formats/table/vocabulary.h"

enum {
    SUSPECT_RUN = 3,       /* 0, 1, 2 is pandas' numbering, but a game may well start with 0, 1 */
    SUSPECT_HEADED_RUN = 4 /* under a label, which an index seldom has, one more is needed */
};

/* Numbers are worth a note once payoffs would look so by chance one time in sixteen. */
static const double BITS_FOR_DOUBT = 4;
/* Few games have a single row or column, and many tables have a word in the corner. */
static const double BITS_SINGLE_LINE = -2.5, BITS_NAMED_CORNER = 1;
/* A number that keeps close to its word, and far from the payoffs. */
static const double BITS_SET_APART = 4;

typedef struct {
    candidate *reading;
    const table_head *head;
    const table_sample *sample;
    bool spaced, is_asked; /* by the option `labels` */
    bool top_is_numeric, side_is_numeric;
    numerals top, side;
} scales;

static int odd_for_each(size_t first, size_t second) {
    return COST_ODD * (int)(first > second ? first : second);
}

/* Whether the numbers in question continue a pattern of the payoffs. */
static bool is_part_of_pattern(const scales *on, bool across) {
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

static bool is_set_apart(const numerals *line) {
    return line->are_distinct && (line->are_quoted || (line->differ_in_kind && line->count > 1));
}

/* `by_convention` is what the habits of pandas and R make of the numbers. */
static int weigh_numerals(const scales *on, bool across, int by_convention) {
    const numerals *line = across ? &on->top : &on->side;
    const table_sample *sample = on->sample;
    if (is_set_apart(line)) {
        return COST_SURE;
    }
    bool is_single = across ? sample->count == 1 : on->reading->frame.width == 1;
    bool is_named = cell_kind_of(sample->corner.text, sample->separator) == CELL_WORD;
    double bits = line->surprise + is_single * BITS_SINGLE_LINE + is_named * BITS_NAMED_CORNER;
    int cost = line->are_plausible ? COST_UNLIKELY : COST_ODD;
    bool is_suspect = line->count == 1 ? !(on->top_is_numeric && on->side_is_numeric) &&
                                             (line->count_up || line->surprise > 1)
                                       : bits >= BITS_FOR_DOUBT;
    if (line->are_plausible &&
        (is_suspect || (is_named && word_may_name_table(sample->corner.text)))) {
        cost = COST_POSSIBLE;
    }
    bool is_firm = is_named && by_convention < cost;
    cost = by_convention < cost ? by_convention : cost;
    if (line->differ_in_unit && line->are_distinct && cost > COST_EVEN) {
        return COST_EVEN;
    }
    return cost <= COST_POSSIBLE && !is_firm && is_part_of_pattern(on, across) ? COST_UNLIKELY
                                                                               : cost;
}

/* ---- Column labels ---- */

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
        on->top.surprise >= BITS_FOR_DOUBT && (is_named || !is_part_of_pattern(on, true));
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

static bool labels_agree(const table_sample *sample) {
    bool agree = sample->side.count > 1;
    for (size_t i = 0; i < sample->top.count && i < sample->side.count; i++) {
        agree &= span_equals(sample->top.cells[i].text, sample->side.cells[i].text);
    }
    return agree;
}

/* Numbers around an empty corner, which could also be a hole, or the start of a blank diagonal. */
static int weigh_blank_corner(const scales *on) {
    bool are_numbered = on->top.count_up && on->side.count_up;
    bool agree = labels_agree(on->sample);
    if (on->reading->frame.skips_diagonal && !are_numbered) {
        return agree ? COST_SURE : COST_ODD;
    }
    if (on->sample->has_blank_diagonal && on->sample->corner.text.size == 0 && !are_numbered) {
        return agree ? -COST_POSSIBLE : COST_ODD;
    }
    bool is_long = on->top.count_from_0 && on->top.count >= SUSPECT_RUN;
    on->reading->takes_numbers = !are_numbered && !is_long;
    return are_numbered || is_long || (agree && on->top.are_distinct) ||
                   (on->top.are_plausible && on->side.are_plausible)
               ? COST_SURE
               : COST_ODD;
}

static int weigh_numeric_header(const scales *on) {
    corner_kind corner = on->reading->corner;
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
    if (may_be_title || (on->spaced && !is_numbered)) {
        return COST_TITLE + (on->side.are_plausible ? COST_POSSIBLE : COST_UNLIKELY);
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
    if (is_lone || (is_loose && stands_apart && header->pieces == 1)) {
        return COST_TITLE + 1;
    }
    bool index_repeats = on->spaced && reading->corner == CORNER_BLANK && on->side_is_numeric &&
                         !on->side.are_distinct;
    return index_repeats ? COST_TITLE - COST_POSSIBLE : is_loose * COST_LOOSE;
}

static int weigh_header(const scales *on) {
    const label_line *top = &on->sample->top;
    if (on->top_is_numeric) {
        return weigh_numeric_header(on);
    }
    if (on->reading->corner == CORNER_BLANK) {
        return weigh_word_header(on);
    }
    bool is_named = cell_kind_of(on->sample->corner.text, on->sample->separator) == CELL_WORD;
    bool is_same =
        top->count > 1 && span_equals(top->cells[0].text, top->cells[top->count - 1].text);
    if (top->numbers == 0 && top->words + is_named > top->unclear && top->missing < top->count &&
        !is_same) {
        return weigh_word_header(on);
    }
    if (is_ruled_off(on) && !(on->spaced && !on->reading->is_aligned)) {
        return top->numbers > 0 ? COST_POSSIBLE : 0;
    }
    /* Dates, ranges and the like. */
    on->reading->takes_numbers = true;
    return top->unclear == top->count && top->missing == 0 && top->count > 1 && is_named && !is_same
               ? COST_UNLIKELY
               : COST_ODD + on->spaced * COST_TITLE;
}

/* ---- Row labels ---- */

static int side_by_convention(const scales *on) {
    const numerals *side = &on->side;
    bool is_numbered = side->count_up && side->count > 1;
    if (!on->reading->frame.header || on->top_is_numeric) {
        bool is_index = is_numbered && side->count_from_0 && !on->reading->frame.header &&
                        (side->count >= SUSPECT_RUN || side->lack_points);
        return is_index ? COST_EVEN : COST_ODD;
    }
    bool is_named = word_names_index(on->sample->corner.text);
    if (is_named && (!on->spaced || on->reading->is_aligned)) {
        return is_numbered ? COST_SURE : on->spaced ? COST_POSSIBLE : COST_EVEN;
    }
    return is_numbered && side->count >= SUSPECT_HEADED_RUN ? COST_EVEN : COST_ODD;
}

static int weigh_side(const scales *on) {
    const label_line *side = &on->sample->side;
    candidate *reading = on->reading;
    size_t texts = side->words + side->unclear;
    int cost = COST_UNLIKELY * (int)(side->count - texts - side->numbers);
    bool has_header = reading->frame.header != NULL;
    if (has_header && (reading->corner == CORNER_BLANK ||
                       (reading->corner == CORNER_MISSING && on->side_is_numeric))) {
        return is_set_apart(&on->side) ? COST_SURE : cost;
    }
    if (on->side_is_numeric) {
        reading->takes_numbers |= !on->side.count_up && !on->side.are_quoted;
        return weigh_numerals(on, false, side_by_convention(on));
    }
    text_span corner = on->sample->corner.text;
    if (word_names_index(corner) || word_may_name_table(corner)) {
        return cost;
    }
    if (side->numbers > 0) {
        return cost + odd_for_each(texts, side->numbers) + has_header * COST_TITLE;
    }
    reading->frame.labels_are_words = !on->is_asked;
    if (side->words > 0 || texts == 0) {
        return cost;
    }
    reading->takes_numbers = true;
    return has_header && side->missing == 0 && texts > 1 ? COST_UNLIKELY
                                                         : odd_for_each(texts + has_header, 0);
}

/* A player's name or an index may stand before the labels. */
static int weigh_captions(const scales *on) {
    const table_sample *sample = on->sample;
    size_t captions = 0;
    size_t strays = 0;
    bool name_players = true;
    bool are_index = true;
    for (size_t i = 0, first = 0; i < sample->count; i++) {
        const row_margin *margin = &sample->rows[i].margin;
        size_t place = 0;
        are_index &= word_to_count(margin->caption.text, &place);
        first = i == 0 ? place : first;
        are_index &= first <= 1 && place == first + i;
        captions += margin->caption.text.size > 0;
        strays += margin->stray.text.size > 0;
        name_players &= margin->caption.text.size == 0 || word_names_player(margin->caption.text);
    }
    bool has_room = on->reading->frame.header && on->reading->corner == CORNER_BLANK;
    bool are_names =
        sample->side.numbers + sample->side.missing == 0 && !label_line_repeats(&sample->side);
    on->reading->frame.has_index = are_index || has_room || on->head->in->settings->payoff_columns;
    if (captions == 0 || (has_room && (strays == 0 || are_index))) {
        return 0;
    }
    on->reading->faults += on->reading->frame.has_index ? 0 : strays;
    bool may_stand =
        name_players ||
        (are_names && (are_index || (captions == 1 && strays == 0 && sample->count > 1)));
    return may_stand ? COST_POSSIBLE : odd_for_each(captions, 0);
}

static bool stem_ends_in_number(text_span label, text_span ending) {
    text_span stem = span_trim((text_span){label.bytes, label.size - ending.size});
    const char *space = memrchr(stem.bytes, ' ', stem.size);
    return space &&
           cell_kind_of(span_between(space + 1, stem.bytes + stem.size), ' ') == CELL_PAYOFF;
}

/* Between spaces, the 10 of `Bid 10` could be a payoff. */
static int weigh_endings(const scales *on) {
    const table_sample *sample = on->sample;
    label_line endings = {0};
    label_line stems = {0};
    bool are_set_apart = true;
    bool has_several = false;
    for (size_t i = 0; i < sample->count; i++) {
        const sample_row *row = &sample->rows[i];
        text_span word = row->margin.last_word;
        text_span label = row->margin.label.text;
        cell_kind kind = cell_kind_of(word, ' ');
        if (kind == CELL_PAYOFF ||
            (kind != CELL_EMPTY && (word_is_missing(word) || word_is_blank(word)))) {
            label_line_add(&endings, &(table_cell){.text = word}, ' ');
            label_line_add(&stems, &(table_cell){.text = {label.bytes, label.size - word.size}},
                           ' ');
            has_several |= stem_ends_in_number(label, word);
            are_set_apart &= label.size > word.size && row->places[0].start > row->label.end + 1;
        }
    }
    candidate *reading = on->reading;
    reading->frame.labels_end_in_numbers =
        endings.numbers > 0 || on->head->in->settings->payoff_columns;
    bool is_shown =
        reading->is_aligned && (reading->corner == CORNER_BLANK || stems.words == stems.count);
    if (is_shown || endings.count == 0) {
        bool may_go_on = !reading->is_aligned && !on->is_asked && reading->frame.width > 1;
        return may_go_on && sample->side.words > 0 && label_line_repeats(&sample->side)
                   ? COST_POSSIBLE + 1
                   : 0;
    }
    if (endings.numbers < endings.count || stems.numbers + stems.unclear > 0 || has_several) {
        return odd_for_each(endings.count, sample->count - endings.count);
    }
    int cost = reading->frame.header_skip > 0 ? COST_LOOSE : 0;
    if (label_line_repeats(&stems) && !label_line_repeats(&sample->side) &&
        stems.words == stems.count) {
        return cost + on->is_asked * COST_POSSIBLE;
    }
    if (endings.count < sample->count) {
        return are_set_apart && sample_is_aligned(sample)
                   ? cost + COST_POSSIBLE
                   : odd_for_each(endings.count, sample->count - endings.count);
    }
    numerals found = numerals_of(sample, &endings, false);
    double bits = found.surprise + (reading->frame.width == 1) * BITS_SINGLE_LINE +
                  are_set_apart * BITS_SET_APART;
    return cost + (stems.words == stems.count && found.are_plausible && bits >= BITS_FOR_DOUBT
                       ? COST_POSSIBLE
                       : COST_UNLIKELY);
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
    int cost = reading->frame.header ? weigh_header(&on) : 0;
    if (reading->frame.is_labelled) {
        cost += weigh_side(&on) + weigh_captions(&on) + (on.spaced ? weigh_endings(&on) : 0);
    }
    /* Numbers on both sides could be payoffs around one faulty cell, so each side needs evidence.
     */
    if (on.top_is_numeric && on.side_is_numeric && reading->corner == CORNER_FILLED) {
        bool is_faulty = cell_kind_of(sample->corner.text, head->separator) == CELL_UNCLEAR;
        cost += is_faulty ? COST_ODD : cost >= COST_UNLIKELY ? COST_UNLIKELY : 0;
    }
    return cost;
}
