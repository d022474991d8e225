#include "core/measure/measure.h"

#include "core/linalg/compensated.h"
#include "core/linalg/vector.h"
#include "core/measure/standing.h"

#include <float.h>
#include <math.h>
#include <string.h>

static double shortfall(const standing *who, size_t action) {
    return larger(standing_lead(who, who->best, action), 0);
}

bool measure_is_negligible(double gain, double gap, double size) {
    return gain <= MEASURE_SHARE_OF_GAP * gap + MEASURE_SHARE_OF_SIZE * size;
}

static bool is_best_response(const standing *who, size_t action) {
    double size = larger(who->size[action], who->size[who->best]);
    return measure_is_negligible(shortfall(who, action), who->gap[action], size);
}

static void add_figures(const standing *who, saddle_profile *profile) {
    double most = 0;
    double mean = 0;
    for (size_t k = 0; k < who->actions; k++) {
        if (who->own[k] > 0) {
            most = larger(most, shortfall(who, k));
            mean += who->own[k] * shortfall(who, k);
            profile->is_equilibrium = profile->is_equilibrium && is_best_response(who, k);
        }
    }
    /* A mean cannot pass the maximum, nor a shortfall the spread, except by rounding. */
    most = smaller(most, who->spread);
    mean = smaller(mean, most);
    profile->well_supported = larger(profile->well_supported, most / fabs(who->scale));
    profile->nash = larger(profile->nash, mean / fabs(who->scale));
    profile->relative = larger(profile->relative, most > 0 ? most / who->spread : 0);
}

static long double compensated_total(const double *x, size_t count) {
    compensated total = {0, 0};
    for (size_t k = 0; k < count; k++) {
        total = x[k] != 0 ? compensated_add_product(total, x[k], 1) : total;
    }
    return (long double)total.high + total.low;
}

/* pᵀMq / (Σp Σq), precise enough that a value such as 1/7 comes out correctly rounded. */
static double expected_payoff(const standing *who) {
    compensated sum = {0, 0};
    for (size_t k = 0; k < who->actions; k++) {
        if (who->own[k] > 0) {
            sum = compensated_add_product(sum, who->own[k], who->high[k]);
            sum.low += who->own[k] * who->low[k];
        }
    }
    long double total = (long double)sum.high + sum.low;
    /* At an equilibrium, the rounding of p and q moves the payoff only by its square. */
    if (fabsl(total) <=
        4 * DBL_EPSILON * DBL_EPSILON * vector_dot(who->own, who->size, who->actions)) {
        return 0;
    }
    total /=
        compensated_total(who->own, who->actions) * compensated_total(who->other, who->replies);
    return (double)(total / fabs(who->scale));
}

static saddle_status list_best_responses(task *job, const standing *who, saddle_index_list *list) {
    *list = (saddle_index_list){0, arena_indices(&job->output, who->actions)};
    TRY(task_allocated(job));
    for (size_t k = 0; k < who->actions; k++) {
        if (is_best_response(who, k)) {
            list->indices[list->count++] = k;
        }
    }
    return SADDLE_OK;
}

static bool is_distribution(const double *x, size_t count) {
    double low = 0;
    double high = 0;
    return vector_range(x, count, &low, &high) == 0 && low >= 0 &&
           fabs(vector_sum(x, count) - 1) <= MEASURE_SUM_TOLERANCE;
}

saddle_status measure_with_responses(task *job, const saddle_game *game, saddle_profile *profile,
                                     saddle_index_list responses[2]) {
    profile->is_equilibrium = false;
    if (!is_distribution(profile->p, game->rows) || !is_distribution(profile->q, game->columns)) {
        return OUTCOME_GAVE_UP;
    }
    arena_block *mark = job->scratch.top;
    standing players[2];
    TRY(standing_find(job, game, profile, players));
    TRY(standing_compare(job, players, responses != NULL));
    for (size_t side = 0; responses && side < 2; side++) {
        TRY(list_best_responses(job, players + side, responses + side));
    }
    profile->well_supported = profile->nash = profile->relative = 0;
    profile->is_equilibrium = true;
    add_figures(players, profile);
    add_figures(players + 1, profile);
    profile->payoffs[0] = expected_payoff(players);
    profile->payoffs[1] = game->b ? expected_payoff(players + 1) : 0 - profile->payoffs[0];
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

saddle_status measure_profile(task *job, const saddle_game *game, saddle_profile *profile) {
    return measure_with_responses(job, game, profile, NULL);
}

saddle_status measure_actions(task *job, const saddle_game *game, saddle_profile *profile) {
    arena_block *mark = job->scratch.top;
    standing players[2];
    TRY(standing_find(job, game, profile, players));
    for (size_t side = 0; side < 2; side++) {
        standing who = players[side];
        double *payoffs = profile->action_payoffs[side] = arena_doubles(&job->output, who.actions);
        double *shortfalls = profile->shortfalls[side] = arena_doubles(&job->output, who.actions);
        TRY(task_allocated(job));
        long double unit = compensated_total(who.other, who.replies) * fabs(who.scale);
        for (size_t k = 0; k < who.actions; k++) {
            payoffs[k] =
                (double)(((long double)who.high[k] + who.low[k]) / unit) + 0.0; /* not −0 */
            shortfalls[k] = smaller(shortfall(&who, k), who.spread) / fabs(who.scale);
        }
    }
    arena_rewind(&job->scratch, mark);
    return SADDLE_OK;
}

saddle_status measure_new_profile(arena *memory, const saddle_game *game, saddle_profile *profile) {
    *profile = (saddle_profile){.p = arena_doubles(memory, game->rows),
                                .q = arena_doubles(memory, game->columns)};
    return memory->failed ? SADDLE_NO_MEMORY : SADDLE_OK;
}

void measure_copy_profile(const saddle_game *game, saddle_profile *to, const saddle_profile *from) {
    double *p = memmove(to->p, from->p, game->rows * sizeof(double));
    double *q = memmove(to->q, from->q, game->columns * sizeof(double));
    *to = *from;
    to->p = p;
    to->q = q;
}
