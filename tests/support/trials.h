/* A game in whole numbers that is sent in another currency, and a tally of the claims about it. */
#ifndef TESTS_SUPPORT_TRIALS_H
#define TESTS_SUPPORT_TRIALS_H

#include "tests/support/faults.h"
#include "tests/support/rationals.h"

#define PENALTY (-1e9)

enum {
    TRIAL_MOST_ACTIONS = 7,
    TALLY_MOST_CLAIMS = 48
};

/* A payoff x is sent as (x + offset)/unit. The unit is whole, and the offset in hundredths. */
typedef struct {
    double unit, offset;
    bool multiplied; /* computed as x·(1/unit) + offset/unit */
} currency;

typedef struct {
    const char *name;
    double allowance; /* the share of games that may be unproven */
    size_t games, wrong, unproven;
    struct {
        const char *subject, *claim;
        size_t count;
    } faults[TALLY_MOST_CLAIMS];
} tally;

typedef struct {
    tally *totals;
    const saddle_game *whole;
    currency currencies[2];
    bool exact;
    rational_game sent;
    const char *subject; /* of the last call */
    bool wrong, unproven;
} trial;

typedef enum {
    TRIALS_MARKETS,
    TRIALS_TIED,
    TRIALS_PENALTIES,      /* up to 5×5 */
    TRIALS_SMALL_PENALTIES /* up to 4×4, from −1, 0, 1, 2 and the penalty */
} trial_family;

/* Action k of a player is their action order[k] of the original. Then the players may swap. */
typedef struct {
    size_t order[2][TRIAL_MOST_ACTIONS];
    bool swapped;
} shuffle;

test_game game_of_family(random_stream *stream, trial_family family);
test_game game_shuffled(random_stream *stream, const saddle_game *game, shuffle *drawn);

/* Half the time, the players get the same. */
void draw_currencies(random_stream *stream, currency drawn[2]);

/* `whole` must outlive it. With `exact`, the true fractions are sent. */
trial trial_begin(tally *totals, const saddle_game *whole, const currency currencies[2],
                  bool exact);

/* Runs an operation on the game as sent. Any status but SADDLE_OK is wrong, and gives false. */
bool trial_call(trial *t, const char *subject, public_operation call, saddle_settings settings,
                saddle_result *result);

/* These return their condition. The first failure of each kind is printed with its game. */
bool trial_holds(trial *t, bool holds, const char *fault);
bool trial_at_most(trial *t, double value, double limit, const char *fault);
bool trial_proven(trial *t, bool proven, const char *fault);

void trial_end(trial *t);

/* Prints the totals, and fails on any wrong game, or on too many unproven ones. */
void tally_assert(const tally *totals);

#endif
