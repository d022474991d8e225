/* What a reader tells the user beside the game: what was passed over, filled in or assumed. */
#ifndef API_FORMATS_BASE_NOTES_H
#define API_FORMATS_BASE_NOTES_H

#include "api/formats/base/reader.h"

/* Adds a note about a place in the text, or NULL for none. `code` is static. A silent reader adds
 * nothing, and notes past the cap are only counted. */
void reader_note(reader *in, const char *place, const char *code, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* What has been said so far. */
input_remarks reader_remarks(const reader *in);

/* Takes back the error, and what has been noted or proposed since `before`. */
void reader_retract(reader *in, const input_remarks *before);

#endif
