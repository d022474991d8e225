/* Complementary pivoting. Each player gets a bonus, t times a vector, on their own actions, such
 * that an equilibrium is known for some t > 0. The equilibria of these games form a path, which is
 * followed until t = 0. With a bonus on one action alone it is the path of Lemke and Howson
 * (1964), and with one on all actions that of Lemke (1965). */
#ifndef CORE_SOLVE_LEMKE_HOWSON_H
#define CORE_SOLVE_LEMKE_HOWSON_H

#include "core/base/random.h"
#include "core/solve/lcp_basis.h"
#include "core/solve/regrets.h"

typedef struct {
    task *job;
    const regret_game *reduced;
    lcp_basis sides[2]; /* each player's conditions, and so the other's weights */
    double t;
    matrix clipped[2]; /* the regrets with penalties cut down, once they are needed */
    double *motion[2]; /* the change in each slot along the current segment */
    random_stream stream;
} lemke_howson;

typedef enum {
    PATH_ARRIVED, /* the bases hold the supports of an equilibrium */
    PATH_CAPPED,
    PATH_LOST /* it left along a ray */
} lemke_howson_outcome;

saddle_status lemke_howson_allocate(task *job, const regret_game *reduced, lemke_howson *path);

/* Sets whether the paths started from now on see huge penalties cut down to a size that pivots can
 * bear. The first time that they do takes 16 bytes of scratch memory for each cell. */
saddle_status lemke_howson_clip_penalties(lemke_howson *path, bool clips);

/* Lemke and Howson's start, which drops the label of one action. */
void lemke_howson_start_at_label(lemke_howson *path, size_t player, size_t action);

/* A random bonus on every action, as in Lemke's method with a random covering vector. */
void lemke_howson_start_at_random(lemke_howson *path);

/* The small bonus that makes an equilibrium of the given weights, cut to supports of equal size.
 * Unlike the other two paths, this one may be a loop. OUTCOME_GAVE_UP if a player has no weight. */
saddle_status lemke_howson_start_near(lemke_howson *path, double *const weights[2]);

/* Follows the path for at most about `cap` work. */
saddle_status lemke_howson_follow(lemke_howson *path, uint64_t cap, lemke_howson_outcome *outcome);

/* Counts the work of one exchange in a basis. */
saddle_status lemke_howson_spend(const lemke_howson *path, const lcp_basis *side);

#endif
