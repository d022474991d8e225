/* The opponent's best responses give equations in a player's weights. Those weights that they leave
 * free are rounded to short fractions, and the equations give the rest. */
#include "core/select/exact_face.h"

#include "core/base/list.h"
#include "core/linalg/vector.h"
#include "core/rational/dixon.h"
#include "core/resolution/fractions.h"

#include <stdlib.h>

/* A probability this near a fraction with a short denominator is taken to be that fraction. */
static const double RECOGNISED = 1e-13;
static const uint64_t SHORT_DENOMINATOR = 100000;
/* Otherwise the free probabilities keep twelve decimals, and the least of them half as many digits.
 */
static const double LONG_DENOMINATOR = 1e12, LEAST_NUMERATOR = 1e6;

enum {
    /* The interior point's share in a mixture starts at about one rounding, and grows by this. */
    FIRST_PULL_BITS = 48,
    PULL_STEP_BITS = 6
};

/* The unknowns are the playable actions, then the opponent's payoff, then the driver, which stands
 * for all free weights at once. The equations are the opponent's actions. */
typedef struct {
    const optimal_face *face;
    const integer_matrix *payoffs; /* the opponent's */
    const double *weights;         /* of the playable actions with their copies */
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
        order[k] = (ranked){c->weights[k], k};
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
        whole[k] = c->weights[k];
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
    double denominator = common > 0 ? (double)common : LONG_DENOMINATOR;
    for (size_t k = 0; k < count && common == 0; k++) {
        while (whole[k] > 0 && whole[k] * denominator < LEAST_NUMERATOR &&
               denominator < DBL_MAX / LONG_DENOMINATOR) {
            denominator *= LEAST_NUMERATOR;
        }
    }
    for (size_t k = 0; k < count; k++) {
        whole[k] = whole[k] > 0 ? larger(round(whole[k] * denominator), 1) : 0;
    }
}

/* Gives `values` the weights of the playable actions. */
static saddle_status solve_weights(task *job, indifference *c, const double *whole, size_t bits,
                                   mpz_ptr values) {
    size_t count = c->face->playable.count;
    mpz_ptr weight = integers_new(&job->scratch, 1, bits);
    c->driver_column = integers_new(&job->scratch, c->payoffs->rows, c->payoffs->bits + bits);
    TRY(task_allocated(job));
    for (size_t k = 0; k < count; k++) {
        mpz_set_d(weight, whole[k]);
        for (size_t e = 0; e < c->system.equations.count && whole[k] > 0; e++) {
            size_t equation = c->system.equations.indices[e];
            mpz_addmul(c->driver_column + equation, coefficient(c, equation, k), weight);
        }
        TRY(task_spend(job, c->system.equations.count * (10 + c->payoffs->bits / GMP_NUMB_BITS)));
    }
    TRY(dixon_solve(job, &c->system, count + 1, values));
    for (size_t k = 0; k < count; k++) {
        mpz_set_d(weight, whole[k]);
        mpz_addmul(values + k, values + count + 1, weight);
    }
    return SADDLE_OK;
}

/* The playable replies, and then with `binding` those that the weights only just hold off. */
static saddle_status list_tight(task *job, const optimal_faces *faces, size_t player,
                                const double *weights, bool binding, saddle_index_list *tight) {
    const optimal_face *own = &faces->of[player];
    saddle_index_list replies = faces->of[1 - player].playable;
    *tight = (saddle_index_list){0, arena_indices(&job->scratch, faces->of[1 - player].actions)};
    TRY(task_allocated(job));
    while (tight->count < replies.count) {
        list_append(tight, replies.indices[tight->count]);
    }
    for (size_t r = face_basic_count(own); binding && r < own->constraints.rows; r++) {
        const double *row = matrix_row(own->constraints, r);
        double size = 0;
        for (size_t f = 0; f < own->free_count; f++) {
            size += fabs(row[f]) * weights[f];
        }
        if (vector_dot(row, weights, own->free_count) <= RECOGNISED * size) {
            list_append(tight, own->replies[r - face_basic_count(own)]);
        }
        TRY(task_spend(job, 2 * own->free_count));
    }
    return SADDLE_OK;
}

/* Some weights may come out negative. */
static saddle_status find_point(task *job, const integer_game *game, const optimal_faces *faces,
                                size_t player, const double *weights, bool binding, mixture *out) {
    const optimal_face *face = &faces->of[player];
    indifference c = {.face = face, .payoffs = &game->payoffs[1 - player], .weights = weights};
    saddle_index_list tight;
    double *whole = arena_doubles(&job->scratch, face->playable.count + 1);
    TRY(list_tight(job, faces, player, weights, binding, &tight));
    TRY(select_unknowns(job, &c, tight));
    round_free_weights(&c, whole);
    size_t free_bits = 64 + (size_t)ilogb(1 + vector_magnitude(whole, face->playable.count));
    size_t bits = (c.system.unknowns.count + 1) * (c.payoffs->bits + 16) + free_bits;
    *out = (mixture){face->actions, integers_new(&job->scratch, face->actions, 0)};
    mpz_ptr values = integers_new(&job->scratch, face->playable.count + 2, bits);
    TRY(solve_weights(job, &c, whole, free_bits, values));
    for (size_t k = 0; k < face->playable.count; k++) {
        mpz_swap(out->weights + face->playable.indices[k], values + k);
    }
    return mixture_share_out(job, face->original, *out);
}

saddle_status exact_face_interior(task *job, const integer_game *game, const optimal_faces *faces,
                                  size_t player, mixture *point) {
    return find_point(job, game, faces, player, faces->of[player].interior, false, point);
}

/* OUTCOME_GAVE_UP unless the point is optimal, and plays all that the interior one does. */
static saddle_status test_point(task *job, const integer_game *game, const optimal_faces *faces,
                                size_t player, mixture point) {
    for (size_t k = 0; k < point.count; k++) {
        if (mpz_sgn(point.weights + k) != mpz_sgn(faces->interior[player].weights + k)) {
            return OUTCOME_GAVE_UP;
        }
    }
    arena_block *mark = job->output.top;
    mixture profile[2] = {faces->interior[0], faces->interior[1]};
    saddle_profile figures = {0};
    profile[player] = point;
    TRY(mixtures_measure(job, game, profile, &figures, NULL));
    arena_rewind(&job->output, mark);
    return figures.is_equilibrium ? SADDLE_OK : OUTCOME_GAVE_UP;
}

static size_t mixture_length(mixture mix) {
    size_t bits = 0;
    for (size_t k = 0; k < mix.count; k++) {
        bits = size_max(bits, integer_bits(mix.weights + k));
    }
    return bits;
}

/* Mixes in as little of the interior point as brings a rounded one back into the face. */
static saddle_status pull_inside(task *job, const integer_game *game, const optimal_faces *faces,
                                 size_t player, mixture *point) {
    mixture rounded = *point;
    mixture inside = faces->interior[player];
    long lead = (long)mixture_length(rounded) - (long)mixture_length(inside);
    point->weights =
        integers_new(&job->scratch, point->count + 1, mixture_bits(rounded) + mixture_bits(inside));
    TRY(task_allocated(job));
    mpz_ptr term = point->weights + point->count;
    saddle_status status = OUTCOME_GAVE_UP;
    for (long bits = FIRST_PULL_BITS; bits >= 0 && status == OUTCOME_GAVE_UP;
         bits -= PULL_STEP_BITS) {
        for (size_t k = 0; k < point->count; k++) {
            mpz_mul_2exp(point->weights + k, rounded.weights + k, bits > lead ? bits - lead : 0);
            mpz_mul_2exp(term, inside.weights + k, bits > lead ? 0 : lead - bits);
            mpz_add(point->weights + k, point->weights + k, term);
        }
        status = test_point(job, game, faces, player, *point);
    }
    *point = status == OUTCOME_GAVE_UP ? inside : *point;
    return ignoring_failure(status);
}

saddle_status exact_face_near(task *job, const integer_game *game, const optimal_faces *faces,
                              size_t player, const double *weights, mixture *point) {
    *point = faces->interior[player];
    if (weights == faces->of[player].interior) {
        return SADDLE_OK;
    }
    for (int binding = 1; binding >= 0; binding--) {
        TRY(find_point(job, game, faces, player, weights, binding, point));
        saddle_status status = test_point(job, game, faces, player, *point);
        if (status != OUTCOME_GAVE_UP) {
            return status;
        }
    }
    return pull_inside(job, game, faces, player, point);
}
