/* The judge of the least and the most that each action is played by an optimal strategy. */
#ifndef CORE_PROOF_RANGES_H
#define CORE_PROOF_RANGES_H

#include "core/proof/faces.h"

/* How nearly an end of a range is proven, where integers do not give it. */
#define RANGE_ACCURACY 1e-9

/* In the output arena, each [0, 1]: true of any game. They stay true whatever follows. */
saddle_status ranges_new(task *job, const saddle_game *game, saddle_ranges *ranges);

/* Whether the profile lies within them but for rounding, which does not make or unmake a 0. */
bool ranges_hold(const saddle_game *game, const saddle_profile *profile,
                 const saddle_ranges *ranges);

/* Widens them to hold the profile. If that is more than rounding, they are no longer complete. */
void ranges_cover(const saddle_game *game, const saddle_profile *profile, saddle_ranges *ranges);

/* One player's ranges while they are narrowed. Engines only read it. */
typedef struct {
    const optimal_faces *faces;
    size_t player;
    double *ends[2]; /* the least and the most, by action */
    bool *settled;   /* the same two for each playable action */
    fair_sums sums;
    double *reduced;
} range_ledger;

/* Settles all that proven faces show without a linear program. */
saddle_status range_ledger_begin(task *job, const optimal_faces *faces, size_t player,
                                 saddle_ranges *ranges, range_ledger *ledger);

/* A primal and a dual solution for one end of a playable action's range. */
typedef struct {
    size_t position, end;
    const double *point;       /* the probabilities of the playable actions */
    const double *multipliers; /* of the face's constraints */
    double level;              /* the multiplier of the sum of the probabilities */
} range_certificate;

/* Narrows the range to the dual's bound, and settles the end if the point is an optimal strategy
 * that meets it. Returns in `miss` how far it is from that. */
saddle_status range_ledger_offer(task *job, range_ledger *ledger, range_certificate offered,
                                 double *miss);

/* Gives copies their ranges, and sets `complete`. In a symmetric game, one ledger serves twice. */
void claim_ranges(const range_ledger *const ledgers[2], saddle_ranges *ranges);

/* In a separable game, whatever survives strict dominance can be played alone. Sets `unique`, and
 * the ranges if there are any. `is_all` says that no dominated action is left. */
void claim_survivors(const saddle_game *game, const saddle_reduction *left, bool is_all,
                     saddle_result *result);

#endif
