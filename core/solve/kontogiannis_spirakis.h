/* The two profiles of Kontogiannis and Spirakis (2010). With each payoff taken as a regret, as a
 * share of its player's spread, one of them has a relative ε of at most 2/3. */
#ifndef CORE_SOLVE_KONTOGIANNIS_SPIRAKIS_H
#define CORE_SOLVE_KONTOGIANNIS_SPIRAKIS_H

#include "core/solve/search.h"

/* Offers the pure profile of least relative ε, in O(rows · columns). That is a pure equilibrium
 * if there is one. */
saddle_status kontogiannis_spirakis_pure(search_state *search);

/* Offers the saddle point of A − B. */
saddle_status kontogiannis_spirakis_difference(search_state *search);

#endif
