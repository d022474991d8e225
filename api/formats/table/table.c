/* Tables, as spreadsheets, data frames and people write them.
 *
 * The first rows are cut by each separator that might part them (separators.c). Each frame that
 * might fit them, which says where titles, labels and payoffs lie, gets a cost from the evidence
 * (choice.c). The cheapest must then account for every cell of the text (survey.c), and only then
 * are the payoffs stored (store.c). Frames that come close are proposed as other readings
 * (doubts.c). */
#include "api/formats/table/table.h"

#include "api/formats/base/notes.h"
#include "api/formats/base/readings.h"
#include "api/formats/format.h"
#include "api/formats/table/joined.h"
#include "api/formats/table/lists.h"
#include "api/formats/table/long.h"
#include "api/formats/table/matrix.h"
#include "api/formats/table/redraw.h"

#include <string.h>

enum {
    MOST_TOLD_BLOCKS = 4
};

/* ---- Several blocks ---- */

typedef struct part {
    game_builder game;
    table_block block;
    size_t place; /* from 0 */
    struct part *next;
} part;

static bool same_labels(const label_list *left, const label_list *right) {
    bool same = left->count == right->count;
    for (size_t i = 0; same && i < left->count; i++) {
        same = span_equals(left->names[i], right->names[i]);
    }
    return same;
}

/* The block after `last`, if it has the same rows. */
static part *read_next(reader *in, separator_survey *separators, part *last) {
    part *next = reader_take(in, 1, sizeof *next);
    if (!next) {
        return NULL;
    }
    *next = (part){0};
    separators_survey(separators, in, last->block.rest, last->block.frame.separator);
    /* To name a line means counting from the top, which many blocks cannot each afford. */
    bool was_silent = in->is_silent;
    next->place = last->place + 1;
    in->is_silent |= next->place > MOST_TOLD_BLOCKS;
    bool is_alike = matrix_read(separators, last->block.rest, &next->block, &next->game) &&
                    next->game.rows == last->game.rows &&
                    !next->game.payoffs[1].values == !last->game.payoffs[1].values &&
                    same_labels(&next->game.labels[0], &last->game.labels[0]);
    in->is_silent = was_silent;
    return last->next = is_alike ? next : NULL;
}

/* pandas and R print the columns that do not fit a line as further blocks. */
static bool goes_on_sideways(const part *first, const part *next) {
    const label_list *labels[] = {&first->game.labels[1], &next->game.labels[1]};
    return first->block.frame.separator == ' ' && first->block.frame.is_labelled &&
           labels[0]->count > 0 && labels[1]->count > 0 &&
           !span_equals(labels[0]->names[0], labels[1]->names[0]);
}

static bool join_sideways(reader *in, const part *first, size_t columns, game_builder *game) {
    size_t players = first->game.payoffs[1].values ? 2 : 1;
    *game = (game_builder){.labels[0] = first->game.labels[0]};
    if (!builder_begin(in, game, first->game.rows, columns, players) ||
        !labels_allocate(in, &game->labels[1], columns)) {
        return false;
    }
    size_t left = 0;
    for (const part *block = first; block; left += block->game.columns, block = block->next) {
        size_t width = block->game.columns;
        memcpy(game->labels[1].names + left, block->game.labels[1].names,
               width * sizeof(text_span));
        for (size_t k = 0; k < game->rows * width * players && reader_spend(in, 1); k++) {
            size_t cell = k / players;
            numbers_copy(&game->payoffs[k % players], cell / width * columns + left + cell % width,
                         &block->game.payoffs[k % players], cell);
        }
    }
    reader_note(in, first->block.rest, "wrapped",
                "The blocks from here on were read as further columns.");
    return true;
}

static bool refuse_rest(reader *in, const table_block *block, bool is_second_matrix) {
    static const char DOUBT[] =
        "The table could go on here, or a second table could hold a second matrix.";
    static const char FORM[] =
        " If a second table starts here, it can be sent as the part B of a form.";
    reader_propose(in, reading_with(SET_CELLS, "numbers"), block->rest, DOUBT);
    if (is_second_matrix) {
        reader_propose(in, reading_with(SET_CELLS, "pairs"), block->rest, DOUBT);
    }
    if (is_second_matrix || block->fault.line == 0) {
        return table_fail(in, block->rest, block->frame.left, DOUBT);
    }
    *in->error = block->fault;
    return reader_explain(in, "", FORM);
}

/* `wants_two` where the option `cells` asks for both players' payoffs. */
static bool join_blocks(reader *in, separator_survey *separators, part *first, bool wants_two,
                        game_builder *game) {
    input_remarks before = reader_remarks(in);
    *game = first->game;
    part *last = first;
    size_t columns = first->game.columns;
    while (last->block.rest && read_next(in, separators, last) &&
           goes_on_sideways(first, last->next)) {
        last = last->next;
        columns += last->game.columns;
        if (!builder_admit(in, first->game.rows, columns)) {
            return false;
        }
    }
    if (!last->block.rest) {
        return !wants_two && (last == first || join_sideways(in, first, columns, game));
    }
    const part *second = last == first ? first->next : NULL;
    bool is_second_matrix = second && !second->block.rest && !second->game.payoffs[1].values &&
                            second->game.columns == columns &&
                            same_labels(&second->game.labels[1], &first->game.labels[1]);
    if (is_second_matrix && wants_two) {
        game->payoffs[1] = second->game.payoffs[0];
        return true;
    }
    reader_retract(in, &before);
    return refuse_rest(in, &last->block, is_second_matrix);
}

static bool read_blocks(reader *in, separator_survey *separators, const char *start, bool wants_two,
                        game_builder *game) {
    part first = {0};
    input_remarks before = reader_remarks(in);
    bool is_read = matrix_read(separators, start, &first.block, game);
    if (!first.block.rest || in->error->code == PROBLEM_TOO_LARGE) {
        return is_read && !wants_two;
    }
    /* Totals are those of the whole, so each block is read with them. */
    const input_settings *settings = in->settings;
    input_settings whole = *settings;
    whole.totals = "none";
    reader_retract(in, &before);
    in->settings = &whole;
    is_read = matrix_read(separators, start, &first.block, &first.game) &&
              join_blocks(in, separators, &first, wants_two, game);
    in->settings = settings;
    if (is_read) {
        matrix_trim_totals(in, first.block.frame.body, game);
    }
    return is_read;
}

/* Where the cells are single numbers, cells=pairs asks for two matrices. */
static bool read_two_matrices(reader *in, separator_survey *separators, const char *start,
                              char known, game_builder *game) {
    const input_settings *settings = in->settings;
    problem first_error = *in->error;
    input_remarks before = reader_remarks(in);
    input_settings singly = *settings;
    singly.cells = NULL;
    in->settings = &singly;
    *in->error = (problem){0};
    separators_survey(separators, in, start, known);
    bool is_read = read_blocks(in, separators, start, true, game);
    in->settings = settings;
    if (!is_read) {
        reader_retract(in, &before);
        *in->error = first_error;
    }
    return is_read;
}

/* ---- One text ---- */

/* After the reader was opened on a copy. Returns where that starts, or NULL if it was not made. */
static const char *survey_copy(reader *in, separator_survey *separators, bool is_made, char known) {
    if (is_made) {
        separators_survey(separators, in, in->start, known);
    }
    return is_made ? in->start : NULL;
}

/* Surveys the text anew if it has cells that are joined. Returns where it starts, or NULL. */
static const char *part_joined(reader *in, separator_survey *separators, char known,
                               bool *is_long) {
    const input_settings *settings = in->settings;
    if (redraw_needs_spaces(separators->likeliest) &&
        !survey_copy(in, separators, redraw_spaces(in), known)) {
        return NULL;
    }
    const table_head *head = separators->likeliest;
    char separator = head->separator;
    if (!settings->labels && !settings->separator && !settings->payoff_columns &&
        !option_is(settings->layout, "matrix") && joined_has_profiles(head)) {
        *is_long = true;
        return survey_copy(in, separators, joined_part_profiles(in), '\t');
    }
    if (joined_labels_hold_actions(head)) {
        return survey_copy(in, separators, joined_part_actions(in, separator), separator);
    }
    if (!*is_long && lists_are_rows(head)) {
        return survey_copy(in, separators, lists_unpack(in), '\t');
    }
    return !*is_long && joined_labels_hold_payoffs(head)
               ? survey_copy(in, separators, joined_part_labels(in, separator), separator)
               : in->start;
}

static bool read_text(reader *in, game_builder *game) {
    const input_settings *settings = in->settings;
    bool is_gamut = redraw_is_gamut(in);
    if (!(is_gamut ? redraw_gamut(in) : redraw_boxes(in))) {
        return false;
    }
    char known = separator_declared(in);
    const char *start = in->at;
    separator_survey separators;
    separators_survey(&separators, in, start, (char)(is_gamut ? ' ' : known));
    bool is_long = is_gamut || option_is(settings->layout, "long");
    start = start == in->start && !is_gamut ? part_joined(in, &separators, known, &is_long) : start;
    if (!start) {
        return false;
    }
    if (is_long || !(settings->layout || settings->labels || settings->payoff_columns)) {
        long_outcome outcome = long_read(separators.likeliest, start, is_long, game);
        if (outcome != LONG_ABSENT) {
            return outcome == LONG_READ;
        }
    }
    if (read_blocks(in, &separators, start, false, game)) {
        matrix_trim_leading_totals(in, game);
        return true;
    }
    if (in->error->code == PROBLEM_MALFORMED_BODY &&
        memchr(start, '#', (size_t)(in->end - start))) {
        reader_propose(in, reading_with(SET_COMMENTS, "none"), NULL, "Comments could be rows.");
    }
    return option_is(settings->cells, "pairs") && in->error->code == PROBLEM_INVALID_GAME &&
           read_two_matrices(in, &separators, start, known, game);
}

bool table_read(reader *in, game_builder *game) {
    text_span text = span_between(in->start, in->end);
    bool is_read = read_text(in, game);
    reader_open(in, text);
    if (is_read) {
        *in->error = (problem){0};
    }
    return is_read;
}

bool table_read_tabbed(reader *in, game_builder *game) {
    const input_settings *settings = in->settings;
    input_settings tabbed = *settings;
    tabbed.separator = "tab";
    in->settings = &tabbed;
    bool is_read = table_read(in, game);
    in->settings = settings;
    return is_read;
}
