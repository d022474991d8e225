/* What reading a body had to say: its notes, and the other games that the body could mean. */
#ifndef API_FORMATS_REMARKS_H
#define API_FORMATS_REMARKS_H

#include <stdbool.h>
#include <stddef.h>

enum {
    MOST_NOTES = 20,
    MOST_READINGS = 8,
    MOST_PROPOSALS = 16,
    CORNER_SIDE = 4 /* the rows and columns that a reading shows */
};

typedef struct {
    const char *code;
    char detail[320];
    size_t line; /* counted from 1, or 0 */
} input_note;

/* The options that choose between readings. */
typedef enum {
    SET_FORMAT,
    SET_SHEET,
    SET_ORIENT,
    SET_LAYOUT,
    SET_SEPARATOR,
    SET_LABELS,
    SET_PAYOFF_COLUMNS,
    SET_COMMENTS,
    SET_TOTALS,
    SET_CELLS,
    SET_DECIMAL,
    SET_DIAGONAL,
    SET_COUNT
} reading_option;

const char *reading_option_name(reading_option option);

typedef struct {
    const char *of[SET_COUNT]; /* NULL where one is not set */
} reading_options;

/* A reading that has yet to be tried. */
typedef struct {
    reading_options options;
    char doubt[200];
    size_t line;
} input_proposal;

typedef struct {
    reading_options options;
    size_t rows, columns;
    bool has_b;
    double corner[2][CORNER_SIDE][CORNER_SIDE];
} input_reading;

typedef struct {
    input_note *notes;
    size_t note_count, notes_left_out;
    input_proposal *proposals;
    size_t proposal_count;
    input_reading *readings;
    size_t reading_count;
} input_remarks;

#endif
