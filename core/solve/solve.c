/* The route of a game through the search, by its class. */
#include "core/solve/solve.h"

#include "core/classify/classify.h"
#include "core/measure/measure.h"
#include "core/solve/douglas_rachford.h"
#include "core/solve/kontogiannis_spirakis.h"
#include "core/solve/portfolio.h"
#include "core/zerosum/zerosum.h"

enum {
    /* Up to this rows · columns · min(rows, columns), the LP takes some tenths of a second. */
    QUICK_LP_SIZE = 1000000000,
    /* It costs about one iteration of splitting for each action of the player who has fewer. */
    ACTIONS_PER_ITERATION = 8,
    FIRST_ITERATIONS = 16
};

/* An LP that is cut short leaves nothing, so a small share of its cost goes on a fair profile. */
static saddle_status insure_against_deadline(search_state *search, size_t iterations) {
    task *job = search->job;
    arena_block *mark = job->scratch.top;
    regret_game reduced;
    douglas_rachford split;
    TRY(regrets_build(job, search->game, &reduced));
    TRY(douglas_rachford_begin(job, &reduced, &split));
    for (size_t run = FIRST_ITERATIONS; run <= iterations && !search->done; run *= 2) {
        TRY(douglas_rachford_run(&split, run));
        TRY(search_offer_weights(search, &reduced, split.weights, SADDLE_METHOD_SPLITTING));
    }
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

static saddle_status solve_as_zero_sum(search_state *search, const saddle_classification *found) {
    size_t actions = size_min(search->game->rows, search->game->columns);
    if (search->game->rows * search->game->columns > QUICK_LP_SIZE / actions) {
        TRY(forgiving(insure_against_deadline(search, actions / ACTIONS_PER_ITERATION)));
    }
    saddle_result solved = {.classification = *found};
    return search->done ? SADDLE_OK
                        : forgiving(search_consult(search, zerosum_solve_classified, &solved));
}

static saddle_status search_by_class(search_state *search, const saddle_classification *found) {
    if (!search->done && found->kind != SADDLE_GENERAL) {
        TRY(solve_as_zero_sum(search, found));
    }
    return search_is_over(search) ? SADDLE_OK : portfolio_run(search, found);
}

saddle_status solve_classified(task *job, const saddle_game *game, saddle_result *result) {
    arena_block *mark = job->scratch.top;
    search_state search;
    TRY(measure_new_profile(&job->output, game, &result->profile));
    TRY(search_begin(&search, job, game));
    /* Without these few passes over the payoffs, a deadline would leave no answer. */
    TRY(WITH_DEADLINE(job, 0, kontogiannis_spirakis_pure(&search)));
    saddle_status status = search_by_class(&search, &result->classification);
    result->timed_out = status == SADDLE_TIME_LIMIT && !search.done;
    TRY(status == SADDLE_TIME_LIMIT ? SADDLE_OK : status);
    const candidate *best = search_best(&search);
    measure_copy_profile(game, &result->profile, &best->profile);
    result->method = best->method;
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

saddle_status solve_game(task *job, const saddle_game *game, saddle_result *result) {
    job->settings.tolerance = 0; /* not a setting of this operation, and a fit may take long */
    TRY(WITH_DEADLINE(job, 0, classify_game(job, game, result)));
    return solve_classified(job, game, result);
}
