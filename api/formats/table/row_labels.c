/* What it costs to take the cells before the payoffs for labels. */
#include "api/formats/base/words.h"
#include "api/formats/table/labels.h"
#include "api/formats/table/vocabulary.h"

static int odd_for_each(size_t first, size_t second) {
    return COST_ODD * (int)(first > second ? first : second);
}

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
    /* `Total` below them shows that the column holds labels. */
    if (labels_stand_out(&on->side) || (on->side.are_plausible && on->sample->has_totals_below)) {
        reading->takes_numbers |= on->side.differ_in_kind && reading->corner != CORNER_BLANK;
        return COST_SURE;
    }
    if (has_header && (reading->corner == CORNER_BLANK ||
                       (reading->corner == CORNER_MISSING && on->side_is_numeric))) {
        return cost;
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
            has_several |= row->shape->run + 1 < row->margin.left;
            are_set_apart &= label.size > word.size && row->places[0].start > row->label.end + 1;
        }
    }
    candidate *reading = on->reading;
    reading->frame.labels_end_in_numbers =
        endings.numbers > 0 || on->head->in->settings->payoff_columns;
    bool is_shown =
        reading->is_aligned && (reading->corner == CORNER_BLANK ||
                                (stems.words == stems.count && endings.numbers == endings.count &&
                                 on->head->rows[reading->header].pieces > 1));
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

int weigh_row_labels(const scales *on) {
    candidate *reading = on->reading;
    int of_endings = on->spaced ? weigh_endings(on) : 0;
    /* The survey then takes the row for too long, and says so. */
    reading->needs_width = of_endings >= COST_UNLIKELY;
    reading->frame.labels_end_in_numbers &=
        !reading->needs_width || on->head->in->settings->payoff_columns;
    return weigh_side(on) + weigh_captions(on) + of_endings;
}
