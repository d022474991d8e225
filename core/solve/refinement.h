/* The end of a pivoting path, by LU factors and iterative refinement (Wilkinson, 1963). */
#ifndef CORE_SOLVE_REFINEMENT_H
#define CORE_SOLVE_REFINEMENT_H

#include "core/solve/lemke_howson.h"
#include "core/solve/search.h"

/* Offers the profile at which a path arrived. Its values have drifted, so the equations are solved
 * afresh on its supports, with any penalties at full size. OUTCOME_GAVE_UP if they are singular. */
saddle_status refinement_offer(search_state *search, const lemke_howson *path);

#endif
