/* Tables, as spreadsheets, data frames and people write them. The layout is judged from the first
 * rows, a survey checks every cell, and only then are the payoffs converted. */
#include "api/formats/table/table.h"

#include "api/formats/format.h"
#include "api/formats/table/survey.h"

static bool store_label(table_cursor *cursor, const table_cell *cell, label_list *labels,
                        size_t index) {
    return labels_set(cursor->in, labels, index, cell->text, cell->quoted ? '"' : '\0') ||
           reader_locate(cursor->in, cursor->start, cell->column + 1);
}

static bool read_header(reader *in, const table_layout *layout, game_builder *game) {
    label_list *labels = &game->labels[1];
    if (!labels_allocate(in, labels, game->columns)) {
        return false;
    }
    table_cursor cursor = table_cursor_at(in, layout->header, layout->separator);
    table_next_row(&cursor);
    for (size_t column = 0; column < layout->header_column + game->columns; column++) {
        table_cell cell;
        if (!table_next_cell(&cursor, &cell)) {
            return table_fail(in, layout->header, column, "This column has no label.");
        }
        if (column >= layout->header_column &&
            !store_label(&cursor, &cell, labels, column - layout->header_column)) {
            return false;
        }
    }
    return true;
}

static bool store_payoff(table_cursor *cursor, const table_cell *cell, unsigned reading,
                         game_builder *game, size_t index) {
    number written[2];
    number_status status = cell_scan(cell->text, cursor->separator, reading, written);
    for (size_t player = 0; status == NUMBER_OK && player < (reading & READ_PAIRS ? 2 : 1);
         player++) {
        status = numbers_set(cursor->in, &game->payoffs[player], index, &written[player]);
    }
    return status == NUMBER_OK || numbers_refuse(cursor->in, cell->text, status) ||
           reader_locate(cursor->in, cursor->start, cell->column + 1);
}

static bool read_row(table_cursor *cursor, const table_layout *layout, unsigned reading,
                     game_builder *game, size_t row) {
    bool read = true;
    for (table_cell cell; read && table_next_cell(cursor, &cell) && cell.column < layout->end;) {
        if (cell.column >= layout->left) {
            size_t index = row * game->columns + cell.column - layout->left;
            read = store_payoff(cursor, &cell, reading, game, index);
        } else if (cell.column + 1 == layout->left && game->labels[0].count > 0) {
            read = store_label(cursor, &cell, &game->labels[0], row);
        }
    }
    return read;
}

bool table_read(reader *in, game_builder *game) {
    table_layout layout;
    size_t rows = 0;
    unsigned reading = 0;
    if (!table_find_layout(in, &layout) || !table_survey(in, &layout, &rows, &reading) ||
        !builder_begin(in, game, rows, layout.end - layout.left, reading & READ_PAIRS ? 2 : 1) ||
        (layout.header && !read_header(in, &layout, game)) ||
        (layout.row_labels != ROW_LABELS_NONE && !labels_allocate(in, &game->labels[0], rows))) {
        return false;
    }
    table_cursor cursor = table_cursor_at(in, layout.body, layout.separator);
    for (size_t row = 0; row < rows; row++) {
        if (!table_next_row(&cursor) || !read_row(&cursor, &layout, reading, game, row)) {
            return false;
        }
    }
    return true;
}

bool table_read_tabbed(reader *in, game_builder *game) {
    const input_settings *settings = in->settings;
    input_settings tabbed = *settings;
    tabbed.separator = "tab";
    in->settings = &tabbed;
    bool read = table_read(in, game);
    in->settings = settings;
    return read;
}
