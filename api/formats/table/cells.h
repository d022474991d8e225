/* What the text of a cell can mean. `3,5` is a pair or three and a half, and `1,000` is one or a
 * thousand: so each cell has a set of notations, and a table is read in one that all cells share.
 */
#ifndef API_FORMATS_TABLE_CELLS_H
#define API_FORMATS_TABLE_CELLS_H

#include "api/formats/base/reader.h"
#include "api/text/number.h"

enum {
    READ_POINT = 1, /* a number with a decimal point */
    READ_COMMA = 2,
    READ_POINT_PAIR = 4,
    READ_COMMA_PAIR = 8,
    READ_NUMBERS = READ_POINT | READ_COMMA,
    READ_PAIRS = READ_POINT_PAIR | READ_COMMA_PAIR,
    READ_ANY = READ_NUMBERS | READ_PAIRS,
    READ_SLASH = 16 /* beside any of these: 6/4 may be a pair */
};

/* What a cell has around its digits. */
enum {
    DRESS_BRACKETS = 1,
    DRESS_EMPHASIS = 2,
    DRESS_SCORE = 4,        /* a pair such as 6-4 */
    DRESS_GROUPED_PAIR = 8, /* a pair with thousands */
    DRESS_BARE = 16,        /* a number other than 0 that has no unit */
    DRESS_TWO_UNITS = 32,
    DRESS_SPACED_PAIR = 64 /* 3 -1, between tabs or bars */
};

typedef struct {
    unsigned marks;
    uint32_t unit; /* a percent or currency sign, or 0 */
} cell_dress;

typedef struct {
    number written[2];
    cell_dress dress;
} cell_value;

typedef enum {
    CELL_EMPTY,
    CELL_PAYOFF,
    CELL_WORD,
    CELL_UNCLEAR /* neither a payoff nor surely a label: NaN, 3x or ? */
} cell_kind;

/* Scans a cell in one notation, into one number or two. */
number_status cell_scan(text_span text, char separator, unsigned notation, cell_value *value);

/* The notations of the commonest cells, such as -12 and 0.25, or 0 for any other. */
unsigned cell_plain_notations(text_span text);

/* Those of `candidates` in which the cell has the form of a payoff, and its dress in them. */
unsigned cell_notations(text_span text, char separator, unsigned candidates, cell_dress *dress);

cell_kind cell_kind_of(text_span text, char separator);

/* The cell's number, or the first of its pair, in its likeliest notation. NaN if it has none. */
double cell_number(text_span text, char separator);

/* Without Markdown's or HTML's marks for bold, italics or code around it. */
text_span cell_without_emphasis(text_span text);

/* The size of the percent or currency sign that starts a text, or 0. */
size_t cell_unit_size(text_span text);

#endif
