#include "api/formats/table/long.h"

#include "api/formats/base/notes.h"
#include "api/formats/base/readings.h"
#include "api/formats/table/asides.h"
#include "api/formats/table/diagonal.h"
#include "api/formats/table/keys.h"
#include "api/formats/table/long_lines.h"
#include "api/formats/table/vocabulary.h"

#include <math.h>
#include <string.h>

enum {
    FEWEST_TELLING_LINES = 6
};

typedef struct {
    reader *in;
    const table_frame *frame;
    table_notation notation;
    key_set actions[2];
    size_t lines;
    const char *footer;
    bool has_diagonal; /* some action meets itself */
} long_table;

/* Reads the next line, and the numbers of its actions. */
static bool next_line(long_table *table, table_cursor *cursor, long_line *line, size_t at[2]) {
    if (!table_next_row(cursor) || !long_line_read(table->frame, cursor, line)) {
        return false;
    }
    for (size_t player = 0; player < 2; player++) {
        at[player] =
            keys_find(table->in, &table->actions[player], cursor->start, &line->actions[player]);
    }
    return table->in->halt == SADDLE_OK;
}

static bool check_line(long_table *table, table_cursor *cursor, long_line *line) {
    const table_frame *frame = table->frame;
    if (!long_line_read(frame, cursor, line)) {
        return table_fail(table->in, cursor->start, 0,
                          "%s should be two actions and %s, like the lines above it.",
                          span_excerpt(span_trim(table_skip_line(cursor))).text,
                          frame->width == 1 ? "a payoff" : "two payoffs");
    }
    bool fine = true;
    for (size_t j = 0; fine && j < frame->width; j++) {
        fine = notation_add(&table->notation, cursor->start, &line->payoffs[j], j == 0);
    }
    return fine;
}

static bool is_last_total(const table_cursor *from) {
    table_cursor cursor = table_cursor_in(from->in, from->start, from->separator);
    return word_summary(row_shape_read(&cursor).first.text) == SUMMARY_SURELY &&
           !table_next_row(&cursor);
}

static bool survey(long_table *table) {
    reader *in = table->in;
    table_cursor cursor = table_cursor_at(in, table->frame->body, table->frame->separator);
    for (long_line line = {0}; table_next_row(&cursor); table->lines++) {
        if (!check_line(table, &cursor, &line)) {
            table->footer = cursor.start;
            return table->lines > 0 && (is_last_total(&cursor) ||
                                        asides_are_all_that_remain(table->frame, &cursor, true));
        }
        size_t row = keys_find(in, &table->actions[0], cursor.start, &line.actions[0]);
        if (keys_find(in, &table->actions[1], cursor.start, &line.actions[1]) == SIZE_MAX ||
            !builder_admit(in, table->lines + 1, 1)) {
            return false;
        }
        table->actions[0].keys[row].lines++;
        table->has_diagonal |= span_equals(line.actions[0].text, line.actions[1].text);
    }
    return in->halt == SADDLE_OK;
}

static excerpt name_of(const long_table *table, size_t player, size_t action) {
    return span_excerpt(table->actions[player].keys[action].first.cell.text);
}

static bool refuse_repeat(const long_table *table, const char *line, const size_t at[2]) {
    return table_fail(
        table->in, line, 0,
        "The cell of %s against %s is given a second time. Keep one line for each cell.",
        name_of(table, 0, at[0]).text, name_of(table, 1, at[1]).text);
}

/* Names a fault of a row that has too few lines or too many. */
static bool refuse_row(long_table *table, size_t row) {
    bool *is_given = reader_take(table->in, table->actions[1].count, sizeof *is_given);
    if (!is_given) {
        return false;
    }
    memset(is_given, 0, table->actions[1].count * sizeof *is_given);
    table_cursor cursor = table_cursor_at(table->in, table->frame->body, table->frame->separator);
    long_line line = {0};
    size_t at[2];
    for (size_t k = 0; k < table->lines && next_line(table, &cursor, &line, at); k++) {
        if (at[0] == row && is_given[at[1]]) {
            return refuse_repeat(table, cursor.start, at);
        }
        is_given[at[1]] |= at[0] == row;
    }
    size_t column = 0;
    while (column + 1 < table->actions[1].count && is_given[column]) {
        column++;
    }
    const witness *first = &table->actions[0].keys[row].first;
    return table_fail(table->in, first->row, first->cell.column,
                      "No line gives the cell of %s against %s. Add one.",
                      name_of(table, 0, row).text, name_of(table, 1, column).text);
}

static bool store_labels(long_table *table, size_t player, label_list *labels) {
    const key_set *set = &table->actions[player];
    bool stored = labels_allocate(table->in, labels, set->count);
    for (size_t i = 0; stored && i < set->count; i++) {
        stored = frame_store_label(table->in, set->keys[i].first.row, &set->keys[i].first.cell,
                                   labels, i);
    }
    return stored;
}

/* Whether both players have the same actions, and each has a line for all but itself. */
static bool lacks_diagonal(const long_table *table) {
    const key_set *sets = table->actions;
    size_t side = sets[0].count;
    bool lacks = !table->has_diagonal && sets[1].count == side &&
                 (side > 2 || table->in->settings->diagonal);
    for (size_t i = 0; lacks && i < side; i++) {
        size_t j = 0;
        while (j < side &&
               !span_equals(sets[0].keys[i].first.cell.text, sets[1].keys[j].first.cell.text)) {
            j++;
        }
        lacks = j < side && sets[0].keys[i].lines + 1 == side && reader_spend(table->in, side);
    }
    return lacks;
}

/* `mirrored` gets the cells of the first two actions against each other. */
static bool store_lines(long_table *table, game_builder *game, cell_value mirrored[2]) {
    size_t players = game->payoffs[1].values ? 2 : 1;
    for (size_t player = 0; player < players; player++) {
        for (size_t k = 0; k < game->rows * game->columns; k++) {
            game->payoffs[player].values[k] = NAN;
        }
    }
    table_cursor cursor = table_cursor_at(table->in, table->frame->body, table->frame->separator);
    long_line line = {0};
    for (size_t k = 0, at[2]; k < table->lines; k++) {
        if (!next_line(table, &cursor, &line, at)) {
            return false;
        }
        size_t cell = at[0] * game->columns + at[1];
        if (!isnan(game->payoffs[0].values[cell])) {
            return refuse_repeat(table, cursor.start, at);
        }
        for (size_t j = 0; j < table->frame->width; j++) {
            cell_value value;
            if (!notation_store(&table->notation, cursor.start, &line.payoffs[j], &game->payoffs[j],
                                cell, &value)) {
                return false;
            }
            if (at[0] + at[1] == 1 && j == 0) {
                mirrored[at[0]] = value;
            } else if (at[0] + at[1] == 1) {
                mirrored[at[0]].written[1] = value.written[0];
            }
        }
    }
    return true;
}

static bool store(long_table *table, game_builder *game) {
    reader *in = table->in;
    size_t columns = table->actions[1].count;
    bool is_chart = lacks_diagonal(table);
    if (is_chart) {
        table->actions[1] = table->actions[0]; /* the same order, which makes it the diagonal */
    }
    for (size_t row = 0; row < table->actions[0].count; row++) {
        if (table->actions[0].keys[row].lines + is_chart != columns) {
            return refuse_row(table, row);
        }
    }
    if (!notation_choose(&table->notation, false) ||
        !builder_begin(in, game, table->actions[0].count, columns,
                       table->notation.notations & READ_PAIRS ? 2 : table->frame->width)) {
        return false;
    }
    cell_value mirrored[2] = {0};
    table_survey chart = {
        .rows = columns, .notation = table->notation, .diagonal = table->actions[0].keys[0].first};
    return store_lines(table, game, mirrored) &&
           (!is_chart || diagonal_fill(in, &chart, mirrored, game)) &&
           store_labels(table, 0, &game->labels[0]) && store_labels(table, 1, &game->labels[1]);
}

/* ---- Whether a table is long ---- */

static const char DOUBT[] = "Each line could be one cell of the game, or one row.";

/* Whether the actions recur as they would if the lines were at least half the cells of a game. */
static bool is_dense(size_t lines, size_t rows, size_t columns) {
    return rows > 1 && columns > 1 && lines > rows && lines > columns &&
           rows <= 2 * lines / columns;
}

/* One word among many numbers is a slip. */
static bool are_names(const long_head *found, size_t player) {
    return 2 * found->words[player] >= found->actions[player];
}

/* A head that is cut short, or a game of one row or column, has an action that never changes. */
static bool head_allows(const table_head *head, const long_head *found) {
    bool is_begun = found->lines > 1 && found->actions[0] * found->actions[1] <= 2 * found->lines;
    bool is_named = found->names_payoffs || (found->names_actions && are_names(found, 1));
    return is_dense(found->lines, found->actions[0], found->actions[1]) ||
           (is_begun && (!head->is_whole || is_named));
}

/* Whether numbers are too regular to be two columns of payoffs. */
static bool is_grid(const long_head *found) {
    size_t cells = found->actions[0] * found->actions[1];
    return found->lines >= FEWEST_TELLING_LINES ||
           (found->lines == cells && found->actions[0] > 1 && found->actions[1] > 1);
}

static bool whole_shows(const long_table *table, const long_head *found, bool is_surveyed) {
    size_t rows = table->actions[0].count;
    size_t columns = table->actions[1].count;
    bool spaced = found->frame.separator == ' ';
    bool is_complete = is_surveyed && rows * columns == table->lines && !found->has_twice;
    if (!is_dense(table->lines, rows, columns) &&
        !is_dense(found->lines, found->actions[0], found->actions[1])) {
        bool has_names =
            found->words[1] == found->actions[1] || table->lines >= FEWEST_TELLING_LINES;
        return is_complete && has_names &&
               (found->names_payoffs || (found->names_actions && found->frame.width == 1));
    }
    /* Between spaces, `Go left` and `Go right` are as likely the labels of rows. */
    bool lacks_cells =
        is_surveyed && !found->frame.header && are_names(found, 0) && are_names(found, 1) &&
        (found->frame.width == 1 ||
         (table->lines >= FEWEST_TELLING_LINES && table->lines + 1 == rows * columns));
    return !spaced || found->names_actions || lacks_cells ||
           (is_complete && (found->has_blanks || !found->frame.header));
}

long_outcome long_read(const table_head *head, const char *start, bool is_known,
                       game_builder *game) {
    reader *in = head->in;
    long_head found;
    if (!long_head_find(head, &found)) {
        if (is_known) {
            reader_fail(in, start, PROBLEM_INVALID_GAME,
                        "In the long layout, each line has the row's action, the column's action, "
                        "and one or two payoffs.");
        }
        return is_known ? LONG_REFUSED : LONG_ABSENT;
    }
    if (!is_known && !head_allows(head, &found)) {
        return LONG_ABSENT;
    }
    const table_frame *frame = &found.frame;
    long_table table = {.in = in,
                        .frame = frame,
                        .notation = notation_begin(in, frame->separator,
                                                   frame->width == 2 ? READ_NUMBERS : READ_ANY)};
    input_remarks before = reader_remarks(in);
    bool may_show = is_known || are_names(&found, 0) || are_names(&found, 1) || found.has_blanks ||
                    found.names_only_payoffs ||
                    (found.names_payoffs && !found.has_twice && is_grid(&found));
    bool is_surveyed = may_show && survey(&table);
    if (!is_known && !(may_show && whole_shows(&table, &found, is_surveyed))) {
        reader_retract(in, &before);
        if (!found.has_twice) {
            reader_propose(in, reading_with(SET_LAYOUT, "long"), frame->body, DOUBT);
        }
        return LONG_ABSENT;
    }
    bool is_read =
        is_surveyed && store(&table, game) && asides_tell(in, frame, start, table.footer, in->end);
    bool has_words = are_names(&found, 0) || are_names(&found, 1);
    bool is_plain = (has_words && (found.names_actions || found.names_payoffs)) ||
                    (found.lines >= FEWEST_TELLING_LINES && found.names_payoffs) ||
                    (are_names(&found, 1) && frame->width == 1 &&
                     (frame->separator != ' ' || found.has_blanks));
    if (!is_known && !(is_plain && (is_read || are_names(&found, 1)))) {
        reader_propose(in, reading_with(SET_LAYOUT, "matrix"), frame->body, DOUBT);
    }
    if (is_read && !in->settings->layout) {
        reader_note(
            in, frame->body, "long_layout",
            "Each line was read as one cell: the row's action, the column's action, and %s.",
            game->payoffs[1].values ? "both payoffs" : "the payoff");
    }
    return is_read ? LONG_READ : LONG_REFUSED;
}
