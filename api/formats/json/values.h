/* JSON arrays as payoffs, probabilities and labels. Each function starts from a member that
 * json_skip_value has measured, and gives its errors a pointer under the member's name. */
#ifndef API_FORMATS_JSON_VALUES_H
#define API_FORMATS_JSON_VALUES_H

#include "api/formats/base/builder.h"
#include "api/formats/json/outline.h"
#include "api/formats/json/piece.h"

/* Stores a number, or a string that holds one. An error has a place, but no pointer. */
bool json_store_number(reader *in, number_array *array, size_t index, const json_item *item);

/* Reads a matrix of numbers for one player, or of [a, b] pairs for both. If the game has a size
 * already, the matrix must match it. */
bool json_read_matrix(reader *in, const json_member *member, size_t player, bool pairs,
                      game_builder *game);

bool json_read_numbers(reader *in, const json_member *member, number_array *numbers, size_t *count);

bool json_read_labels(reader *in, const json_member *member, size_t player, game_builder *game);

/* Adds the pointer to a member, then to `depth` indices within it, and returns false. */
bool json_point_at(reader *in, const json_member *member, const size_t *path, size_t depth);

#endif
