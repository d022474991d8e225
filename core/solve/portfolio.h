#ifndef CORE_SOLVE_PORTFOLIO_H
#define CORE_SOLVE_PORTFOLIO_H

#include "core/solve/search.h"

/* Lets the steps for a general game take turns, until the search is done or a limit ends it. It
 * also returns, not done, from a game whose equilibria no doubles seem able to express. */
saddle_status portfolio_run(search_state *search, const saddle_classification *found);

#endif
