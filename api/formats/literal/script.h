/* A program, or the transcript of a console, as the matrices that it writes out. A statement that
 * could make or change one in any other way is refused, and the rest are passed over. */
#ifndef API_FORMATS_LITERAL_SCRIPT_H
#define API_FORMATS_LITERAL_SCRIPT_H

#include "api/formats/literal/variable.h"

enum {
    MOST_VARIABLES = 32
};

typedef struct {
    literal_parser parser;
    literal_variable variables[MOST_VARIABLES];
    size_t count;
    text_span shown; /* the name that a console was last asked for */
} literal_script;

/* Start from zero, with the parser's reader set. */
bool script_scan(literal_script *script);

#endif
