/* The game in the form that the pivoting and splitting steps share: dominated actions are gone,
 * and no trace is left of either player's unit or offset. */
#ifndef CORE_SOLVE_REGRETS_H
#define CORE_SOLVE_REGRETS_H

#include "core/base/task.h"
#include "core/linalg/matrix.h"

typedef struct {
    /* One row for each action of the opponent, and one column for each of this player's own: by
     * how much the own action falls short of a best response, in that row's unit. */
    matrix regrets;
    /* For each row, its regret that is nearest to the player's typical one. Dividing the row by it
     * and multiplying the opponent's weight on the row by it changes no best response. */
    long double *units;
    size_t *actions; /* for each column, its index in the caller's game */
} player_regrets;

typedef struct {
    player_regrets players[2];
    /* In a search for p = q the players are alike, and one side faces itself. */
    bool symmetric;
} regret_game;

static inline size_t regrets_sides(const regret_game *reduced) {
    return reduced->symmetric ? 1 : 2;
}

static inline size_t regrets_opponent(const regret_game *reduced, size_t side) {
    return reduced->symmetric ? 0 : 1 - side;
}

static inline size_t regrets_actions(const regret_game *reduced, size_t player) {
    return reduced->players[player].regrets.columns;
}

/* Takes 16 bytes of scratch memory for each cell. `symmetric` needs B = Aᵀ exactly. */
saddle_status regrets_build(task *job, const saddle_game *game, bool symmetric,
                            regret_game *reduced);

/* Converts a player's weights to a strategy of the caller's game, which must start at zero. */
void regrets_to_strategy(const regret_game *reduced, size_t player, const double *weights,
                         double *strategy);

/* The reverse. Probability on a dominated action is dropped. */
void regrets_from_strategy(const regret_game *reduced, size_t player, const double *strategy,
                           double *weights);

#endif
