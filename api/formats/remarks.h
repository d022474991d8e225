/* What reading a body had to say: its notes, and the other games that the body could mean. */
#ifndef API_FORMATS_REMARKS_H
#define API_FORMATS_REMARKS_H

#include <stdbool.h>
#include <stddef.h>

enum {
    MOST_NOTES = 20,
    MOST_READINGS = 8,
    MOST_READING_OPTIONS = 6,
    CORNER_SIDE = 4 /* the rows and columns that a reading shows */
};

typedef struct {
    const char *code;
    char detail[320];
    size_t line; /* counted from 1, or 0 */
} input_note;

typedef struct {
    const char *name, *value;
} reading_option;

typedef struct {
    reading_option options[MOST_READING_OPTIONS]; /* up to a NULL name */
    size_t rows, columns;
    bool has_b;
    double corner[2][CORNER_SIDE][CORNER_SIDE];
} input_reading;

typedef struct {
    input_note *notes;
    size_t note_count, notes_left_out;
    input_reading *readings;
    size_t reading_count;
} input_remarks;

#endif
