/* The first pass over a table: accounts for every cell under one frame, before any is stored. */
#ifndef API_FORMATS_TABLE_SURVEY_H
#define API_FORMATS_TABLE_SURVEY_H

#include "api/formats/table/frame.h"
#include "api/formats/table/notation.h"

enum {
    MOST_TOTALS = 3 /* rows, or columns */
};

/* The totals to leave out. */
typedef struct {
    size_t columns;
    bool named_rows, last_row;
} totals_plan;

typedef struct {
    size_t rows, columns; /* of the game */
    table_notation notation;
    witness diagonal; /* its first cell, if it is blank */
    witness caption;  /* the first text beside the labels */
    size_t total_rows;
    bool is_complete;                 /* no cell is unaccounted for */
    witness last_labels[MOST_TOTALS]; /* from the last row up, with those of the totals */
    const char *footer;
    /* Where another table may start. The error then says why this one does not go on, if it cannot.
     */
    const char *rest;
} table_survey;

bool survey_table(reader *in, const table_frame *frame, totals_plan plan, table_survey *seen);

#endif
