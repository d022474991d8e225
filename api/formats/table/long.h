/* The long layout: a line for each cell, with the row's action, the column's, and its payoffs. */
#ifndef API_FORMATS_TABLE_LONG_H
#define API_FORMATS_TABLE_LONG_H

#include "api/formats/base/builder.h"
#include "api/formats/table/head.h"

typedef enum {
    LONG_READ,
    LONG_REFUSED,
    LONG_ABSENT /* the table is a matrix; where it could be long too, that has been proposed */
} long_outcome;

/* The table starts at `start`. With `is_known`, the outcome is never LONG_ABSENT. */
long_outcome long_read(const table_head *head, const char *start, bool is_known,
                       game_builder *game);

#endif
