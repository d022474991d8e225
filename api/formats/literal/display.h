/* A matrix as MATLAB, Octave and Julia display it: rows without brackets, perhaps under its size
 * or a common factor, and perhaps in blocks of columns. */
#ifndef API_FORMATS_LITERAL_DISPLAY_H
#define API_FORMATS_LITERAL_DISPLAY_H

#include "api/formats/literal/value.h"

/* Whether the cursor is at a line that only a display has. */
bool display_has_header(const reader *in);

/* While storing, `shape` must be as it was measured. */
bool display_read(literal_parser *parser, literal_shape *shape);

#endif
