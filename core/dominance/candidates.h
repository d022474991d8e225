/* The rivals that could be part of a mixture that dominates an action. Against a reply to which the
 * action is a best response, none is better, and only the other best responses are no worse. */
#ifndef CORE_DOMINANCE_CANDIDATES_H
#define CORE_DOMINANCE_CANDIDATES_H

#include "core/dominance/subgame.h"

/* For one player, in scratch memory. Each set has a bit for each of the player's actions. */
typedef struct {
    const subgame *game;
    size_t player, words;
    uint64_t *best_responses; /* a set for each reply */
    uint64_t *left;           /* workspace */
} candidate_filter;

saddle_status candidates_init(task *job, const subgame *game, size_t player,
                              candidate_filter *filter);

/* Lists the rivals, and the replies that ruled others out. */
saddle_status candidates_list(task *job, const candidate_filter *filter, size_t action, bool weak,
                              saddle_index_list *rivals, saddle_index_list *replies);

#endif
