/* The leader's vertices, and the face that each leaves to the follower.
 *
 * Most such faces are empty. With lent threads, one piece walks on to the next batch of vertices
 * while others rule out those of this batch. The rest come in the order of the walk, so the threads
 * change nothing but the time. */
#ifndef CORE_ENUMERATE_LEADER_H
#define CORE_ENUMERATE_LEADER_H

#include "core/enumerate/reverse_search.h"

typedef struct {
    bool *positive; /* as from reverse_search_signs */
    mixture weights;
    bool ruled_out;
} leader_vertex;

/* One player's search of their own polytope, whose rows are the opponent's actions. */
typedef struct {
    const saddle_index_list *kept; /* both players' undominated actions */
    size_t player;
    labelled_face within;
    reverse_search walk;
} polytope;

saddle_status polytope_init(task *job, const integer_game *reduced, const saddle_index_list kept[2],
                            size_t player, bool long_walk, polytope *own);

/* Starts on the strategies that make an equilibrium with the opponent's, which `positive` shows:
 * they use only best responses to it, and make a best response of all that it uses. */
saddle_status polytope_start_answering(task *job, polytope *own, const bool *positive);

typedef struct leader_walk leader_walk;

/* Takes over a walk that has been started. */
saddle_status leader_walk_new(task *job, const integer_game *reduced, polytope *leader,
                              leader_walk **walk);

/* The next vertex that may have an answer, or NULL after the last. */
saddle_status leader_walk_next(task *job, leader_walk *w, const leader_vertex **vertex);

#endif
