/* One player's best-response conditions, as a revised simplex basis.
 *
 * With R the player's regrets and y the opponent's weights, the variables obey
 *     Σ y = 1   and   slack_i = Σ_j R[j][i]·y_j − level   for each own action i.
 * k weights are basic and k slacks are not, so only an inverse of order k + 1 is kept, and a
 * pivot costs O(k · actions) where a tableau would cost O(rows · columns).
 *
 * A vector over the basis is indexed by slot: first the slack of each own action, which is 0
 * while that action is tight, then the level, then the basic weights in order. */
#ifndef CORE_SOLVE_LCP_BASIS_H
#define CORE_SOLVE_LCP_BASIS_H

#include "core/linalg/matrix.h"

/* The weight of one of the opponent's actions, or the slack of one of the player's own. */
typedef struct {
    bool is_weight;
    size_t action;
} lcp_basis_variable;

/* Vectors that a pivot carries along, as a tableau would its right-hand sides. */
enum {
    BASIS_VALUE,
    BASIS_PERTURBATION, /* the infinitesimal part of the value, which breaks ties */
    BASIS_RATE,         /* the derivative of the value in the path's parameter */
    BASIS_VECTORS
};

typedef struct {
    matrix regrets;
    size_t size;     /* k */
    size_t *support; /* from 1 to k: the opponent's action of each basic weight */
    size_t *tight;   /* from 1 to k: the own action of each nonbasic slack */
    /* Rows: the level, then the support. Columns: the equation Σ y = 1, then the tight actions. */
    matrix inverse;
    double *vectors[BASIS_VECTORS];
    double *direction; /* the change in each slot for a unit of the entering variable */
    double *pivot_row;
} lcp_basis;

static inline size_t lcp_basis_level_slot(const lcp_basis *side) {
    return side->regrets.columns;
}

static inline size_t lcp_basis_slots(const lcp_basis *side) {
    return lcp_basis_level_slot(side) + 1 + side->size;
}

/* Multiply-adds in lcp_basis_enter and lcp_basis_pivot together. */
static inline size_t lcp_basis_products(const lcp_basis *side) {
    return side->size * (lcp_basis_slots(side) + side->size);
}

void lcp_basis_allocate(arena *memory, matrix regrets, lcp_basis *side);

/* The basis in which the opponent plays only `played` and only `tight` is tight. */
void lcp_basis_reset(lcp_basis *side, size_t played, size_t tight);

lcp_basis_variable lcp_basis_variable_at(const lcp_basis *side, size_t slot);

/* Given a vector's level and weights, fills in its slacks. */
void lcp_basis_derive_slacks(const lcp_basis *side, double *vector);

/* The basic solution of the equations as they stand above. */
void lcp_basis_solve(const lcp_basis *side, double *vector);

/* Fills in side->direction. */
void lcp_basis_enter(lcp_basis *side, lcp_basis_variable entering);

/* Exchanges the variable last given to lcp_basis_enter for the one in `slot`. Returns the slot of
 * the entering variable, whose value and perturbation the caller sets. Other weights may change
 * slots. */
size_t lcp_basis_pivot(lcp_basis *side, lcp_basis_variable entering, size_t slot);

/* The slot of a basic variable. */
size_t lcp_basis_slot_of(const lcp_basis *side, lcp_basis_variable variable);

#endif
