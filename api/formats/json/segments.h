/* The quick way through a well-formed matrix. Every entry but the first follows a comma, so the
 * text can be cut at any comma, and its segments decoded side by side. */
#ifndef API_FORMATS_JSON_SEGMENTS_H
#define API_FORMATS_JSON_SEGMENTS_H

#include "api/formats/base/builder.h"
#include "api/formats/json/outline.h"

/* Fills `payoffs`, of which pairs need two, and sets the game's size or keeps to it. False, with no
 * error described, on any fault: a reading by rows then finds the first. */
bool json_decode_segments(reader *in, const json_member *matrix, bool pairs, number_array *payoffs,
                          game_builder *game);

#endif
