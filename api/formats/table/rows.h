/* A table's text as rows and cells. */
#ifndef API_FORMATS_TABLE_ROWS_H
#define API_FORMATS_TABLE_ROWS_H

#include "api/formats/base/reader.h"

/* The commonest cells, which are known as they are cut and need no second look. */
typedef enum {
    FORM_OTHER,
    FORM_INTEGER, /* -12 */
    FORM_DECIMAL  /* 0.25 */
} plain_form;

typedef struct {
    text_span text; /* without padding or outer quotes; inner quotes are still doubled */
    size_t column;  /* from 0 */
    bool quoted;
    plain_form form;
} table_cell;

#define NO_CELL ((table_cell){.text = {"", 0}})

typedef struct {
    reader *in;
    char separator; /* a space stands for any run of blanks */
    unsigned stops;
    const char *start; /* of the row */
    size_t column;     /* of the next cell */
    bool after_gap;    /* a blank row or a comment came just before this row */
    char after_rule;   /* so did a rule: `=` for a double one, and `-` for any other */
    bool in_row;
    bool shows_comments, is_comment; /* whether comments count as rows, and this row is one */
} table_cursor;

table_cursor table_cursor_at(reader *in, const char *place, char separator);

/* A cursor within the row that starts at `place`. */
table_cursor table_cursor_in(reader *in, const char *place, char separator);

/* Moves to the next row that holds anything, passing over comments and rules. */
bool table_next_row(table_cursor *cursor);

bool table_next_cell(table_cursor *cursor, table_cell *cell);

/* Of the row whose start the cursor is at, and stays at. */
size_t table_count_cells(table_cursor cursor);

static inline const char *table_cell_end(const table_cell *cell) {
    return cell->text.bytes + cell->text.size + cell->quoted;
}

/* Extends `words`, which may be empty, to the end of a later cell of the same line. */
void table_cell_join(table_cell *words, const table_cell *next);

/* Leaves the row without reading its cells, and returns its line. */
text_span table_skip_line(table_cursor *cursor);

/* Between spaces: whether one space alone parts a word that ends at `place` from the next. */
bool table_word_follows(const reader *in, const char *place);

/* Describes an error at a cell, and returns false. */
bool table_fail(reader *in, const char *row, size_t column, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

#endif
