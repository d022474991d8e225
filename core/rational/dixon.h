/* Integer linear systems, solved by Dixon's p-adic lifting: one elimination modulo a prime, then
 * one pair of triangular solves for each 56 bits of the answer. */
#ifndef CORE_RATIONAL_DIXON_H
#define CORE_RATIONAL_DIXON_H

#include "core/base/random.h"
#include "core/rational/integers.h"

/* Σ coefficient(e, v) · value[v] = 0 for each listed equation e. Both lists are in order of
 * preference, and the shorter has fewer than 8192 entries. */
typedef struct {
    mpz_srcptr (*coefficient)(const void *context, size_t equation, size_t variable);
    const void *context;
    saddle_index_list equations, unknowns;
    uint64_t prime;
    uint64_t work_limit; /* OUTCOME_GAVE_UP rather than let the task's work pass this */
} linear_system;

/* A prime that happens to divide a determinant hides some rank, so each retry draws another. */
uint64_t dixon_draw_prime(random_stream *stream);

/* Shortens both lists to a nonsingular square system of the largest order. */
saddle_status dixon_select(task *job, linear_system *system);

/* As dixon_select, then solves with values[driver] > 0 and all other variables at 0. Writes
 * only the values of the driver and of the selected unknowns. */
saddle_status dixon_solve(task *job, linear_system *system, size_t driver, mpz_ptr values);

#endif
