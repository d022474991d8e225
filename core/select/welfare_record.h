/* The best equilibrium and the best bound so far. Every step of the search reports here. */
#ifndef CORE_SELECT_WELFARE_RECORD_H
#define CORE_SELECT_WELFARE_RECORD_H

#include "core/select/exact_welfare.h"

/* Figures are in WELFARE_UNIT. */
typedef struct {
    const saddle_game *game;
    resolved_game resolved;
    saddle_result *result; /* holds the best */
    exact_welfare *exact;  /* NULL in floating point */
    support_tree tree;     /* keeps the bound and the cutoff, even if it is never searched */
    saddle_profile trial;
} welfare_record;

double welfare_of(const saddle_profile *profile);

/* Brings the cutoff in line with the best equilibrium. */
void welfare_record_update(welfare_record *record);

/* Keeps p and q, which need not sum to 1, if they are a better equilibrium. */
saddle_status welfare_record_offer(task *job, welfare_record *record, const double *p,
                                   const double *q, saddle_method method);

/* Makes the first equilibrium one of the meant game, as every later one is. */
saddle_status welfare_record_confirm(task *job, welfare_record *record);

/* Starts the bound at the best cell, and a new trial at the best pure equilibrium, if any. */
saddle_status welfare_record_scan(task *job, welfare_record *record);

/* Offers what an enumeration finds in the time. If that is all, the bound is the best of them. */
saddle_status welfare_record_all(task *job, welfare_record *record);

#endif
