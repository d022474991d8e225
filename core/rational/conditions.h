/* The linear conditions of an equilibrium. Player 1's actions are numbered first, then player 2's.
 *
 *   for each action:  (payoffs · the opponent's weights) − value + slack − cover · t = 0
 *   for each player:  (the sum of the weights) − unit − cover · t = 0
 *
 * A solution is an equilibrium if t = 0, no weight or slack is negative, and no action has both. */
#ifndef CORE_RATIONAL_CONDITIONS_H
#define CORE_RATIONAL_CONDITIONS_H

#include "core/rational/dixon.h"
#include "core/rational/mixture.h"

typedef struct {
    const integer_game *game;
    bool symmetric;   /* in a search for p = q, player 1 alone faces their own weights */
    size_t first[3];  /* each player's first action, then the number of actions */
    mpz_ptr t_column; /* −cover, by equation */
    mpz_ptr constants;
    linear_system system; /* with room in its lists for every equation and variable */
} conditions;

/* An action's number also names its equation and its weight. The rest follow. */
static inline size_t sum_equation(const conditions *c, size_t player) {
    return c->first[2] + player;
}

static inline size_t slack_variable(const conditions *c, size_t action) {
    return c->first[2] + action;
}

static inline size_t t_variable(const conditions *c) {
    return 2 * c->first[2];
}

static inline size_t value_variable(const conditions *c, size_t player) {
    return t_variable(c) + 1 + player;
}

static inline size_t unit_variable(const conditions *c) {
    return t_variable(c) + 3;
}

static inline size_t variable_count(const conditions *c) {
    return t_variable(c) + 4;
}

static inline size_t owner_of(const conditions *c, size_t action) {
    return action >= c->first[1];
}

static inline size_t side_count(const conditions *c) {
    return c->symmetric ? 1 : 2;
}

static inline size_t opponent_of(const conditions *c, size_t player) {
    return c->symmetric ? 0 : 1 - player;
}

/* A player's part of a vector that is indexed by variable. */
static inline mixture weights_of(const conditions *c, mpz_ptr values, size_t player) {
    return (mixture){c->first[player + 1] - c->first[player], values + c->first[player]};
}

/* `c` must not move afterwards. */
saddle_status conditions_init(task *job, const integer_game *reduced, conditions *c);

/* Copies a player's weights out of `values`, in lowest terms. */
saddle_status conditions_extract(task *job, const conditions *c, mpz_ptr values, size_t player,
                                 mixture out);

#endif
