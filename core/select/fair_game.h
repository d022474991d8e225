/* A zero-sum game less its value. Its optimal strategies are the rays of two cones,
 *
 *     p ≥ 0 with Mᵀp ≥ 0,        q ≥ 0 with Mq ≤ 0,
 *
 * so rows and columns may be rescaled freely, and a tie is a zero. */
#ifndef CORE_SELECT_FAIR_GAME_H
#define CORE_SELECT_FAIR_GAME_H

#include "core/linalg/matrix.h"
#include "core/resolution/resolution.h"

#include <math.h>

/* Each action has a weight in its owner's cone and a slack in the opponent's, and exactly one of
 * the two can be positive (Goldman and Tucker, 1956). This says in whose cone. They are bits, so
 * that they make sets. */
enum {
    POSITIVE_FOR_FIRST = 1,
    POSITIVE_FOR_SECOND = 2,
    UNDECIDED = 4
};

/* Between its error and this many times that, a quantity is neither clearly 0 nor clearly not. */
#define SIGNIFICANCE 100.0

typedef struct {
    matrix payoffs;
    double scale;    /* a power of two that prevents overflow and underflow */
    double value[2]; /* scaled, in two parts */
    /* A cell x is taken to be uncertain by tie · |x| + floor: the noise that the exchanges may add,
     * and the resolution. That only steers the search, whose faces a judge then checks. */
    double tie, floor;
    /* By label: player 1's actions and then player 2's. */
    unsigned char *sign;
    size_t *original; /* the first action that it is a copy of, or itself */
    size_t *copies;   /* of an original, itself included */
    double *weight;   /* of an original with its copies, in the given equilibrium */
} fair_game;

static inline unsigned char positive_for(size_t player) {
    return player == 0 ? POSITIVE_FOR_FIRST : POSITIVE_FOR_SECOND;
}

static inline size_t fair_actions(const fair_game *g, size_t player) {
    return player == 0 ? g->payoffs.rows : g->payoffs.columns;
}

static inline size_t fair_label(const fair_game *g, size_t player, size_t action) {
    return player == 0 ? action : g->payoffs.rows + action;
}

static inline double fair_cell(const fair_game *g, size_t row, size_t column) {
    double cell = (g->scale * matrix_row(g->payoffs, row)[column] - g->value[0]) - g->value[1];
    return fabs(cell) > g->floor ? cell : 0;
}

/* What `player` gains with the action `own` against `other`. */
static inline double fair_gain(const fair_game *g, size_t player, size_t own, size_t other) {
    return player == 0 ? fair_cell(g, own, other) : -fair_cell(g, other, own);
}

static inline double fair_error(const fair_game *g, double cell) {
    return g->tie * fabs(cell) + g->floor;
}

/* Decides the signs that `equilibrium` shows clearly, and finds the copies among the actions that
 * may be played. Gives up if `equilibrium` is not itself accurate to `tie`. */
saddle_status fair_game_init(task *job, matrix payoffs, resolution doubt, double tie,
                             const saddle_profile *equilibrium, fair_game *g);

/* Whether any original action is undecided. */
bool fair_game_is_open(const fair_game *g);

/* The originals among a player's actions that have one of the `signs`. */
saddle_status fair_game_list(task *job, const fair_game *g, size_t player, unsigned signs,
                             saddle_index_list *list);

#endif
