/* What it costs to take a first row or column for labels. Words cost nothing. Numbers are payoffs,
 * unless an empty corner, a rule, quotes or a convention of pandas or R says otherwise. */
#ifndef API_FORMATS_TABLE_LABELS_H
#define API_FORMATS_TABLE_LABELS_H

#include "api/formats/table/candidate.h"
#include "api/formats/table/numerals.h"

enum {
    SUSPECT_RUN = 3,       /* 0, 1, 2 is pandas' numbering, but a game may well start with 0, 1 */
    SUSPECT_HEADED_RUN = 4 /* under a label, which an index seldom has, one more is needed */
};

/* Numbers are worth a note once payoffs would look so by chance one time in sixteen. */
static const double BITS_FOR_DOUBT = 4;
/* Few games have a single row or column, and many tables have a word in the corner. */
static const double BITS_SINGLE_LINE = -2.5, BITS_NAMED_CORNER = 1;
/* A number that keeps close to its word, and far from the payoffs. */
static const double BITS_SET_APART = 4;

typedef struct {
    candidate *reading;
    const table_head *head;
    const table_sample *sample;
    bool spaced, is_asked; /* by the option `labels` */
    bool top_is_numeric, side_is_numeric;
    numerals top, side;
} scales;

/* In these, `across` is true for the first row, and false for the first column. */

/* Whether its numbers continue a pattern of the payoffs. */
bool labels_continue_pattern(const scales *on, bool across);

/* Whether numbers are written so differently that they cannot be payoffs. */
bool labels_stand_out(const numerals *line);

/* `by_convention` is what the habits of pandas and R make of the numbers. */
int weigh_numerals(const scales *on, bool across, int by_convention);

int weigh_column_labels(const scales *on);

/* Also completes the frame with what they are like. */
int weigh_row_labels(const scales *on);

#endif
