/* The best profiles found so far. Every step of the search hands its candidates in here. */
#ifndef CORE_SOLVE_SEARCH_H
#define CORE_SOLVE_SEARCH_H

#include "core/base/task.h"
#include "core/solve/regrets.h"

typedef struct {
    saddle_profile profile;
    saddle_method method; /* SADDLE_METHOD_NONE while there is no profile */
} candidate;

typedef struct {
    task *job;
    const saddle_game *game;
    /* In a search for p = q, the game made exactly symmetric, and every offer of (p, q) is taken
     * as (q, q). Otherwise NULL. */
    const saddle_game *symmetric;
    /* A step writes p and q here and calls search_offer, which fills in the figures. */
    saddle_profile trial;
    candidate lowest;      /* the least well-supported ε, or the profile that ended the search */
    candidate guaranteed;  /* the least among those whose relative ε is at most 2/3 */
    double approx_epsilon; /* what saddle_approx reaches; infinite until that is known */
    bool done;             /* an equilibrium, or max_epsilon, has been reached */
    bool underflows;       /* exact pivots found an equilibrium, but rounding spoils it */
} search_state;

saddle_status search_begin(search_state *search, task *job, const saddle_game *game);

/* The game in which the steps look for what to offer. */
saddle_status search_reduce(const search_state *search, regret_game *reduced);

/* Zeroes the trial's p and q. */
void search_clear_trial(search_state *search);

/* Copies another profile's p and q into the trial. */
void search_load_trial(search_state *search, const saddle_profile *profile);

/* Rescales the trial's weights to probabilities, measures it and keeps it if it is better.
 * OUTCOME_GAVE_UP if they have no positive, finite sum. */
saddle_status search_offer(search_state *search, saddle_method method);

/* The same for each player's weights in the reduced game. */
saddle_status search_offer_weights(search_state *search, const regret_game *reduced,
                                   double *const weights[2], saddle_method method);

/* Offers the profile of one of the library's other operations. That fills in `solved`, whose
 * memory is then given back. */
saddle_status search_offer_operation(search_state *search,
                                     saddle_status (*operation)(task *, const saddle_game *,
                                                                saddle_result *),
                                     saddle_result *solved);

static inline bool search_is_over(const search_state *search) {
    return search->done || search->underflows;
}

/* The profile to return now. There is none before the first offer. */
const candidate *search_best(const search_state *search);

/* A step that fails leaves the search to the others. */
static inline saddle_status forgiving(saddle_status status) {
    return status == SADDLE_TOO_LARGE ? SADDLE_OK : ignoring_failure(status);
}

#endif
