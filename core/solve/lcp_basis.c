#include "core/solve/lcp_basis.h"

#include "core/linalg/vector.h"

#include <string.h>

enum {
    DOUBLES_IN_CACHE_LINE = 8
};

void lcp_basis_allocate(arena *memory, matrix regrets, lcp_basis *side) {
    /* A pivot adds its new row and column before it drops the old ones. */
    size_t order = size_min(regrets.rows, regrets.columns) + 2;
    /* An odd number of cache lines, so that the rows do not compete for the same cache sets. */
    size_t stride = ((order / DOUBLES_IN_CACHE_LINE + 1) | 1U) * DOUBLES_IN_CACHE_LINE;
    *side = (lcp_basis){.regrets = regrets};
    side->support = arena_indices(memory, order);
    side->tight = arena_indices(memory, order);
    side->inverse = matrix_new(memory, order, stride);
    for (size_t v = 0; v < BASIS_VECTORS; v++) {
        side->vectors[v] = arena_doubles(memory, regrets.columns + order);
    }
    side->direction = arena_doubles(memory, regrets.columns + order);
    side->pivot_row = arena_doubles(memory, order);
}

void lcp_basis_reset(lcp_basis *side, size_t played, size_t tight) {
    side->size = 1;
    side->support[1] = played;
    side->tight[1] = tight;
    double *level = matrix_row(side->inverse, 0);
    double *weight = matrix_row(side->inverse, 1);
    level[0] = matrix_row(side->regrets, played)[tight];
    level[1] = -1;
    weight[0] = 1;
    weight[1] = 0;
}

/* Where `action` stands in a list that starts at 1 and holds it. */
static size_t position_in(const size_t *list, size_t action) {
    size_t position = 1;
    while (list[position] != action) {
        position++;
    }
    return position;
}

lcp_basis_variable lcp_basis_variable_at(const lcp_basis *side, size_t slot) {
    size_t level = lcp_basis_level_slot(side);
    return slot < level ? (lcp_basis_variable){false, slot}
                        : (lcp_basis_variable){true, side->support[slot - level]};
}

size_t lcp_basis_slot_of(const lcp_basis *side, lcp_basis_variable variable) {
    return variable.is_weight
               ? lcp_basis_level_slot(side) + position_in(side->support, variable.action)
               : variable.action;
}

/* sum += Σ factors[k] · (row rows[k] of m), four rows at a time to spare loads and stores. */
VECTORISED static void add_rows(double *sum, matrix m, const size_t *rows, const double *factors,
                                size_t count) {
    size_t k = 0;
    for (; k + 4 <= count; k += 4) {
        const double *r[4] = {matrix_row(m, rows[k]), matrix_row(m, rows[k + 1]),
                              matrix_row(m, rows[k + 2]), matrix_row(m, rows[k + 3])};
        double f[4] = {factors[k], factors[k + 1], factors[k + 2], factors[k + 3]};
#pragma omp simd
        for (size_t i = 0; i < m.columns; i++) {
            sum[i] += (f[0] * r[0][i] + f[1] * r[1][i]) + (f[2] * r[2][i] + f[3] * r[3][i]);
        }
    }
    for (; k < count; k++) {
        vector_add_scaled(sum, factors[k], matrix_row(m, rows[k]), m.columns);
    }
}

static void clear_tight(const lcp_basis *side, double *vector) {
    for (size_t e = 1; e <= side->size; e++) {
        vector[side->tight[e]] = 0;
    }
}

void lcp_basis_derive_slacks(const lcp_basis *side, double *vector) {
    size_t level = lcp_basis_level_slot(side);
    double start = -vector[level];
#pragma omp simd
    for (size_t i = 0; i < level; i++) {
        vector[i] = start;
    }
    add_rows(vector, side->regrets, side->support + 1, vector + level + 1, side->size);
    clear_tight(side, vector);
}

static void follow_equation(const lcp_basis *side, size_t equation, double *vector) {
    for (size_t v = 0; v <= side->size; v++) {
        vector[lcp_basis_level_slot(side) + v] = matrix_row(side->inverse, v)[equation];
    }
    lcp_basis_derive_slacks(side, vector);
}

void lcp_basis_solve(const lcp_basis *side, double *vector) {
    follow_equation(side, 0, vector);
}

void lcp_basis_enter(lcp_basis *side, lcp_basis_variable entering) {
    if (!entering.is_weight) {
        follow_equation(side, position_in(side->tight, entering.action), side->direction);
        return;
    }
    const double *regrets = matrix_row(side->regrets, entering.action);
    double *column = side->pivot_row;
    column[0] = 1;
    for (size_t e = 1; e <= side->size; e++) {
        column[e] = regrets[side->tight[e]];
    }
    size_t level = lcp_basis_level_slot(side);
    for (size_t v = 0; v <= side->size; v++) {
        side->direction[level + v] =
            -vector_dot(matrix_row(side->inverse, v), column, side->size + 1);
    }
    lcp_basis_derive_slacks(side, side->direction);
    vector_add_scaled(side->direction, 1, regrets, level);
    clear_tight(side, side->direction);
}

/* How the variable in `slot` depends on the right-hand side of each equation. */
static void find_pivot_row(lcp_basis *side, size_t slot) {
    size_t level = lcp_basis_level_slot(side);
    size_t order = side->size + 1;
    if (slot > level) {
        memcpy(side->pivot_row, matrix_row(side->inverse, slot - level), order * sizeof(double));
        return;
    }
    memset(side->pivot_row, 0, order * sizeof(double));
    for (size_t v = 0; v < order; v++) {
        double coefficient = v == 0 ? -1 : matrix_row(side->regrets, side->support[v])[slot];
        vector_add_scaled(side->pivot_row, coefficient, matrix_row(side->inverse, v), order);
    }
}

/* Substitutes entering = (leaving − pivot_row · right-hand sides) / pivot. Afterwards the inverse
 * has one more row, for the entering variable, and one more column, for the leaving one. */
VECTORISED static void eliminate(lcp_basis *side, double pivot) {
    size_t order = side->size + 1;
    const double *moves = side->direction + lcp_basis_level_slot(side);
    const double *pivot_row = side->pivot_row;
    memset(matrix_row(side->inverse, order), 0, order * sizeof(double));
    for (size_t v = 0; v <= order; v++) {
        double *row = matrix_row(side->inverse, v);
        double factor = (v < order ? moves[v] : 1) / pivot;
#pragma omp simd
        for (size_t e = 0; e < order; e++) {
            row[e] -= factor * pivot_row[e];
        }
        row[order] = factor;
    }
}

/* Gives the row and the slot at position `from` to the weight at position `to`. */
static void move_weight(lcp_basis *side, size_t from, size_t to) {
    memmove(matrix_row(side->inverse, to), matrix_row(side->inverse, from),
            (side->size + 2) * sizeof(double));
    side->support[to] = side->support[from];
    for (size_t v = 0; v < BASIS_VECTORS; v++) {
        double *weights = side->vectors[v] + lcp_basis_level_slot(side);
        weights[to] = weights[from];
    }
}

static void move_equation(lcp_basis *side, size_t from, size_t to) {
    for (size_t v = 0; v <= side->size + 1; v++) {
        double *row = matrix_row(side->inverse, v);
        row[to] = row[from];
    }
    side->tight[to] = side->tight[from];
}

size_t lcp_basis_pivot(lcp_basis *side, lcp_basis_variable entering, size_t slot) {
    size_t level = lcp_basis_level_slot(side);
    size_t added = side->size + 1;
    double pivot = side->direction[slot];
    double *rate = side->vectors[BASIS_RATE];
    double entering_rate = -rate[slot] / pivot;
    vector_add_scaled(rate, entering_rate, side->direction, lcp_basis_slots(side));
    for (size_t v = 0; v < BASIS_VECTORS; v++) {
        side->vectors[v][slot] = 0;
    }
    find_pivot_row(side, slot);
    eliminate(side, pivot);

    bool weight_leaves = slot > level;
    side->support[added] = entering.action;
    side->tight[added] = slot;
    if (!entering.is_weight) {
        move_equation(side, weight_leaves ? side->size : added,
                      position_in(side->tight, entering.action));
    }
    if (weight_leaves) {
        move_weight(side, entering.is_weight ? added : side->size, slot - level);
    }
    side->size = side->size + entering.is_weight - weight_leaves;
    size_t entered = lcp_basis_slot_of(side, entering);
    rate[entered] = entering_rate;
    return entered;
}
