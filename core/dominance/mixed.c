#include "core/dominance/mixed.h"

#include "core/dominance/cone.h"
#include "core/dominance/leads.h"
#include "core/measure/measure.h"

#include <math.h>

/* The unknown by which a mixture leads, in strict dominance. */
#define MARGIN SIZE_MAX

/* A sum this small beside its terms counts as 0. The first covers the rounding of many pivots. The
 * second keeps the ordinary payoffs through a pivot on a huge one. */
static const long double USUAL_CANCELLATION = 1e-11L, CAREFUL_CANCELLATION = 1e-17L;

/* Replies whose usual leads are within this ratio share one scale, which keeps weights simple. */
static const long double ALIKE_UNITS = 100;

enum {
    SCALE_SAMPLE = 9,
    /* A tie of a mixture rests on several payoffs. */
    DOUBTS_IN_A_SUM = 8
};

/* The median of the first few differences that are not 0, which a penalty does not move. */
static long double usual_lead(const double *payoffs, size_t count) {
    long double sorted[SCALE_SAMPLE];
    size_t found = 0;
    for (size_t k = 1; k < count && found < SCALE_SAMPLE; k++) {
        long double lead = fabsl((long double)payoffs[k] - payoffs[k - 1]);
        if (lead > 0) {
            size_t place = found++;
            for (; place > 0 && sorted[place - 1] > lead; place--) {
                sorted[place] = sorted[place - 1];
            }
            sorted[place] = lead;
        }
    }
    return found > 0 ? sorted[(found - 1) / 2] : 1;
}

/* What the least of the payoffs against a reply is in doubt by, and so every one of them. */
static double offset_doubt(const mixed_search *search, size_t reply) {
    double least = INFINITY;
    for (size_t k = 0; k < search->game->payoffs[search->player].columns; k++) {
        least = fmin(least, fabs(payoffs_against(search, reply)[k]));
    }
    return payoff_doubt(search->game->doubt[search->player], least);
}

saddle_status mixed_init(task *job, mixed_search *search) {
    matrix payoffs = search->game->payoffs[search->player];
    arena *memory = &job->scratch;
    search->candidates.indices = arena_indices(memory, payoffs.columns);
    search->rivals.indices = arena_indices(memory, payoffs.columns);
    search->by.indices = arena_indices(memory, payoffs.columns);
    search->frontier.indices = arena_indices(memory, payoffs.columns);
    search->replies.indices = arena_indices(memory, payoffs.rows);
    search->belief.indices = arena_indices(memory, payoffs.rows);
    search->weights = arena_doubles(memory, payoffs.columns);
    search->in_frontier = arena_alloc(memory, payoffs.columns, sizeof(bool));
    search->scales = arena_alloc(memory, payoffs.rows, sizeof(long double));
    search->totals = arena_alloc(memory, payoffs.columns, sizeof(long double));
    if (search->exact) {
        search->exact_totals =
            integers_new(memory, payoffs.columns, search->exact->bits + GMP_NUMB_BITS);
    }
    TRY(task_allocated(job));
    long double common = usual_lead(matrix_row(payoffs, 0), payoffs.columns);
    for (size_t j = 0; j < payoffs.rows; j++) {
        long double usual = usual_lead(matrix_row(payoffs, j), payoffs.columns);
        bool alike = usual < ALIKE_UNITS * common && common < ALIKE_UNITS * usual;
        /* The weak program in integers sums unscaled leads, and this one should agree with it. */
        search->scales[j] = 1 / (alike || (search->exact && search->weak) ? common : usual);
        search->noise = fmaxl(search->noise, offset_doubt(search, j) / usual);
        TRY(task_spend(job, payoffs.columns));
    }
    return SADDLE_OK;
}

static saddle_status update_totals(task *job, mixed_search *search) {
    const subgame *game = search->game;
    saddle_index_list own = game->kept[search->player];
    saddle_index_list replies = game->kept[1 - search->player];
    for (size_t k = 0; k < own.count; k++) {
        size_t action = own.indices[k];
        long double total = 0;
        for (size_t r = 0; r < replies.count; r++) {
            size_t j = replies.indices[r];
            long double payoff = matrix_row(game->payoffs[search->player], j)[action];
            total += search->scales[j] * (payoff - game->best[search->player][j]);
        }
        search->totals[action] = total;
        if (search->exact) {
            mpz_ptr sum = search->exact_totals + action;
            mpz_set_ui(sum, 0);
            for (size_t r = 0; r < replies.count; r++) {
                mpz_add(sum, sum, integer_cell(search->exact, action, replies.indices[r]));
            }
        }
        TRY(task_spend(job, COLUMN_READ_WORK * replies.count));
    }
    search->totalled = replies.count;
    return SADDLE_OK;
}

static long double cancellation(const mixed_search *search) {
    return search->careful ? CAREFUL_CANCELLATION
                           : USUAL_CANCELLATION + DOUBTS_IN_A_SUM * search->noise;
}

/* A careful strict program cuts each lead by twice what would not count, so that ties vanish and
 * any positive margin counts. Its weights are then no simple fractions. */
static long double counted_lead(const mixed_search *search, size_t reply, size_t rival) {
    long double whole = lead(search, reply, rival);
    return search->careful && !search->weak
               ? whole - 2 * least_clear_lead(search, reply, fabsl(whole))
               : whole;
}

static long double coefficient(const void *context, size_t reply, size_t rival) {
    const mixed_search *search = context;
    if (reply != CONE_OBJECTIVE) {
        return rival == MARGIN ? -1 : counted_lead(search, reply, rival);
    }
    if (!search->weak) {
        return rival == MARGIN;
    }
    /* Summed afresh, since the totals cannot tell whether the leads cancel. */
    saddle_index_list replies = search->game->kept[1 - search->player];
    long double sum = 0;
    long double size = 0;
    for (size_t r = 0; r < replies.count; r++) {
        long double term = lead(search, replies.indices[r], rival);
        sum += term;
        size += fabsl(term);
    }
    return fabsl(sum) > cancellation(search) * size ? sum : 0;
}

/* ---- Pricing the rivals ---- */

/* Lists the dual's replies, with their weights in the program's workspace. */
static void read_belief(mixed_search *search, const cone *lp) {
    search->belief.count = 0;
    for (size_t c = 0; c < lp->columns; c++) {
        if (lp->nonbasic[c].is_slack && *cone_rate(lp, 0, c) < 0) {
            lp->terms[search->belief.count] = -*cone_rate(lp, 0, c);
            list_append(&search->belief, lp->nonbasic[c].number);
        }
    }
}

/* A rival's reduced cost, or 0 if that is within `share` of its terms. */
static long double gain_against(const mixed_search *search, const long double *belief, size_t rival,
                                long double share) {
    long double gain = search->weak ? search->totals[rival] - search->totals[search->action] : 0;
    long double size = fabsl(gain);
    for (size_t b = 0; b < search->belief.count; b++) {
        long double term = belief[b] * counted_lead(search, search->belief.indices[b], rival);
        gain += term;
        size += fabsl(term);
    }
    return gain > share * size ? gain : 0;
}

/* The program's own rivals gain nothing against its dual, unless its pivots have gone astray. */
static bool is_sound(const mixed_search *search, const long double *belief) {
    bool sound = search->weak || search->belief.count > 0;
    for (size_t k = 0; k < search->rivals.count; k++) {
        sound = sound &&
                gain_against(search, belief, search->rivals.indices[k], MEASURE_SHARE_OF_GAP) == 0;
    }
    return sound;
}

/* The rival outside the program that gains most against the belief, or NO_ACTION if none does. */
static saddle_status best_rival(task *job, const mixed_search *search, const long double *belief,
                                saddle_index_list among, size_t *best) {
    const bool *removed = search->game->removed[search->player];
    long double most = 0;
    *best = NO_ACTION;
    for (size_t k = 0; k < among.count; k++) {
        size_t rival = among.indices[k];
        long double gain = gain_against(search, belief, rival, cancellation(search));
        if (gain > most && !removed[rival] && !list_has(search->rivals, rival)) {
            most = gain;
            *best = rival;
        }
    }
    return task_spend(job, LEAD_WORK * among.count * (search->belief.count + 1));
}

static saddle_status add_rival(task *job, mixed_search *search, cone *lp, bool *added) {
    size_t rival = NO_ACTION;
    read_belief(search, lp);
    if (2 * search->frontier.count < search->candidates.count) {
        TRY(best_rival(job, search, lp->terms, search->frontier, &rival));
    }
    if (rival == NO_ACTION) {
        TRY(best_rival(job, search, lp->terms, search->candidates, &rival));
    }
    *added = rival != NO_ACTION;
    if (!*added) {
        return search->careful || is_sound(search, lp->terms) ? SADDLE_OK : OUTCOME_GAVE_UP;
    }
    if (!search->in_frontier[rival]) {
        search->in_frontier[rival] = true;
        list_append(&search->frontier, rival);
    }
    list_insert(&search->rivals, rival);
    return cone_add_unknown(job, lp, rival);
}

/* ---- Checking a mixture ---- */

static void read_mixture(mixed_search *search, const cone *lp, size_t ray) {
    long double total = 0;
    search->by.count = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t r = 0; r < lp->rows; r++) {
            long double rate = 0;
            cone_variable v = cone_along_ray(lp, ray, r, &rate);
            if (v.is_slack || v.number == MARGIN || !(rate > 0)) {
                continue;
            }
            if (pass == 0) {
                total += rate;
                list_insert(&search->by, v.number);
            } else {
                search->weights[list_position(search->by, v.number)] = (double)(rate / total);
            }
        }
    }
}

static saddle_status follow_ray(task *job, mixed_search *search, cone *lp, size_t ray,
                                bool *dominated) {
    verdict found;
    read_mixture(search, lp, ray);
    TRY(leads_check(job, search, &found));
    if (found.ever_fails && found.worst == NO_ACTION) {
        cone_refine_ray(lp, ray);
        read_mixture(search, lp, ray);
        TRY(leads_check(job, search, &found));
    }
    *dominated = found.ever_better && !found.ever_fails;
    if (found.worst == NO_ACTION) {
        *cone_rate(lp, 0, ray) = 0; /* unless it dominates, its lead was only rounding */
        return *dominated || search->careful ? SADDLE_OK : OUTCOME_GAVE_UP;
    }
    list_insert(&search->replies, found.worst);
    return cone_add_constraint(job, lp, found.worst);
}

static saddle_status generate(task *job, mixed_search *search, bool *dominated) {
    cone lp = {.coefficient = coefficient, .context = search, .cancellation = cancellation(search)};
    size_t work = 0;
    size_t first = subgame_best_row(search->game, search->player, search->action, &work);
    search->rivals.count = search->replies.count = 0;
    list_append(&search->replies, first);
    TRY(cone_add_constraint(job, &lp, CONE_OBJECTIVE));
    TRY(cone_add_constraint(job, &lp, first));
    TRY(search->weak ? SADDLE_OK : cone_add_unknown(job, &lp, MARGIN));
    for (bool open = true; open && !*dominated;) {
        size_t ray = SIZE_MAX;
        TRY(cone_find_ray(job, &lp, &ray));
        TRY(ray == SIZE_MAX ? add_rival(job, search, &lp, &open)
                            : follow_ray(job, search, &lp, ray, dominated));
    }
    return SADDLE_OK;
}

saddle_status mixed_dominator(task *job, mixed_search *search, bool *dominated) {
    if (search->weak && search->totalled != search->game->kept[1 - search->player].count) {
        TRY(update_totals(job, search));
    }
    arena_block *mark = job->scratch.top;
    *dominated = search->careful = false;
    saddle_status status = generate(job, search, dominated);
    if (status == OUTCOME_GAVE_UP) {
        search->careful = true;
        status = generate(job, search, dominated);
    }
    arena_rewind(&job->scratch, mark);
    return status;
}
