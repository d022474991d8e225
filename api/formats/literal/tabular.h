/* The cells of one LaTeX matrix or table. */
#ifndef API_FORMATS_LITERAL_TABULAR_H
#define API_FORMATS_LITERAL_TABULAR_H

#include "api/formats/base/builder.h"

typedef struct {
    const char *name, *arguments;
    bool is_math; /* so a factor before it, or a power after it, applies to it */
} latex_environment;

typedef struct {
    const latex_environment *kind;
    const char *start; /* of its first cell */
} latex_table;

/* Moves past the table's end. */
bool tabular_skip(reader *in, const latex_table *source);

bool tabular_read(reader *in, const latex_table *source, game_builder *game);

#endif
