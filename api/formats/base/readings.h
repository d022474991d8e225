/* Other ways to read a body. A reader only proposes options. Each proposal is then tried on the
 * whole body, and those that give another game are offered: with the refusal, or else in the note
 * `ambiguous`. */
#ifndef API_FORMATS_BASE_READINGS_H
#define API_FORMATS_BASE_READINGS_H

#include "api/formats/base/builder.h"

/* Proposes to add `options`, which are copied, to those of the request. The text says what is in
 * doubt at `place`, which may be NULL. Neither it nor a refusal should name the options: those that
 * work are added to it. */
void reader_propose(reader *in, reading_options options, const char *place, const char *format, ...)
    __attribute__((format(printf, 4, 5)));

/* The options of a proposal that sets only one. */
reading_options reading_with(reading_option option, const char *value);

/* Reads the whole body with the reader's settings, and keeps nothing in `context`. */
typedef bool body_reading(reader *in, const void *context, game_builder *game);

/* `taken` is the game that was read, or NULL if the body was refused. */
void readings_try(reader *in, body_reading *read, const void *context, const game_builder *taken);

#endif
