/* The members that several replies share, written into an object that is already open. */
#ifndef API_REPLY_MEMBERS_H
#define API_REPLY_MEMBERS_H

#include "api/formats/input.h"
#include "api/reply/writer.h"

static inline size_t actions_of(const saddle_game *game, size_t player) {
    return player == 0 ? game->rows : game->columns;
}

/* p, q and the payoffs. */
void write_strategies(writer *json, const saddle_game *game, const saddle_profile *profile);

/* What options add to a profile: the figures of each action, and `exact`. */
void write_profile_extras(writer *json, const saddle_game *game, const saddle_profile *profile,
                          bool has_value);

/* Both of those, with the distance from equilibrium between them. */
void write_profile(writer *json, const saddle_game *game, const saddle_profile *profile);

/* The class, the method and the value, then the profile. `bound` is NULL where none is proven. */
void write_solution(writer *json, const saddle_game *game, const saddle_result *result,
                    const double *bound);

void write_index_lists(writer *json, const char *key, const saddle_index_list *lists, size_t count);

void write_witness(writer *json, const saddle_classification *classification);

/* Those that the body had. */
void write_labels(writer *json, const input *in);

/* The members of RFC 9457, the code, and the place or the limit. */
void write_problem(writer *json, const problem *error);

#endif
