/* A game from which actions are being removed. Actions keep their original numbers. */
#ifndef CORE_DOMINANCE_SUBGAME_H
#define CORE_DOMINANCE_SUBGAME_H

#include "core/rational/integers.h"
#include "core/resolution/resolution.h"

enum {
    /* Reading down a column misses the cache, and costs about this much for each cell. */
    COLUMN_READ_WORK = 4
};

/* All by player, in scratch memory. */
typedef struct {
    /* A row for each action of the opponent, and a column for each of the player's own. */
    matrix payoffs[2];
    resolution doubt[2]; /* exact, unless the caller sets another */
    bool *removed[2];
    saddle_index_list kept[2]; /* as of the last subgame_update */
    double *best[2];           /* the greatest payoff in each row */
    size_t *best_row[2]; /* for each action, a row in which it comes nearest to the best payoff */
} subgame;

/* Copies finite payoffs: 16 bytes for each cell. */
saddle_status subgame_read(task *job, const saddle_game *game, subgame *s);

/* Rounds the integers of a reduced game to doubles that are in exactly the same order within each
 * row. Dominance by one action depends on nothing else. */
saddle_status subgame_read_integers(task *job, const integer_game *reduced, subgame *s);

/* Drops the actions marked as removed from the player's list. */
void subgame_update(subgame *s, size_t player);

/* The action's best row among those that are kept. Adds to `work` if it has to search. */
size_t subgame_best_row(subgame *s, size_t player, size_t action, size_t *work);

#endif
