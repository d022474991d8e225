/* Whether the numbers in a first row or column look like labels, and unlike the payoffs by them. */
#ifndef API_FORMATS_TABLE_NUMERALS_H
#define API_FORMATS_TABLE_NUMERALS_H

#include "api/formats/table/sample.h"

typedef struct {
    size_t count;
    bool are_plausible; /* all differ, and none is negative unless they are in order */
    bool are_distinct, are_ordered, rise;
    bool count_from_0, count_up; /* by one, from 0 or from 1 */
    bool are_years;
    bool are_quoted;     /* and the payoffs are not */
    bool differ_in_kind; /* they are single numbers and the payoffs pairs, or the reverse */
    bool differ_in_unit;
    bool lack_points;     /* which every payoff has */
    bool lack_point_zero; /* and some payoff is written as 3.0 */
    double surprise;      /* in bits: how unlikely payoffs are to look so much like labels */
} numerals;

/* `across` for a first row. */
numerals numerals_of(const table_sample *sample, const label_line *line, bool across);

/* Whether a sample's payoffs form a pattern from the classroom, which shows that its first row and
 * column belong to it: symmetric but for signs, circulant, or counting on from row to row. */
bool numerals_form_pattern(const table_sample *sample, size_t width);

#endif
