#include "api/formats/table/long_lines.h"

#include "api/formats/base/words.h"
#include "api/formats/table/vocabulary.h"

enum {
    FEWEST_CELLS = 4, /* of a game with a choice for each player */
    MOST_WORDS = 24   /* in a line between spaces */
};

/* ---- Lines ---- */

static bool read_cells(const table_frame *frame, table_cursor *cursor, long_line *line) {
    size_t first = frame->left - 2;
    bool fits = true;
    for (table_cell cell; table_next_cell(cursor, &cell);) {
        if (cell.column == first) {
            line->repeats = cell.text.size == 0;
            line->actions[0] = line->repeats ? line->actions[0] : cell;
        } else if (cell.column == first + 1) {
            line->actions[1] = cell;
        } else if (cell.column >= frame->left && cell.column < frame->left + frame->width) {
            line->payoffs[cell.column - frame->left] = cell;
        } else if (frame->has_index && cell.column + 1 == first) {
            line->index = cell;
        } else {
            fits &= cell.text.size == 0;
        }
    }
    return fits && cursor->column >= frame->left + frame->width;
}

/* The word that starts the second action: after the one wide gap, after the word that ends where
 * the first heading does, or else as the frame guesses. */
static size_t find_second(const table_frame *frame, const table_cursor *cursor,
                          const table_cell *words, size_t count) {
    const reader *in = cursor->in;
    ruler line = {cursor->start, 0};
    size_t after_edge = 0;
    size_t gaps = 0;
    size_t after_gap = 0;
    for (size_t i = 1; i < count; i++) {
        after_edge = ruler_measure(&line, words[i - 1].text).end == frame->edge ? i : after_edge;
        if (!table_word_follows(in, table_cell_end(&words[i - 1]))) {
            gaps++;
            after_gap = i;
        }
    }
    if (gaps > 0 || after_edge > 0) {
        return gaps == 0 ? after_edge : gaps == 1 ? after_gap : 0;
    }
    if (frame->parting != SPLIT_HALF_WAY) {
        bool are_words = cell_kind_of(words[0].text, ' ') == CELL_WORD &&
                         cell_kind_of(words[count - 1].text, ' ') == CELL_WORD;
        return !are_words || count < 2 ? 0 : frame->parting == SPLIT_AFTER_FIRST ? 1 : count - 1;
    }
    return count == 2 || (count % 2 == 0 && cell_kind_of(words[0].text, ' ') == CELL_WORD)
               ? count / 2
               : 0;
}

static bool read_words(const table_frame *frame, table_cursor *cursor, long_line *line) {
    table_cell all[MOST_WORDS];
    size_t count = 0;
    while (count < MOST_WORDS && table_next_cell(cursor, &all[count])) {
        count++;
    }
    if (cursor->in_row || count <= frame->has_index + frame->width) {
        return false;
    }
    line->index = all[0];
    const table_cell *words = all + frame->has_index;
    count -= frame->has_index + frame->width;
    ruler place = {cursor->start, 0};
    line->repeats = line->second_at > 0 &&
                    ruler_measure(&place, words[0].text).start >= line->second_at &&
                    !frame->has_index;
    size_t second = line->repeats ? 0 : find_second(frame, cursor, words, count);
    if (!line->repeats) {
        line->second_at = ruler_measure(&(ruler){cursor->start, 0}, words[second].text).start;
        line->actions[0] = NO_CELL;
    }
    line->actions[1] = NO_CELL;
    for (size_t i = 0; i < count; i++) {
        table_cell_join(&line->actions[i >= second], &words[i]);
    }
    /* Several numbers are no one action. */
    if ((second > 1 && cell_kind_of(line->actions[0].text, ' ') != CELL_WORD) ||
        (count > second + 1 && cell_kind_of(line->actions[1].text, ' ') != CELL_WORD)) {
        return false;
    }
    for (size_t j = 0; j < frame->width; j++) {
        line->payoffs[j] = words[count + j];
    }
    return true;
}

bool long_line_read(const table_frame *frame, table_cursor *cursor, long_line *line) {
    size_t place = 0;
    return (frame->separator == ' ' ? read_words : read_cells)(frame, cursor, line) &&
           line->actions[0].text.size > 0 && line->actions[1].text.size > 0 &&
           (!frame->has_index || word_to_count(line->index.text, &place));
}

/* ---- The head ---- */

typedef struct {
    size_t first, count; /* rows of the head */
    text_span actions[HEAD_ROWS][2];
    bool has_blanks;
} long_sample;

static bool recurs_below(const table_head *head, size_t index) {
    text_span first = head->rows[index].first.text;
    bool recurs = false;
    for (size_t i = index + 1; i < head->count && first.size <= LABEL_MOST_BYTES; i++) {
        recurs |= head->rows[i].payoffs > 0 && span_equals(head->rows[i].first.text, first);
    }
    return recurs;
}

static void take_lines(const table_head *head, const table_frame *frame, long_sample *sample) {
    long_line line = {0};
    for (size_t i = 0; i < head->count; i++) {
        const row_shape *row = &head->rows[i];
        table_cursor cursor = table_cursor_in(head->in, row->start, frame->separator);
        /* A faulty payoff is left for the survey to quote. */
        bool may_be_line =
            row->end >= row->run + frame->width || (frame->separator != ' ' && !row->after_gap &&
                                                    (sample->count > 0 || recurs_below(head, i)));
        if (may_be_line && long_line_read(frame, &cursor, &line)) {
            sample->first = sample->count == 0 ? i : sample->first;
            sample->has_blanks |= line.repeats;
            sample->actions[sample->count][0] = line.actions[0].text;
            sample->actions[sample->count++][1] = line.actions[1].text;
        } else if (sample->count > 0 ||
                   (row->payoffs > 1 && !row_is_prose(row, frame->separator) && i > 0)) {
            return;
        } else {
            line = (long_line){0};
        }
    }
}

static bool same_action(const long_sample *sample, size_t i, size_t k, size_t player) {
    return sample->actions[i][player].size <= LABEL_MOST_BYTES &&
           span_equals(sample->actions[i][player], sample->actions[k][player]);
}

/* pandas heads the payoffs with a 0. Such a line is a header, if neither of its actions recurs. */
static bool starts_with_header(const long_sample *sample, char separator) {
    bool recurs = sample->count < 3 || cell_kind_of(sample->actions[0][1], separator) != CELL_WORD;
    for (size_t i = 1; i < sample->count; i++) {
        recurs |= same_action(sample, 0, i, 0) || same_action(sample, 0, i, 1);
    }
    return !recurs;
}

static void count_actions(const long_sample *sample, size_t from, long_head *found) {
    for (size_t i = from; i < sample->count; i++) {
        bool is_known[2] = {false, false};
        for (size_t k = from; k < i; k++) {
            bool same[] = {same_action(sample, i, k, 0), same_action(sample, i, k, 1)};
            is_known[0] |= same[0];
            is_known[1] |= same[1];
            found->has_twice |= same[0] && same[1];
        }
        for (size_t player = 0; player < 2; player++) {
            found->actions[player] += !is_known[player];
            found->words[player] +=
                !is_known[player] &&
                cell_kind_of(sample->actions[i][player], found->frame.separator) != CELL_PAYOFF;
        }
    }
}

static void describe_header(reader *in, const row_shape *header, long_head *found) {
    const table_frame *frame = &found->frame;
    bool is_last = word_names_payoffs(header->last.text);
    bool is_value = span_is(header->last.text, "value") && found->lines > FEWEST_CELLS;
    found->names_only_payoffs = (is_value || word_is_payoff(header->last.text)) &&
                                header->words > 2 && !word_names_payoffs(header->first.text);
    if (frame->separator != ' ') {
        found->names_actions = header->first.column + 2 <= frame->left && header->words > 1;
        found->names_payoffs =
            is_last ||
            (frame->width == 2 && header->first.column == frame->left && header->words == 0);
        return;
    }
    table_cursor cursor = table_cursor_in(in, frame->body, ' ');
    long_line line = {0};
    long_line_read(frame, &cursor, &line);
    size_t start = ruler_measure(&(ruler){header->start, 0}, header->first.text).start;
    /* pandas gives a series no heading over its values. */
    bool is_series = header->end == 2 && frame->width == 1 && found->has_blanks;
    found->names_actions = start + 1 < line.second_at &&
                           (header->end >= frame->width + 2 || is_series) && header->words > 1 &&
                           header->unclear == 0;
    found->names_payoffs = is_last && found->names_actions;
}

/* A line that ends in a payoff is no header, unless that is pandas' 0. */
static bool follows_faulty_line(const table_head *head, size_t first) {
    const row_shape *above = first > 0 ? &head->rows[first - 1] : NULL;
    return above && above->run < above->end && !above[1].after_gap &&
           !word_names_payoffs(above->last.text) && !word_opens_title(above->first.text);
}

static bool try_frame(const table_head *head, table_frame frame, long_head *found) {
    long_sample sample = {0};
    for (const row_shape *row = head->rows; row < head->rows + head->count && row->run == row->end;
         row++) {
        frame.edge = ruler_measure(&(ruler){row->start, 0}, row->first.text).end;
    }
    take_lines(head, &frame, &sample);
    if (sample.count == 0 || follows_faulty_line(head, sample.first)) {
        return false;
    }
    size_t from = starts_with_header(&sample, frame.separator);
    const row_shape *body = &head->rows[sample.first + from];
    const row_shape *header = body > head->rows ? body - 1 : NULL;
    frame.body = body->start;
    frame.header = header && header->end > 1 ? header->start : NULL;
    *found =
        (long_head){.frame = frame, .lines = sample.count - from, .has_blanks = sample.has_blanks};
    if (frame.header) {
        describe_header(head->in, header, found);
    }
    count_actions(&sample, from, found);
    return true;
}

/* The share of its cells that a game has, or less than any share if it has one twice. */
static double completeness(const long_head *found) {
    double lines = (double)found->lines;
    return lines * lines / (double)(found->actions[0] * found->actions[1]) /
           (found->has_twice ? HEAD_ROWS * HEAD_ROWS : 1);
}

bool long_head_find(const table_head *head, long_head *best) {
    const row_shape *model = NULL;
    for (const row_shape *row = head->rows; row < head->rows + head->count; row++) {
        bool is_fuller = !model || row->end > model->end ||
                         (row->end == model->end && row->first.column < model->first.column);
        model = row->run < row->end && !row_is_prose(row, ',') && is_fuller ? row : model;
    }
    /* Of equals the first wins, so the 10 of `Bid 10` stays with its action. */
    bool is_found = false;
    size_t frames = head->separator == ' ' ? 4 * SPLIT_COUNT : 4;
    for (size_t k = 0; model && model->end <= MOST_WORDS && k < frames; k++) {
        table_frame frame = {.separator = head->separator,
                             .parting = (action_split)(k / 4),
                             .has_index = k / 2 % 2,
                             .width = 1 + k % 2,
                             .is_labelled = true};
        frame.left = model->first.column + frame.has_index + 2;
        long_head found;
        if ((head->separator == ' ' || frame.left + frame.width == model->end) &&
            try_frame(head, frame, &found) &&
            (frame.parting == SPLIT_HALF_WAY ||
             (found.actions[0] > 1 && found.actions[1] > 1 && found.lines > found.actions[0] &&
              found.lines > found.actions[1])) &&
            (!is_found || completeness(&found) > completeness(best))) {
            *best = found;
            is_found = true;
        }
    }
    return is_found;
}
