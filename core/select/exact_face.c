/* The opponent's best responses give equations in a player's weights. Those weights that they leave
 * free are rounded to short fractions, and the equations give the rest. */
#include "core/select/exact_face.h"

#include "core/linalg/vector.h"
#include "core/measure/measure.h"
#include "core/rational/dixon.h"
#include "core/resolution/fractions.h"

#include <stdlib.h>

/* A probability this near a fraction with a short denominator is taken to be that fraction. */
static const double RECOGNISED = 1e-13;
static const uint64_t SHORT_DENOMINATOR = 100000;
/* Otherwise the free probabilities keep twelve decimals. */
static const uint64_t LONG_DENOMINATOR = 1000000000000;

/* The unknowns are the playable actions, then the opponent's payoff, then the driver, which stands
 * for all free weights at once. The equations are the opponent's actions. */
typedef struct {
    const optimal_face *face;
    const integer_matrix *payoffs; /* the opponent's */
    const double *strategy;
    mpz_ptr driver_column, minus_one;
    linear_system system;
} indifference;

typedef struct {
    double weight;
    size_t position;
} ranked;

static mpz_srcptr coefficient(const void *context, size_t equation, size_t variable) {
    const indifference *c = context;
    saddle_index_list playable = c->face->playable;
    return variable < playable.count
               ? integer_cell(c->payoffs, equation, playable.indices[variable])
           : variable == playable.count ? c->minus_one
                                        : c->driver_column + equation;
}

/* Of a playable action with its copies. */
static double probability(const indifference *c, size_t k) {
    return c->strategy[c->face->playable.indices[k]] * c->face->copies[k];
}

static int heaviest_first(const void *left, const void *right) {
    const ranked *x = left;
    const ranked *y = right;
    return x->weight != y->weight ? (x->weight < y->weight) - (x->weight > y->weight)
                                  : (x->position > y->position) - (x->position < y->position);
}

/* Solves for the heaviest weights, which can best take the rounding of the others. */
static saddle_status select_unknowns(task *job, indifference *c, saddle_index_list tight) {
    size_t count = c->face->playable.count;
    ranked *order = arena_alloc(&job->scratch, count, sizeof(ranked));
    size_t *unknowns = arena_indices(&job->scratch, count + 1);
    c->minus_one = integers_new(&job->scratch, 1, 1);
    TRY(task_allocated(job));
    mpz_set_si(c->minus_one, -1);
    for (size_t k = 0; k < count; k++) {
        order[k] = (ranked){probability(c, k), k};
    }
    qsort(order, count, sizeof(ranked), heaviest_first);
    unknowns[0] = count;
    for (size_t k = 0; k < count; k++) {
        unknowns[k + 1] = order[k].position;
    }
    c->system = (linear_system){.coefficient = coefficient,
                                .context = c,
                                .equations = tight,
                                .unknowns = {count + 1, unknowns},
                                .prime = dixon_draw_prime(&(random_stream){0}),
                                .work_limit = UINT64_MAX};
    return dixon_select(job, &c->system);
}

/* Whole numbers for the weights that are not solved for, and 0 for the others. */
static void round_free_weights(const indifference *c, double *whole) {
    size_t count = c->face->playable.count;
    for (size_t k = 0; k < count; k++) {
        whole[k] = probability(c, k);
    }
    for (size_t k = 0; k < c->system.unknowns.count; k++) {
        whole[c->system.unknowns.indices[k]] = 0;
    }
    uint64_t common = 1;
    for (size_t k = 0; k < count && common > 0; k++) {
        common *= fraction_denominator(whole[k] * (double)common, RECOGNISED * (double)common,
                                       SHORT_DENOMINATOR / common);
        common = whole[k] > 0 && whole[k] <= RECOGNISED ? 0 : common;
    }
    double denominator = (double)(common > 0 ? common : LONG_DENOMINATOR);
    for (size_t k = 0; k < count; k++) {
        whole[k] = whole[k] > 0 ? larger(round(whole[k] * denominator), 1) : 0;
    }
}

/* Gives `values` the weights of the playable actions. */
static saddle_status solve_weights(task *job, indifference *c, mpz_ptr values) {
    size_t count = c->face->playable.count;
    double *whole = arena_doubles(&job->scratch, count + 1);
    c->driver_column = integers_new(&job->scratch, c->payoffs->rows, c->payoffs->bits + 64);
    TRY(task_allocated(job));
    round_free_weights(c, whole);
    for (size_t e = 0; e < c->system.equations.count; e++) {
        size_t equation = c->system.equations.indices[e];
        for (size_t k = 0; k < count; k++) {
            mpz_addmul_ui(c->driver_column + equation, coefficient(c, equation, k),
                          (unsigned long)whole[k]);
        }
        TRY(task_spend(job, count * (10 + c->payoffs->bits / GMP_NUMB_BITS)));
    }
    TRY(dixon_solve(job, &c->system, count + 1, values));
    for (size_t k = 0; k < count; k++) {
        mpz_addmul_ui(values + k, values + count + 1, (unsigned long)whole[k]);
    }
    return SADDLE_OK;
}

/* Multiplies by every count of copies that does not yet divide the weights, and shares them out. */
static saddle_status share_out(task *job, const optimal_sets *sets, size_t player, mpz_ptr values,
                               mixture out) {
    const optimal_face *face = &sets->faces[player];
    mpz_ptr factor = values + face->playable.count;
    mpz_set_ui(factor, 1);
    for (size_t k = 0; k < face->playable.count; k++) {
        mpz_lcm_ui(factor, factor, (unsigned long)face->copies[k]);
    }
    for (size_t k = 0; k < face->playable.count; k++) {
        mpz_ptr weight = out.weights + face->playable.indices[k];
        mpz_mul(weight, values + k, factor);
        mpz_divexact_ui(weight, weight, (unsigned long)face->copies[k]);
        TRY(mpz_sgn(weight) > 0 ? integer_spend(job, weight, factor) : OUTCOME_GAVE_UP);
    }
    for (size_t k = 0; k < out.count; k++) {
        mpz_set(out.weights + k,
                out.weights + sets->fair.original[fair_label(&sets->fair, player, k)]);
    }
    return SADDLE_OK;
}

static saddle_status solve_player(task *job, const optimal_sets *sets, size_t player,
                                  indifference *c, saddle_index_list tight, mixture *out) {
    TRY(select_unknowns(job, c, tight));
    size_t bits = (c->system.unknowns.count + 1) * (c->payoffs->bits + 16) + 128;
    *out = (mixture){c->payoffs->columns, integers_new(&job->scratch, c->payoffs->columns, bits)};
    mpz_ptr values = integers_new(&job->scratch, c->face->playable.count + 2, bits);
    TRY(task_allocated(job));
    TRY(solve_weights(job, c, values));
    return share_out(job, sets, player, values, *out);
}

/* `tight` lists each player's best responses, and is overwritten. */
static saddle_status find_point(task *job, const integer_game *game, const optimal_sets *sets,
                                const saddle_profile *near, const saddle_index_list tight[2],
                                mixture profile[2], size_t free_counts[2]) {
    for (size_t player = 0; player < (sets->symmetric ? 1 : 2); player++) {
        indifference c = {.face = &sets->faces[player],
                          .payoffs = &game->payoffs[1 - player],
                          .strategy = player == 0 ? near->p : near->q};
        TRY(solve_player(job, sets, player, &c, tight[1 - player], &profile[player]));
        free_counts[player] = c.face->playable.count + 1 - c.system.unknowns.count;
    }
    if (sets->symmetric) {
        profile[1] = profile[0];
        free_counts[1] = free_counts[0];
    }
    return SADDLE_OK;
}

saddle_status exact_face_point(task *job, const integer_game *game, const optimal_sets *sets,
                               const saddle_profile *near, mixture profile[2]) {
    saddle_result rough = {0};
    size_t free_counts[2];
    TRY(measure_verify(job, sets->game, &(saddle_strategies){.p = near->p, .q = near->q}, &rough));
    return find_point(job, game, sets, near, rough.best_responses, profile, free_counts);
}

/* Whether the player's best responses are all played, and its copies exact. */
static saddle_status confirm_actions(task *job, const integer_matrix *payoffs,
                                     const size_t *original, mixture own, saddle_index_list best) {
    for (size_t k = 0; k < best.count; k++) {
        size_t action = best.indices[k];
        bool holds = mpz_sgn(own.weights + action) > 0;
        for (size_t j = 0; j < payoffs->columns && original[action] != action; j++) {
            holds &= mpz_cmp(integer_cell(payoffs, action, j),
                             integer_cell(payoffs, original[action], j)) == 0;
        }
        TRY(holds ? task_spend(job, payoffs->columns) : OUTCOME_GAVE_UP);
    }
    return SADDLE_OK;
}

/* An equilibrium that plays all its best responses plays all that any equilibrium does. */
saddle_status exact_face_confirm(task *job, const integer_game *game, const optimal_sets *sets,
                                 mixture interior[2]) {
    saddle_index_list best[2];
    size_t free_counts[2];
    for (size_t player = 0; player < 2; player++) {
        TRY(fair_game_list(job, &sets->fair, player, positive_for(player), &best[player]));
    }
    saddle_profile near;
    TRY(optimal_sets_interior(job, sets, &near));
    TRY(find_point(job, game, sets, &near, best, interior, free_counts));
    saddle_profile figures = {0};
    TRY(mixtures_measure(job, game, interior, &figures, best));
    for (size_t player = 0; player < 2; player++) {
        if (!figures.is_equilibrium || free_counts[player] != sets->faces[player].free_count) {
            return OUTCOME_GAVE_UP;
        }
        TRY(confirm_actions(job, &game->payoffs[player],
                            sets->fair.original + fair_label(&sets->fair, player, 0),
                            interior[player], best[player]));
    }
    return SADDLE_OK;
}

/* Whether two actions have one weight, and the same payoffs against all that the opponent plays. */
static bool are_alike(const integer_matrix *payoffs, mixture own, saddle_index_list replies,
                      size_t x, size_t y) {
    bool alike = mpz_cmp(own.weights + x, own.weights + y) == 0;
    for (size_t k = 0; k < replies.count && alike; k++) {
        alike = mpz_cmp(integer_cell(payoffs, x, replies.indices[k]),
                        integer_cell(payoffs, y, replies.indices[k])) == 0;
    }
    return alike;
}

/* With one more kind of action than there are equations, those fix each kind's total, and sharing
 * it equally is the best that can be done. So is playing all actions alike. */
saddle_status exact_face_is_greatest(task *job, const integer_game *game, const optimal_sets *sets,
                                     size_t player, mixture own, bool *greatest) {
    saddle_index_list playable = sets->faces[player].playable;
    const size_t *actions = playable.indices;
    size_t kinds = 0;
    bool uniform = true;
    for (size_t k = 0; k < playable.count; k++) {
        size_t first = 0;
        while (!are_alike(&game->payoffs[player], own, sets->faces[1 - player].playable,
                          actions[first], actions[k])) {
            first++;
            TRY(integer_spend(job, own.weights + actions[k], own.weights + actions[k]));
        }
        kinds += first == k;
        uniform = uniform && mpz_cmp(own.weights + actions[0], own.weights + actions[k]) == 0;
    }
    *greatest = uniform || kinds == playable.count - sets->faces[player].free_count + 1;
    return SADDLE_OK;
}
