/* One player's optimal strategies as a dictionary in integers, and the simplex method on it.
 *
 * They are the x ≥ 0 on the best responses to an optimal strategy y of the opponent, against which
 * no reply does better than a first one that y plays, and all that y plays do as well. With D the
 * leads over that first reply, plus 1, this is Dx ≤ 1, and the first reply's row says Σx = 1. */
#ifndef CORE_PROOF_EXACT_POLYTOPE_H
#define CORE_PROOF_EXACT_POLYTOPE_H

#include "core/enumerate/reverse_search.h"

/* The variables are the weights of D's columns, and then the slacks of its rows. */
typedef struct {
    integer_matrix leads;      /* D: a row for each reply, and a column for each candidate */
    saddle_index_list actions; /* the candidates: the best responses but for copies */
    size_t *original;          /* by action */
    size_t first_reply;
    reverse_search walk;
    uint64_t work_limit;
    /* Of the vertices that were met, by variable: */
    bool *was_positive, *was_zero;
    mpz_ptr interior; /* the weights of a point at which all of the former are positive */
} exact_polytope;

/* `payoffs` are the opponent's. All give OUTCOME_GAVE_UP rather than pass the work limit. */
saddle_status exact_polytope_init(task *job, const integer_matrix *payoffs, mixture opponent,
                                  saddle_index_list best, uint64_t work_limit, exact_polytope *p);

/* Moves to a vertex at which `sign` times the variable is greatest. `value` may be NULL. */
saddle_status exact_polytope_maximise(task *job, exact_polytope *p, size_t variable, int sign,
                                      double *value);

#endif
