/* One way to lay a table out: what cuts its cells, and which rows and columns hold labels and which
 * payoffs. The functions here walk a text by it. */
#ifndef API_FORMATS_TABLE_FRAME_H
#define API_FORMATS_TABLE_FRAME_H

#include "api/formats/base/builder.h"
#include "api/formats/table/head.h"

/* How a header's cells make labels. Only words between spaces are ever joined. */
typedef enum {
    SPLIT_CELLS,
    SPLIT_EDGES, /* each label ends where its column of payoffs does */
    SPLIT_GAPS,  /* at two spaces or more */
    SPLIT_TWOS   /* two words each */
} header_split;

/* Where the words of a long line part into two actions, if no gap shows it. */
typedef enum {
    SPLIT_HALF_WAY,
    SPLIT_BEFORE_LAST,
    SPLIT_AFTER_FIRST,
    SPLIT_COUNT
} action_split;

typedef struct {
    char separator;
    const char *header; /* the row of column labels, or NULL */
    header_split split;
    size_t header_skip; /* cells before the first label */
    const char *body;   /* the first row of payoffs */
    size_t width;       /* columns of payoffs */
    size_t left;        /* cells before them; between spaces, in the first row only */
    bool is_labelled;
    bool labels_are_words;      /* so that a number among them is a fault */
    bool labels_end_in_numbers; /* between spaces, as `Bid 10` does */
    bool has_index;             /* rows are numbered before their labels */
    bool skips_diagonal;        /* between spaces, a blank leaves no cell behind */
    size_t edge;                /* where the first payoff ends, if that is the same in each row */
    action_split parting;
} table_frame;

/* Its value of the option `labels`. */
const char *frame_labels(const table_frame *frame);

/* Counts the columns of a line as a terminal shows it. Start with `at` at the start of the line. */
typedef struct {
    const char *at;
    size_t column;
} ruler;

typedef struct {
    size_t start, end;
} extent;

/* Texts must come from left to right. */
extent ruler_measure(ruler *line, text_span text);

/* As table_next_row, but passes over a line that only names the player, and sets `caption`. */
bool frame_next_row(const table_frame *frame, table_cursor *cursor, const char **caption);

/* What stands before a row's payoffs. Cells that are absent are empty. */
typedef struct {
    table_cell label;
    table_cell caption;  /* the last cell before the label that is not empty */
    table_cell stray;    /* the first before the label that is neither a word nor an index */
    text_span last_word; /* of the label, if that has several */
    size_t left;         /* the cells taken */
} row_margin;

/* Moves from the start of a row to its payoffs. `cells` is their count in the row, or 0 if that is
 * not yet known. */
row_margin frame_read_margin(const table_frame *frame, table_cursor *cursor, size_t cells);

/* The column of the game that a cell after the margin lies in. */
static inline size_t frame_column(const table_frame *frame, size_t row, size_t left,
                                  const table_cell *cell) {
    size_t column = cell->column - left;
    return column + (frame->skips_diagonal && column >= row);
}

/* Walks a header, and beside it the first row of payoffs. */
typedef struct {
    const table_frame *frame;
    table_cursor labels, payoffs;
    const char *label_at, *payoff_at;
    ruler label_line, payoff_line;
    table_cell corner;
    extent label, payoff; /* the last of each, between spaces */
} header_cursor;

header_cursor header_open(reader *in, const table_frame *frame);

bool header_next(header_cursor *cursor, table_cell *label);

/* Stores a label without its emphasis. */
bool frame_store_label(reader *in, const char *row, const table_cell *cell, label_list *labels,
                       size_t index);

#endif
