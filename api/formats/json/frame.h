/* Data frames, in each orient of pandas' to_json and to_dict. */
#ifndef API_FORMATS_JSON_FRAME_H
#define API_FORMATS_JSON_FRAME_H

#include "api/formats/base/builder.h"

/* Whether the whole text is a frame that has no room for options: an object of objects or of
 * lists, or records, in an array or on lines. */
bool frame_recognise(reader *in);

bool frame_read(reader *in, game_builder *game);

/* The members of the orients `split` and `table`. Those that are absent have no bytes. */
typedef struct {
    text_span data, columns, index, schema;
} frame_members;

bool frame_read_members(reader *in, const frame_members *members, game_builder *game);

#endif
