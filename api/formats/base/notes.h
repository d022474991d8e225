/* What a reader tells the user beside the game: notes, and other ways to read the body. */
#ifndef API_FORMATS_BASE_NOTES_H
#define API_FORMATS_BASE_NOTES_H

#include "api/formats/base/builder.h"

/* Adds a note about a place in the text, or NULL for none. `code` is static. A silent reader adds
 * nothing, and notes past the cap are only counted. */
void reader_note(reader *in, const char *place, const char *code, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* Offers a game that the body gives with these options, whose strings live until input_close. The
 * list ends at a NULL name. Offers are sent with a refusal, or with the note `ambiguous`. */
void reader_offer(reader *in, const reading_option *options, const game_builder *game);

#endif
