/* Rows that are a label and one list, as in `up: [3, -1]`. A list of two could also be a pair. */
#ifndef API_FORMATS_TABLE_LISTS_H
#define API_FORMATS_TABLE_LISTS_H

#include "api/formats/table/head.h"

/* Whether the lists are to be read as rows. The other reading is proposed. */
bool lists_are_rows(const table_head *head);

/* Opens the reader on a copy with tabs between the entries, line for line. */
bool lists_unpack(reader *in);

#endif
