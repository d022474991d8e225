#include "core/select/integer_faces.h"

#include "core/rational/equilibrium.h"
#include "core/rational/equivalence.h"

/* For one equilibrium: about half a second, and the most cells that leave time for it. */
static const uint64_t VERTEX_WORK = 500000000;
static const size_t MOST_CELLS = 250000;

saddle_status integer_faces_of_vertex(task *job, const integer_game *game, const mixture vertex[2],
                                      bool with_extremes, optimal_faces *faces) {
    integer_game reduced; /* has shorter numbers */
    TRY(integer_game_reduce(job, game, &reduced));
    return faces_find_exactly(job, &reduced, vertex, with_extremes, faces);
}

static saddle_status solve(task *job, const saddle_game *game, const saddle_profile *near,
                           bool with_extremes, optimal_faces *faces) {
    integer_game integers;
    integer_game reduced;
    blend sum;
    saddle_classification found;
    equilibrium_search search;
    arena_block *mark = job->output.top;
    TRY(equivalence_classify(job, game, &integers, &sum, &found));
    arena_rewind(&job->output, mark);
    TRY(found.zero_sum_equivalent ? SADDLE_OK : OUTCOME_GAVE_UP);
    TRY(integer_game_reduce(job, &integers, &reduced));
    TRY(equilibrium_search_init(job, &reduced, VERTEX_WORK, &search));
    TRY(equilibrium_near(job, &search, near->p, near->q));
    saddle_status status = faces_of_exact_vertex(job, &reduced, search.found, faces);
    return status == OUTCOME_GAVE_UP
               ? faces_find_exactly(job, &reduced, search.found, with_extremes, faces)
               : status;
}

static bool have_one_shape(const optimal_faces *x, const optimal_faces *y) {
    bool same = true;
    for (size_t player = 0; player < 2; player++) {
        same &= x->of[player].free_count == y->of[player].free_count;
        for (size_t k = 0; k < x->of[player].actions; k++) {
            same &= mpz_sgn(x->interior[player].weights + k) ==
                    mpz_sgn(y->interior[player].weights + k);
        }
    }
    return same;
}

saddle_status integer_faces_find(task *job, const resolved_game *game, const saddle_profile *near,
                                 bool with_extremes, optimal_faces *faces) {
    TRY(game->meant.rows * game->meant.columns <= MOST_CELLS ? SADDLE_OK : OUTCOME_GAVE_UP);
    TRY(solve(job, &game->meant, near, with_extremes, faces));
    arena_block *mark = job->scratch.top;
    for (int direction = -1; direction <= 1 && !resolved_game_is_exact(game); direction += 2) {
        saddle_game moved;
        optimal_faces others;
        TRY(resolved_game_jitter(job, game, direction, &moved));
        TRY(solve(job, &moved, near, false, &others));
        TRY(have_one_shape(faces, &others) ? SADDLE_OK : OUTCOME_GAVE_UP);
        arena_rewind(&job->scratch, mark);
    }
    return SADDLE_OK;
}
