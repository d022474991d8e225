/* A number, a list in brackets, or a call that only wraps or arranges lists. */
#ifndef API_FORMATS_LITERAL_VALUE_H
#define API_FORMATS_LITERAL_VALUE_H

#include "api/formats/base/players.h"
#include "api/formats/literal/tokens.h"

enum {
    LITERAL_MOST_AXES = 3
};

typedef enum {
    WRITTEN_BARE,
    WRITTEN_SQUARE, /* or curly */
    WRITTEN_ROUND,
    WRITTEN_COMBINED, /* R's c(...) */
    WRITTEN_CALL
} literal_notation;

typedef struct {
    size_t rank, lengths[LITERAL_MOST_AXES];
    literal_notation notation;
    player_axes axes; /* what its brackets show */
    bool by_columns;  /* its numbers come column after column */
    bool has_commas;
    bool is_row; /* one run of numbers or of tuples */
} literal_shape;

bool literal_read_value(literal_parser *parser, literal_shape *shape);

/* Reads the items after an opening bracket or quote, up to and with `close`. */
bool literal_read_list(literal_parser *parser, char close, literal_shape *shape);

/* Adds a first axis of this length. */
bool literal_stack(reader *in, const char *place, size_t length, literal_shape *shape);

/* Refuses an item at `place` that has another shape than the first. */
bool literal_check_alike(reader *in, const char *place, const literal_shape *first,
                         const literal_shape *item);

/* Moves past the name and the bracket of a call that gives a vector or a matrix, such as
 * np.array( or Julia's Float64[. */
bool literal_accept_constructor(reader *in);

/* Reads a value that starts with a name. */
bool literal_read_call(literal_parser *parser, literal_shape *shape);

#endif
