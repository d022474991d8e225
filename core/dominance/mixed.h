/* Dominance by a mixture, as a linear program. With D the lead of each rival over the action, it
 * seeks weights x with Dᵀx ≥ margin > 0, or for weak dominance with Dᵀx ≥ 0 and a positive sum.
 * The dual is a belief to which the action is a best response (Pearce, 1984). Both use few actions,
 * so rivals and replies join the program only when its solution overlooks them. */
#ifndef CORE_DOMINANCE_MIXED_H
#define CORE_DOMINANCE_MIXED_H

#include "core/dominance/pure.h"
#include "core/rational/mixture.h"

/* For one player, in scratch memory. A reply is an action of the opponent. */
typedef struct {
    subgame *game;
    size_t player;
    bool weak;
    const integer_matrix *exact; /* the payoffs, or NULL in floating point */

    /* The question: can a mixture of the candidates dominate the action? */
    size_t action;
    saddle_index_list candidates;

    saddle_index_list rivals, replies; /* those in the program, ascending */
    saddle_index_list belief;          /* the replies that the dual uses */
    saddle_index_list by;              /* the rivals that the mixture uses, ascending */
    double *weights;                   /* one for each of them */
    bool careful; /* the second attempt, after the first ended without a sound proof */

    /* Rivals that were once the best response to a belief. Trying them first spares most passes
     * over all the others (Clarkson, 1994). */
    saddle_index_list frontier;
    bool *in_frontier;
    long double *scales; /* for each reply, a factor that brings usual leads near 1 */
    long double noise;   /* the payoffs' doubt, as a share of a usual lead */
    /* For weak dominance, each action's payoffs summed over the kept replies. */
    long double *totals;
    mpz_ptr exact_totals;
    size_t totalled; /* the number of replies that were kept then */
} mixed_search;

/* Given the first four fields, sets up the rest. */
saddle_status mixed_init(task *job, mixed_search *search);

/* Decides in floating point. Only a clear lead counts, so a mixture may be missed. */
saddle_status mixed_dominator(task *job, mixed_search *search, bool *dominated);

/* Decides in integers, starting from the program that mixed_dominator left. If so, `weights` has
 * one for each of `by`, in scratch memory. */
saddle_status mixed_dominator_exact(task *job, mixed_search *search, bool *dominated,
                                    mixture *weights);

#endif
