/* The arguments that give a matrix its size and its labels. */
#ifndef API_FORMATS_LITERAL_KEYWORDS_H
#define API_FORMATS_LITERAL_KEYWORDS_H

#include "api/formats/literal/tokens.h"

/* Start from zero. A length of 0 was not given. */
typedef struct {
    size_t lengths[2];
    bool by_rows;
    bool is_whole; /* its type would drop fractions */
} literal_dimensions;

/* Moves past `name =`, or a dictionary's `"name":`, or returns an empty text. */
text_span keyword_take(literal_parser *parser);

/* Reads the value of an argument such as nrow or dimnames. */
bool keyword_read(literal_parser *parser, text_span name, literal_dimensions *dimensions);

/* Adds the next label of the rows (0) or the columns (1). */
bool keyword_add_label(literal_parser *parser, size_t axis, text_span label);

/* Moves past the comma between two arguments, or else past `close`, which sets `ended`. */
bool keyword_pass_comma(literal_parser *parser, char close, bool *ended);

#endif
