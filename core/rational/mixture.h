/* Mixed strategies in integers, and the one exact judge of a profile. */
#ifndef CORE_RATIONAL_MIXTURE_H
#define CORE_RATIONAL_MIXTURE_H

#include "core/rational/integers.h"

/* Each action's probability is its weight over the sum of the weights. A profile is an array of
 * two, and so are its lists of best responses. */
typedef struct {
    size_t count;
    mpz_ptr weights;
} mixture;

/* Zeroed, with room for any equilibrium of a reduced game. */
saddle_status mixtures_new(task *job, const integer_game *reduced, mixture profile[2]);

/* Read-only weights in proportion to `exact`, or else to the doubles. */
saddle_status mixture_read(task *job, const double *doubles, mpq_srcptr exact, size_t count,
                           mixture *mix);

/* Enough bits for the sum of the weights. */
size_t mixture_bits(mixture mix);

/* values = payoffs · weights, one for each row. */
saddle_status mixture_values(task *job, const integer_matrix *payoffs, mixture opponent,
                             mpz_ptr values);

/* Shares each original action's weight equally with its copies, whose own is overwritten. */
saddle_status mixture_share_out(task *job, const size_t *original, mixture mix);

/* The probabilities in both forms, read-only in the output arena. OUTCOME_GAVE_UP unless the
 * weights make a distribution. */
saddle_status mixture_publish(task *job, mixture mix, double **doubles, mpq_ptr *fractions);

/* Fills in all of `figures` but the strategies, and `responses` unless NULL, in the output arena.
 * OUTCOME_GAVE_UP unless both mixtures are distributions. */
saddle_status mixtures_measure(task *job, const integer_game *game, const mixture *profile,
                               saddle_profile *figures, saddle_index_list *responses);

/* Publishes both mixtures and measures them. */
saddle_status mixtures_report(task *job, const integer_game *game, const mixture *profile,
                              saddle_profile *report, saddle_index_list *responses);

/* saddle_verify in rational arithmetic. */
saddle_status mixtures_verify(task *job, const saddle_game *game,
                              const saddle_strategies *strategies, saddle_result *result);

#endif
