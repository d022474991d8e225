/* The lines of a table that are not a part of the game: titles, comments and remarks below it. */
#ifndef API_FORMATS_TABLE_ASIDES_H
#define API_FORMATS_TABLE_ASIDES_H

#include "api/formats/table/frame.h"

/* Whether only remarks remain from the row that `from` has moved to. They are set off by an empty
 * line or a rule, or start like `Source:`, and none looks like a faulty row. `is_spaced_out` where
 * empty lines part the rows of payoffs too. */
bool asides_are_all_that_remain(const table_frame *frame, const table_cursor *from,
                                bool is_spaced_out);

/* Tells of each aside from `start` to `end`. `footer` may be NULL. False if one says that the
 * print-out is abridged. */
bool asides_tell(reader *in, const table_frame *frame, const char *start, const char *footer,
                 const char *end);

#endif
