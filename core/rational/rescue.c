#include "core/rational/rescue.h"

#include "core/rational/equilibrium.h"

#include <string.h>

/* A rescue is worth up to three seconds. Reading more cells than this would take much of that. */
static const uint64_t RESCUE_WORK = 3000000000;
static const size_t RESCUE_CELLS = 1000000;

static saddle_status pivot_exactly(task *job, const saddle_game *game, bool symmetric, double *p,
                                   double *q) {
    saddle_game binary = {.rows = game->rows, .columns = game->columns, .a = game->a, .b = game->b};
    integer_game integers;
    integer_game reduced;
    equilibrium_search search;
    saddle_profile report;
    TRY(integer_game_read(job, &binary, &integers));
    TRY(integer_game_reduce(job, &integers, &reduced));
    TRY(equilibrium_search_init(job, &reduced, RESCUE_WORK, &search));
    if (symmetric) {
        equilibrium_search_symmetric(&search);
    }
    TRY(equilibrium_near(job, &search, p, q));
    TRY(mixtures_report(job, &integers, search.found, &report, NULL));
    if (!report.is_equilibrium) {
        return OUTCOME_GAVE_UP;
    }
    memcpy(p, report.p, game->rows * sizeof(double));
    memcpy(q, report.q, game->columns * sizeof(double));
    return SADDLE_OK;
}

static saddle_status rescue(task *job, const saddle_game *game, bool symmetric, double *p,
                            double *q) {
    if (game->rows * game->columns > RESCUE_CELLS) {
        return OUTCOME_GAVE_UP;
    }
    arena_block *scratch = job->scratch.top;
    arena_block *output = job->output.top;
    saddle_status status = pivot_exactly(job, game, symmetric, p, q);
    arena_rewind(&job->scratch, scratch);
    arena_rewind(&job->output, output);
    return status == SADDLE_TOO_LARGE ? task_refuse(job, OUTCOME_GAVE_UP, NULL) : status;
}

saddle_status rational_rescue(task *job, const saddle_game *game, double *p, double *q) {
    return rescue(job, game, false, p, q);
}

saddle_status rational_rescue_symmetric(task *job, const saddle_game *game, double *p, double *q) {
    return rescue(job, game, true, p, q);
}
