/* The route of a game through the search, by its class. */
#include "core/solve/solve.h"

#include "core/classify/classify.h"
#include "core/classify/symmetry.h"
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
static saddle_status offer_first_order_profile(search_state *search, size_t iterations) {
    task *job = search->job;
    arena_block *mark = job->scratch.top;
    regret_game reduced;
    douglas_rachford split;
    TRY(search_reduce(search, &reduced));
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
        TRY(forgiving(offer_first_order_profile(search, actions / ACTIONS_PER_ITERATION)));
    }
    saddle_result solved = {.classification = *found};
    return search->done
               ? SADDLE_OK
               : forgiving(search_offer_operation(search, zerosum_solve_classified, &solved));
}

static saddle_status search_by_class(search_state *search, const saddle_classification *found) {
    if (!search->done && found->kind != SADDLE_GENERAL) {
        TRY(solve_as_zero_sum(search, found));
    }
    return search_is_over(search) ? SADDLE_OK : portfolio_run(search, found);
}

static saddle_status run_search(task *job, const saddle_game *game, const saddle_game *symmetric,
                                saddle_result *result) {
    arena_block *mark = job->scratch.top;
    search_state search;
    TRY(measure_new_profile(&job->output, game, &result->profile));
    TRY(search_begin(&search, job, game));
    search.symmetric = symmetric;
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

saddle_status solve_classified(task *job, const saddle_game *game, saddle_result *result) {
    return run_search(job, game, NULL, result);
}

static saddle_status classify(task *job, const saddle_game *game, saddle_result *result) {
    job->settings.tolerance = 0; /* not a setting of this operation, and a fit may take long */
    return WITH_DEADLINE(job, 0, classify_game(job, game, result));
}

saddle_status solve_game(task *job, const saddle_game *game, saddle_result *result) {
    TRY(classify(job, game, result));
    return solve_classified(job, game, result);
}

/* Gives both players the payoffs of `player`, in scratch memory. */
static saddle_status make_symmetric(task *job, const saddle_game *game, size_t player,
                                    saddle_game *symmetric) {
    bool from_b = player == 1 && game->b;
    matrix given = from_b ? game_b(game) : game_a(game);
    matrix mirrored = matrix_new(&job->scratch, given.rows, given.rows);
    TRY(task_allocated(job));
    for (size_t i = 0; i < given.rows; i++) {
        for (size_t j = 0; j < given.rows; j++) {
            matrix_row(mirrored, i)[j] = matrix_row(given, j)[i];
        }
        TRY(task_spend(job, given.rows));
    }
    *symmetric = (saddle_game){.rows = given.rows,
                               .columns = given.rows,
                               .a = from_b ? mirrored.cells : given.cells,
                               .b = from_b ? given.cells : mirrored.cells};
    return SADDLE_OK;
}

saddle_status solve_symmetric_classified(task *job, const saddle_game *game,
                                         saddle_result *result) {
    symmetry found;
    TRY(WITH_DEADLINE(job, 0, symmetry_test(job, game, &found)));
    if (!found.holds) {
        return SADDLE_NOT_SELECTABLE;
    }
    arena_block *mark = job->scratch.top;
    saddle_game symmetric;
    TRY(WITH_DEADLINE(job, 0, make_symmetric(job, game, found.finer, &symmetric)));
    TRY(run_search(job, game, &symmetric, result));
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

saddle_status solve_symmetric(task *job, const saddle_game *game, saddle_result *result) {
    TRY(classify(job, game, result));
    return solve_symmetric_classified(job, game, result);
}
