#include "api/formats/literal/tabular.h"

#include "api/formats/base/readings.h"
#include "api/formats/base/words.h"
#include "api/formats/grid.h"
#include "api/formats/literal/tex.h"
#include "api/formats/literal/tokens.h"

#include <ctype.h>

enum {
    MOST_SPANNED = 1 << 16 /* columns */
};

typedef struct {
    reader *in;
    cell_grid *grid; /* NULL while only the table's end is sought */
    buffer cell;
    size_t row, column, span;
    size_t depth; /* of braces, within which nothing ends a cell */
    bool is_matrix, has_begun, has_corner;
    bool has_decimal_comma; /* written {,} */
    bool has_sure_pair;     /* such as 3,0 or 3, 1 or (3,1) */
} table_reading;

static bool has_symbol(text_span text) {
    for (size_t i = 0; i < text.size; i++) {
        if (isalpha((unsigned char)text.bytes[i]) && (i == 0 || !is_digit(text.bytes[i - 1]))) {
            return true;
        }
    }
    return false;
}

/* A matrix has labels only around an empty corner. Elsewhere a letter is a variable. */
static bool end_cell(table_reading *table, bool ends_row) {
    text_span text = tex_text(&table->cell);
    if (table->cell.failed) {
        return reader_out_of_memory(table->in);
    }
    table->has_corner |= text.size > 0 && !table->has_begun;
    table->has_begun = true;
    table->has_sure_pair |= span_ends_with(text, ",0") || span_starts_with(text, "(") ||
                            memmem(text.bytes, text.size, ", ", 2);
    if (table->is_matrix && table->has_corner && has_symbol(text)) {
        numbers_refuse(table->in, text, NUMBER_MALFORMED);
        return reader_locate(table->in, table->in->at - 1, 0);
    }
    bool put =
        !table->grid || text.size == 0 ||
        (grid_move(table->grid, table->row, table->column) && grid_put_text(table->grid, text));
    table->row += ends_row;
    table->column = ends_row ? 0 : table->column + table->span;
    table->span = 1;
    table->cell.size = 0;
    return put;
}

static bool accept_row_end(reader *in) {
    if (!tex_accept(in, "\\") && !tex_accept(in, "cr") && !tex_accept(in, "tabularnewline")) {
        return false;
    }
    reader_accept(in, '*');
    /* A length such as [2pt], and not a pair that starts the next row. */
    reader ahead = reader_ahead(in);
    tex_skip_arguments(&ahead, "[");
    in->at = ahead.at > in->at && isalpha((unsigned char)ahead.at[-2]) ? ahead.at : in->at;
    return true;
}

static bool put_token(table_reading *table) {
    const char *place = table->in->at;
    return tex_put_token(table->in, &table->cell) || token_refuse_abridged(table->in, place);
}

/* The table's reader takes a rule under only the first row for a sign of labels. */
static bool read_rule(table_reading *table) {
    reader *in = table->in;
    if (!tex_accept(in, "hline") && !tex_accept(in, "midrule")) {
        return put_token(table);
    }
    bool is_drawn = table->grid && table->column == 0 && tex_text(&table->cell).size == 0 &&
                    table->row < GRID_RULED_ROWS;
    return !is_drawn || grid_put_rule(table->grid, table->row++, '-');
}

static bool read_command(table_reading *table) {
    reader *in = table->in;
    const char *place = in->at;
    if (table->depth == 0 && accept_row_end(in)) {
        return end_cell(table, true);
    }
    if (tex_accept(in, ">")) {
        return end_cell(table, false); /* as in sgamevar */
    }
    if (tex_accept(in, "multicolumn")) {
        bool is_count = word_to_count(tex_take_argument(in), &table->span);
        tex_skip_arguments(in, "{");
        return (is_count && table->span - 1 < MOST_SPANNED) ||
               reader_fail(in, place, PROBLEM_MALFORMED_BODY, "This needs a number of columns.");
    }
    if (reader_accept_text(in, "\\begin{block}")) {
        tex_skip_arguments(in, "{");
        return true;
    }
    if (tex_accept(in, "begin")) {
        return reader_fail(in, place, PROBLEM_INVALID_GAME,
                           "An environment within a table is not read. Send the payoffs in one.");
    }
    return reader_accept_text(in, "\\end{block}") || read_rule(table);
}

static bool read_token(table_reading *table) {
    reader *in = table->in;
    char next = *in->at;
    if (next == '\\') {
        return read_command(table);
    }
    if (next == '&') {
        in->at++;
        return end_cell(table, false);
    }
    table->has_decimal_comma |= next == '{' && span_starts_with(reader_rest(in), "{,}");
    table->depth += (size_t)(next == '{') - (next == '}' && table->depth > 0);
    return put_token(table);
}

static bool accept_end(reader *in) {
    if (*in->at != '\\' || span_starts_with(reader_rest(in), "\\end{block}") ||
        !tex_accept(in, "end")) {
        return false;
    }
    tex_take_argument(in);
    return true;
}

static bool read_cells(table_reading *table, const latex_table *source) {
    reader *in = table->in;
    table->cell.limits = in->settings->limits;
    table->span = 1;
    table->is_matrix = strstr(source->kind->name, "matrix") != NULL;
    bool read = true;
    bool ended = false;
    in->at = source->start;
    while (read && !ended && reader_spend(in, 1) && in->at < in->end) {
        ended = accept_end(in);
        read = ended || read_token(table);
    }
    read = read && end_cell(table, true);
    buffer_clear(&table->cell);
    return read &&
           ((table->depth == 0 && (ended || !*source->kind->name)) ||
            reader_fail(in, in->at, PROBLEM_MALFORMED_BODY,
                        "The LaTeX is cut short: a brace or the \\end of the table is missing."));
}

bool tabular_skip(reader *in, const latex_table *source) {
    return read_cells(&(table_reading){.in = in}, source);
}

/* As {lrr} and {c|cc} do. */
static bool sets_first_column_apart(const reader *in, const latex_table *source) {
    const char *end = source->start;
    const char *open =
        *source->kind->arguments ? memrchr(in->start, '{', (size_t)(end - in->start)) : NULL;
    if (!open) {
        return false;
    }
    reader columns = reader_ahead(in);
    reader_open(&columns, span_between(open + 1, end));
    size_t bars[3] = {0};
    char letters[3] = "";
    for (size_t i = 0; i < 3; i++, columns.at += columns.at < end) {
        text_span gap = reader_skip(&columns, CHAR_BAR | CHAR_SPACE);
        for (size_t k = 0; k < gap.size; k++) {
            bars[i] += gap.bytes[k] == '|';
        }
        letters[i] = reader_peek(&columns);
    }
    return isalpha((unsigned char)letters[1]) && (letters[0] != letters[1] || bars[1] > bars[2]);
}

static void propose_others(const table_reading *table, const latex_table *source,
                           const game_builder *game) {
    reader *in = table->in;
    if (game->labels[0].count == 0 && sets_first_column_apart(in, source)) {
        reader_propose(in, reading_with(SET_LABELS, game->labels[1].count > 0 ? "both" : "rows"),
                       source->start, "The first column is set apart, as labels are.");
    }
    if (game->payoffs[1].values && !table->has_sure_pair) {
        reader_propose(in, reading_with(SET_DECIMAL, "comma"), source->start,
                       "A cell such as 3,5 was read as a pair, but could have a decimal comma.");
    }
}

/* A bare comma parts a pair, since one within a number is written {,}. */
bool tabular_read(reader *in, const latex_table *source, game_builder *game) {
    cell_grid grid = grid_begin(in);
    table_reading table = {.in = in, .grid = &grid};
    bool read = read_cells(&table, source);
    grid.decimal = table.has_decimal_comma ? NULL : "point";
    grid.labels = table.is_matrix && table.has_corner ? "none" : NULL;
    read = read && grid_read_at(&grid, source->start, "the LaTeX table", game);
    grid_clear(&grid);
    if (read) {
        propose_others(&table, source, game);
    }
    return read;
}
