/* What a frame makes of the head of a table: the rows that fit it, and their labels and payoffs. */
#ifndef API_FORMATS_TABLE_SAMPLE_H
#define API_FORMATS_TABLE_SAMPLE_H

#include "api/formats/table/frame.h"

enum {
    SAMPLE_SIDE = 8, /* rows and columns of payoffs that are kept */
    SAMPLE_ROWS = 24
};

/* The labels of the first rows, or of the first columns. Totals are left out. */
typedef struct {
    size_t count;
    table_cell cells[SAMPLE_ROWS];
    size_t words, numbers, unclear, missing; /* the missing ones are among the unclear */
} label_line;

void label_line_add(label_line *line, const table_cell *cell, char separator);

bool label_line_repeats(const label_line *line);

typedef struct {
    const row_shape *shape;
    row_margin margin;
    text_span payoffs[SAMPLE_SIDE];
    extent label, places[SAMPLE_SIDE]; /* between spaces */
} sample_row;

typedef struct {
    char separator;
    size_t faults, footers; /* rows that do not fit, and of those the ones that read as remarks */
    bool lacks_labels;      /* a faulty row starts with a word, for which the frame has no place */
    size_t count, columns;
    sample_row rows[SAMPLE_ROWS];
    bool has_blank_diagonal, has_totals_below;
    label_line top, side;
    table_cell corner;
} table_sample;

/* Takes the rows from `body` on. */
void sample_body(table_sample *sample, const table_head *head, const table_frame *frame,
                 size_t body);

void sample_header(table_sample *sample, reader *in, const table_frame *frame);

/* Whether the rows have the same labels as the columns, as in a chart. */
bool sample_labels_agree(const table_sample *sample);

#endif
