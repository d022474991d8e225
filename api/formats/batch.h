/* A body that holds many games: a JSON array, JSON Lines, or a .npy of shape (k, m, n) or
 * (k, 2, m, n), any of them perhaps compressed with gzip. */
#ifndef API_FORMATS_BATCH_H
#define API_FORMATS_BATCH_H

#include "api/formats/input.h"

typedef struct {
    size_t count;              /* of entries: perhaps 0, and at most `max_cells` */
    struct batch_state *state; /* private */
} input_batch;

/* Finds the entries without decoding them, so it fails only where the body as a whole is at fault.
 * Uses what input_open uses. Call batch_close even if it fails. */
bool batch_open(input_batch *games, const input_settings *settings, problem *error);

/* Takes the place of input_open for one entry, which is then read and closed like any input, and
 * whose errors count lines from its own start. Any number of threads may call it at once. The
 * body and its headers in `settings` are not used. */
bool batch_open_entry(const input_batch *games, size_t index, input *in,
                      const input_settings *settings, problem *error);

/* After the last entry has been closed. */
void batch_close(input_batch *games);

#endif
