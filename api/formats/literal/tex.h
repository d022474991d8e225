/* The text that TeX would set, without its markup. A command that is not known stays as it is. */
#ifndef API_FORMATS_LITERAL_TEX_H
#define API_FORMATS_LITERAL_TEX_H

#include "api/formats/base/reader.h"

/* Moves past a command of this name, given without its backslash. */
bool tex_accept(reader *in, const char *name);

/* Moves past a group or a single token, and returns it without its braces. */
text_span tex_take_argument(reader *in);

/* Moves past arguments: `{` in `pattern` stands for one that must be there, and `[` or `(` for one
 * in those brackets that may be. */
void tex_skip_arguments(reader *in, const char *pattern);

/* Moves past one token, or a command and its arguments, and adds its text. False for an ellipsis.
 */
bool tex_put_token(reader *in, buffer *text);

/* What has been put, without spaces at its ends. */
text_span tex_text(const buffer *text);

#endif
