/* Print-outs whose frames are drawn with other marks than a table's, redrawn character for
 * character, so that lines and columns stay where they are. */
#ifndef API_FORMATS_TABLE_REDRAW_H
#define API_FORMATS_TABLE_REDRAW_H

#include "api/formats/base/reader.h"

/* Opens the reader on a copy with bars and dashes, if the text has box-drawing characters. */
bool redraw_boxes(reader *in);

/* Whether the text has GAMUT's lines, such as `[1 2] : [3 0]`. */
bool redraw_is_gamut(reader *in);

/* Opens the reader on a copy without their brackets and colons. */
bool redraw_gamut(reader *in);

#endif
