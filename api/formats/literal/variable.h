/* A matrix that has been measured, and its payoffs. */
#ifndef API_FORMATS_LITERAL_VARIABLE_H
#define API_FORMATS_LITERAL_VARIABLE_H

#include "api/formats/literal/value.h"

typedef struct {
    text_span name;
    const char *start;
    bool is_display, is_transcript;
    literal_shape shape;
    size_t player; /* as in player_candidate */
} literal_variable;

/* Moves past the matrix at the cursor, and sets its start and its shape. */
bool variable_measure(literal_parser *parser, literal_variable *variable);

bool variable_store(reader *in, const literal_variable *variable, game_builder *game);

#endif
