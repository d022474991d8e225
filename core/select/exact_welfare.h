/* The equilibrium of greatest welfare so far, in rational arithmetic. */
#ifndef CORE_SELECT_EXACT_WELFARE_H
#define CORE_SELECT_EXACT_WELFARE_H

#include "core/enumerate/reverse_search.h"
#include "core/rational/equilibrium.h"
#include "core/select/support_tree.h"

typedef struct {
    saddle_result *result; /* holds the best */
    integer_game game, reduced;
    equilibrium_search search;
    mpq_ptr sums; /* of the best cell's payoffs, of the best equilibrium's, and a spare */
    /* Allocated for the first leaf. */
    reverse_search walks[2];
    labelled_face faces[2];
    mixture profile[2];
} exact_welfare;

/* `e` must not move afterwards. */
saddle_status exact_welfare_init(task *job, const saddle_game *game, saddle_result *result,
                                 exact_welfare *e);

/* Takes a measured profile in the output arena if it is a better equilibrium, and says whether. */
bool exact_welfare_take(exact_welfare *e, const saddle_profile *profile, saddle_method method);

/* Tries the exact equilibrium near a floating-point one. */
saddle_status exact_welfare_offer(task *job, exact_welfare *e, const saddle_profile *near,
                                  saddle_method method);

/* Tries every extreme equilibrium of a node in which any two strategies make one. */
saddle_status exact_welfare_settle(task *job, exact_welfare *e, const tree_node *node);

/* Whether the best equilibrium is as good as the best cell. */
bool exact_welfare_is_ceiling(const exact_welfare *e);

#endif
