/* The lines of the long layout, and how the head of a table shows that it has them. */
#ifndef API_FORMATS_TABLE_LONG_LINES_H
#define API_FORMATS_TABLE_LONG_LINES_H

#include "api/formats/table/frame.h"

/* Start each pass from zero. A blank first action repeats the one above, as pandas prints it. */
typedef struct {
    table_cell index, actions[2], payoffs[2];
    bool repeats;     /* the first action was blank */
    size_t second_at; /* between spaces: where the last second action after a first one started */
} long_line;

/* Reads the cursor's row under a frame whose `width` counts the payoffs. False, with no error, if
 * the row has other cells than it should. */
bool long_line_read(const table_frame *frame, table_cursor *cursor, long_line *line);

typedef struct {
    table_frame frame;
    size_t lines, actions[2];
    size_t words[2];                   /* actions that are no numbers */
    bool has_twice;                    /* some cell */
    bool has_blanks;                   /* for repeated actions */
    bool names_actions, names_payoffs; /* in the header; the latter by a word such as `value` */
    bool names_only_payoffs;           /* by a word that is no action's, and not from the start */
} long_head;

/* The frame that makes the most complete game of the head. False if none fits. */
bool long_head_find(const table_head *head, long_head *best);

#endif
