/* Reads a table that has a row for each of player 1's actions. */
#ifndef API_FORMATS_TABLE_MATRIX_H
#define API_FORMATS_TABLE_MATRIX_H

#include "api/formats/table/choice.h"

typedef struct {
    table_frame frame;
    const char *rest; /* where another table may start, or NULL */
    problem fault;    /* why the rows from there on cannot belong to this one, if they cannot */
} table_block;

/* The table starts at `start`, and `separators` holds its head. */
bool matrix_read(const separator_survey *separators, const char *start, table_block *block,
                 game_builder *game);

/* For a game that was joined from blocks, which were read with their totals. */
void matrix_trim_totals(reader *in, const char *place, game_builder *game);

/* Passes over a first row or column, such as `Overall`, whose label and numbers show a summary. */
void matrix_trim_leading_totals(reader *in, game_builder *game);

#endif
