#include "api/formats/grid.h"

#include "api/formats/archive/gzip.h"
#include "api/formats/table/table.h"
#include "api/text/shortest.h"

#include <float.h>
#include <stdio.h>

cell_grid grid_begin(reader *in) {
    return (cell_grid){.in = in, .text.limits = in->settings->limits};
}

void grid_clear(cell_grid *grid) {
    buffer_clear(&grid->text);
}

/* A few bytes can name a distant cell, or repeat a long text, so this growth has a limit too. */
static char *extend(cell_grid *grid, size_t size) {
    if (!inflated_admit(grid->in, grid->text.size + size) || !reader_spend(grid->in, size)) {
        return NULL;
    }
    char *space = buffer_extend(&grid->text, size);
    if (!space) {
        reader_out_of_memory(grid->in);
    }
    return space;
}

bool grid_move(cell_grid *grid, size_t row, size_t column) {
    size_t lines = row - grid->row;
    size_t tabs = lines > 0 ? column : column - grid->column;
    char *space = extend(grid, lines + tabs);
    if (space) {
        memset(space, '\n', lines);
        memset(space + lines, '\t', tabs);
    }
    grid->row = row;
    grid->column = column;
    return space != NULL;
}

bool grid_put_text(cell_grid *grid, text_span text) {
    text = span_trim(text);
    size_t quotes = 0;
    for (size_t i = 0; i < text.size; i++) {
        quotes += text.bytes[i] == '"';
    }
    /* Bare, these could start a comment, or a bracket that reaches into the next cell. */
    bool quoted = quotes > 0 || (text.size > 0 && strchr("#`([", *text.bytes));
    char *out = extend(grid, text.size + (quoted ? quotes + 2 : 0));
    if (!out) {
        return false;
    }
    if (quoted) {
        *out++ = '"';
        out[text.size + quotes] = '"';
    }
    for (size_t i = 0; i < text.size; i++) {
        *out++ = (char)(char_is(text.bytes[i], CHAR_WHITE) ? ' ' : text.bytes[i]);
        if (text.bytes[i] == '"') {
            *out++ = '"';
        }
    }
    return true;
}

bool grid_put_rule(cell_grid *grid, size_t row, char stroke) {
    grid->rules |= 1U << row;
    return grid_move(grid, row, 0) &&
           grid_put_text(grid, span_of((char[]){stroke, stroke, stroke, '\0'}));
}

bool grid_put_number(cell_grid *grid, text_span text) {
    shortest_text shortest;
    double value = 0;
    /* Only exact arithmetic can tell the two prints apart. */
    if (grid->in->settings->exact && text.size > DBL_DIG && memchr(text.bytes, '.', text.size) &&
        number_parse(text.bytes, text.size, &value) == NUMBER_OK) {
        shortest = shortest_decimal(value, sizeof value);
        text = span_of(shortest.text);
    }
    char *out = extend(grid, text.size);
    char *point = out ? memchr(memcpy(out, text.bytes, text.size), '.', text.size) : NULL;
    if (point) {
        grid->decimal = "point";
        *point = option_is(grid->in->settings->decimal, "comma") ? ',' : '.';
    }
    return out != NULL;
}

bool grid_read(cell_grid *grid, game_builder *game) {
    reader *in = grid->in;
    if (!grid_move(grid, grid->row + 1, 0)) {
        return false;
    }
    input_settings settings = *in->settings;
    settings.labels = settings.labels ? settings.labels : grid->labels;
    settings.decimal = settings.decimal ? settings.decimal : grid->decimal;
    reader table = *in;
    table.settings = &settings;
    reader_open(&table, (text_span){grid->text.bytes, grid->text.size});
    bool read = table_read_tabbed(&table, game);
    in->halt = table.halt;
    in->heeded |= INPUT_TABLE | INPUT_CELLS;
    char *detail = in->error->detail;
    const char *colon =
        !read && span_starts_with(span_of(detail), "Line ") ? strstr(detail, ": ") : NULL;
    if (colon) {
        memmove(detail, colon + 2, strlen(colon + 2) + 1);
    }
    return reader_check(in) && read;
}

static void move_remarks(reader *in, const input_remarks *before, const char *place) {
    input_remarks *remarks = in->remarks;
    size_t line = reader_line_of(in, place);
    for (size_t i = before->note_count; i < remarks->note_count; i++) {
        remarks->notes[i].line = line;
    }
    for (size_t i = before->proposal_count; i < remarks->proposal_count; i++) {
        remarks->proposals[i].line = line;
    }
}

bool grid_read_at(cell_grid *grid, const char *place, const char *what, game_builder *game) {
    reader *in = grid->in;
    const input_remarks before = *in->remarks;
    bool read = grid_read(grid, game);
    move_remarks(in, &before, place);
    if (read || in->halt != SADDLE_OK || in->error->line == 0) {
        return read;
    }
    size_t row = in->error->line;
    for (size_t i = 0; i < GRID_RULED_ROWS && i < in->error->line; i++) {
        row -= grid->rules >> i & 1;
    }
    char cell[128];
    snprintf(cell, sizeof cell, "In %s, row %zu, cell %zu: ", what, row, in->error->column);
    reader_explain(in, cell, "");
    return reader_locate(in, place, 0);
}
