#include "core/solve/search.h"

#include "core/linalg/vector.h"
#include "core/measure/measure.h"

#include <math.h>
#include <string.h>

/* The bound of Kontogiannis and Spirakis, which some step always reaches. */
static const double GUARANTEED_RELATIVE = 2.0 / 3;

saddle_status search_begin(search_state *search, task *job, const saddle_game *game) {
    *search = (search_state){.job = job, .game = game, .approx_epsilon = INFINITY};
    TRY(measure_new_profile(&job->scratch, game, &search->trial));
    TRY(measure_new_profile(&job->scratch, game, &search->lowest.profile));
    return measure_new_profile(&job->scratch, game, &search->guaranteed.profile);
}

saddle_status search_reduce(const search_state *search, regret_game *reduced) {
    return search->symmetric ? regrets_build(search->job, search->symmetric, true, reduced)
                             : regrets_build(search->job, search->game, false, reduced);
}

void search_clear_trial(search_state *search) {
    memset(search->trial.p, 0, search->game->rows * sizeof(double));
    memset(search->trial.q, 0, search->game->columns * sizeof(double));
}

void search_load_trial(search_state *search, const saddle_profile *profile) {
    measure_copy_profile(search->game, &search->trial, profile);
}

static bool improves_on(const saddle_profile *trial, const candidate *kept) {
    return kept->method == SADDLE_METHOD_NONE ||
           trial->well_supported < kept->profile.well_supported;
}

static void keep_trial(const search_state *search, candidate *kept, saddle_method method) {
    measure_copy_profile(search->game, &kept->profile, &search->trial);
    kept->method = method;
}

static void rank_trial(search_state *search, saddle_method method) {
    const saddle_profile *trial = &search->trial;
    double wanted = search->job->settings.max_epsilon;
    search->done = trial->is_equilibrium || (wanted > 0 && trial->well_supported <= wanted);
    if (search->done || improves_on(trial, &search->lowest)) {
        keep_trial(search, &search->lowest, method);
    }
    if (trial->relative <= GUARANTEED_RELATIVE && improves_on(trial, &search->guaranteed)) {
        keep_trial(search, &search->guaranteed, method);
    }
}

saddle_status search_offer(search_state *search, saddle_method method) {
    saddle_profile *trial = &search->trial;
    if (search->symmetric) {
        memcpy(trial->p, trial->q, search->game->rows * sizeof(double));
    }
    if (!vector_to_distribution(trial->p, search->game->rows) ||
        !vector_to_distribution(trial->q, search->game->columns)) {
        return OUTCOME_GAVE_UP;
    }
    TRY(measure_profile(search->job, search->game, trial));
    rank_trial(search, method);
    return SADDLE_OK;
}

saddle_status search_offer_weights(search_state *search, const regret_game *reduced,
                                   double *const weights[2], saddle_method method) {
    search_clear_trial(search);
    regrets_to_strategy(reduced, 0, weights[0], search->trial.p);
    regrets_to_strategy(reduced, 1, weights[1], search->trial.q);
    return search_offer(search, method);
}

saddle_status search_offer_operation(search_state *search,
                                     saddle_status (*operation)(task *, const saddle_game *,
                                                                saddle_result *),
                                     saddle_result *solved) {
    task *job = search->job;
    arena_block *scratch = job->scratch.top;
    arena_block *output = job->output.top;
    saddle_status status = operation(job, search->game, solved);
    search->underflows = status == OUTCOME_UNDERFLOW;
    if (status == SADDLE_OK || search->underflows) {
        search_load_trial(search, &solved->profile);
        if (search->symmetric) {
            TRY(search_offer(search, solved->method));
        } else {
            rank_trial(search, solved->method);
        }
    }
    job->reason = NULL;
    arena_rewind(&job->scratch, scratch);
    arena_rewind(&job->output, output);
    return status;
}

/* The two differ when the players' units do: the least ε may then neglect the smaller one. */
const candidate *search_best(const search_state *search) {
    bool keeps_both = search->guaranteed.method != SADDLE_METHOD_NONE &&
                      search->guaranteed.profile.well_supported <= search->approx_epsilon;
    return keeps_both && !search->done ? &search->guaranteed : &search->lowest;
}
