/* LaTeX's matrices and tables. */
#ifndef API_FORMATS_LITERAL_LATEX_H
#define API_FORMATS_LITERAL_LATEX_H

#include "api/formats/base/builder.h"

/* Leaves the cursor where it was. */
bool latex_recognise(const reader *in);

bool latex_read(reader *in, game_builder *game);

#endif
