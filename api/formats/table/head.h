/* The first rows of a table as one separator cuts them: the evidence for its layout. */
#ifndef API_FORMATS_TABLE_HEAD_H
#define API_FORMATS_TABLE_HEAD_H

#include "api/formats/table/cells.h"
#include "api/formats/table/rows.h"

enum {
    HEAD_ROWS = 64
};

typedef struct {
    const char *start;
    bool after_gap;
    char after_rule;
    size_t cells;           /* with the empty ones */
    table_cell first, last; /* that are not empty */
    cell_kind first_kind;
    table_cell ellipsis; /* the first, if any */
    size_t end;          /* the column after the last */
    size_t payoffs, words, unclear;
    size_t run;          /* the column from which there are only payoffs */
    size_t blank_run;    /* the same, if the cell before `run` is a blank that may be overlooked */
    size_t phrases;      /* labels with a space in them */
    size_t pieces;       /* between spaces: the stretches that wide gaps set apart */
    bool has_open_comma; /* the last cell before `run` ends in one */
    bool is_uniform;     /* after the first cell come several, and all are the same */
} row_shape;

/* Reads the rest of the cursor's row. */
row_shape row_shape_read(table_cursor *cursor);

/* Whether the row ends in payoffs, and has nothing doubtful after its first cell. */
bool row_is_clean(const row_shape *row);

bool row_is_wordy(const row_shape *row);

/* Whether the row reads as a sentence, a caption or a command, whatever numbers it has. */
bool row_is_prose(const row_shape *row, char separator);

/* From the first cell to the last. */
text_span row_text(const row_shape *row);

typedef struct {
    reader *in;
    char separator;
    row_shape rows[HEAD_ROWS];
    size_t count;
    bool is_whole; /* no rows follow */
} table_head;

void head_read(table_head *head, reader *in, const char *start, char separator);

#endif
