/* How a rival, or a mixture of them, compares with the action in question, in floating point. */
#ifndef CORE_DOMINANCE_LEADS_H
#define CORE_DOMINANCE_LEADS_H

#include "core/dominance/mixed.h"

#include <math.h>

enum {
    /* A difference and a multiply-add in extended precision. */
    LEAD_WORK = 3
};

static inline const double *payoffs_against(const mixed_search *search, size_t reply) {
    return matrix_row(search->game->payoffs[search->player], reply);
}

/* This and the doubts are in the reply's scale. */
static inline long double lead(const mixed_search *search, size_t reply, size_t rival) {
    const double *payoffs = payoffs_against(search, reply);
    return search->scales[reply] * ((long double)payoffs[rival] - payoffs[search->action]);
}

static inline long double lead_doubt(const mixed_search *search, size_t reply, size_t rival) {
    const double *payoffs = payoffs_against(search, reply);
    return search->scales[reply] * difference_doubt(search->game->doubt[search->player],
                                                    payoffs[rival], payoffs[search->action]);
}

/* A lead with this expected absolute value counts once it passes this: it is then beyond doubt, and
 * one that `is_equilibrium` counts too. */
long double least_clear_lead(const mixed_search *search, size_t reply, long double gap);

typedef struct {
    bool ever_better, ever_fails;
    size_t worst; /* of the replies outside the program against which it fails, or NO_ACTION */
} verdict;

/* Checks the search's mixture against every kept reply. */
saddle_status leads_check(task *job, const mixed_search *search, verdict *found);

#endif
