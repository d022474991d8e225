/* Games in JSON: an object with the game and options as members, or a bare matrix. */
#ifndef API_FORMATS_JSON_JSON_H
#define API_FORMATS_JSON_JSON_H

#include "api/formats/base/builder.h"
#include "api/formats/base/fields.h"
#include "api/formats/json/frame.h"
#include "api/formats/json/outline.h"

typedef enum {
    JSON_A,
    JSON_B,
    JSON_PAYOFFS,
    JSON_ROW_LABELS,
    JSON_COLUMN_LABELS,
    JSON_GAME_MEMBERS
} json_game_member;

extern const char *const JSON_GAME_NAMES[JSON_GAME_MEMBERS];

/* Start from zero. A member that is absent has no `place`. */
typedef struct {
    json_member members[JSON_GAME_MEMBERS];
    frame_members frame; /* which stand in for the matrices, if there are none */
} json_game;

/* Which member of the game a name is, in any letter case, or JSON_GAME_MEMBERS for none. */
json_game_member json_game_member_named(text_span name);

/* Whether the text starts with an object that may hold options. */
bool json_is_object_text(reader *in);

/* Reading an object has two steps. The first sorts its members into the game's and the fields. */
bool json_open_object(reader *in, json_game *outline, field_list *fields);
bool json_read_object(reader *in, const json_game *outline, game_builder *game);

/* Moves past up to three opening brackets, and counts them. */
size_t json_opening_depth(reader *in);

/* Any other text. */
bool json_read_bare(reader *in, game_builder *game);

/* Measures the rest of the text, which must be one value and nothing more. */
bool json_open_value(reader *in, const char *name, json_member *member);

#endif
