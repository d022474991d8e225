/* The one way in which all payoffs of a table are written: their decimal mark, their unit, and
 * whether they are pairs. Each cell is evidence for all the others. */
#ifndef API_FORMATS_TABLE_NOTATION_H
#define API_FORMATS_TABLE_NOTATION_H

#include "api/formats/base/builder.h"
#include "api/formats/table/cells.h"
#include "api/formats/table/rows.h"

/* A cell to show in a message. It is absent while `row` is NULL. */
typedef struct {
    const char *row;
    table_cell cell;
} witness;

typedef struct {
    reader *in;
    char separator;
    unsigned allowed, notations; /* by the options; and by every cell so far */
    uint32_t unit;
    witness narrowed; /* the last cell that ruled a notation out */
    witness marked;   /* the first with a point or a comma, on which notations differ */
    witness bare, with_unit, bracketed, emphasised, score, grouped_pair; /* the first of each */
    bool has_plain, has_round_group; /* a cell such as 250, and one such as 1.500 */
    bool has_open, has_open_comma;   /* a cell without brackets; and with a comma too */
    bool brackets_hold_pair;
} table_notation;

/* `most` limits it beyond what the options do. */
table_notation notation_begin(reader *in, char separator, unsigned most);

/* `is_first` if no payoff stands before the cell in its row. */
bool notation_add(table_notation *seen, const char *row, const table_cell *cell, bool is_first);

/* Describes why a cell is no payoff, and returns false. */
bool notation_refuse(const table_notation *seen, const char *row, const table_cell *cell);

/* Settles on one notation, and tells of the conventions that it used. `is_thin` for a table of one
 * row or one column. */
bool notation_choose(table_notation *seen, bool is_thin);

/* Stores a cell in `payoffs`, and the second half of a pair in the array after it. */
bool notation_store(const table_notation *chosen, const char *row, const table_cell *cell,
                    number_array *payoffs, size_t index, cell_value *value);

#endif
