/* Where paths begin. A start sets each basis's value and rate, which define the bonus. */
#include "core/solve/lemke_howson.h"

#include "core/linalg/vector.h"

#include <math.h>
#include <stdlib.h>

/* A pivot this small beside the weights' own motion would make the first basis near singular. */
static const double SMALL_PIVOT = 1e-6;
/* The share of their usual size by which weights and slacks are raised at random. Started right at
 * the given point, among many variables near zero, a path closes into a tiny loop. */
static const double START_JITTER = 0.3;
/* With k actions played, the usual slack is about this many typical regrets over √k. */
static const double USUAL_SLACK = 0.3;
/* Keeps every slack's rate positive, so that a large t makes any pure profile an equilibrium. */
static const double LEAST_RATE = 0.01;

typedef struct {
    double weight;
    size_t action;
} ranked_action;

/* Draws from [least, least + width) for each basic slack and weight, and zeroes the rest. */
static void draw_basic(lemke_howson *path, const lcp_basis *side, double *vector, double least,
                       double width) {
    for (size_t k = 0; k < lcp_basis_slots(side); k++) {
        vector[k] = least + width * random_uniform(&path->stream);
    }
    for (size_t e = 1; e <= side->size; e++) {
        vector[side->tight[e]] = 0;
    }
}

static void reset_to_pure(lemke_howson *path, const size_t actions[2]) {
    for (size_t s = 0; s < regrets_sides(path->reduced); s++) {
        lcp_basis_reset(&path->sides[s], actions[regrets_opponent(path->reduced, s)], actions[s]);
    }
}

/* Starts on the ray along which t is so large that the bonus alone decides. A player's slacks grow
 * with t at rates drawn from [least, least + width). */
static void start_on_ray(lemke_howson *path, const size_t actions[2], const double least[2],
                         double width) {
    reset_to_pure(path, actions);
    path->t = 0;
    for (size_t s = 0; s < regrets_sides(path->reduced); s++) {
        lcp_basis *side = &path->sides[s];
        size_t level = lcp_basis_level_slot(side);
        double *rate = side->vectors[BASIS_RATE];
        lcp_basis_solve(side, side->vectors[BASIS_VALUE]);
        draw_basic(path, side, side->vectors[BASIS_PERTURBATION], 1, 1);
        draw_basic(path, side, rate, least[s], width);
        rate[level] = rate[level + 1] = 0;
        for (size_t i = 0; i < level; i++) {
            double value = side->vectors[BASIS_VALUE][i];
            path->t = value < -path->t * rate[i] ? -value / rate[i] : path->t;
        }
    }
    for (size_t s = 0; s < regrets_sides(path->reduced); s++) {
        lcp_basis *side = &path->sides[s];
        vector_add_scaled(side->vectors[BASIS_VALUE], path->t, side->vectors[BASIS_RATE],
                          lcp_basis_slots(side));
    }
}

void lemke_howson_start_at_label(lemke_howson *path, size_t player, size_t action) {
    if (path->reduced->symmetric) {
        start_on_ray(path, (size_t[2]){action}, (double[2]){1}, 0);
        return;
    }
    const double *regrets = matrix_row(path->sides[1 - player].regrets, action);
    size_t actions[2];
    actions[player] = action;
    actions[1 - player] = 0;
    while (regrets[actions[1 - player]] > 0) {
        actions[1 - player]++;
    }
    double least[2] = {player == 0, player == 1};
    start_on_ray(path, actions, least, 0);
}

void lemke_howson_start_at_random(lemke_howson *path) {
    size_t actions[2] = {0};
    for (size_t s = 0; s < regrets_sides(path->reduced); s++) {
        actions[s] = random_below(&path->stream, path->sides[s].regrets.columns);
    }
    double least[2] = {LEAST_RATE, LEAST_RATE};
    start_on_ray(path, actions, least, 1);
}

static int by_falling_weight(const void *left, const void *right) {
    const ranked_action *x = left;
    const ranked_action *y = right;
    if (x->weight != y->weight) {
        return x->weight > y->weight ? -1 : 1;
    }
    return x->action < y->action ? -1 : 1;
}

/* Lists the played actions, heaviest first, and returns their number. */
static size_t rank_support(const double *weights, size_t count, ranked_action *ranked) {
    size_t played = 0;
    for (size_t k = 0; k < count; k++) {
        if (weights[k] > 0) {
            ranked[played++] = (ranked_action){weights[k], k};
        }
    }
    qsort(ranked, played, sizeof *ranked, by_falling_weight);
    return played;
}

static bool is_sound_pivot(const lcp_basis *side, size_t slot) {
    const double *weights = side->direction + lcp_basis_level_slot(side) + 1;
    return fabs(side->direction[slot]) > SMALL_PIVOT * vector_magnitude(weights, side->size);
}

/* Adds a column to the supports, with the row among `rows` that gives the largest pivot. Rows that
 * are in already have a pivot of zero. A column that depends on those before it is left out. */
static void add_pair(lemke_howson *path, size_t column, const ranked_action *rows, size_t count) {
    lcp_basis *sides = path->sides;
    lcp_basis_enter(&sides[0], (lcp_basis_variable){true, column});
    size_t row = rows[0].action;
    for (size_t k = 1; k < count; k++) {
        if (fabs(sides[0].direction[rows[k].action]) > fabs(sides[0].direction[row])) {
            row = rows[k].action;
        }
    }
    if (!is_sound_pivot(&sides[0], row)) {
        return;
    }
    if (path->reduced->symmetric) {
        lcp_basis_pivot(&sides[0], (lcp_basis_variable){true, column}, row);
        return;
    }
    lcp_basis_enter(&sides[1], (lcp_basis_variable){true, row});
    if (is_sound_pivot(&sides[1], column)) {
        lcp_basis_pivot(&sides[0], (lcp_basis_variable){true, column}, row);
        lcp_basis_pivot(&sides[1], (lcp_basis_variable){true, row}, column);
    }
}

/* The basic variables as the weights imply them, with the tight actions' mean loss as the level. */
static void imply_values(const lcp_basis *side, const double *weights, double *value) {
    size_t level = lcp_basis_level_slot(side);
    for (size_t v = 1; v <= side->size; v++) {
        value[level + v] = weights[side->support[v]];
    }
    vector_to_distribution(value + level + 1, side->size);
    double losses = 0;
    for (size_t v = 1; v <= side->size; v++) {
        const double *regrets = matrix_row(side->regrets, side->support[v]);
        for (size_t e = 1; e <= side->size; e++) {
            losses += value[level + v] * regrets[side->tight[e]];
        }
    }
    value[level] = losses / (double)side->size;
    lcp_basis_derive_slacks(side, value);
}

/* Sets the values at t = 1 near the weights, and the rates such that t = 0 is the true game. */
static void set_homotopy(lemke_howson *path, lcp_basis *side, const double *weights) {
    double *value = side->vectors[BASIS_VALUE];
    double *rate = side->vectors[BASIS_RATE];
    double *jitter = side->direction;
    double size = (double)side->size;
    imply_values(side, weights, value);
    lcp_basis_solve(side, rate);
    draw_basic(path, side, jitter, 0, START_JITTER);
    draw_basic(path, side, side->vectors[BASIS_PERTURBATION], 1, 1);
    for (size_t k = 0; k < lcp_basis_slots(side); k++) {
        double usual = k < lcp_basis_level_slot(side) ? USUAL_SLACK / sqrt(size) : 1 / size;
        value[k] = fabs(value[k]) + usual * jitter[k];
        rate[k] = value[k] - rate[k];
    }
}

saddle_status lemke_howson_start_near(lemke_howson *path, double *const weights[2]) {
    arena *memory = &path->job->scratch;
    arena_block *mark = memory->top;
    ranked_action *ranked[2];
    size_t size = SIZE_MAX;
    for (size_t s = 0; s < 2; s++) {
        size_t count = regrets_actions(path->reduced, s);
        ranked[s] = arena_alloc(memory, count, sizeof(ranked_action));
        TRY(task_allocated(path->job));
        size = size_min(size, rank_support(weights[s], count, ranked[s]));
    }
    if (size > 0) {
        reset_to_pure(path, (size_t[2]){ranked[0][0].action, ranked[1][0].action});
    }
    for (size_t k = 1; k < size; k++) {
        add_pair(path, ranked[1][k].action, ranked[0], size);
        for (size_t s = 0; s < regrets_sides(path->reduced); s++) {
            TRY(lemke_howson_spend(path, &path->sides[s]));
        }
    }
    arena_rewind(memory, mark);
    /* A side that faces itself is complementary only if no action was left out. */
    if (size == 0 || (path->reduced->symmetric && path->sides[0].size < size)) {
        return OUTCOME_GAVE_UP;
    }
    path->t = 1;
    for (size_t s = 0; s < regrets_sides(path->reduced); s++) {
        set_homotopy(path, &path->sides[s], weights[1 - s]);
    }
    return SADDLE_OK;
}
