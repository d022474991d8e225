/* How statements start. Each function looks ahead from the cursor. */
#ifndef API_FORMATS_LITERAL_STATEMENT_H
#define API_FORMATS_LITERAL_STATEMENT_H

#include "api/formats/literal/tokens.h"

/* What comes before a matrix: `A =`, `A, B =`, `const A =`, `A <-`, or a heading `Player 1:`. */
typedef struct {
    text_span name, first_name; /* the latter only where there are two */
    bool is_heading;
} statement_head;

/* Moves past it, if there is one. */
bool statement_take_head(reader *in, statement_head *head);

/* Whether a line starts a new statement, rather than going on with a display. */
bool statement_starts(const reader *in);

/* How many brackets open before a number comes, with a call as two. 0 if none comes. */
size_t statement_opening_depth(reader *in);

/* Moves past Octave's `# name: A` and the lines after it that describe a saved variable. */
bool statement_take_saved_name(reader *in, text_span *name, bool *is_matrix);

/* Moves past the fence of a Markdown block, and past IPython's `Out[1]:`. */
void statement_skip_decoration(reader *in);

#endif
