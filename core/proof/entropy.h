/* The judges of `unique`, and of the strategies of greatest entropy on proven faces. */
#ifndef CORE_PROOF_ENTROPY_H
#define CORE_PROOF_ENTROPY_H

#include "core/proof/faces.h"

void claim_unique(const optimal_faces *faces, saddle_selection *selection);

/* A single point needs no multipliers. */
typedef struct {
    double *weights;     /* the probabilities of the playable actions */
    double *multipliers; /* of the face's constraints */
} entropy_certificate;

/* Sets `optimal` if each player's weights lie on the face, and meet the dual's bound. */
saddle_status claim_entropy(task *job, const optimal_faces *faces,
                            const entropy_certificate offered[2], saddle_selection *selection);

/* For an exact equilibrium in which copies share equally. The maximum is in general irrational,
 * so this holds only where symmetry gives it. */
saddle_status claim_exact_entropy(task *job, const integer_game *game, const optimal_faces *faces,
                                  const mixture profile[2], saddle_selection *selection);

#endif
