#include "api/formats/table/store.h"

#include "api/formats/base/notes.h"
#include "api/formats/base/readings.h"
#include "api/formats/table/diagonal.h"
#include "api/formats/table/vocabulary.h"

#include <math.h>

typedef struct {
    reader *in;
    const table_frame *frame;
    const table_survey *seen;
    game_builder *game;
    cell_value mirrored[2]; /* the cells (0, 1) and (1, 0) */
    witness fraction;       /* the first above the diagonal that is not 1 */
    size_t mirror;          /* the index of the cell across the diagonal from it */
    decimal sides[2];
} storer;

static bool store_header(reader *in, const table_frame *frame, game_builder *game) {
    header_cursor cursor = header_open(in, frame);
    bool stored = labels_allocate(in, &game->labels[1], game->columns);
    for (size_t j = 0; stored && j < game->columns; j++) {
        table_cell label;
        stored = header_next(&cursor, &label) &&
                 frame_store_label(in, frame->header, &label, &game->labels[1], j);
    }
    return stored;
}

static bool same_decimal(const decimal *left, const decimal *right) {
    return left->digits == right->digits && left->exponent == right->exponent;
}

/* In a chart, 6/4 across from 4/6 may be a score. */
static void watch_fraction(storer *to, const witness *cell, const number *written, size_t i,
                           size_t j) {
    const game_builder *game = to->game;
    if (!to->fraction.row && i < j && !same_decimal(&written->numerator, &written->denominator)) {
        to->fraction = *cell;
        to->mirror = j * game->columns + i;
        to->sides[0] = written->numerator;
        to->sides[1] = written->denominator;
    } else if (to->fraction.row && i * game->columns + j == to->mirror &&
               game->rows == game->columns && same_decimal(&to->sides[0], &written->denominator) &&
               same_decimal(&to->sides[1], &written->numerator) && !to->in->settings->cells) {
        excerpt shown = span_excerpt(to->fraction.cell.text);
        reader_note(to->in, to->fraction.row, "fraction",
                    "%s was read as a fraction, though its mirror cell is %s.", shown.text,
                    span_excerpt(cell->cell.text).text);
        reader_propose(to->in, reading_with(SET_CELLS, "pairs"), to->fraction.row,
                       "%s could be a fraction, or a pair of payoffs.", shown.text);
    }
}

static bool store_row(storer *to, table_cursor *cursor, size_t i) {
    game_builder *game = to->game;
    bool may_be_blank = to->seen->diagonal.row;
    bool is_plain = to->seen->notation.notations == READ_POINT && !game->payoffs[0].exact;
    row_margin margin = frame_read_margin(to->frame, cursor, 0);
    if (to->frame->is_labelled &&
        !frame_store_label(to->in, cursor->start, &margin.label, &game->labels[0], i)) {
        return false;
    }
    for (size_t player = 0; may_be_blank && player < 2 && game->payoffs[player].values; player++) {
        game->payoffs[player].values[i * game->columns + i] = NAN;
    }
    for (table_cell cell; table_next_cell(cursor, &cell);) {
        size_t j = frame_column(to->frame, i, margin.left, &cell);
        if (j >= game->columns || (may_be_blank && i == j && word_is_blank(cell.text))) {
            continue;
        }
        if (cell.form != FORM_OTHER && is_plain && i + j != 1 &&
            number_parse_plain(cell.text.bytes, cell.text.size,
                               &game->payoffs[0].values[i * game->columns + j])) {
            continue;
        }
        cell_value other;
        cell_value *value = i + j == 1 ? &to->mirrored[i] : &other;
        if (!notation_store(&to->seen->notation, cursor->start, &cell, game->payoffs,
                            i * game->columns + j, value)) {
            return false;
        }
        if (value->written[0].is_fraction && !game->payoffs[1].values) {
            watch_fraction(to, &(witness){cursor->start, cell}, value->written, i, j);
        }
    }
    return true;
}

bool store_table(reader *in, const table_frame *frame, table_survey *seen, game_builder *game) {
    *game = (game_builder){0};
    if (!notation_choose(&seen->notation, seen->rows == 1 || seen->columns == 1) ||
        !builder_begin(in, game, seen->rows, seen->columns,
                       seen->notation.notations & READ_PAIRS ? 2 : 1) ||
        (frame->header && !store_header(in, frame, game)) ||
        (frame->is_labelled && !labels_allocate(in, &game->labels[0], seen->rows))) {
        return false;
    }
    storer to = {.in = in, .frame = frame, .seen = seen, .game = game};
    table_cursor cursor = table_cursor_at(in, frame->body, frame->separator);
    const char *caption = NULL;
    for (size_t i = 0; i < seen->rows; i++) {
        if (!frame_next_row(frame, &cursor, &caption) || !store_row(&to, &cursor, i)) {
            return false;
        }
    }
    return in->halt == SADDLE_OK &&
           (!seen->diagonal.row || diagonal_fill(in, seen, to.mirrored, game));
}
