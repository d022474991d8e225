/* A zero-sum game as its engines see it: centred, scaled, and bordered into a linear program. */
#ifndef CORE_ZEROSUM_SCALED_LP_H
#define CORE_ZEROSUM_SCALED_LP_H

#include "core/linalg/vector.h"
#include "core/zerosum/tableau.h"

/* Beyond this a payoff's size no longer changes the supports, and its powers would overflow. */
#define SCALED_LP_CAP 0x1p100
/* Above the payoffs that matter. */
#define SCALED_LP_KNEE 4.0

typedef struct {
    saddle_game game;  /* the caller's payoffs, by which answers are judged */
    size_t actions[2]; /* by side */
    /* For the payoffs M, centred and scaled so that those that matter are near 1:
     *
     *     slack = value − M q            [ −M  1 ]
     *         1 = Σ q                    [ 1ᵀ  0 ]
     *
     * It is antisymmetric in the players: its negated transpose states player 1's problem. */
    matrix program;
    /* M = root_scale² · (payoff − centre), cut to ±SCALED_LP_CAP, and raised to `exponent` beyond
     * ±SCALED_LP_KNEE. The square may be beyond the doubles. */
    double root_scale, centre, exponent;
    double *magnitude[2]; /* of each action: its largest |payoff − centre| / 2 */
    size_t safest[2];     /* the maximin row and the minimax column */
    bool has_pure_saddle; /* at `safest`; the program is then not built */
} scaled_lp;

/* A weight for each action of each side: p and q. */
typedef struct {
    double *of[2];
} strategy_pair;

saddle_status scaled_lp_init(task *job, matrix payoffs, scaled_lp *c);

/* Rewrites the program with this exponent. Below 1, it only approximates the game. */
saddle_status scaled_lp_compress(task *job, scaled_lp *c, double exponent);

/* The largest |M| of an action. */
double scaled_lp_magnitude(const scaled_lp *c, int side, size_t action);

/* A tiny weight is there to offset a huge payoff, and shrinks by as much as that payoff was cut. */
double scaled_lp_uncap(const scaled_lp *c, int side, size_t action, double weight);

/* A payoff for an engine that only guesses the supports. A huge one is cut to a size that keeps
 * its effect on them and does not drown the other payoffs. */
#define SCALED_LP_CLIP 1e4
static inline double scaled_lp_clip(double payoff) {
    return smaller(larger(payoff, -SCALED_LP_CLIP), SCALED_LP_CLIP);
}

saddle_status scaled_lp_new_pair(task *job, const scaled_lp *c, strategy_pair *pair);

/* The best pair measured so far. */
typedef struct {
    strategy_pair pair;
    saddle_profile measured; /* of `pair`; p is NULL until an offer has been kept */
    bool certified;
    double enough; /* a relative shortfall below this counts as an equilibrium */
} incumbent;

/* Starts `best`, whose pair is allocated, from the safest actions. */
void incumbent_start(const scaled_lp *c, incumbent *best);

/* Makes `weights` distributions, measures them, and keeps them if they are the best yet. */
saddle_status incumbent_offer(task *job, const scaled_lp *c, strategy_pair weights,
                              incumbent *best);

#endif
