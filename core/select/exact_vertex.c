#include "core/select/exact_vertex.h"

#include "core/linalg/vector.h"
#include "core/rational/equilibrium.h"

#include <float.h>

/* About a third of a second, for each of three solves. */
static const uint64_t MOST_WORK = 300000000;
static const size_t MOST_CELLS = 40000;
/* Payoffs move by up to this many times their error, in both directions. */
static const double JITTER = 4;

saddle_status exact_vertex_is_strict(task *job, const integer_game *game, const mixture profile[2],
                                     const fair_game *g, bool *strict) {
    arena_block *mark = job->output.top;
    saddle_profile figures = {0};
    saddle_index_list best[2];
    TRY(mixtures_measure(job, game, profile, &figures, best));
    *strict = figures.is_equilibrium;
    for (size_t player = 0; player < 2; player++) {
        for (size_t k = 0; k < best[player].count; k++) {
            size_t action = best[player].indices[k];
            size_t first = g ? fair_label(g, player, 0) : 0;
            *strict &= g ? g->weight[first + g->original[first + action]] > 0
                         : mpz_sgn(profile[player].weights + action) > 0;
        }
    }
    arena_rewind(&job->output, mark);
    return SADDLE_OK;
}

typedef struct {
    integer_game game, reduced;
    equilibrium_search search;
} solution;

static saddle_status solve(task *job, matrix payoffs, const saddle_profile *near, solution *s) {
    saddle_game game = {.rows = payoffs.rows, .columns = payoffs.columns, .a = payoffs.cells};
    TRY(integer_game_read(job, &game, &s->game));
    TRY(integer_game_reduce(job, &s->game, &s->reduced));
    TRY(equilibrium_search_init(job, &s->reduced, MOST_WORK, &s->search));
    return equilibrium_near(job, &s->search, near->p, near->q);
}

/* A tie that rounding broke one way breaks the other way under one of two opposite jitters. */
static saddle_status test_jitter(task *job, const fair_game *g, const saddle_profile *vertex,
                                 double size) {
    arena_block *mark = job->scratch.top;
    matrix moved = matrix_new(&job->scratch, g->payoffs.rows, g->payoffs.columns);
    TRY(task_allocated(job));
    for (size_t k = 0; k < moved.rows * moved.columns; k++) {
        size_t row = g->original[k / moved.columns];
        size_t column = g->original[fair_label(g, 1, k % moved.columns)];
        double share = 2 * random_uniform(&(random_stream){row * moved.columns + column}) - 1;
        double cell = g->payoffs.cells[k];
        cell += size * share * (DBL_EPSILON * fabs(cell) + g->floor / g->scale);
        moved.cells[k] = smaller(larger(cell, -DBL_MAX), DBL_MAX);
    }
    solution s;
    TRY(solve(job, moved, vertex, &s));
    arena_rewind(&job->scratch, mark);
    return s.search.pivoted ? OUTCOME_GAVE_UP : SADDLE_OK;
}

static saddle_status decide(task *job, matrix payoffs, double hidden_size,
                            const saddle_profile *near, fair_game *g) {
    solution s;
    saddle_profile vertex = {0};
    bool strict = false;
    TRY(solve(job, payoffs, near, &s));
    TRY(mixtures_report(job, &s.game, s.search.found, &vertex, NULL));
    TRY(fair_game_init(job, payoffs, hidden_size, DBL_EPSILON, &vertex, g));
    TRY(exact_vertex_is_strict(job, &s.game, s.search.found, g, &strict));
    TRY(strict ? test_jitter(job, g, &vertex, JITTER) : OUTCOME_GAVE_UP);
    TRY(test_jitter(job, g, &vertex, -JITTER));
    for (size_t label = 0; label < g->payoffs.rows + g->payoffs.columns; label++) {
        size_t owner = label >= g->payoffs.rows;
        g->sign[label] = positive_for(g->weight[label] > 0 ? owner : 1 - owner);
    }
    return SADDLE_OK;
}

saddle_status exact_vertex_decide(task *job, matrix payoffs, double hidden_size,
                                  const saddle_profile *near, fair_game *g) {
    if (payoffs.rows * payoffs.columns > MOST_CELLS) {
        return OUTCOME_GAVE_UP;
    }
    arena_block *mark = job->output.top;
    saddle_status status = decide(job, payoffs, hidden_size, near, g);
    arena_rewind(&job->output, mark);
    return status == SADDLE_TOO_LARGE ? task_refuse(job, OUTCOME_GAVE_UP, NULL) : status;
}
