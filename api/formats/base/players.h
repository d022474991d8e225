/* Which payoffs are whose, in a body that holds more than one matrix. */
#ifndef API_FORMATS_BASE_PLAYERS_H
#define API_FORMATS_BASE_PLAYERS_H

#include "api/formats/base/builder.h"

/* Makes the one matrix of `second` the B of `game`. `noun` says what they were read from, such as
 * "sheet", and `names` which two. */
bool players_join(reader *in, game_builder *game, const game_builder *second, const char *noun,
                  const text_span names[2]);

/* A variable of a program, or an array of an archive. */
typedef struct {
    text_span name; /* perhaps empty */
    const char *place;
    bool is_vector;
    size_t player; /* 1 or 2 where the text says whose it is in some other way, or else 0 */
} player_candidate;

typedef struct {
    const char *noun;
    const player_candidate *candidates;
    size_t count;
    bool (*read)(reader *in, void *context, size_t candidate, game_builder *game);
    void *context;
} player_source;

/* Reads those named A and B, or else the only matrix or the only two, and notes the rest. */
bool players_read(reader *in, const player_source *source, game_builder *game);

typedef enum {
    AXES_UNKNOWN,
    AXES_PAIRS,   /* (m, n, 2) */
    AXES_MATRICES /* (2, m, n) */
} player_axes;

/* Which axis of three runs over the players, by the shape and the option `cells`. Where either
 * could, it is `usual`; and if that is unknown, so is the result, with an error. */
player_axes players_find_axes(reader *in, const size_t shape[3], player_axes usual,
                              const char *place);

#endif
