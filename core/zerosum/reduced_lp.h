/* The part of a scaled LP on which the simplex method pivots.
 *
 * Actions that are certainly out of play are left out. For those that are certainly in play, the
 * slack is fixed at 0 and the weight may take any sign, so Gaussian elimination removes them once
 * and for all. What remains is a Schur complement over the doubtful actions and the border. */
#ifndef CORE_ZEROSUM_REDUCED_LP_H
#define CORE_ZEROSUM_REDUCED_LP_H

#include "core/zerosum/warm_start.h"

typedef struct {
    const scaled_lp *problem;
    /* The lines of the program that take part: the eliminated, the doubtful, and the border. */
    size_t *lines[2];
    double *scale[2]; /* of each of those */
    size_t count[2];
    size_t eliminated; /* on each side */
    matrix factors;    /* of those lines, scaled, as dense_lu_eliminate leaves them */
    matrix buffers;
} reduced_lp;

saddle_status reduced_lp_new(task *job, const scaled_lp *c, const warm_start *start, reduced_lp *r);

/* Writes the Schur complement. */
saddle_status reduced_lp_write(task *job, const reduced_lp *r, matrix out);

/* In what follows, P is the scaled program for ROWS and its negated transpose for COLUMNS. A vector
 * has an entry for each line, the eliminated ones first. */

/* out = P · in − target · (the border's unit vector), summed in twice the precision from the
 * program itself. The doubtful entries are then those that would result if the eliminated weights
 * were corrected to make their own entries 0. */
saddle_status reduced_lp_residual(task *job, const reduced_lp *r, int side, const double *in,
                                  double target, double *out);

/* Given the eliminated entries of such a residual, or zeros, followed by the doubtful entries of an
 * input, overwrites the former with the eliminated entries of the input that yields them. */
saddle_status reduced_lp_substitute(task *job, const reduced_lp *r, int side, double *vector);

#endif
