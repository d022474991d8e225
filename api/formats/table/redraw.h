/* Print-outs that are drawn with other marks than a table's, redrawn so that each line stays where
 * it is. */
#ifndef API_FORMATS_TABLE_REDRAW_H
#define API_FORMATS_TABLE_REDRAW_H

#include "api/formats/table/head.h"

/* Opens the reader on a copy with bars and dashes, if the text has box-drawing characters. */
bool redraw_boxes(reader *in);

/* Whether the text has GAMUT's lines, such as `[1 2] : [3 0]`. */
bool redraw_is_gamut(reader *in);

/* Opens the reader on a copy without their brackets and colons. */
bool redraw_gamut(reader *in);

/* Whether no-break spaces and the like part the cells, as in text from a web page. Where they could
 * as well group thousands, that reading is only proposed. */
bool redraw_needs_spaces(const table_head *head);

/* Opens the reader on a copy with plain spaces. */
bool redraw_spaces(reader *in);

/* Writes what stands for a line, in no more bytes than it has. Returns the end, or NULL to keep it.
 */
typedef char *line_pen(text_span line, char *out);

/* Opens the reader on a copy in which `draw` has rewritten the lines. */
bool redraw_lines(reader *in, line_pen *draw);

#endif
