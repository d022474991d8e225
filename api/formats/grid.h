/* Cells from a sheet, a LaTeX table or a data frame. They are written out with tabs between them,
 * so that one reader finds the labels and the payoffs of every kind of table. */
#ifndef API_FORMATS_GRID_H
#define API_FORMATS_GRID_H

#include "api/formats/base/builder.h"

enum {
    GRID_RULED_ROWS = 8 /* below these, a rule says nothing of a header */
};

typedef struct {
    reader *in;
    buffer text;
    size_t row, column;           /* of the cell being written, from 0 */
    unsigned rules;               /* a bit for each of the first rows that is only a rule */
    const char *labels, *decimal; /* what the source shows, for options that are not given */
} cell_grid;

cell_grid grid_begin(reader *in);

/* Moves on to a later cell. Those between are empty. */
bool grid_move(cell_grid *grid, size_t row, size_t column);

bool grid_put_text(cell_grid *grid, text_span text);

/* Fills a row, one of the first GRID_RULED_ROWS, with a rule that is drawn with `stroke`. */
bool grid_put_rule(cell_grid *grid, size_t row, char stroke);

/* For the print of a double, such as 0.55000000000000004, which stands for its shortest decimal. */
bool grid_put_number(cell_grid *grid, text_span text);

/* Reads the cells as a table. An error's line and column are the cell's, and its detail has no
 * place. */
bool grid_read(cell_grid *grid, game_builder *game);

/* The same where the rows are not the lines of the body. Notes and errors point at `place`, and
 * `what` names the table. */
bool grid_read_at(cell_grid *grid, const char *place, const char *what, game_builder *game);

void grid_clear(cell_grid *grid);

#endif
